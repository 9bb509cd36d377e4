"""The edges that a path with few enough new wavelengths can still use.

Share each wavelength's cost among its edges. A simple path uses no edge twice, so its length by
those shares is at most the number of its wavelengths. An edge is therefore dropped if the shortest
path through it is too long, and its share goes to the wavelength's other edges, which makes their
paths longer in turn. Lengths are integers, and the argument holds however the costs are shared.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from . import effort
from .jit import Array, inline, kernel, signed
from .sides import BEHIND, OPEN, SOURCE, TARGET

# A corridor is a list of edges. They lead from lower to higher nodes, in some order of the nodes,
# and are sorted by their tails. An edge's ``detour`` is a fading sum over the passes so far.
_FIELDS = ("tail", "head", "wavelength", "share", "detour")
EDGE = np.dtype((np.record, [(name, np.uint32) for name in _FIELDS]), align=True)

UNIT = 1 << 16  # the cost of a wavelength
LEAST_WEIGHT = 4  # lets an edge that has lost its share win it back
DECAY = 0.75  # a pass multiplies an edge's weight by exp(-DECAY * detour / UNIT)
LONGEST_DETOUR, DETOUR_SHIFT = 16 * UNIT, 10  # those factors are in a table
MOST_SWEPT = 10**7  # edges in one pass, which cannot pause


class Sharing(NamedTuple):
    """Working space for `narrow`."""

    distance: Array  # of each node, from each side
    weight: Array  # for each edge
    total: Array  # of the weights, for each wavelength
    decay: Array


def new_sharing(num_nodes: int, num_edges: int, num_wavelengths: int) -> Sharing:
    return Sharing(
        distance=np.zeros((num_nodes, 2), np.int64),
        weight=np.zeros(num_edges),
        total=np.zeros(num_wavelengths),
        decay=np.exp(-DECAY * np.arange(0, LONGEST_DETOUR + 1, 1 << DETOUR_SHIFT) / UNIT),
    )


@kernel
def share_out(sharing: Sharing, edges: Array, paid: Array) -> None:
    """Divide each unpaid wavelength's cost by weight. Rounding down keeps the sum within it."""
    weight, total = sharing.weight, sharing.total
    for i in range(len(edges)):
        total[edges[i].wavelength] = 0.0
    for i in range(len(edges)):
        total[edges[i].wavelength] += weight[i]
    for i in range(len(edges)):
        w = edges[i].wavelength
        edges[i].share = int(weight[i] / total[w] * UNIT) * (1 - signed(paid[w]))


@kernel
def inherit(sharing: Sharing, edges: Array, below: Array, region: Array, paid: Array) -> int:
    """Fill ``edges`` with those of ``below`` that lie ahead of both sides; return how many."""
    count = 0
    for i in range(len(below)):
        a, b = region[below[i].tail], region[below[i].head]
        edges[count], sharing.weight[count] = below[i], below[i].share + 1
        count += (a != BEHIND) & (b != BEHIND) & ((a != b) | (a == OPEN))
    share_out(sharing, edges[:count], paid)
    return count


@inline
def relax(distance: Array, near: int, far: int, length: int) -> int:
    """Reach ``far`` by way of ``near`` from both sides; return how much nearer that brings it."""
    old_s, old_t = distance[far, SOURCE], distance[far, TARGET]
    new_s = min(old_s, distance[near, SOURCE] + length)
    new_t = min(old_t, distance[near, TARGET] + length)
    distance[far, SOURCE], distance[far, TARGET] = new_s, new_t
    return old_s - new_s + old_t - new_t


@kernel
def measure(distance: Array, edges: Array, region: Array, limit: int) -> tuple[bool, int]:
    """Find the distances up to ``limit``; return whether that was finished, and in how many sweeps.

    This is the method of Bellman and Ford. The edges are in order from one terminal to the other,
    so a few sweeps to and fro suffice, and the processor has no branches to guess in them.
    """
    for v in range(len(region)):
        for side in range(2):
            distance[v, side] = 0 if region[v] == side else limit + 1
    sweeps = 0
    while sweeps * len(edges) < MOST_SWEPT:
        gain = 0
        sweeps += 1
        if sweeps & 1:
            for i in range(len(edges)):
                gain |= relax(distance, edges[i].tail, edges[i].head, edges[i].share)
        else:
            for i in range(len(edges)):
                edge = edges[np.uint64(len(edges) - 1 - i)]
                gain |= relax(distance, edge.head, edge.tail, edge.share)
        # The sweep before left nothing to gain in its own direction, thanks to the order.
        if gain == 0 and sweeps > 1:
            return True, sweeps
    return False, sweeps


@inline
def through(distance: Array, edge: Any) -> int:
    """Return the length of the shortest walk between the sides that uses the edge."""
    forward = distance[edge.tail, SOURCE] + distance[edge.head, TARGET]
    return min(forward, distance[edge.head, SOURCE] + distance[edge.tail, TARGET]) + edge.share


@kernel
def narrow(
    sharing: Sharing, edges: Array, region: Array, paid: Array, picks: int
) -> tuple[int, int, int]:
    """Keep the edges of paths within so many ``picks``, and shift shares to the shortest paths.

    Return how many are kept, in order and at the front; by how much the shortest path is shorter
    than it may be; and the work.
    """
    distance, limit = sharing.distance, picks * UNIT
    finished, sweeps = measure(distance, edges, region, limit)
    work = len(region) + len(edges) * (effort.SHARED_EDGE + effort.SWEPT_EDGE * sweeps)
    if not finished:
        return len(edges), limit, work
    shortest = limit + 1
    for v in range(len(region)):
        shortest = min(shortest, distance[v, SOURCE] + distance[v, TARGET])
    if shortest > limit:
        return 0, 0, work
    count = 0
    for i in range(len(edges)):
        length = through(distance, edges[i])
        detour = min(length - shortest + signed(edges[i].detour) // 2, LONGEST_DETOUR)
        factor = sharing.decay[np.uint64(detour >> DETOUR_SHIFT)]
        edges[count], sharing.weight[count] = edges[i], (edges[i].share + LEAST_WEIGHT) * factor
        edges[count].detour = detour
        count += length <= limit
    share_out(sharing, edges[:count], paid)
    return count, limit - shortest, work
