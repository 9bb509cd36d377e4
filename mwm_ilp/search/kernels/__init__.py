"""The Numba code. Kernels allocate nothing, and keep all their state in arrays."""
