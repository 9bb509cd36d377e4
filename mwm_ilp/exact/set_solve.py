"""The solve of a question about a set of wavelengths: presolve, warm start, prove, build a tree."""

from __future__ import annotations

import networkx as nx

from ..core.bounds import Bounds
from ..core.problem import Problem
from ..core.tree import build_tree
from ..result import Result
from ..support.clock import Clock
from .given_start import NOT_COVERED, WarmStart, given_start
from .question import Question
from .settings import Settings
from .warm_start import remarks_on, start_cheaply


class SetSolve:
    """One solve of a feasible problem, which has a checked answer to give at any moment."""

    def __init__(
        self, question: Question, problem: Problem, settings: Settings, clock: Clock
    ) -> None:
        self.question, self.problem, self.settings, self.clock = question, problem, settings, clock
        self.reduction = settings.reduced(problem, clock)
        self.offset = self.reduction.offset
        self.starts: dict[str, int] = {}
        self.remarks: dict[str, str] = {}
        self.given: list[tuple[list[int], str]] = []  # presolve may turn these into larger sets
        self.bounds = bounds = Bounds(self.reduction.problem, clock)
        if not settings.presolve or problem.reach is not None:
            bounds.found_by = bounds.proved_by = "inspection"
        bounds.on_message = settings.on_message
        bounds.on_change = self._show_bounds

    def run(self, start: WarmStart) -> None:
        """Start from ``"auto"``, from nothing or from what is given, and prove the optimum."""
        self._show_bounds()
        if isinstance(start, str) and start == "auto":
            self._start_cheaply()
        elif start is not None:
            self._start_from(start)
        self.settings.run(self.bounds)

    def adopt(self, chosen: list[int], source: str) -> None:
        """Take in a solution of the problem as it was before presolve."""
        self.given.append((chosen, source))
        self.bounds.offer(self.reduction.project(chosen), source)

    def best(self) -> tuple[list[int], str]:
        """Return the best solution of the problem as it was before presolve, and its source."""
        own = self.reduction.lift(self.bounds.best), self.bounds.found_by
        return min([own, *self.given], key=lambda pair: self.problem.cost(pair[0]))

    def lower_bound(self) -> int:
        return self.bounds.lower + self.offset

    def result(self, trusted: bool = True) -> Result:
        bounds, question = self.bounds, self.question
        best, found_by = self.best()
        record = self.settings.record(
            found_by, bounds.proved_by if trusted else None, bounds.solvers
        )
        return question.result(
            self._tree(best),
            self.clock,
            question.amount(self.lower_bound()) if trusted else 0,
            solver=record | ({"warm_start_remarks": self.remarks} if self.remarks else {}),
            warm_starts={name: question.amount(value) for name, value in self.starts.items()},
        )

    def _start_cheaply(self) -> None:
        """The published algorithms know neither costs nor reach."""
        if self.problem.costs is None and self.problem.reach is None:
            values = start_cheaply(self.bounds, self.settings.presolve and self.settings.may_search)
            self.starts = {name: value + self.offset for name, value in values.items()}
            self.remarks = remarks_on(values, self.bounds.problem, self.settings.presolve)

    def _start_from(self, start: WarmStart) -> None:
        question, problem = self.question, self.problem
        name, wavelengths = given_start(start, question.instance, self.clock, self.settings.seed)
        chosen = [w for w in question.numbers(wavelengths) if problem.edges[w]]
        if not problem.connects(chosen):  # it leans on what is forbidden, avoided or too far
            chosen = problem.without_redundant([*chosen, *range(problem.num_wavelengths)])
        if question.conditions.keys() - {"source"}:
            question.remarks.append(NOT_COVERED.format(name))
        self.starts[name] = problem.cost(chosen)
        self.adopt(chosen, name)

    def _tree(self, chosen: list[int]) -> nx.Graph:
        """Return a short tree if that is within reach, and else that of the shortest paths."""
        question, trees = self.question, self.question.trees
        free = [w for w, price in enumerate(trees.prices[trees.objective]) if price == 0]
        free = [w for w in free if trees.network.edges[w]]
        graph = build_tree(question.network, [*question.names(free), *question.names(chosen)])
        if not trees.has_reach or trees.allows(question.tree_of(graph)):
            return graph
        paths = trees.reach(by_length=trees.max_length is not None).paths([*free, *chosen])
        return question.graph_of(trees.recoloured(paths.tree(), {*free, *chosen}))

    def _show_bounds(self) -> None:
        bounds, amount = self.bounds, self.question.amount
        self.settings.on_bounds(
            amount(bounds.lower + self.offset), amount(bounds.upper + self.offset)
        )
