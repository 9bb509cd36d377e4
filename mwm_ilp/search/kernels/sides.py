"""The two sides of a path that grows from its ends, and how a pick moves them.

A *region* array tells what each node is to the part of the path that is still missing. That part
runs from a node of one side, through open nodes, to a node of the other. No edge of a picked
wavelength leads from a side to an open node.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .jit import Array, inline, signed

SOURCE, TARGET, OPEN, BEHIND = range(4)  # the regions; the first two are the sides
BOTH_SIDES = 1 << SOURCE | 1 << TARGET
NONE = -1
MET = -1  # in place of a count of nodes: the sides are connected


class Arcs(NamedTuple):
    """Wavelength w has the arcs ``start[w]`` to ``start[w + 1]`` - 1; arc a ^ 1 is a reversed."""

    start: Array
    origin: Array  # of each arc
    goes_on: Array  # for each arc, whether its wavelength has another edge where it ends
    at: Array  # for each node, its wavelengths as a bitset


class Picked(NamedTuple):
    """The arcs of the picks, as a linked list at each node."""

    paid: Array  # for each wavelength, whether it is picked
    first: Array
    following: Array
    reached: Array  # the nodes that the latest `spread` has added


def new_picked(arcs: Arcs) -> Picked:
    return Picked(
        paid=np.zeros(len(arcs.start) - 1, np.uint8),
        first=np.full(len(arcs.at), NONE, np.int32),
        following=np.zeros(len(arcs.origin), np.int32),
        reached=np.zeros(len(arcs.at), np.uint32),
    )


@inline
def arcs_of(arcs: Arcs, w: int) -> range:
    return range(np.uint64(arcs.start[w]), np.uint64(arcs.start[w + 1]))


@inline
def link(arcs: Arcs, picked: Picked, w: int) -> None:
    picked.paid[w] = 1
    for arc in arcs_of(arcs, w):
        picked.following[arc] = picked.first[arcs.origin[arc]]
        picked.first[arcs.origin[arc]] = arc


@inline
def unlink(arcs: Arcs, picked: Picked, w: int) -> None:
    """Undo the latest `link`."""
    picked.paid[w] = 0
    for arc in range(arcs.start[w + 1] - 1, arcs.start[w] - 1, -1):
        picked.first[arcs.origin[np.uint64(arc)]] = picked.following[np.uint64(arc)]


@inline
def spread(arcs: Arcs, picked: Picked, old: Array, new: Array, side: int, w: int) -> int:
    """Give the side in ``new`` the open nodes that the pick w connects to the side in ``old``.

    Return how many there are, or MET.
    """
    count = done = 0
    for seed in arcs_of(arcs, w):
        if old[arcs.origin[seed]] != side:
            continue
        arc, following = signed(seed), NONE
        while True:
            v = arcs.origin[np.uint64(arc ^ 1)]
            if new[v] == OPEN:
                new[v], picked.reached[count] = side, v
                count += 1
            elif new[v] == 1 - side:
                return MET
            if following == NONE:
                if done == count:
                    break
                following = signed(picked.first[picked.reached[done]])
                done += 1
            arc, following = following, signed(picked.following[np.uint64(following)])
    return count


@inline
def may_connect(arcs: Arcs, picked: Picked, region: Array, w: int) -> bool:
    """Tell whether w leaves each side for a node that is no dead end, as a last pick must."""
    left = 0
    for arc in arcs_of(arcs, w):
        v = arcs.origin[arc ^ np.uint64(1)]
        onward = arcs.goes_on[arc] | (picked.first[v] != NONE) | (region[v] < OPEN)
        left |= signed(onward) << region[arcs.origin[arc]]
    return left & BOTH_SIDES == BOTH_SIDES


@inline
def connects_sides(arcs: Arcs, picked: Picked, region: Array, w: int) -> bool:
    """Tell whether one more pick, w, connects the sides. If so, ``region`` is spoilt."""
    if picked.paid[w] or not may_connect(arcs, picked, region, w):
        return False
    link(arcs, picked, w)
    count = spread(arcs, picked, region, region, SOURCE, w)
    unlink(arcs, picked, w)
    for j in range(count):
        region[picked.reached[j]] = OPEN
    return count == MET
