"""The state of the counting search: cuts as bitsets, and a stack of subproblems."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .graph import CutFinder, Graph, cut_effort, is_solution, missed_cut, new_finder
from .jit import Array, fill, has_bit, inline, kernel, record, set_bit

PACKED = 128  # this many unhit cuts are transposed for the last picks
LAST_PICKS = 3  # these are made within one level


class CountingState(NamedTuple):
    """Level d is an open subproblem: ``picks[:d]`` are made and ``allowed[d]`` may follow.

    ``state`` has the question ``k``, the levels ``floor`` to ``depth`` that are this tree's to
    close, the number of ``cuts`` known and of ``terminals``, counts of ``nodes`` and ``work``, and
    the work at which to pause, ``deadline``.
    """

    state: Array
    cuts: Array  # the pool: a bitset over the wavelengths for each cut
    finder: CutFinder

    # One line for each level d.
    picks: Array
    allowed: Array
    unhit: Array  # the cuts that the picks miss, among the first seen[d] of the pool
    length: Array  # of that list
    seen: Array
    total: Array  # the weight of the cuts that were counted; 0 until they are
    coverage: Array  # the part of that weight which each wavelength hits

    # Working space. The first two have a line for a level and one for the two picks after it.
    bits: Array  # candidates as a bitset
    members: Array  # and as a list
    top: Array  # the largest coverages
    hits: Array  # for each wavelength, which of the transposed cuts it hits, in two words
    packed: Array  # the first 64 of those cuts, word by word


def new_state(graph: Graph, depth: int, capacity: int, seed: int) -> CountingState:
    """Return room for ``depth`` levels and ``capacity`` cuts."""
    words, bits = graph.num_words, 64 * graph.num_words
    state = record("k", "floor", "depth", "cuts", "terminals", "nodes", "work", "deadline")
    state["terminals"] = graph.num_terminals
    return CountingState(
        state=state,
        cuts=np.empty((capacity, words), np.int64),
        finder=new_finder(graph, seed),
        picks=np.zeros(depth + LAST_PICKS, np.uint32),
        allowed=np.zeros((depth, words), np.int64),
        unhit=np.empty((depth, capacity), np.uint32),
        length=np.zeros(depth, np.int64),
        seen=np.zeros(depth, np.int64),
        total=np.zeros(depth, np.int64),
        coverage=np.zeros((depth, bits), np.int64),
        bits=np.zeros((2, words), np.int64),
        members=np.zeros((2, bits), np.uint32),
        top=np.zeros(depth, np.int64),
        hits=np.zeros((2, bits), np.int64),
        # `lowest_bit` of an empty word is 64, and finds a 65th cut that rules nothing out.
        packed=np.full((words, 65), -1, np.int64),
    )


@inline
def misses(cut: Array, picks: Array) -> bool:
    hit = False
    for w in picks:
        hit |= has_bit(cut, w)
    return not hit


@kernel
def refresh(tree: CountingState, d: int) -> int:
    """Bring level d's list up to date with the cuts learned since; return its length."""
    for c in range(tree.seen[d], tree.state[0].cuts):
        if misses(tree.cuts[c], tree.picks[:d]):
            tree.unhit[d, tree.length[d]] = c
            tree.length[d] += 1
    tree.seen[d] = tree.state[0].cuts
    return tree.length[d]


@kernel
def connects_or_learns(tree: CountingState, d: int, count: int) -> bool:
    """Test the first ``count`` picks. If they fail, the last known cut is one that they miss.

    That cut is kept for good unless the pool is full, when the next one overwrites it.
    """
    state, finder = tree.state[0], tree.finder
    state.work += cut_effort(finder)
    if is_solution(finder, tree.picks[:count]):
        state.depth = count
        return True
    front, back = 0, len(finder.order) - 1
    for w in range(len(finder.order)):  # a cut with few allowed wavelengths is the most use
        if has_bit(tree.allowed[d], w):
            finder.order[front] = w
            front += 1
        else:
            finder.order[back] = w
            back -= 1
    state.cuts = min(state.cuts + 1, len(tree.cuts))
    cut = tree.cuts[state.cuts - 1]
    fill(cut, 0)
    for w in finder.cut[: missed_cut(finder)]:
        set_bit(cut, w)
    return False
