"""A planner's questions: forbidden and lit wavelengths, other optima, the shortest tree."""
