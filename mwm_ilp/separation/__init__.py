"""Ways to find valid inequalities that a point, whole or fractional, violates."""
