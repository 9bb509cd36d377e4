"""Compiling the kernels to machine code, keeping it, and calling it."""
