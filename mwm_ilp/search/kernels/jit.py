"""How a function becomes a kernel, and the machine-level helpers that kernels share.

A kernel is plain Python that Numba can compile. The decorators only mark it: Numba is imported by
the process that compiles (see ``native/building.py``), and a solve loads the machine code alone.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np

from .calling import Entry

Array: TypeAlias = "np.ndarray[Any, Any]"
Function = TypeVar("Function", bound=Callable[..., Any])

# What a tree kernel returns.
PAUSED, EXHAUSTED, FOUND, FULL = range(4)

# Knuth's constants for a linear congruential generator modulo 2⁶⁴.
MULTIPLIER, INCREMENT = 6364136223846793005, 1442695040888963407

KERNELS: dict[Callable[..., Any], bool] = {}  # each with whether it is inlined


def kernel(function: Function) -> Function:
    """Mark a function that only other kernels call."""
    KERNELS[function] = False
    return function


def inline(function: Function) -> Function:
    """Mark a small function that is compiled into its callers."""
    KERNELS[function] = True
    return function


def entry(function: Callable[..., Any]) -> Entry:
    """Mark a function that Python calls. It runs as machine code, without the GIL."""
    return Entry(kernel(function))


# Each of the next three is one machine instruction in a kernel, or none.


def popcount(word: int) -> int:
    return (int(word) % 2**64).bit_count()


def lowest_bit(word: int) -> int:
    """Return the position of the lowest set bit, or 64 for an empty word."""
    return popcount(~int(word) & (int(word) - 1))


def signed(number: Any) -> int:
    """Return an int64. As an argument, it also keeps a kernel to one compiled version."""
    return int(number)


@inline
def has_bit(bits: Array, index: int) -> bool:
    return (bits[index >> 6] >> (index & 63)) & 1 != 0


@inline
def set_bit(bits: Array, index: int) -> None:
    bits[index >> 6] |= 1 << (index & 63)


@inline
def clear_bit(bits: Array, index: int) -> None:
    bits[index >> 6] &= ~(1 << (index & 63))


@inline
def list_bits(bits: Array, out: Array) -> int:
    """Write the positions of the set bits to ``out``; return how many there are."""
    count = 0
    for index in range(len(bits)):
        word = bits[index]
        while word:
            out[count] = 64 * index + lowest_bit(word)
            count += 1
            word &= word - 1
    return count


@inline
def fill(array: Array, value: float) -> None:
    for i in range(len(array)):
        array[i] = value


@inline
def copy(target: Array, source: Array) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@inline
def uniform(seed: Array) -> float:
    """Step the linear congruential generator in ``seed[0]``; return a number in [0, 1)."""
    seed[0] = seed[0] * np.uint64(MULTIPLIER) + np.uint64(INCREMENT)
    return (seed[0] >> np.uint64(32)) / 2.0**32


@inline
def below(seed: Array, count: int) -> int:
    """Return a random number from 0 to ``count`` - 1."""
    return int(uniform(seed) * count)


@kernel
def sort_by(items: Array, key: Array) -> None:
    """Shell-sort the items so that ``key[item]`` falls."""
    gap = 1
    while gap < len(items) // 9:
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, len(items)):
            item, j = items[i], i
            while j >= gap and key[items[j - gap]] < key[item]:
                items[j] = items[j - gap]
                j -= gap
            items[j] = item
        gap //= 3


def new_seed(seed: int) -> Array:
    """Return the state of the generator that `uniform` steps."""
    return np.array([seed % 2**64], np.uint64)


def record(*fields: str) -> Array:
    """Return a zeroed array of one record: the way for a kernel to keep named integers."""
    return np.zeros(1, np.dtype((np.record, [(name, np.int64) for name in fields]), align=True))
