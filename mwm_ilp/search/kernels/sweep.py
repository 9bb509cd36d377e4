"""Violated cuts: node sets whose boundary wavelengths have a total value below 1.

Finding the lightest such boundary is NP-hard, as a wavelength counts once however often it
crosses. So a region grows from a terminal, always by the node that is tied to it most, and each
dip in its boundary's value gives a cut.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .graph import Graph, edges_of, minimal_cut, reset
from .jit import Array, fill, inline, kernel, signed, uniform
from .relaxation import ROWS, NodeLp, add_row
from .support import LIVE, NODES, WORK, Support, add_cut, contracted, live_edges, note_row

VIOLATED = 0.9  # a boundary must be lighter than this
RISE = 0.25  # a dip ends when the boundary has grown by this much, or the region by a layer
NOISE = 0.3  # a tie counts for up to this share more, so that each sweep takes another way
FIRM_TIE = 1.0  # a node that is tied this strongly is taken without a look at the others
LEAST_TIE = 1e-4  # of an edge with no value, so that the region can still grow along it


class Sweep(NamedTuple):
    """Neighbour lists, and the growing region."""

    first: Array  # node v has the neighbours first[v] to first[v + 1] - 1
    other: Array  # the node at the far end
    column: Array  # of the edge that leads there
    region: Array  # its nodes, in the order of joining
    inside: Array  # the same as a flag for each node
    frontier: Array  # the nodes next to the region
    tie: Array  # how strongly each of those is tied to it
    crossings: Array  # for each column, its edges on the boundary


def new_sweep(graph: Graph) -> Sweep:
    return Sweep(
        first=np.zeros(graph.num_nodes + 2, np.int64),
        other=np.zeros(2 * len(graph.tail), np.uint32),
        column=np.zeros(2 * len(graph.tail), np.uint32),
        region=np.zeros(graph.num_nodes, np.uint32),
        inside=np.zeros(graph.num_nodes, np.uint8),
        frontier=np.zeros(graph.num_nodes, np.uint32),
        tie=np.zeros(graph.num_nodes),
        crossings=np.zeros(graph.num_wavelengths, np.int32),
    )


@kernel
def list_neighbours(sweep: Sweep, graph: Graph, columns: Array) -> None:
    """Index the edges of these columns by node."""
    first = sweep.first[: len(graph.is_terminal) + 2]
    fill(first, 0)
    for j in columns:
        for e in edges_of(graph, j):
            first[graph.tail[e] + 2] += 1
            first[graph.head[e] + 2] += 1
    for v in range(2, len(first)):
        first[v] += first[v - 1]
    for j in columns:
        for e in edges_of(graph, j):
            for u, v in ((graph.tail[e], graph.head[e]), (graph.head[e], graph.tail[e])):
                sweep.other[first[u + 1]], sweep.column[first[u + 1]] = v, j
                first[u + 1] += 1


@inline
def neighbours(sweep: Sweep, v: int) -> range:
    return range(np.uint64(sweep.first[v]), np.uint64(sweep.first[v + 1]))


@kernel
def add_terminal_cuts(sweep: Sweep, support: Support, lp: NodeLp) -> None:
    """Add the boundary of each group of terminals."""
    graph = contracted(support)
    list_neighbours(sweep, graph, support.order[: support.tally[LIVE]])
    fill(support.coefficient, 1)
    reset(support.groups, graph.is_terminal)
    for v in range(support.tally[NODES]):
        if graph.is_terminal[v]:
            size, row = 0, lp.tally[ROWS]
            for e in neighbours(sweep, v):  # a column's edges are next to each other
                if size == 0 or support.row[size - 1] != sweep.column[e]:
                    support.row[size] = sweep.column[e]
                    size += 1
            add_row(lp, support.row[:size], support.coefficient, 1)
            note_row(support, lp, row, signed(v))
    support.tally[WORK] += effort.ROW_EDGE * live_edges(support, lp)


@kernel
def add_region_cut(sweep: Sweep, support: Support, lp: NodeLp, best: int, size: int) -> None:
    """Add a minimal cut within the boundary of the first ``best`` nodes of the region."""
    for v in sweep.region[best:size]:
        sweep.inside[v] = 0
    order, row = support.order[: support.tally[LIVE]], lp.tally[ROWS]
    length = minimal_cut(contracted(support), support.groups, sweep.inside, order, support.row)
    add_cut(support, lp, support.row[:length])
    note_row(support, lp, row, signed(sweep.region[0]))
    for v in sweep.region[best:size]:
        sweep.inside[v] = 1
    support.tally[WORK] += effort.REGION_CUT_EDGE * live_edges(support, lp)
    support.tally[WORK] += effort.REGION_CUT_NODE * support.tally[NODES]


@inline
def most_tied(sweep: Sweep, graph: Graph, waiting: int, terminals_too: bool) -> int:
    """Return the place in the frontier of the node to take next, or -1."""
    place, strongest = -1, 0.0
    for i in range(waiting - 1, -1, -1):
        v = sweep.frontier[i]
        if sweep.tie[v] > strongest and (terminals_too or not graph.is_terminal[v]):
            place, strongest = i, sweep.tie[v]
            if strongest >= FIRM_TIE:
                break
    return place


@kernel
def sweep_from(
    sweep: Sweep, support: Support, lp: NodeLp, node: int, terminals: int, work: int
) -> None:
    """Grow a region from a terminal over the listed neighbours, never taking the last terminal."""
    graph = contracted(support)
    fill(sweep.inside[: support.tally[NODES]], 0)
    fill(sweep.tie[: support.tally[NODES]], 0.0)
    for j in support.order[: support.tally[LIVE]]:
        sweep.crossings[j] = 0
    size = waiting = best = 0
    boundary, lightest = 0.0, VIOLATED
    end = support.tally[WORK] + work
    while support.tally[WORK] < end:
        sweep.region[size], sweep.inside[node] = node, 1
        size += 1
        terminals -= graph.is_terminal[node]
        for e in neighbours(sweep, node):
            other, j = sweep.other[e], sweep.column[e]
            if sweep.inside[other]:
                sweep.crossings[j] -= 1
                boundary -= lp.value[j] * (sweep.crossings[j] == 0)
                continue
            boundary += lp.value[j] * (sweep.crossings[j] == 0)
            sweep.crossings[j] += 1
            if sweep.tie[other] == 0:
                sweep.frontier[waiting] = other
                waiting += 1
            sweep.tie[other] += LEAST_TIE + lp.value[j] * (1 + NOISE * uniform(support.seed))
        if boundary < lightest:
            lightest, best = boundary, size
        elif best and (boundary > lightest + RISE or size - best >= waiting):
            add_region_cut(sweep, support, lp, best, size)
            lightest, best = VIOLATED, 0
        place = most_tied(sweep, graph, waiting, terminals > 1)
        support.tally[WORK] += effort.SWEEP_STEP + effort.SWEEP_WAITING * waiting
        support.tally[WORK] += effort.SWEEP_NEIGHBOUR * len(neighbours(sweep, node))
        if place < 0:
            break
        waiting -= 1
        node, sweep.frontier[place] = sweep.frontier[place], sweep.frontier[waiting]
    if best:
        add_region_cut(sweep, support, lp, best, size)
