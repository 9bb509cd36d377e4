"""Follow-ups to any question, by asking it again with its optimum as a limit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import networkx as nx

from ...core.tree_problem import RootedTree, TreeProblem, wavelengths_of
from ...result import Result
from ...support.clock import Clock
from ..question import Question
from ..settings import Settings
from .best_tree import minimise
from .oracle import OutOfTime
from .tree_bounds import TreeBounds

TICKS = 10**8  # solvers prove whole objectives best, so a known tree is at most this many long


def second_objective(question: Question, problem: TreeProblem, optimal: RootedTree) -> TreeProblem:
    """Return the problem of the tree that is least by ``then``, among those as good as this one."""
    assert question.then is not None
    known = math.fsum(problem.length(u, v, w) for v, (u, w) in optimal.items())
    tick = 10.0 ** math.ceil(math.log10(known / TICKS)) if known else 1.0
    if tick < 1 and all(length.is_integer() for own in problem.lengths for length in own):
        tick = 1.0
    return replace(_as_good(problem, optimal), objective=question.then, tick=tick)


def _as_good(problem: TreeProblem, tree: RootedTree) -> TreeProblem:
    return replace(problem, limits={**problem.limits, problem.objective: problem.value(tree)})


class OverTrees:
    """The best tree so far, and the way to others."""

    def __init__(self, first: Result, question: Question, settings: Settings, clock: Clock) -> None:
        self.question, self.settings, self.clock = question, settings, clock
        self.tree = question.tree_of(first.tree)
        self._is_exhausted = False

    def best(self) -> nx.Graph:
        return self.question.graph_of(self.tree)

    def improve(self) -> bool:
        """Make ``tree`` the least by ``then``, and tell whether that is proven."""
        self.tree, proven = self._improved(self.question.trees, self.tree)
        return proven

    def others(self) -> Iterator[nx.Graph]:
        """Yield optimal trees, none of which has all the paid wavelengths of an earlier one.

        Such a tree lacks a wavelength of each of those. So bar one of them, in every way.
        """
        question = self.question
        problem, lit = _as_good(question.trees, self.tree), question.numbers(question.lit)
        listed = [wavelengths_of(self.tree).difference(lit)]
        cases, seen, hopeless = [frozenset[int]()], set(), list[frozenset[int]]()
        while cases:
            barred = cases.pop()
            if self.clock.expired():
                raise OutOfTime
            if barred in seen or any(map(barred.issuperset, hopeless)):
                continue
            seen.add(barred)
            if not any(map(barred.isdisjoint, listed)):
                if (tree := self._optimal_without(problem, barred)) is None:
                    hopeless.append(barred)
                    continue
                listed.append(wavelengths_of(tree).difference(lit))
                yield question.graph_of(tree)
            cases += (barred | {w} for w in min(filter(barred.isdisjoint, listed), key=len))
        self._is_exhausted = True

    def are_all(self, count: int) -> bool:
        """Tell whether it is known that there are no others than those yielded."""
        return self._is_exhausted

    def _optimal_without(self, problem: TreeProblem, barred: frozenset[int]) -> RootedTree | None:
        allowed = set(range(problem.network.num_wavelengths)) - barred
        bounds = TreeBounds(problem.within(allowed), self.clock)
        bounds.prove(problem.limits[problem.objective], "the optimum")
        minimise(bounds, self.settings)
        if not bounds.closed:
            raise OutOfTime
        if bounds.best is None or self.question.then is None:
            return bounds.best
        own = wavelengths_of(bounds.best).union(self.question.numbers(self.question.lit))
        return self._improved(problem.within(own), bounds.best)[0]

    def _improved(self, problem: TreeProblem, tree: RootedTree) -> tuple[RootedTree, bool]:
        if self.question.then == problem.objective:
            return tree, True
        bounds = TreeBounds(second_objective(self.question, problem, tree), self.clock)
        bounds.offer(tree, "the first objective")
        if self.question.trees.is_about_sets:
            bounds.least[problem.objective] = problem.value(tree)
        minimise(bounds, self.settings)
        return bounds.best or tree, bounds.closed
