"""What every method shares: the problem in numbers, the bounds, and the way to a checked tree."""
