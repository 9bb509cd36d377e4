"""Local search on the hub graph, for any costs: cut a piece out of the tree, and grow it again.

A small piece makes this a key-path exchange, and a larger one takes forks out too. The new paths
follow prices with some noise, and a slightly dearer tree is accepted now and then.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from . import effort
from .hub_graph import NO_VERTEX, WORK, Grower, HubGraph, arcs_into, grow_tree, new_grower
from .jit import FOUND, PAUSED, Array, below, entry, fill, kernel, new_seed, record, signed, uniform

TICKS = 64  # a price is this many times the cost, plus noise
NOISE = 24
PENALTY = 48  # the most that is added for a wavelength that has just been cut out
LARGEST_PIECE = 8  # wavelengths
UPHILL = 0.15  # the chance of accepting a tree that is a little dearer


class RegrowingState(NamedTuple):
    """``state`` has the ``cost`` of the present tree, its number of ``vertices``, the ``size`` of
    ``chosen``, and the ``work``."""

    state: Array
    graph: HubGraph
    grower: Grower
    seed: Array
    chosen: Array  # the wavelengths of the present tree
    members: Array  # its vertices
    parent: Array  # for each vertex
    branches: Array  # for each vertex, its neighbours in what is left of the tree; -1 outside
    queue: Array
    fate: Array  # for each wavelength


UNUSED, KEPT, CUT = range(3)


def new_state(graph: HubGraph, solution: Sequence[int], seed: int) -> RegrowingState:
    search = RegrowingState(
        state=record("cost", "vertices", "size", "work"),
        graph=graph,
        grower=new_grower(graph),
        seed=new_seed(seed),
        chosen=np.zeros(len(graph.cost), np.uint32),
        members=np.zeros(graph.num_vertices, np.uint32),
        parent=np.zeros(graph.num_vertices, np.int32),
        branches=np.zeros(graph.num_vertices, np.int32),
        queue=np.zeros(graph.num_vertices, np.uint32),
        fate=np.zeros(len(graph.cost), np.uint8),
    )
    search.fate[list(solution)] = KEPT
    return search


@kernel
def cut_piece(search: RegrowingState) -> None:
    """Mark the wavelengths around a random vertex of the tree as cut."""
    graph, queue, seen = search.graph, search.queue, search.branches
    members = search.members[: search.state[0].vertices]
    fill(seen, -1)
    for x in members:
        seen[x] = 0
    queue[0] = members[below(search.seed, len(members))]
    seen[queue[0]], waiting = 1, 1
    wanted = 1 + below(search.seed, LARGEST_PIECE)
    while waiting and wanted:
        place = below(search.seed, waiting)
        waiting -= 1
        x, queue[place] = queue[place], queue[waiting]
        w = graph.wavelength[x]
        if graph.cost[w] and search.fate[w] != CUT:
            search.fate[w] = CUT
            wanted -= 1
        for e in arcs_into(graph, x):
            y = graph.other[e]
            if seen[y] == 0:
                seen[y], queue[waiting] = 1, y
                waiting += 1


@kernel
def keep_rest(search: RegrowingState) -> None:
    """Mark as kept what is not cut, less the paths that lead only to the piece."""
    graph, branches, parent = search.graph, search.branches, search.parent
    members, next_to = search.members[: search.state[0].vertices], search.queue
    for x in members:
        branches[x], next_to[x] = -1 if search.fate[graph.wavelength[x]] == CUT else 0, 0
    for x in members:
        above = parent[x]
        if above != NO_VERTEX and branches[x] >= 0 and branches[above] >= 0:
            branches[x] += 1
            branches[above] += 1
            next_to[x] ^= np.uint32(above)  # so a leaf's one neighbour can be read off
            next_to[above] ^= x
    for start in members:
        x = start
        while 0 <= branches[x] <= 1 and not graph.is_terminal[x]:
            was_alone, branches[x] = branches[x] == 0, -1
            if was_alone:
                break
            next_to[next_to[x]] ^= x
            x = next_to[x]
            branches[x] -= 1
    for x in members:
        if branches[x] >= 0:
            search.fate[graph.wavelength[x]] = KEPT


@kernel
def adopt(search: RegrowingState, vertices: int, cost: int) -> None:
    state, grower = search.state[0], search.grower
    state.vertices, state.cost, state.size = vertices, cost, 0
    for i in range(vertices):
        x = grower.members[i]
        search.members[i], search.parent[x] = x, grower.parent[x]
    for w in range(len(search.fate) - 1):
        search.chosen[state.size] = w
        state.size += signed(grower.paid[w])


@entry
def advance(search: RegrowingState, most: int, budget: int) -> int:
    """Look for a tree that costs at most ``most``, for about ``budget`` units of work."""
    state, graph, grower, seed = search.state[0], search.graph, search.grower, search.seed
    end = state.work + budget
    while state.work < end:
        if state.vertices:
            fill(search.fate, UNUSED)
            cut_piece(search)
            keep_rest(search)
        for w in range(len(graph.cost)):
            noise = below(seed, NOISE + (PENALTY if search.fate[w] == CUT else 0))
            grower.price[w] = 0 if search.fate[w] == KEPT else graph.cost[w] * (TICKS + noise)
        root = below(seed, len(graph.wavelength))
        while not graph.is_terminal[root]:
            root = (root + 1) % len(graph.wavelength)
        vertices, cost = grow_tree(graph, grower, root)
        state.work += effort.DRAWN_COST * len(graph.cost) + grower.heap.tally[WORK]
        grower.heap.tally[WORK] = 0
        leeway = max(1, most // (1 + state.size)) if uniform(seed) < UPHILL else 0
        if not state.vertices or cost <= max(state.cost, min(state.cost, most + 1) + leeway):
            adopt(search, vertices, cost)
            if cost <= most:
                return FOUND
    return PAUSED
