"""The cheapest tree for few terminals, by dynamic programming (Dreyfus and Wagner, 1971).

``best[S, x]`` is the cost of the cheapest tree that holds the vertex x and the set S of terminals.
Such a tree either forks at x into trees for two parts of S, or reaches x by a path from a vertex
where it does. Each hub pays for itself, so this is exact only if every wavelength has one hub.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .hub_graph import NO_VERTEX, SIZE, WORK, Heap, HubGraph, arcs_into, new_heap, pop, push
from .jit import FOUND, PAUSED, Array, entry, fill, kernel, record, signed

UNREACHED = 1 << 29  # two of these add up within 32 bits; all costs together must be below it

MOST_OTHERS = 30  # terminals besides the root
ENTRY_BYTES = 4


class SubsetsState(NamedTuple):
    """``state`` has the next ``subset`` to fill in, the ``size`` and ``cost`` of ``chosen``, and
    the ``work``.

    A subset is a bitset over ``terminals``, less the last, which is where the whole tree ends.
    """

    state: Array
    graph: HubGraph
    terminals: Array
    forks: Array  # the vertices where a tree can fork; they come first in each line of ``best``
    place: Array  # of each vertex in such a line
    price: Array  # of each place
    best: Array
    heap: Heap
    came_from: Array  # for each vertex, on its path from a fork
    pending: Array  # the pairs of a subset and a vertex that are still to be traced back
    chosen: Array


def _can_fork(graph: HubGraph) -> Array:
    return (np.diff(graph.first) > 2) | (graph.is_terminal > 0)


def needs(graph: HubGraph) -> tuple[float, float]:
    """Return the work and the bytes that the whole table would take."""
    others = int(graph.is_terminal.sum()) - 1
    if others > MOST_OTHERS or graph.cost.sum() >= UNREACHED:
        return np.inf, np.inf
    splits = 3**others / 2 * (effort.SPLIT + _can_fork(graph).sum() / effort.FORKS_A_UNIT)
    paths = effort.HEAP_ITEM * graph.num_vertices + effort.SCANNED_ARC * len(graph.other)
    return splits + 2**others * paths, ENTRY_BYTES * 2**others * graph.num_vertices


def new_state(graph: HubGraph) -> SubsetsState:
    terminals, can_fork = np.flatnonzero(graph.is_terminal), _can_fork(graph)
    order = np.argsort(~can_fork, kind="stable")
    state = record("subset", "size", "cost", "work")
    state["subset"] = 1
    return SubsetsState(
        state=state,
        graph=graph,
        terminals=terminals.astype(np.uint32),
        forks=np.flatnonzero(can_fork).astype(np.uint32),
        place=np.argsort(order).astype(np.uint32),
        price=graph.cost[graph.wavelength[order]].astype(np.int32),
        best=np.empty((1 << (len(terminals) - 1), graph.num_vertices), np.int32),
        heap=new_heap(graph),
        came_from=np.zeros(graph.num_vertices, np.int32),
        pending=np.zeros((len(terminals), 2), np.int64),
        chosen=np.zeros(len(terminals) * 2 * graph.num_vertices, np.uint32),
    )


@kernel
def fill_line(table: SubsetsState, subset: int) -> None:
    """Work out ``best[subset]`` from the lines of its parts."""
    graph, heap, line, forks = table.graph, table.heap, table.best[subset], len(table.forks)
    fill(line, UNREACHED)
    rest = subset & (subset - 1)
    part = rest
    while part:  # the other part has the first terminal, so each split comes up once
        one, other = table.best[part], table.best[subset ^ part]
        for i in range(forks):
            line[i] = min(line[i], np.int32(one[i] + other[i] - table.price[i]))
        heap.tally[WORK] += effort.SPLIT + forks // effort.FORKS_A_UNIT
        part = (part - 1) & rest
    for i in range(len(table.terminals) - 1):
        if subset == 1 << i:
            line[table.place[table.terminals[i]]] = 0
    fill(table.came_from, NO_VERTEX)
    heap.tally[SIZE] = 0
    for i in range(forks):
        if line[i] < UNREACHED:
            push(heap, signed(line[i]), signed(table.forks[i]))
    while heap.tally[SIZE]:
        here, x = pop(heap)
        if here == line[table.place[x]]:
            for e in arcs_into(graph, x):
                y = graph.other[e]
                further = here + table.price[table.place[y]]
                if further < line[table.place[y]]:
                    line[table.place[y]], table.came_from[y] = further, x
                    push(heap, further, signed(y))
    heap.tally[WORK] += effort.SCANNED_ARC * len(graph.other)


@kernel
def trace_back(table: SubsetsState) -> None:
    """List the wavelengths of the cheapest tree in ``chosen``."""
    state, best, pending, free = (
        table.state[0],
        table.best,
        table.pending,
        len(table.graph.cost) - 1,
    )
    pending[0, 0], pending[0, 1], waiting = len(best) - 1, table.terminals[-1], 1
    while waiting:
        waiting -= 1
        subset, x = pending[waiting, 0], pending[waiting, 1]
        fill_line(table, subset)
        while table.came_from[x] != NO_VERTEX:
            x = signed(table.came_from[x])
            table.chosen[state.size] = table.graph.wavelength[x]
            state.size += table.graph.wavelength[x] != free
        i, rest = table.place[x], subset & (subset - 1)
        part = rest
        while part and best[part, i] + best[subset ^ part, i] - table.price[i] != best[subset, i]:
            part = (part - 1) & rest
        if part:
            pending[waiting, 0], pending[waiting + 1, 0] = part, subset ^ part
            pending[waiting, 1] = pending[waiting + 1, 1] = x
            waiting += 2


@entry
def advance(table: SubsetsState, budget: int) -> int:
    """Go on for about ``budget`` units of work. After FOUND, ``chosen`` is an optimum."""
    state, heap = table.state[0], table.heap
    while state.subset < len(table.best) and heap.tally[WORK] < state.work + budget:
        fill_line(table, state.subset)
        state.subset += 1
    state.work = heap.tally[WORK]
    if state.subset < len(table.best):
        return PAUSED
    state.size, state.cost = 0, table.best[-1, table.place[table.terminals[-1]]]
    trace_back(table)
    return FOUND
