"""Running the algorithms of ``heuristics``, and users' own, with checked results."""
