"""Tabu search on the graph itself, for few wavelengths that each open many links.

There nearly every set misses a cut that nobody has seen yet, so known cuts are a poor guide. A
step here swaps one wavelength, and judges a set by how nearly it connects the terminals.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .graph import (
    TERMINAL_GROUPS,
    UNIONS,
    Graph,
    Groups,
    connected,
    connects,
    find,
    new_groups,
    num_edges,
    open_wavelength,
    undo,
)
from .jit import FOUND, PAUSED, Array, below, entry, kernel, new_seed, record, uniform

TABU = 3  # steps for which a wavelength that has moved stays put
UNION_WORTH = 0.1  # of any two nodes joined, where two groups of terminals joined are worth 2
TIE_BREAK = 1e-3  # the noise that decides between wavelengths of equal merit


class SwappingState(NamedTuple):
    """The first ``size`` of ``chosen`` are the present set; each wavelength ``moved`` at a step."""

    state: Array
    graph: Graph
    groups: Groups
    terminals: Array
    chosen: Array
    moved: Array
    seed: Array


def new_state(graph: Graph, seed: int) -> SwappingState:
    return SwappingState(
        state=record("size", "steps", "work"),
        graph=graph,
        groups=new_groups(graph.num_nodes),
        terminals=np.flatnonzero(graph.is_terminal).astype(np.uint32),
        chosen=np.zeros(graph.num_wavelengths, np.uint32),
        moved=np.full(graph.num_wavelengths, -TABU - 1, np.int64),
        seed=new_seed(seed),
    )


@kernel
def merit(groups: Groups, terminals: Array) -> float:
    """Favour few groups of terminals, one large among them, and many nodes joined."""
    largest = 0
    for t in terminals:
        largest = max(largest, groups.holds[find(groups, t)])
    return largest - groups.tally[TERMINAL_GROUPS] + UNION_WORTH * groups.tally[UNIONS]


@kernel
def drop_least_missed(search: SwappingState) -> None:
    state, chosen = search.state[0], search.chosen
    state.size -= 1
    last, best, highest = state.size, chosen[below(search.seed, state.size + 1)], -np.inf
    for place in range(last + 1):
        chosen[place], chosen[last] = chosen[last], chosen[place]
        if search.moved[chosen[last]] < state.steps - 1 - below(search.seed, TABU):
            connects(search.graph, search.groups, chosen[:last])
            value = merit(search.groups, search.terminals) + uniform(search.seed)
            if value > highest:
                best, highest = chosen[last], value
    for place in range(last):
        if chosen[place] == best:
            chosen[place] = chosen[last]
    search.moved[best] = state.steps


@kernel
def take_best(search: SwappingState) -> bool:
    """Add the wavelength of most merit; tell whether the set connects."""
    state, groups = search.state[0], search.groups
    if connects(search.graph, groups, search.chosen[: state.size]):
        return True
    unions, best, highest = groups.tally[UNIONS], -1, -np.inf
    for w in range(len(search.moved)):
        open_wavelength(search.graph, groups, w)
        if connected(groups):
            best = w
            break
        if groups.tally[UNIONS] > unions and search.moved[w] < state.steps - TABU:
            value = merit(groups, search.terminals) + TIE_BREAK * uniform(search.seed)
            if value > highest:
                best, highest = w, value
        undo(groups, unions)
    if best >= 0:
        search.chosen[state.size], search.moved[best] = best, state.steps
        state.size += 1
    return connected(groups)


@entry
def advance(search: SwappingState, most: int, budget: int) -> int:
    """Look for ``most`` ≥ 1 or fewer that connect, for about ``budget`` units of work."""
    state = search.state[0]
    end = state.work + budget
    while state.work < end:
        state.steps += 1
        state.work += effort.SWAPPING_EDGE * num_edges(search.graph)
        state.work += most * len(search.groups.parent)
        state.work += effort.MERIT_TERMINAL * len(search.moved) * len(search.terminals)
        while state.size >= most:
            drop_least_missed(search)
        if take_best(search):
            return FOUND
    return PAUSED
