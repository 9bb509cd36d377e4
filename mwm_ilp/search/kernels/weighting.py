"""Local search for a set that hits every cut with one wavelength fewer than the best.

Each step swaps one wavelength, and every cut that stays unhit gains weight, so the search is
pushed out of any rut. A set that hits all known cuts either connects or yields a new one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .cut_pool import misses
from .graph import CutFinder, Graph, connects, missed_cut, new_finder, num_edges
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


class Search(NamedTuple):
    """The first ``size`` of ``chosen`` are the present set; ``state`` also counts the ``cuts``,
    the ``unhit`` ones, the ``steps`` and the ``work``.

    A cut has its wavelengths in ``member`` from ``start``, a ``weight``, the number of chosen
    wavelengths that hit it and their sum (which names a lone one), and its place in ``unhit``.
    A wavelength has its cuts as a bitset, the step when it last ``moved``, and a ``score``: the
    change in the weight of the hit cuts if it moved now.
    """

    state: Array
    finder: CutFinder
    chosen: Array
    start: Array
    member: Array
    weight: Array
    hits: Array
    hit_sum: Array
    place: Array
    unhit: Array
    cuts_of: Array
    moved: Array
    score: Array
    listed: Array


def new_search(graph: Graph, capacity: int, seed: int) -> Search:
    num_wavelengths = len(graph.start) - 1
    start, weight, hits, hit_sum, place, unhit = np.zeros((6, capacity + 1), np.int64)
    moved, score = np.zeros((2, num_wavelengths), np.int64)
    return Search(
        record("size", "cuts", "unhit", "steps", "work"),
        new_finder(graph, seed),
        np.zeros(num_wavelengths, np.uint32),
        start,
        np.empty(256 * capacity + 2 * num_wavelengths, np.uint32),
        weight,
        hits,
        hit_sum,
        place,
        unhit,
        np.zeros((num_wavelengths, capacity // 64 + 1), np.int64),
        moved,
        score,
        np.zeros(capacity, np.uint32),
    )


@inline
def credit(search: Search, c: int, amount: int) -> None:
    cut = search.member[search.start[c] : search.start[c + 1]]
    for w in cut:
        search.score[w] += amount
    search.state[0].work += 10 + len(cut)


@inline
def mark_unhit(search: Search, c: int) -> None:
    state = search.state[0]
    search.place[c], search.unhit[state.unhit] = state.unhit, c
    state.unhit += 1
    credit(search, c, search.weight[c])


@inline
def list_cuts_of(search: Search, w: int) -> int:
    count = list_bits(search.cuts_of[w, : search.state[0].cuts // 64 + 1], search.listed)
    search.state[0].work += 8 * count
    return count


@kernel
def take(search: Search, w: int) -> None:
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


@kernel
def drop(search: Search, place: int) -> int:
    state, w = search.state[0], search.chosen[place]
    state.size -= 1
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
def best_move(search: Search, wavelengths: Array, resting_since: int) -> int:
    """Return the place of the best score, oldest first, passing over the latest to have moved."""
    best, highest, oldest = 0, -(1 << 62), 0
    for place in range(len(wavelengths)):
        score, moved = search.score[wavelengths[place]], search.moved[wavelengths[place]]
        if moved < resting_since and (score > highest or (score == highest and moved < oldest)):
            best, highest, oldest = place, score, moved
    return best


@kernel
def find_missed_cut(search: Search, known: Array) -> int:
    """Put a cut that the set misses in ``finder.cut``; return its size, or -1 if it connects.

    One of the ``known`` bitsets is far cheaper than a look at the graph.
    """
    state, finder = search.state[0], search.finder
    chosen = search.chosen[: state.size]
    for c in range(len(known)):
        state.work += 2 + len(chosen)
        if misses(known[c], chosen):
            return list_bits(known[c], finder.cut)
    if connects(finder.graph, finder.groups, chosen):
        return -1
    for i in range(len(finder.order)):
        j = below(finder.seed, i + 1)
        finder.order[i], finder.order[j] = finder.order[j], finder.order[i]
    state.work += 9 * num_edges(finder.graph) + 20 * len(finder.inside)
    return missed_cut(finder)


@kernel
def learn(search: Search, cut: Array) -> bool:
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
def advance(search: Search, known: Array, most: int, budget: int) -> int:
    """Look for ``most`` ≥ 1 or fewer that connect, for about ``budget`` units of work."""
    state, finder = search.state[0], search.finder
    end = state.work + budget
    while state.work < end:
        state.steps += 1
        state.work += 100 + 3 * state.size
        if state.unhit == 0 and state.size <= most:
            size = find_missed_cut(search, known)
            if size < 0:
                return FOUND
            if not learn(search, finder.cut[:size]):
                return FULL
        if state.size >= most:
            drop(search, best_move(search, search.chosen[: state.size], state.steps - 1))
        if state.size < most and state.unhit:
            c = search.unhit[below(finder.seed, state.unhit)]
            cut = search.member[search.start[c] : search.start[c + 1]]
            take(search, signed(cut[best_move(search, cut, state.steps - 1)]))
            for c in search.unhit[: state.unhit]:
                search.weight[c] += 1
                credit(search, c, 1)
    return PAUSED
