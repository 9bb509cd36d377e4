"""Sixteen single-precision numbers that a kernel treats as one, in the processor's vectors.

Such a value takes ``+``, ``-``, ``*`` and ``/`` with another or with a number, lane by lane. The
functions here say in NumPy what each instruction does, and ``native/vectors.py`` has their machine
code. Wherever they take lanes, a number stands for itself in every lane.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from .jit import Array

LANES = 16
ALIGNMENT = 4 * LANES  # in bytes, so that a line never straddles two of the cache

Lanes: TypeAlias = Any


def new_lines(count: int) -> Array:
    """Return ``count`` lines of zeros, for `load` and `store`."""
    room = np.zeros((count + 1) * LANES, np.float32)
    skip = -room.ctypes.data % ALIGNMENT // room.itemsize
    return room[skip : skip + count * LANES].reshape(count, LANES)


def load(lines: Array, index: int) -> Lanes:
    return lines[index].copy()


def store(lines: Array, index: int, lanes: Lanes) -> None:
    lines[index] = lanes


def spread(number: Lanes) -> Lanes:
    return np.full(LANES, number, np.float32)


def larger(left: Lanes, right: Lanes) -> Lanes:
    return if_above(left, right, left, right)


def smaller(left: Lanes, right: Lanes) -> Lanes:
    return if_above(right, left, left, right)


def if_above(left: Lanes, right: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    """Return ``then`` in the lanes where the left is greater, and ``otherwise`` in the others."""
    return np.where(spread(left) > spread(right), spread(then), spread(otherwise))


def any_above(left: Lanes, right: Lanes) -> bool:
    return bool((spread(left) > spread(right)).any())


def across(lanes: Lanes) -> float:
    """Return the sum of the lanes."""
    return float(lanes.sum())
