"""The state of the counting search: cuts as bitsets, and a stack of subproblems."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .graph import CutFinder, Graph, connects, missed_cut, new_finder, num_edges
from .jit import Array, fill, has_bit, inline, kernel, record, set_bit

PACKED = 128  # this many unhit cuts are transposed for the last picks


class Tree(NamedTuple):
    """Level d is an open subproblem: ``picks[:d]`` are made and ``allowed[d]`` may follow.

    ``unhit[d, :length[d]]`` lists the cuts, among the first ``seen[d]``, that those picks miss.
    Some of them have the ``total[d]`` weight (0 until counted), and ``coverage[d, w]`` is the part
    of it that wavelength w hits.

    ``state`` has the question ``k``, the levels ``floor`` to ``depth`` that are this tree's to
    close, the number of ``cuts`` known and of ``terminals``, counts of ``nodes`` and ``work``, and
    the work at which to pause, ``deadline``.
    """

    state: Array
    cuts: Array
    picks: Array
    allowed: Array
    unhit: Array
    length: Array
    seen: Array
    finder: CutFinder
    bits: Array
    members: Array
    coverage: Array
    total: Array
    top: Array
    hits: Array
    packed: Array


def new_tree(graph: Graph, depth: int, capacity: int, seed: int) -> Tree:
    words = (len(graph.start) + 62) // 64
    length, seen, total = np.zeros((3, depth), np.int64)
    state = record("k", "floor", "depth", "cuts", "terminals", "nodes", "work", "deadline")
    state["terminals"] = graph.is_terminal.sum()
    return Tree(
        state,
        np.empty((capacity, words), np.int64),
        np.zeros(depth + 3, np.uint32),
        np.zeros((depth, words), np.int64),
        np.empty((depth, capacity), np.uint32),
        length,
        seen,
        new_finder(graph, seed),
        np.zeros((2, words), np.int64),
        np.zeros((2, 64 * words), np.uint32),
        np.zeros((depth, 64 * words), np.int64),
        total,
        np.zeros(depth, np.int64),
        np.zeros((2, 64 * words), np.int64),
        np.full((words, 65), -1, np.int64),  # `lowest_bit` of an empty word points at the last
    )


@inline
def misses(cut: Array, picks: Array) -> bool:
    hit = False
    for w in picks:
        hit |= has_bit(cut, w)
    return not hit


@kernel
def refresh(tree: Tree, d: int) -> int:
    """Bring level d's list up to date with the cuts learned since; return its length."""
    for c in range(tree.seen[d], tree.state[0].cuts):
        if misses(tree.cuts[c], tree.picks[:d]):
            tree.unhit[d, tree.length[d]] = c
            tree.length[d] += 1
    tree.seen[d] = tree.state[0].cuts
    return tree.length[d]


@kernel
def connects_or_learns(tree: Tree, d: int, count: int) -> bool:
    """Test the first ``count`` picks. If they fail, the last known cut is one that they miss.

    That cut is kept for good unless the pool is full, when the next one overwrites it.
    """
    state, finder = tree.state[0], tree.finder
    state.work += 9 * num_edges(finder.graph) + 20 * len(finder.inside)
    if connects(finder.graph, finder.groups, tree.picks[:count]):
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
