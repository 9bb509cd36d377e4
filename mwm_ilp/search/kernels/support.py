"""The graph that is left at a node of the tree, on which violated rows are sought."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .graph import Graph, Groups, edges_of, find, new_groups
from .jit import Array, fill, inline, kernel, new_seed, signed, sort_by
from .journal import NO_PART, ROW, ReasonJournal, begin, is_kept, put
from .relaxation import COLUMNS, ROWS, NodeLp, add_row, entries_of

NODES, LIVE, USED, OLD_ROWS, ROUND, WORK = TALLY = range(6)  # the places in ``Support.tally``
EVERY_GROUP = -1
TIE_BREAK = 1e-6  # the share of a column's score in its place among equal values


class Support(NamedTuple):
    """The picked wavelengths are contracted, and the relaxation's columns label the edges."""

    tally: Array
    graph: Graph
    groups: Groups
    order: Array  # the live columns by falling value; the first tally[USED] are above 0
    number: Array  # what each node of the whole graph has become
    row: Array  # the columns of the row that is being built
    coefficient: Array  # and their coefficients, by column
    key: Array  # for sorting the columns
    seed: Array
    journal: ReasonJournal


def new_support(graph: Graph, seed: int, journal: ReasonJournal) -> Support:
    return Support(
        tally=np.zeros(len(TALLY), np.int64),
        graph=Graph(*(np.zeros_like(array) for array in graph)),
        groups=new_groups(graph.num_nodes),
        order=np.zeros(graph.num_wavelengths, np.uint32),
        number=np.zeros(graph.num_nodes, np.uint32),
        row=np.zeros(graph.num_wavelengths, np.uint32),
        coefficient=np.zeros(graph.num_wavelengths, np.int32),
        key=np.zeros(graph.num_wavelengths),
        seed=new_seed(seed),
        journal=journal,
    )


@inline
def contracted(support: Support) -> Graph:
    graph = support.graph
    is_terminal = graph.is_terminal[: support.tally[NODES]]
    return Graph(graph.start, graph.tail, graph.head, is_terminal, graph.cost)


@kernel
def contract(support: Support, whole: Graph, picked: Groups, lp: NodeLp) -> None:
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
    support.tally[NODES], support.tally[ROUND] = nodes, 0
    support.tally[WORK] += effort.CONTRACTED_EDGE * signed(end) + effort.CONTRACTED_NODE * len(
        number
    )


@kernel
def begin_round(support: Support, lp: NodeLp) -> None:
    """Order the columns by their present values."""
    live = used = 0
    for j in range(lp.tally[COLUMNS]):
        if lp.live[j]:
            support.order[live], support.key[j] = j, lp.value[j] + TIE_BREAK * lp.score[j]
            live += 1
            used += lp.value[j] > 0
    sort_by(support.order[:live], support.key)
    support.tally[LIVE], support.tally[USED] = live, used
    support.tally[OLD_ROWS] = lp.tally[ROWS]
    support.tally[ROUND] += 1
    support.tally[WORK] += effort.SORTED_COLUMN * live


@inline
def live_edges(support: Support, lp: NodeLp) -> int:
    return support.graph.start[lp.tally[COLUMNS]]


@kernel
def note_row(support: Support, lp: NodeLp, row: int, side: int) -> None:
    """If the row has just been added, write down the groups behind it.

    It is the cut around the group of the node ``side``, or the partition into EVERY_GROUP.
    """
    journal, groups = support.journal, support.groups
    if is_kept(journal) and row < lp.tally[ROWS]:
        lp.number[row] = journal.state[0].rows = journal.state[0].rows + 1
        begin(journal, ROW, 1 + len(support.number))
        put(journal, lp.number[row])
        for v in support.number:
            root = signed(find(groups, v))
            if side == EVERY_GROUP:
                put(journal, root if groups.holds[root] else NO_PART)
            else:
                put(journal, signed(root == find(groups, side)))


@kernel
def add_new_row(support: Support, lp: NodeLp, columns: Array, demand: int) -> None:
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
def add_cut(support: Support, lp: NodeLp, columns: Array) -> None:
    fill(support.coefficient[: lp.tally[COLUMNS]], 1)
    add_new_row(support, lp, columns, 1)
