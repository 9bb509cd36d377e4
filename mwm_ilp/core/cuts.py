"""Cuts: sets of wavelengths of which every solution uses at least one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .problem import Problem


class PartitionInequality(NamedTuple):
    """Σ r · y[w] ≥ needed, over the pairs (w, r) in ``merges``. A cut is the case needed = 1."""

    merges: tuple[tuple[int, int], ...]
    needed: int


def terminal_cuts(problem: Problem) -> list[frozenset[int]]:
    """Return the wavelengths around each terminal, without repeats."""
    if len(problem.terminals) <= 1:
        return []
    around: dict[int, set[int]] = {t: set() for t in problem.terminals}
    for w, edges in enumerate(problem.edges):
        for edge in edges:
            for v in edge:
                if v in around:
                    around[v].add(w)
    return list(dict.fromkeys(map(frozenset, around.values())))


def side(problem: Problem, cut: frozenset[int]) -> list[int]:
    """Return a node set that separates terminals and has only the cut on its boundary.

    Of the groups of terminals that the other wavelengths leave, it is the smallest.
    """
    partition = problem.partition(w for w in range(problem.num_wavelengths) if w not in cut)
    groups: dict[int, list[int]] = {partition.find(t): [] for t in problem.terminals}
    for v in range(problem.num_nodes):
        groups.get(partition.find(v), []).append(v)
    return min(groups.values(), key=len)


def smallest(cuts: Iterable[frozenset[int]], nonzeros: int) -> list[frozenset[int]]:
    """Return the cuts as they are if they fit in so many nonzeros, else the smallest that do."""
    kept = list(cuts)
    excess = sum(map(len, kept)) - nonzeros
    if excess > 0:
        kept.sort(key=len)
    while excess > 0:
        excess -= len(kept.pop())
    return kept
