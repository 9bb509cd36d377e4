"""The line-by-line formats of benchmark libraries and simulators."""
