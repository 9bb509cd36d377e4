"""Local search for a set that hits every cut and costs less than the best.

Each step takes one wavelength and drops what the budget demands. Every cut that stays unhit gains
weight, so the search is pushed out of any rut. A set that hits all known cuts either connects or
yields a new one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .cut_pool import misses
from .graph import CutFinder, Graph, cut_effort, is_solution, missed_cut, new_finder
from .jit import (
    FOUND,
    FULL,
    PAUSED,
    Array,
    below,
    copy,
    entry,
    inline,
    kernel,
    list_bits,
    record,
    set_bit,
    signed,
)

USUAL_CUT = 256  # there is room for this many wavelengths a cut, on average


class WeightingState(NamedTuple):
    """``state`` has the ``size`` and ``cost`` of the present set and the ``least`` cost of a
    wavelength, and counts the ``cuts``, the ``unhit`` ones, the ``steps`` and the ``work``."""

    state: Array
    finder: CutFinder
    chosen: Array  # the present set
    unhit: Array  # the cuts that it misses
    listed: Array  # working space for the cuts of one wavelength
    member: Array  # the wavelengths of all cuts, one cut after another

    # For each cut.
    start: Array  # where it begins in ``member``
    weight: Array
    hits: Array  # how many chosen wavelengths it holds
    hit_sum: Array  # their sum, which names a lone one
    place: Array  # in ``unhit``

    # For each wavelength.
    cuts_of: Array  # as a bitset
    moved: Array  # the step at which it was last taken or dropped
    score: Array  # the change in the weight of the hit cuts if it moved now
    per_cost: Array  # 1 / its cost


def new_state(graph: Graph, capacity: int, seed: int) -> WeightingState:
    """Return an empty set, with room for ``capacity`` cuts."""
    wavelengths = graph.num_wavelengths
    state = record("size", "cost", "least", "cuts", "unhit", "steps", "work")
    state["least"] = graph.cost.min()
    return WeightingState(
        state=state,
        finder=new_finder(graph, seed),
        chosen=np.zeros(wavelengths, np.uint32),
        unhit=np.zeros(capacity, np.int64),
        listed=np.zeros(capacity, np.uint32),
        member=np.empty(USUAL_CUT * capacity + 2 * wavelengths, np.uint32),
        start=np.zeros(capacity + 1, np.int64),
        weight=np.zeros(capacity, np.int64),
        hits=np.zeros(capacity, np.int64),
        hit_sum=np.zeros(capacity, np.int64),
        place=np.zeros(capacity, np.int64),
        cuts_of=np.zeros((wavelengths, capacity // 64 + 1), np.int64),
        moved=np.zeros(wavelengths, np.int64),
        score=np.zeros(wavelengths, np.int64),
        per_cost=1 / graph.cost,
    )


@inline
def credit(search: WeightingState, c: int, amount: int) -> None:
    cut = search.member[search.start[c] : search.start[c + 1]]
    for w in cut:
        search.score[w] += amount
    search.state[0].work += effort.CREDITED_CUT + len(cut)


@inline
def mark_unhit(search: WeightingState, c: int) -> None:
    state = search.state[0]
    search.place[c], search.unhit[state.unhit] = state.unhit, c
    state.unhit += 1
    credit(search, c, search.weight[c])


@inline
def list_cuts_of(search: WeightingState, w: int) -> int:
    count = list_bits(search.cuts_of[w, : search.state[0].cuts // 64 + 1], search.listed)
    search.state[0].work += effort.LISTED_CUT * count
    return count


@kernel
def take(search: WeightingState, w: int) -> None:
    state, gain = search.state[0], search.score[w]
    for c in search.listed[: list_cuts_of(search, w)]:
        if search.hits[c] == 0:
            state.unhit -= 1
            last = search.unhit[state.unhit]
            search.unhit[search.place[c]], search.place[last] = last, search.place[c]
            credit(search, c, -search.weight[c])
        elif search.hits[c] == 1:
            search.score[search.hit_sum[c]] += search.weight[c]
        search.hits[c] += 1
        search.hit_sum[c] += w
    search.chosen[state.size], search.score[w], search.moved[w] = w, -gain, state.steps
    state.size += 1
    state.cost += search.finder.graph.cost[w]


@kernel
def drop(search: WeightingState, place: int) -> int:
    state, w = search.state[0], search.chosen[place]
    state.size -= 1
    state.cost -= search.finder.graph.cost[w]
    search.chosen[place], search.score[w] = search.chosen[state.size], 0
    search.moved[w] = state.steps
    for c in search.listed[: list_cuts_of(search, w)]:
        search.hits[c] -= 1
        search.hit_sum[c] -= w
        if search.hits[c] == 0:
            mark_unhit(search, c)
        elif search.hits[c] == 1:
            search.score[search.hit_sum[c]] -= search.weight[c]
    return w


@kernel
def best_move(search: WeightingState, wavelengths: Array, resting_since: int) -> int:
    """Return the place of the best score for its cost, oldest first; skip the latest to move."""
    best, highest, oldest = 0, -np.inf, 0
    for place in range(len(wavelengths)):
        w = wavelengths[place]
        score, moved = search.score[w] * search.per_cost[w], search.moved[w]
        if moved < resting_since and (score > highest or (score == highest and moved < oldest)):
            best, highest, oldest = place, score, moved
    return best


@kernel
def find_missed_cut(search: WeightingState, known: Array) -> int:
    """Put a cut that the set misses in ``finder.cut``; return its size, or -1 if it connects.

    One of the ``known`` bitsets is far cheaper than a look at the graph.
    """
    state, finder = search.state[0], search.finder
    chosen = search.chosen[: state.size]
    for c in range(len(known)):
        state.work += effort.CUT_TEST + len(chosen)
        if misses(known[c], chosen):
            return list_bits(known[c], finder.cut)
    if is_solution(finder, chosen):
        return -1
    for i in range(len(finder.order)):
        j = below(finder.seed, i + 1)
        finder.order[i], finder.order[j] = finder.order[j], finder.order[i]
    state.work += cut_effort(finder)
    return missed_cut(finder)


@kernel
def learn(search: WeightingState, cut: Array) -> bool:
    """Add an unhit cut; tell whether there was room."""
    c = search.state[0].cuts
    end = search.start[c] + len(cut)
    if c == len(search.listed) or end > len(search.member):
        return False
    copy(search.member[search.start[c] :], cut)
    for w in cut:
        set_bit(search.cuts_of[w], c)
    search.start[c + 1], search.weight[c] = end, 1
    search.state[0].cuts += 1
    mark_unhit(search, c)
    return True


@entry
def advance(search: WeightingState, known: Array, most: int, budget: int) -> int:
    """Look for a set that costs at most ``most``, for about ``budget`` units of work."""
    state, finder = search.state[0], search.finder
    end = state.work + budget
    while state.work < end:
        state.steps += 1
        state.work += effort.WEIGHTING_STEP + effort.WEIGHTING_CHOSEN * state.size
        if state.unhit == 0 and state.cost <= most:
            size = find_missed_cut(search, known)
            if size < 0:
                return FOUND
            if not learn(search, finder.cut[:size]):
                return FULL
        while state.size and state.cost + state.least > most:
            drop(search, best_move(search, search.chosen[: state.size], state.steps - 1))
        if state.unhit:
            c = search.unhit[below(finder.seed, state.unhit)]
            cut = search.member[search.start[c] : search.start[c + 1]]
            take(search, signed(cut[best_move(search, cut, state.steps - 1)]))
            while state.cost > most:
                drop(search, best_move(search, search.chosen[: state.size], state.steps))
            for c in search.unhit[: state.unhit]:
                search.weight[c] += 1
                credit(search, c, 1)
    return PAUSED
