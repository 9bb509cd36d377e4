"""A lower bound by dual ascent on directed cuts (Wong, 1984), for any costs.

Direct a tree away from a root. It enters every set of vertices that holds a terminal and not the
root. So give such sets values, and load each set's value on the arcs that enter it. A tree has one
arc into a hub, so the hub is charged only its largest load, ``top``; and the charges to the hubs
of one wavelength must stay within its cost. Where a set is entered at several hubs of a wavelength,
that wavelength is charged directly, and once. Then every tree costs at least the sum of the values,
plus what is ``left`` of each of its wavelengths, plus ``top - load`` for each of its arcs.

All of this is in integers, so no bound depends on rounding.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .hub_graph import FAR, SIZE, WORK, Heap, HubGraph, arcs_into, new_heap, pop, push
from .jit import Array, below, copy, fill, inline, kernel, new_seed, signed

TIES = 16  # sets of one size take turns in one of so many random places
LEEWAY = 1.25  # a set goes on rising until it has this many times the arcs of the smallest other


class Dual(NamedTuple):
    """The loads, and working space."""

    load: Array  # of each arc
    top: Array  # for each vertex
    left: Array  # for each wavelength
    entered_at: Array  # for each wavelength, its one hub on the boundary, or SEVERAL
    active: Array  # for each terminal, whether its set may still rise
    inside: Array  # for each vertex, the last turn in whose set it was
    region: Array  # the vertices of the present set
    cut: Array  # the arcs that enter it
    cut_head: Array
    heap: Heap
    seed: Array


NOWHERE, SEVERAL = -1, -2
ABSORBED = -1  # in place of a cut's size: the set holds the root, or another active terminal


def new_dual(graph: HubGraph, seed: int) -> Dual:
    arcs, vertices = len(graph.other), graph.num_vertices
    return Dual(
        load=np.zeros(arcs, np.int64),
        top=np.zeros(vertices, np.int64),
        left=np.zeros(len(graph.cost), np.int64),
        entered_at=np.full(len(graph.cost), NOWHERE, np.int32),
        active=np.zeros(vertices, np.uint8),
        inside=np.zeros(vertices, np.int32),
        region=np.zeros(vertices, np.uint32),
        cut=np.zeros(arcs, np.uint32),
        cut_head=np.zeros(arcs, np.uint32),
        heap=new_heap(graph),
        seed=new_seed(seed),
    )


@kernel
def enclose(graph: HubGraph, dual: Dual, turn: int, waiting: int, arcs: int) -> int:
    """Add to the set all that reaches its ``waiting`` newcomers by full arcs.

    ``cut`` holds so many ``arcs`` from before. Return how many enter the set afterwards.
    """
    done = 0
    while done < waiting:
        x = dual.region[done]
        done += 1
        full = dual.left[graph.wavelength[x]] + dual.top[x]
        for e in arcs_into(graph, x):
            u = graph.other[e]
            if dual.inside[u] == turn:
                continue
            if dual.load[e] < full:
                dual.cut[arcs], dual.cut_head[arcs] = e, x
                arcs += 1
            elif dual.active[u]:
                return ABSORBED
            else:
                dual.inside[u], dual.region[waiting] = turn, u
                waiting += 1
        dual.heap.tally[WORK] += effort.SCANNED_ARC * (2 + graph.first[x + 1] - graph.first[x])
    kept = 0
    for i in range(arcs):
        dual.cut[kept], dual.cut_head[kept] = dual.cut[i], dual.cut_head[i]
        kept += dual.inside[graph.other[dual.cut[i]]] != turn
    return kept


@inline
def charged_directly(dual: Dual, w: int) -> bool:
    return dual.entered_at[w] == SEVERAL and dual.left[w] > 0


@kernel
def raise_set(graph: HubGraph, dual: Dual, arcs: int) -> int:
    """Give the set as much value as the arcs of its cut can bear, and return that."""
    for x in dual.cut_head[:arcs]:
        w = graph.wavelength[x]
        alone = dual.entered_at[w] == NOWHERE or dual.entered_at[w] == signed(x)
        dual.entered_at[w] = signed(x) if alone else SEVERAL
    value = FAR
    for i in range(arcs):
        x = dual.cut_head[i]
        w = graph.wavelength[x]
        spare = 0 if charged_directly(dual, w) else dual.top[x] - dual.load[dual.cut[i]]
        value = min(value, dual.left[w] + spare)
    for i in range(arcs):
        e, x = dual.cut[i], dual.cut_head[i]
        w = graph.wavelength[x]
        if not charged_directly(dual, w):
            dual.load[e] += value
            rise = max(0, dual.load[e] - dual.top[x])
            dual.top[x] += rise
            dual.left[w] -= rise
    for x in dual.cut_head[:arcs]:
        w = graph.wavelength[x]
        dual.left[w] -= value if charged_directly(dual, w) else 0
        dual.entered_at[w] = NOWHERE
    dual.heap.tally[WORK] += effort.RAISED_ARC * arcs
    return value


@kernel
def widen(graph: HubGraph, dual: Dual, turn: int, arcs: int) -> int:
    """Take in the tails of the cut's arcs that have become full; return as `enclose` does."""
    waiting = 0
    for i in range(arcs):
        e, x = dual.cut[i], dual.cut_head[i]
        u = graph.other[e]
        if dual.load[e] == dual.left[graph.wavelength[x]] + dual.top[x] and dual.inside[u] != turn:
            if dual.active[u]:
                return ABSORBED
            dual.inside[u], dual.region[waiting] = turn, u
            waiting += 1
    return enclose(graph, dual, turn, waiting, arcs)


@kernel
def ascend_from(graph: HubGraph, dual: Dual, root: int, enough: int) -> int:
    """Return a bound on every tree, without the root's own cost; FAR if there is no tree.

    The set with the fewest entering arcs rises first. Unless the bound passes ``enough``, the root
    reaches every terminal by full arcs in the end.
    """
    count, heap = len(graph.wavelength), dual.heap
    fill(dual.load[: graph.first[count]], 0)
    fill(dual.top[:count], 0)
    fill(dual.inside[:count], 0)
    copy(dual.left, graph.cost)
    copy(dual.active, graph.is_terminal)
    heap.tally[SIZE] = 0
    for x in range(count):
        if graph.is_terminal[x] and x != root:
            push(heap, below(dual.seed, TIES), x)
    bound = turn = 0
    while heap.tally[SIZE] and bound <= enough:
        _, terminal = pop(heap)
        turn += 1
        dual.inside[terminal], dual.region[0] = turn, terminal
        arcs = enclose(graph, dual, turn, signed(1), signed(0))
        most = LEEWAY * (heap.key[0] // TIES) if heap.tally[SIZE] else 1.0 * FAR
        while 0 < arcs <= most and bound <= enough:
            bound += raise_set(graph, dual, arcs)
            arcs = widen(graph, dual, turn, arcs)
        if arcs == 0:
            return FAR
        if arcs == ABSORBED:
            dual.active[terminal] = 0
        else:
            push(heap, TIES * arcs + below(dual.seed, TIES), terminal)
    heap.tally[WORK] += graph.first[count] + 2 * count
    return bound
