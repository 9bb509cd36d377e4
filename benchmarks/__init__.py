"""Measurements of the product. ``python -m benchmarks`` is the speed benchmark."""
