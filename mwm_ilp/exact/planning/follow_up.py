"""What is asked once the optimum is proven: the shortest tree, and other optimal sets."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...core.checked_results import checked_result
from ...core.problem import Problem
from ...core.tree import Arc, Parents, as_graph, opened_network, short_tree
from ...errors import SolverError
from ...instance import Wavelength
from ...presolve import presolve
from ...result import Result
from ...support.clock import Clock
from ..question import Question
from ..settings import Settings
from .optima import Optima
from .oracle import OutOfTime
from .shortest_tree import dual_ascent, shorter, shorter_trees, weight

LISTED = 3000  # with more optimal sets than this, one integer program finds the shortest tree


def follow_up(
    first: Result, question: Question, problem: Problem, settings: Settings, clock: Clock
) -> Result:
    """Answer ``then`` and ``alternatives``, as far as the clock allows."""
    planner = _Planner(first, question, problem, settings, clock)
    proven, complete, others = False, False, list[Result]()
    if first.status == "optimal":
        with suppress(OutOfTime):
            if question.then:
                planner.shorten()
                proven = True
            if question.alternatives:
                complete = planner.list_others(others)
    return replace(
        planner.result(planner.tree, proven),
        alternatives=others,
        alternatives_complete=complete if question.alternatives else None,
    )


class _Planner:
    """The optimal sets of one question, and the best tree so far."""

    def __init__(
        self, first: Result, question: Question, problem: Problem, settings: Settings, clock: Clock
    ) -> None:
        self.first, self.question, self.settings, self.clock = first, question, settings, clock
        self.by_length = question.then != "links"
        self.reduction = presolve(problem, dominance=False, should_stop=clock.expired)
        self.chosen = frozenset(self.reduction.project(question.numbers(first.wavelengths)))
        self.optima = Optima(self.reduction.problem, self.chosen, settings, clock)
        self.tree = short_tree(*self._network(self.chosen))

    def shorten(self) -> None:
        """Make ``tree`` the shortest over all optimal sets."""
        instance, forbid = self.question.instance, self.question.forbid
        usable = [w for w in instance.wavelengths if w not in forbid]
        floor, _ = dual_ascent(
            *opened_network(instance, usable, self.by_length), math.inf, self.clock
        )
        for count, chosen in enumerate(self.optima):
            self._try(chosen)
            if not shorter(floor, weight(self.tree)):
                return
            if count == LISTED and self._shorten_by_program():
                return

    def list_others(self, others: list[Result]) -> bool:
        """Append other optimal sets, and tell whether these are all."""
        rest = (chosen for chosen in self.optima if chosen != self.chosen)
        for chosen in islice(rest, self.question.alternatives):
            arcs, terminals = self._network(chosen)
            trees = [short_tree(arcs, terminals)]
            if self.question.then:
                trees += shorter_trees(arcs, terminals, weight(trees[0]), self.clock)
            others.append(replace(self.result(trees[-1], False), then=None))
        return self.optima.complete and len(self.optima.found) == len(others) + 1

    def result(self, tree: Parents, proven: bool) -> Result:
        """Return the first result with another tree, checked afresh."""
        question, value = self.question, weight(tree)
        then = {"measure": question.then, "value": value if self.by_length else int(value)}
        return checked_result(
            question.instance,
            (),
            self.clock,
            tree=as_graph(question.instance, tree),
            lower_bound=self.first.lower_bound or 0,
            lit=question.lit,
            forbid=question.forbid,
            solver=self.first.solver,
            warm_starts=self.first.warm_starts,
            then={**then, "proven": proven} if question.then else None,
        )

    def _names(self, chosen: Iterable[int]) -> list[Wavelength]:
        return [*self.question.lit, *self.question.names(self.reduction.lift(chosen))]

    def _network(self, chosen: Iterable[int]) -> tuple[list[list[Arc]], list[int]]:
        return opened_network(self.question.instance, self._names(chosen), self.by_length)

    def _try(self, chosen: frozenset[int]) -> None:
        for tree in shorter_trees(*self._network(chosen), weight(self.tree), self.clock):
            self.tree, self.chosen = tree, chosen

    def _shorten_by_program(self) -> bool:
        """Tell whether the program was small enough to be solved."""
        from ...backends import solve_model
        from .tree_model import MAX_FLOWS, TreeModel, offers_of

        instance, settings = self.question.instance, self.settings
        origin = self.reduction.origin
        useful = {instance.wavelengths[origin[w]]: w for w in self.optima.support()}
        offers = offers_of(instance, set(self._names(())), useful, self.by_length)
        if 2 * len(offers) * len(instance.terminals) > MAX_FLOWS:
            return False
        _, terminals = self._network(())
        model = TreeModel(
            offers, terminals, len(self.chosen), self.optima.cuts, weight(self.tree), self.clock
        )
        solver = "cpsat" if settings.solver == "cpsat" else "cbc"  # the tight LP suits CBC
        outcome = solve_model(
            model.lp, solver, self.clock, threads=settings.threads, seed=settings.seed
        )
        if outcome.values is not None:
            self._try(frozenset(model.chosen(outcome.values)))
        if outcome.status == "stopped":
            raise OutOfTime
        if outcome.objective is None or not model.agrees(outcome.objective, weight(self.tree)):
            raise SolverError(f"internal error: {solver} contradicts a checked tree's length")
        return True
