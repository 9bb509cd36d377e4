"""The hub graph, and cheapest paths in it.

A *hub* is a connected component of one wavelength. The graph has a vertex for each node and for
each hub, and joins a hub to its nodes. A solution is a connected set of vertices that holds the
terminals, and it pays once for each wavelength that it has a hub of. Where every wavelength has
one hub, that is the node-weighted Steiner tree problem.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .jit import Array, fill, inline, kernel, signed

FAR = 1 << 60  # the distance of a vertex that is not reached, and the price of one that is barred
NO_VERTEX = -1


class HubGraph(NamedTuple):
    """Vertex x has the neighbours ``other[first[x]]`` to ``other[first[x + 1] - 1]``.

    The last wavelength is no real one. It costs nothing, and the nodes belong to it.
    """

    first: Array
    other: Array
    wavelength: Array  # of each vertex
    is_terminal: Array
    cost: Array  # of each wavelength

    @property
    def num_vertices(self) -> int:
        return len(self.wavelength)


@inline
def arcs_into(graph: HubGraph, x: int) -> range:
    """Return the places in ``other`` of x's neighbours; each stands for the arc from it to x."""
    return range(np.uint64(graph.first[x]), np.uint64(graph.first[x + 1]))


class Heap(NamedTuple):
    """A binary heap, least key first. A vertex may be in it several times."""

    key: Array
    item: Array
    tally: Array


SIZE, WORK = TALLY = range(2)  # the places in ``Heap.tally``


def new_heap(graph: HubGraph) -> Heap:
    room = len(graph.other) + 2 * graph.num_vertices + 1
    return Heap(np.empty(room, np.int64), np.empty(room, np.uint32), np.zeros(len(TALLY), np.int64))


@kernel
def push(heap: Heap, key: int, item: int) -> None:
    i = heap.tally[SIZE]
    heap.tally[SIZE] += 1
    while i and heap.key[(i - 1) >> 1] > key:
        above = (i - 1) >> 1
        heap.key[i], heap.item[i] = heap.key[above], heap.item[above]
        i = above
    heap.key[i], heap.item[i] = key, item
    heap.tally[WORK] += effort.HEAP_ITEM


@kernel
def pop(heap: Heap) -> tuple[int, int]:
    least, found = heap.key[0], signed(heap.item[0])
    heap.tally[SIZE] -= 1
    size = heap.tally[SIZE]
    key, i = heap.key[size], 0
    while 2 * i + 1 < size:
        child = 2 * i + 1
        child += heap.key[child + 1] < heap.key[child]  # at worst that is the last, being moved
        if heap.key[child] >= key:
            break
        heap.key[i], heap.item[i] = heap.key[child], heap.item[child]
        i = child
    heap.key[i], heap.item[i] = key, heap.item[size]
    return least, found


class Grower(NamedTuple):
    """Working space for `grow_tree`, and the tree that it leaves."""

    heap: Heap
    price: Array  # of each wavelength
    barred: Array  # for each vertex
    distance: Array
    parent: Array
    degree: Array  # in the tree; 0 outside it
    members: Array  # the tree's vertices
    paid: Array  # for each wavelength, whether the tree has it


def new_grower(graph: HubGraph) -> Grower:
    return Grower(
        heap=new_heap(graph),
        price=np.zeros(len(graph.cost), np.int64),
        barred=np.zeros(graph.num_vertices, np.uint8),
        distance=np.zeros(graph.num_vertices, np.int64),
        parent=np.zeros(graph.num_vertices, np.int32),
        degree=np.zeros(graph.num_vertices, np.int32),
        members=np.zeros(graph.num_vertices, np.uint32),
        paid=np.zeros(len(graph.cost), np.uint8),
    )


@kernel
def grow_tree(graph: HubGraph, grower: Grower, root: int) -> tuple[int, int]:
    """Keep joining the terminal that is nearest to the tree by ``price``; return size and cost.

    This is the method of Takahashi and Matsuyama. One run of Dijkstra's algorithm serves
    throughout, as vertices that join start again at distance 0. The terminals must be connected.
    """
    heap, distance, parent, degree = grower.heap, grower.distance, grower.parent, grower.degree
    count = len(graph.wavelength)
    fill(distance[:count], FAR)
    fill(degree[:count], 0)
    fill(grower.paid[: len(graph.cost)], 0)
    waiting = -signed(graph.is_terminal[root])
    for x in range(count):
        waiting += signed(graph.is_terminal[x])
    distance[root], parent[root], grower.members[0] = 0, NO_VERTEX, root
    size, heap.tally[SIZE] = 1, 0
    push(heap, signed(0), root)
    while waiting:
        here, x = pop(heap)
        if here > distance[x]:
            continue
        if graph.is_terminal[x] and degree[x] == 0 and x != root:
            is_new = True
            while is_new:
                above = signed(parent[x])
                is_new = degree[above] == 0 and above != root
                degree[x] += 1
                degree[above] += 1
                distance[x], grower.members[size] = 0, x
                grower.price[graph.wavelength[x]] = 0
                size += 1
                waiting -= signed(graph.is_terminal[x])
                push(heap, signed(0), x)
                x = above
            continue
        if heap.tally[SIZE] + graph.first[x + 1] - graph.first[x] + count > len(heap.key):
            drop_stale(heap, distance)
        for e in arcs_into(graph, x):
            y = graph.other[e]
            further = here + grower.price[graph.wavelength[y]]
            if further < distance[y] and not grower.barred[y]:
                distance[y], parent[y] = further, x
                push(heap, further, signed(y))
        heap.tally[WORK] += effort.SCANNED_ARC * (graph.first[x + 1] - graph.first[x])
    cost = 0
    for x in grower.members[:size]:
        w = graph.wavelength[x]
        cost += 0 if grower.paid[w] else graph.cost[w]
        grower.paid[w] = 1
    heap.tally[WORK] += count
    return size, cost


@kernel
def drop_stale(heap: Heap, distance: Array) -> None:
    """Make room: keep only the entries that are at their vertex's present distance."""
    size, heap.tally[SIZE] = heap.tally[SIZE], 0
    for i in range(size):
        if heap.key[i] == distance[heap.item[i]]:
            push(heap, heap.key[i], signed(heap.item[i]))
