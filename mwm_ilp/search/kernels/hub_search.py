"""Is there a tree that costs at most k? Branch-and-bound on the hub graph.

Each level of the stack gives every vertex a status. A step bounds the top level by dual ascent and
bars the vertices that no tree within k can hold. If that has shrunk the graph, it does so again
from another root. Otherwise it branches on a fork of a good tree: the level above requires that
vertex, and this one goes on without it. The bound is weakest on wavelengths with several hubs, so
those come first, and are paid for or barred as a whole.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .dual_ascent import Dual, ascend_from, new_dual
from .hub_graph import (
    FAR,
    NO_VERTEX,
    SIZE,
    WORK,
    Grower,
    HubGraph,
    arcs_into,
    grow_tree,
    new_grower,
    pop,
    push,
)
from .jit import (
    EXHAUSTED,
    FOUND,
    FULL,
    PAUSED,
    Array,
    below,
    copy,
    entry,
    kernel,
    record,
    signed,
)

BARRED, OPEN, PAID, REQUIRED = range(4)  # a paid hub is open, and its wavelength is taken
WORTHWHILE = 0.05  # a step that bars this share of the vertices is repeated


class Residue(NamedTuple):
    """The graph that is left at a level, numbered afresh. What is required is paid for."""

    room: HubGraph
    vertex: Array  # the original of each of its vertices
    wavelength: Array  # and of each of its wavelengths
    hubs: Array  # how many each of its wavelengths has
    mate: Array  # for each arc, the opposite one
    new_vertex: Array  # for each original
    new_wavelength: Array
    filled: Array  # working space for each vertex


class HubState(NamedTuple):
    """``state`` has the question ``k``, the levels ``floor`` to ``depth`` that are this tree's to
    close, the latest ``bound``, the ``size`` of ``chosen``, and counts of ``nodes`` and ``work``.
    """

    state: Array
    graph: HubGraph
    status: Array  # a line for each level
    chosen: Array  # the wavelengths of the latest tree
    charge: Array  # what the latest bound takes of each wavelength's cost
    residue: Residue
    dual: Dual
    grower: Grower
    from_root: Array  # distances by reduced costs
    to_terminal: Array


def new_state(graph: HubGraph, depth: int, seed: int) -> HubState:
    vertices, wavelengths = graph.num_vertices, len(graph.cost)
    residue = Residue(
        room=HubGraph(*(np.zeros_like(array) for array in graph)),
        vertex=np.zeros(vertices, np.uint32),
        wavelength=np.zeros(wavelengths, np.uint32),
        hubs=np.zeros(wavelengths, np.int32),
        mate=np.zeros(len(graph.other), np.uint32),
        new_vertex=np.zeros(vertices, np.uint32),
        new_wavelength=np.full(wavelengths, NO_VERTEX, np.int32),
        filled=np.zeros(vertices, np.int64),
    )
    return HubState(
        state=record("k", "floor", "depth", "bound", "size", "nodes", "work"),
        graph=graph,
        status=np.empty((depth, vertices), np.uint8),
        chosen=np.zeros(wavelengths, np.uint32),
        charge=np.zeros(wavelengths, np.int64),
        residue=residue,
        dual=new_dual(graph, seed),
        grower=new_grower(graph),
        from_root=np.zeros(vertices, np.int64),
        to_terminal=np.zeros(vertices, np.int64),
    )


@kernel
def build_residue(whole: HubGraph, status: Array, residue: Residue) -> tuple[int, int, int]:
    """Return the number of vertices and of wavelengths that are left, and what is paid for."""
    room, vertices, wavelengths, paid = residue.room, 0, 0, 0
    for x in range(len(status)):
        if status[x] == BARRED:
            continue
        original = whole.wavelength[x]
        if residue.new_wavelength[original] == NO_VERTEX:
            residue.new_wavelength[original] = wavelengths
            residue.wavelength[wavelengths], residue.hubs[wavelengths] = original, 0
            room.cost[wavelengths] = whole.cost[original]
            wavelengths += 1
        w = residue.new_wavelength[original]
        residue.hubs[w] += 1
        residue.new_vertex[x], residue.vertex[vertices] = vertices, x
        room.wavelength[vertices], room.is_terminal[vertices] = w, status[x] == REQUIRED
        vertices += 1
        if status[x] >= PAID:
            paid += room.cost[w]
            room.cost[w] = 0
    for original in residue.wavelength[:wavelengths]:
        residue.new_wavelength[original] = NO_VERTEX
    arcs = 0
    for x in range(vertices):
        residue.filled[x] = arcs
        for e in arcs_into(whole, residue.vertex[x]):
            if status[whole.other[e]] != BARRED:
                room.other[arcs] = residue.new_vertex[whole.other[e]]
                arcs += 1
        room.first[x + 1] = arcs
    for arc in range(arcs):  # neighbours are in ascending order, so their arcs come up in turn
        residue.mate[arc] = residue.filled[room.other[arc]]
        residue.filled[room.other[arc]] += 1
    return vertices, wavelengths, paid


@kernel
def spread(
    graph: HubGraph, residue: Residue, dual: Dual, distance: Array, outward: bool, limit: int
) -> None:
    """Extend the distances that are 0 along or against the arcs, by reduced costs up to a limit.

    What is left of a wavelength with several hubs does not count, as a path may meet it twice.
    """
    heap = dual.heap
    heap.tally[SIZE] = waiting = 0
    for x in range(len(distance)):
        if distance[x] == 0:
            dual.region[waiting] = x
            waiting += 1
    while waiting or heap.tally[SIZE]:
        if waiting:  # these are as near as the latest from the heap
            waiting -= 1
            x = signed(dual.region[waiting])
        else:
            here, x = pop(heap)
            if here > distance[x]:
                continue
        for e in arcs_into(graph, x):
            y = signed(graph.other[e])
            arc, head = (signed(residue.mate[e]), y) if outward else (signed(e), x)
            w = graph.wavelength[head]
            step = dual.top[head] - dual.load[arc] + (dual.left[w] if residue.hubs[w] == 1 else 0)
            if distance[x] + step < min(distance[y], limit + 1):
                distance[y] = distance[x] + step
                if step:
                    push(heap, distance[y], y)
                else:
                    dual.region[waiting] = y
                    waiting += 1
        heap.tally[WORK] += effort.SPREAD_ARC * (1 + graph.first[x + 1] - graph.first[x])


@kernel
def bar_hopeless(tree: HubState, graph: HubGraph, status: Array, root: int, gap: int) -> int:
    """Bar each vertex that costs more than the gap to pass through; return how many.

    A vertex that is no terminal lies on a path from the root to a terminal, or can be left out.
    """
    residue, dual, count = tree.residue, tree.dual, len(graph.wavelength)
    from_root, to_terminal = tree.from_root[:count], tree.to_terminal[:count]
    for x in range(count):
        from_root[x] = 0 if x == root else FAR
        to_terminal[x] = 0 if graph.is_terminal[x] and x != root else FAR
    spread(graph, residue, dual, from_root, root >= 0, gap)
    spread(graph, residue, dual, to_terminal, root < 0, gap)
    barred = 0
    for x in range(count):
        w = graph.wavelength[x]
        detour = from_root[x] + to_terminal[x] + (dual.left[w] if residue.hubs[w] > 1 else 0)
        is_leaf = graph.first[x + 1] - graph.first[x] < 2
        if (detour > gap or is_leaf) and not graph.is_terminal[x]:
            status[residue.vertex[x]] = BARRED
            barred += 1
    return barred


@kernel
def tree_on_full_arcs(tree: HubState, graph: HubGraph, root: int) -> tuple[int, int]:
    """Put a tree in ``chosen``; return its cost, and its open vertex with the most branches."""
    grower, residue, state = tree.grower, tree.residue, tree.state[0]
    copy(grower.price, graph.cost)
    for x in range(len(graph.wavelength)):
        grower.barred[x] = tree.from_root[x] > 0
    size, cost = grow_tree(graph, grower, root)
    state.size = 0
    for w in range(len(graph.cost)):
        if grower.paid[w] and residue.wavelength[w] < len(tree.graph.cost) - 1:
            tree.chosen[state.size] = residue.wavelength[w]
            state.size += 1
    fork, best = NO_VERTEX, -1
    for x in grower.members[:size]:
        merit = grower.degree[x] * len(graph.other) + graph.first[x + 1] - graph.first[x]
        w = graph.wavelength[x]
        if residue.hubs[w] > 1 and graph.cost[w] > 0:
            merit = (size + residue.hubs[w]) * len(graph.other) + grower.degree[x]
        if merit > best and not graph.is_terminal[x]:
            fork, best = signed(residue.vertex[x]), merit
    return cost, fork


@kernel
def examine(tree: HubState, status: Array) -> tuple[int, int]:
    """Bound a level, and bar what is hopeless in it.

    Return EXHAUSTED, FOUND, or PAUSED with the vertex to branch on, if it is time to.
    """
    state, residue, room = tree.state[0], tree.residue, tree.residue.room
    vertices, wavelengths, paid = build_residue(tree.graph, status, residue)
    graph = HubGraph(
        room.first,
        room.other,
        room.wavelength[:vertices],
        room.is_terminal[:vertices],
        room.cost[:wavelengths],
    )
    root = terminals = 0
    for x in range(vertices):
        if graph.is_terminal[x]:
            terminals += 1
            root = x if below(tree.dual.seed, terminals) == 0 else root
    state.nodes += 1
    state.work += len(status) + effort.RESIDUE_ARC * graph.first[vertices]
    state.bound = paid + ascend_from(graph, tree.dual, root, state.k - paid)
    for w in range(wavelengths):
        tree.charge[residue.wavelength[w]] = graph.cost[w] - tree.dual.left[w]
    if state.bound > state.k:
        return EXHAUSTED, NO_VERTEX
    barred = bar_hopeless(tree, graph, status, root, state.k - state.bound)
    cost, fork = tree_on_full_arcs(tree, graph, root)
    if paid + cost <= state.k:
        return FOUND, NO_VERTEX
    again = barred > WORTHWHILE * vertices or status[fork] == BARRED
    return PAUSED, NO_VERTEX if again else fork


@kernel
def branch(graph: HubGraph, status: Array, above: Array, fork: int) -> None:
    """Divide a level in two: by the fork's wavelength if that has several hubs and is unpaid."""
    copy(above, status)
    w, hubs, is_paid = graph.wavelength[fork], 0, False
    for x in range(len(status)):
        hubs += graph.wavelength[x] == w and status[x] == OPEN
        is_paid |= graph.wavelength[x] == w and status[x] >= PAID
    if hubs < 2 or is_paid or graph.cost[w] == 0:
        above[fork], status[fork] = REQUIRED, BARRED
        return
    for x in range(len(status)):
        if graph.wavelength[x] == w and status[x] == OPEN:
            above[x], status[x] = PAID, BARRED


@entry
def advance(tree: HubState, budget: int) -> int:
    """Search for about ``budget`` units of work. After FOUND, ``chosen`` costs at most k."""
    state = tree.state[0]
    end = state.work + budget
    while state.work < end:
        d = state.depth
        outcome, fork = examine(tree, tree.status[d])
        state.work += tree.dual.heap.tally[WORK] + tree.grower.heap.tally[WORK]
        tree.dual.heap.tally[WORK] = tree.grower.heap.tally[WORK] = 0
        if outcome == FOUND or (outcome == EXHAUSTED and d == state.floor):
            return outcome
        if outcome == EXHAUSTED:
            state.depth -= 1
        elif fork != NO_VERTEX:
            if d + 1 == len(tree.status):
                return FULL
            branch(tree.graph, tree.status[d], tree.status[d + 1], fork)
            state.depth += 1
    return PAUSED
