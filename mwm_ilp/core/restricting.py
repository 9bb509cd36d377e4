"""The problem that is left once some wavelengths are taken, free or barred."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from .problem import Edge, Problem
from .reach import Reach
from .tree_problem import TreeProblem


def contract(problem: Problem, wavelengths: Iterable[int]) -> Problem:
    """Merge the nodes that the wavelengths connect. All numbers keep their meaning."""
    partition = problem.partition(wavelengths)
    group = [partition.find(v) for v in range(problem.num_nodes)]
    merged = {v for v, root in enumerate(group) if v != root}

    def moved(edges: Sequence[Edge]) -> Sequence[Edge]:
        if merged.isdisjoint(chain.from_iterable(edges)):
            return edges
        ends = ((group[u], group[v]) for u, v in edges)
        return list(dict.fromkeys((u, v) if u < v else (v, u) for u, v in ends if u != v))

    terminals = tuple(dict.fromkeys(group[t] for t in problem.terminals))
    return replace(problem, terminals=terminals, edges=[moved(edges) for edges in problem.edges])


def set_problem(trees: TreeProblem, measure: str) -> Problem:
    """Return the problem of the set of wavelengths that is least by one of the prices.

    Every allowed tree gives a solution of it. Wavelengths that cost nothing are open already.
    """
    prices, problem = trees.prices[measure], trees.network
    free = [w for w, price in enumerate(prices) if price == 0]
    if max(prices, default=0) > 1:
        problem = replace(problem, costs=[max(1, price) for price in prices])
    if trees.has_reach:
        problem = replace(problem, reach=trees.reach(by_length=trees.max_length is not None))
    return restricted(problem, free, ())


def restricted(problem: Problem, taken: Iterable[int], barred: Iterable[int]) -> Problem:
    """Return what is left once some wavelengths are taken and others barred; numbers stay."""
    taken, gone = list(taken), set(barred)
    if problem.reach is not None:
        return _within_reach(problem, problem.reach, taken, gone)
    if gone:
        problem = problem.without(gone)
    return contract(problem, taken) if taken else problem


def _within_reach(problem: Problem, reach: Reach, taken: list[int], barred: set[int]) -> Problem:
    """To contract would lose the distances. If more is needed, each wavelength brings the taken."""
    if reach.is_met_by(taken):
        return contract(replace(problem, reach=None), range(problem.num_wavelengths))
    spare, gone = [span for w in taken for span in reach.spans[w]], barred.union(taken)
    spans = [
        list({span[:2]: span for span in sorted([*own, *spare], reverse=True)}.values())
        if own and w not in gone
        else []
        for w, own in enumerate(reach.spans)
    ]
    edges = [[(u, v) for u, v, _ in own] for own in spans]
    return replace(problem, edges=edges, reach=replace(reach, spans=spans))
