"""What the methods at work on a question about trees share: the best tree, and the bound."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import replace

from ...core.bounds import ContradictionError
from ...core.tree_problem import RootedTree, TreeProblem, wavelengths_of
from ...support.clock import Clock


class TreeBounds:
    """Like `Bounds`, for a problem that may have no solution at all.

    Attributes
    ----------
    best, upper, found_by
        The best allowed tree so far, its value and the method that offered it. While there is
        none, ``upper`` is the least value that is too much.
    lower, proved_by
        No allowed tree has a smaller value. If that meets ``upper`` with no tree, there is none.
    least
        For some measures, what any tree is known to need, whatever the limits and converters.
    """

    def __init__(self, problem: TreeProblem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.best: RootedTree | None = None
        self.upper: float = problem.limits.get(problem.objective, math.inf) + 1
        if problem.objective == "wavelengths":  # which are among the different ones
            self.upper = min(self.upper, problem.limits.get("different", math.inf) + 1)
        self.lower: float = 0
        self.found_by: str | None = None
        self.proved_by = "inspection"
        self.least: dict[str, int] = {}
        self.solvers: set[str] = set()
        self.on_change: Callable[[], None] = lambda: None
        self._lock = threading.RLock()  # solvers report from several threads

    @property
    def closed(self) -> bool:
        return self.lower >= self.upper

    def should_stop(self) -> bool:
        return self.closed or self.clock.expired()

    def offer(self, tree: RootedTree, source: str) -> bool:
        """Keep a tree, with few conversions, if it improves; tell whether it is allowed."""
        problem = self.problem
        both = (problem.recoloured(tree, wavelengths_of(tree)), tree)
        if not (allowed := list(filter(problem.allows, both))):
            return False
        tree = min(allowed, key=problem.value)
        with self._lock:
            if (value := problem.value(tree)) < self.upper:
                self._require_order(self.lower, self.proved_by, value)
                self.best, self.upper, self.found_by = tree, value, source
                self.on_change()
        return True

    def prove(self, bound: float, source: str) -> None:
        """Record that no allowed tree is below the bound, which is infinite if there is none."""
        with self._lock:
            if bound > self.lower:
                if self.best is not None:
                    self._require_order(bound, source, self.upper)
                self.lower, self.proved_by = min(bound, self.upper), source
                self.on_change()

    def better_in(self, part: TreeProblem) -> TreeBounds:
        """Return bounds for a part of the problem, whose trees count here if they are better."""
        if self.upper < math.inf:
            part = replace(part, limits={**part.limits, part.objective: int(self.upper) - 1})
        bounds = TreeBounds(part, self.clock)
        bounds.prove(self.lower, self.proved_by)
        bounds.solvers = self.solvers

        def pass_on() -> None:
            if bounds.best is not None:
                self.offer(bounds.best, str(bounds.found_by))

        bounds.on_change = pass_on
        return bounds

    @staticmethod
    def _require_order(bound: float, source: str, value: float) -> None:
        if bound > value:
            raise ContradictionError(
                f"internal error: {source} claims a lower bound of {bound}, but a tree has {value}"
            )
