"""What is known of wavelengths against conversions: the undominated trees, and the bounds."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import replace

from ...core.bounds import ContradictionError
from ...core.tree_problem import RootedTree, TreeProblem, wavelengths_of
from ...support.clock import Clock
from .tree_bounds import TreeBounds

ANY = math.inf  # as the most wavelengths: no limit but the question's own


class Frontier:
    """Two staircases over the number of wavelengths, which meet when the work is done.

    Attributes
    ----------
    trees
        The undominated trees, by their wavelengths and conversions.
    least, solvers
        As in `TreeBounds`.
    """

    def __init__(self, problem: TreeProblem, clock: Clock) -> None:
        self.problem, self.clock = replace(problem, objective="conversions"), clock
        self.trees: dict[tuple[int, int], RootedTree] = {}
        self.least: dict[str, int] = {}
        self.solvers: set[str] = set()
        self.on_change: Callable[[], None] = lambda: None
        self._floors: dict[float, float] = {-1: math.inf, ANY: 0}
        self._lock = threading.RLock()  # solvers report from several threads

    def upper(self, most: float) -> float:
        """Return the fewest conversions of a known tree with at most so many wavelengths."""
        return min((c for k, c in self.trees if k <= most), default=math.inf)

    def lower(self, most: float) -> float:
        """Return the conversions that are proven to be needed with at most so many."""
        return max(bound for k, bound in self._floors.items() if k >= most)

    def gaps(self) -> list[float]:
        """Return the limits at which a better tree may exist, fewest wavelengths first.

        A tree that no known one matches is below a step, and so below that step's far corner.
        The first step's own number is listed too, since its few sets can often be gone through.
        """
        counts = [k for k, _ in self.trees]
        corners = sorted({*counts[:1], *(k - 1 for k in counts), ANY})
        return [most for most in corners if self.lower(most) < self.upper(most)]

    def offer(self, tree: RootedTree) -> None:
        """Keep a tree, as it is or with fewer conversions, if it is allowed and undominated."""
        problem = self.problem
        for one in filter(problem.allows, (problem.recoloured(tree, wavelengths_of(tree)), tree)):
            k, c = problem.value(one, "wavelengths"), problem.value(one)
            with self._lock:
                if c < self.upper(k):
                    _require_order(k, self.lower(k), c)
                    others = {p: t for p, t in self.trees.items() if p[0] < k or p[1] < c}
                    self.trees = dict(sorted({**others, (k, c): one}.items()))
                    self.on_change()

    def prove(self, most: float, bound: float) -> None:
        """Record that so many wavelengths need so many conversions: infinitely many, if too few."""
        with self._lock:
            if bound > self.lower(most):
                _require_order(most, bound, self.upper(most))
                self._floors[most] = bound
                self.on_change()

    def fewest_wavelengths(self) -> TreeBounds:
        """Return bounds for the first end, whose trees and proofs count here."""
        bounds = self._started(replace(self.problem, objective="wavelengths"))
        bounds.prove(max(k for k, c in self._floors.items() if c == math.inf) + 1, "the trade-off")

        def prove() -> None:
            is_impossible = bounds.closed and bounds.best is None
            self.prove(ANY if is_impossible else bounds.lower - 1, math.inf)

        return self._followed(bounds, prove)

    def fewest_conversions(self, most: float) -> TreeBounds:
        """Return such bounds for the trees with at most so many wavelengths."""
        limit = {} if most == ANY else {"wavelengths": int(most)}
        bounds = self._started(replace(self.problem, limits={**self.problem.limits, **limit}))
        bounds.prove(self.lower(most), "the trade-off")
        return self._followed(bounds, lambda: self.prove(most, bounds.lower))

    def _started(self, problem: TreeProblem) -> TreeBounds:
        bounds = TreeBounds(problem, self.clock)
        bounds.least, bounds.solvers = self.least, self.solvers
        for tree in self.trees.values():
            bounds.offer(tree, "the trade-off")
        return bounds

    def _followed(self, bounds: TreeBounds, prove: Callable[[], None]) -> TreeBounds:
        def pass_on() -> None:
            if bounds.best is not None:
                self.offer(bounds.best)
            prove()

        bounds.on_change = pass_on
        return bounds


def _require_order(most: float, bound: float, conversions: float) -> None:
    if bound > conversions:
        raise ContradictionError(
            f"internal error: {bound} conversions are claimed to be needed with {most} "
            f"wavelengths, but a tree has {conversions}"
        )
