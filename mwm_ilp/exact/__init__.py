"""The exact solve, from the question to the result. `solving` is the place to start reading."""
