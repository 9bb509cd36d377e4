"""Compiling the kernels to machine code. Only this package imports Numba."""
