"""Local search for few terminals far apart: drop some wavelengths, reconnect by short paths.

Paths run over hubs, the components of single wavelengths. A hub is free if its wavelength is
chosen, and otherwise costs 1 and some noise.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from . import effort
from .graph import (
    Graph,
    Groups,
    connected,
    connects,
    edges_of,
    find,
    new_groups,
    open_wavelength,
    random_terminal_group,
)
from .jit import (
    FOUND,
    PAUSED,
    Array,
    below,
    copy,
    entry,
    fill,
    inline,
    kernel,
    new_seed,
    record,
    signed,
    uniform,
)

MOST_DROPPED = 5
TEMPERATURE = 0.3  # one wavelength more is accepted with probability exp(-1 / TEMPERATURE)
TICKS = 16  # path costs are whole multiples of 1 / TICKS, so that buckets can order them
NOISE = 2 * TICKS // 3  # the most that is added to a wavelength's cost
PENALTY = 2 * TICKS  # and the most that is added again if it has just been dropped
RING = 4 * TICKS  # more than any one hub costs


class Hubs(NamedTuple):
    """``stars`` has a hub in place of each wavelength; node v is in ``at[first[v]:first[v+1]]``."""

    stars: Graph
    wavelength: Array
    first: Array
    at: Array


class ReroutingState(NamedTuple):
    """The first ``size`` of ``chosen`` are the present solution, and ``trial`` is the next."""

    state: Array
    graph: Graph
    groups: Groups
    hubs: Hubs
    chosen: Array
    trial: Array
    seed: Array

    # The search for a path.
    cost: Array  # of each wavelength
    reached_by: Array  # for each node, a hub
    entered_at: Array  # for each hub, a node
    bucket: Array  # the first hub that waits at each distance
    behind: Array  # for each hub, the next at the same distance


def new_state(graph: Graph, solution: Sequence[int], seed: int) -> ReroutingState:
    hubs = _hubs(graph)
    search = ReroutingState(
        state=record("size", "work"),
        graph=graph,
        groups=new_groups(graph.num_nodes),
        hubs=hubs,
        chosen=np.zeros(graph.num_wavelengths, np.uint32),
        trial=np.zeros(graph.num_wavelengths, np.uint32),
        seed=new_seed(seed),
        cost=np.zeros(graph.num_wavelengths, np.int32),
        reached_by=np.zeros(graph.num_nodes, np.int32),
        entered_at=np.zeros(len(hubs.wavelength), np.int32),
        bucket=np.zeros(RING, np.int32),
        behind=np.zeros(len(hubs.wavelength), np.int32),
    )
    search.state["size"], search.chosen[: len(solution)] = len(solution), solution
    return search


def _hubs(graph: Graph) -> Hubs:
    """A hub is a run of one wavelength's edges with the same tail."""
    wavelength = np.repeat(np.arange(graph.num_wavelengths, dtype=np.uint32), np.diff(graph.start))
    begins = np.ones(len(wavelength), bool)
    begins[1:] = (graph.tail[1:] != graph.tail[:-1]) | (wavelength[1:] != wavelength[:-1])
    start = np.flatnonzero(begins)
    node = np.concatenate([graph.tail[start], graph.head])
    hub = np.concatenate([np.arange(len(start)), np.cumsum(begins) - 1]).astype(np.uint32)
    order = np.argsort(node, kind="stable")
    first = np.searchsorted(node[order], np.arange(graph.num_nodes + 1))
    stars = graph._replace(start=np.append(start, len(wavelength)))
    return Hubs(stars, wavelength[start], first, hub[order])


@inline
def reach(search: ReroutingState, node: int, hub: int, distance: int) -> None:
    """Note how a node was first reached, and queue the hubs that it is the first way into."""
    hubs = search.hubs
    search.reached_by[node] = hub
    for onward in hubs.at[hubs.first[node] : hubs.first[node + 1]]:
        if search.entered_at[onward] < 0:
            slot = (distance + search.cost[hubs.wavelength[onward]]) % RING
            search.entered_at[onward], search.behind[onward] = node, search.bucket[slot]
            search.bucket[slot] = onward
    queued = hubs.first[node + 1] - hubs.first[node]
    search.state[0].work += effort.REACHED_NODE + effort.QUEUED_HUB * queued


@kernel
def nearest_terminal_group(search: ReroutingState, source: int) -> int:
    """Dijkstra's method from a root; return the first node of another group with a terminal."""
    stars = search.hubs.stars
    fill(search.reached_by, -1)
    fill(search.entered_at, -1)
    fill(search.bucket, -1)
    reach(search, source, 0, 0)
    distance = 0
    while True:  # the problem is feasible, so there is such a node
        hub = search.bucket[distance % RING]
        if hub < 0:
            distance += 1
            continue
        search.bucket[distance % RING] = search.behind[hub]
        for e in edges_of(stars, hub):
            for node in (stars.tail[e], stars.head[e]):
                if search.reached_by[node] < 0:
                    reach(search, node, hub, distance)
                    root = find(search.groups, node)
                    if root != source and search.groups.holds[root]:
                        return signed(node)


@kernel
def reconnect(search: ReroutingState, size: int) -> int:
    """Add to the trial one wavelength of a cheapest path at a time, as it may serve twice."""
    connects(search.graph, search.groups, search.trial[:size])
    while not connected(search.groups):
        source = random_terminal_group(search.groups, len(search.reached_by), search.seed)
        node, paid = nearest_terminal_group(search, source), 0
        while node != source:
            hub = search.reached_by[node]
            node, w = signed(search.entered_at[hub]), search.hubs.wavelength[hub]
            if search.cost[w]:
                paid += 1
                if below(search.seed, paid) == 0:
                    search.trial[size] = w
        search.cost[search.trial[size]] = 0
        open_wavelength(search.graph, search.groups, signed(search.trial[size]))
        size += 1
    return size


@kernel
def prune(search: ReroutingState, size: int) -> int:
    """Drop each wavelength of the trial that the others can do without."""
    trial = search.trial
    for place in range(size - 1, -1, -1):
        trial[place], trial[size - 1] = trial[size - 1], trial[place]
        if connects(search.graph, search.groups, trial[: size - 1]):
            size -= 1
    edges_each = len(search.graph.tail) // len(search.cost) + 2
    search.state[0].work += size * (
        len(search.reached_by) + effort.PRUNING_EDGE * size * edges_each
    )
    return size


@entry
def advance(search: ReroutingState, most: int, budget: int) -> int:
    """Look for at most ``most`` wavelengths that connect, for about ``budget`` units of work."""
    state, seed, trial = search.state[0], search.seed, search.trial
    end = state.work + budget
    while state.work < end:
        for w in range(len(search.cost)):
            search.cost[w] = TICKS + below(seed, NOISE)
        size = state.size
        copy(trial, search.chosen[:size])
        for _ in range(min(size, 1 + below(seed, MOST_DROPPED))):
            place = below(seed, size)
            search.cost[trial[place]] += below(seed, PENALTY)
            size -= 1
            trial[place] = trial[size]
        for w in trial[:size]:
            search.cost[w] = 0
        size = prune(search, reconnect(search, size))
        state.work += effort.DRAWN_COST * len(search.cost)
        if size <= state.size - TEMPERATURE * math.log(1.0 - uniform(seed)):
            state.size = size
            copy(search.chosen, trial[:size])
            if size <= most:
                return FOUND
    return PAUSED
