"""What is asked once the optimum is proven: other optimal sets, and the shortest tree."""
