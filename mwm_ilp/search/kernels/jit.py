"""How kernels are compiled, and the machine-level helpers that they share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic

from .. import cache

Array: TypeAlias = "np.ndarray[Any, Any]"
Function = TypeVar("Function", bound=Callable[..., Any])

# What a tree kernel returns.
PAUSED, EXHAUSTED, FOUND, FULL = range(4)

# Knuth's constants for a linear congruential generator modulo 2⁶⁴.
MULTIPLIER, INCREMENT = 6364136223846793005, 1442695040888963407

# Kernels allocate nothing, so reference counting (_nrt) is switched off: it would cost more
# than the small functions themselves. In return a kernel cannot return a slice. Sums may be
# reordered, which lets them use SIMD.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"reassoc", "nsz", "contract"},
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return _compiled(function, no_cpython_wrapper=True)


def inline(function: Function) -> Function:
    """Compile a small function into its callers."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)


def entry(function: Function) -> Function:
    """Compile a function that Python calls: cached on disk, and run without the GIL."""
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, str(cache.folder())
    try:
        return _compiled(function, cache=True, nogil=True)
    finally:
        config.CACHE_DIR = theirs


def _compiled(function: Function, **options: bool) -> Function:
    njit: Any = numba.njit
    return cast(Function, njit(**_OPTIONS, **options)(function))


def _popcount(context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, args: builder.ctpop(args[0])


def _lowest_bit(context: Any, word: Any) -> Any:
    def emit(target: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], target.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), emit


_ToInt: TypeAlias = Callable[[Any], int]
popcount = cast(_ToInt, intrinsic(_popcount))
lowest_bit = cast(_ToInt, intrinsic(_lowest_bit))  # 64 for an empty word
signed = cast(_ToInt, np.int64)  # as an argument, it also keeps a kernel to one compiled version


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
    return np.zeros(1, np.dtype([(name, np.int64) for name in fields], align=True))
