"""Cuts: sets of wavelengths of which every solution uses at least one."""

from __future__ import annotations

from .problem import Problem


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
