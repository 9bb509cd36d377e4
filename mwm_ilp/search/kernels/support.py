"""The graph that is left at a node of the tree, on which violated rows are sought."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .graph import Graph, Groups, edges_of, find, new_groups
from .jit import Array, fill, inline, kernel, signed, sort_by
from .relaxation import COLUMNS, ROWS, Relaxation, add_row, entries_of

NODES, LIVE, USED, OLD_ROWS, WORK = range(5)  # the places in ``Support.tally``


class Support(NamedTuple):
    """The picked wavelengths are contracted, and the relaxation's columns label the edges.

    ``order`` lists the live columns by falling value; the first ``count[USED]`` are above 0.
    """

    tally: Array
    graph: Graph
    groups: Groups
    order: Array
    number: Array
    row: Array
    coefficient: Array
    key: Array
    seed: Array


def new_support(graph: Graph, seed: int) -> Support:
    num_nodes, num_wavelengths = len(graph.is_terminal), len(graph.start) - 1
    order, row = np.zeros((2, num_wavelengths), np.uint32)
    return Support(
        np.zeros(5, np.int64),
        Graph(*(np.zeros_like(array) for array in graph)),
        new_groups(num_nodes),
        order,
        np.zeros(num_nodes, np.uint32),
        row,
        np.zeros(num_wavelengths, np.int32),
        np.zeros(num_wavelengths),
        np.array([seed % 2**64], np.uint64),
    )


@inline
def contracted(support: Support) -> Graph:
    graph = support.graph
    return Graph(graph.start, graph.tail, graph.head, graph.is_terminal[: support.tally[NODES]])


@kernel
def contract(support: Support, whole: Graph, picked: Groups, lp: Relaxation) -> None:
    """Build the graph from the groups of the picked wavelengths and the live columns."""
    graph, number, nodes = support.graph, support.number, 0
    for v in range(len(number)):
        if picked.parent[v] == v:
            number[v], graph.is_terminal[nodes] = nodes, picked.holds[v] > 0
            nodes += 1
    for v in range(len(number)):
        number[v] = number[find(picked, v)]
    end = np.uint64(0)
    for j in range(lp.tally[COLUMNS]):
        if lp.live[j]:
            for e in edges_of(whole, lp.wavelength[j]):
                u, v = number[whole.tail[e]], number[whole.head[e]]
                graph.tail[end], graph.head[end] = u, v
                end += np.uint64(u != v)
        graph.start[j + 1] = end
    support.tally[NODES] = nodes
    support.tally[WORK] += 2 * signed(end) + 4 * len(number)


@kernel
def begin_round(support: Support, lp: Relaxation) -> None:
    """Order the columns by their present values."""
    live = used = 0
    for j in range(lp.tally[COLUMNS]):
        if lp.live[j]:
            support.order[live], support.key[j] = j, lp.value[j] + 1e-6 * lp.score[j]
            live += 1
            used += lp.value[j] > 0
    sort_by(support.order[:live], support.key)
    support.tally[LIVE], support.tally[USED] = live, used
    support.tally[OLD_ROWS] = lp.tally[ROWS]
    support.tally[WORK] += 30 * live


@inline
def live_edges(support: Support, lp: Relaxation) -> int:
    return support.graph.start[lp.tally[COLUMNS]]


@kernel
def add_new_row(support: Support, lp: Relaxation, columns: Array, demand: int) -> None:
    """Add a row with ``support.coefficient``, unless this round has found its like already."""
    for i in range(support.tally[OLD_ROWS], lp.tally[ROWS]):
        if lp.demand[i] == demand and len(entries_of(lp, i)) == len(columns):
            same = 0
            while same < len(columns) and lp.column[lp.start[i] + same] == columns[same]:
                same += 1
            if same == len(columns):
                return
    add_row(lp, columns, support.coefficient, demand)


@kernel
def add_cut(support: Support, lp: Relaxation, columns: Array) -> None:
    fill(support.coefficient[: lp.tally[COLUMNS]], 1)
    add_new_row(support, lp, columns, 1)
