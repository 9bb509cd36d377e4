"""The problem that is left once some wavelengths are taken, free or barred."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from .problem import Edge, Problem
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
    if not trees.has_reach:
        return restricted(problem, free, ())
    reach = trees.reach(by_length=trees.max_length is not None)
    if reach.is_met_by(free):
        return restricted(problem, range(problem.num_wavelengths), ())
    # To contract would lose the distances. Some wavelength is needed, so let each bring the rest.
    spare = [span for w in free for span in reach.spans[w]]
    spans = [
        list({span[:2]: span for span in sorted([*own, *spare], reverse=True)}.values())
        if own and price
        else []
        for own, price in zip(reach.spans, prices, strict=True)
    ]
    edges = [[(u, v) for u, v, _ in own] for own in spans]
    return replace(problem, edges=edges, reach=replace(reach, spans=spans))


def restricted(problem: Problem, taken: Iterable[int], barred: Iterable[int]) -> Problem:
    """Return what is left once some wavelengths are taken and others barred; numbers stay."""
    if gone := set(barred):
        problem = problem.without(gone)
    taken = list(taken)
    return contract(problem, taken) if taken else problem
