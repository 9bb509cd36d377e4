"""Follow-ups to the fewest wavelengths, by listing the optimal sets."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import networkx as nx

from ...core.tree import Arc, as_graph, opened_network, short_tree
from ...instance import Wavelength
from ...presolve import presolve
from ...result import Result
from ...support.clock import Clock
from ..question import Question
from ..settings import Settings
from .optima import Optima
from .oracle import require_time
from .over_trees import second_objective
from .shortest_tree import dual_ascent, shorter, shorter_trees, weight
from .tree_bounds import TreeBounds

LISTED = 3000  # with more optimal sets than this, one integer program finds the shortest tree


class OverSets:
    """The optimal sets of one question, and the best tree so far."""

    def __init__(self, first: Result, question: Question, settings: Settings, clock: Clock) -> None:
        self.question, self.settings, self.clock = question, settings, clock
        self.by_length = question.then != "links"
        self.reduction = presolve(question.problem(), dominance=False, should_stop=clock.expired)
        self.chosen = frozenset(self.reduction.project(question.numbers(first.wavelengths)))
        self.optima = Optima(self.reduction.problem, self.chosen, settings, clock)
        self.tree = short_tree(*self._network(self.chosen))

    def best(self) -> nx.Graph:
        return as_graph(self.question.network, self.tree)

    def improve(self) -> bool:
        """Make ``tree`` the shortest over all optimal sets."""
        network, forbid = self.question.network, self.question.forbid
        usable = [w for w in network.wavelengths if w not in forbid]
        floor, _ = dual_ascent(
            *opened_network(network, usable, self.by_length), math.inf, self.clock
        )
        for count, chosen in enumerate(self.optima):
            self._try(chosen)
            if not shorter(floor, weight(self.tree)):
                break
            if count == LISTED and self._shorten_by_program():
                break
        return True

    def others(self) -> Iterator[nx.Graph]:
        """Yield a tree over each other optimal set."""
        for chosen in filter(self.chosen.__ne__, self.optima):
            arcs, terminals = self._network(chosen)
            trees = [short_tree(arcs, terminals)]
            if self.question.then:
                trees += shorter_trees(arcs, terminals, weight(trees[0]), self.clock)
            yield as_graph(self.question.network, trees[-1])

    def are_all(self, count: int) -> bool:
        """Tell whether it is known that there are no more than so many others."""
        return self.optima.complete and len(self.optima.found) == count + 1

    def _names(self, chosen: Iterable[int]) -> list[Wavelength]:
        return [*self.question.lit, *self.question.names(self.reduction.lift(chosen))]

    def _network(self, chosen: Iterable[int]) -> tuple[list[list[Arc]], list[int]]:
        return opened_network(self.question.network, self._names(chosen), self.by_length)

    def _try(self, chosen: frozenset[int]) -> None:
        for tree in shorter_trees(*self._network(chosen), weight(self.tree), self.clock):
            self.tree, self.chosen = tree, chosen

    def _shorten_by_program(self) -> bool:
        """Tell whether the program was small enough to be solved."""
        from .tree_program import fits, solve_program

        question, origin = self.question, self.reduction.origin
        useful = question.numbers(self._names(self.optima.support()))
        tree = question.tree_of(self.best())
        bounds = TreeBounds(
            second_objective(question, question.trees.within(useful), tree), self.clock
        )
        if not fits(bounds):
            return False
        bounds.offer(tree, "listing")
        solve_program(
            bounds, self.settings, (frozenset(origin[w] for w in c) for c in self.optima.cuts)
        )
        self._try(frozenset(self.reduction.project(w for _, w in (bounds.best or tree).values())))
        if not bounds.closed:
            require_time(self.clock)
        return True
