"""What the methods at work on one problem share: the best set, the bound and the clock."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from typing import Any

from ..errors import SolverError
from ..support.clock import Clock
from .cuts import PartitionInequality
from .problem import Problem


class Bounds:
    """The state of a solve of a feasible problem. Safe to use from several threads.

    The incumbent lives here, outside every solver, and nothing becomes the incumbent without a
    connectivity test. A method reports through `offer` and `prove`, and returns soon after
    `should_stop` turns true.

    Attributes
    ----------
    best, upper, found_by
        The cheapest connecting set of wavelengths so far, its cost, and the method that offered it.
    lower, proved_by
        No cheaper set connects the terminals, and the method that showed it.
    cuts
        Sets of wavelengths of which every solution uses at least one, for any method to use.
    rows
        Further inequalities that every solution meets, for the MIP solvers.
    solvers
        The names of those that have run.
    is_kept, resumed, record
        Whether there is a checkpoint, and a method's own state as plain data: that from an earlier
        run, and a function that any thread may call for the present one.
    scheduler
        The address or client of a Dask cluster that may share the work, or None.
    on_change, on_message
        Called, from any thread, when a bound moves and with a sentence for the user.
    """

    def __init__(self, problem: Problem, clock: Clock | None = None) -> None:
        self.problem = problem
        self.clock = clock or Clock()
        everything = problem.cheapest_first(range(problem.num_wavelengths))
        self.best = tuple(sorted(problem.without_redundant(everything)))
        self.upper, self.found_by = problem.cost(self.best), "presolve"
        self.lower = min(1, len(self.best))
        self.proved_by = "presolve"
        self.cuts: list[frozenset[int]] = []
        self.rows: list[PartitionInequality] = []
        self.solvers: set[str] = set()
        self.scheduler: Any = None
        self.is_kept = False
        self.resumed: dict[str, Any] = {}
        self.record: Callable[[], dict[str, Any]] = lambda: self.resumed
        self.on_change: Callable[[], None] = lambda: None
        self.on_message: Callable[[str], None] = lambda message: None
        self._lock = threading.Lock()

    @property
    def closed(self) -> bool:
        """Whether the bound has met the incumbent."""
        return self.lower >= self.upper

    def should_stop(self) -> bool:
        return self.closed or self.clock.expired()

    def offer(self, wavelengths: Iterable[int], source: str) -> bool:
        """Keep the set, less what is redundant, if it improves; tell whether it connects."""
        chosen = [int(w) for w in wavelengths]
        if not self.problem.connects(chosen):
            return False
        chosen = self.problem.without_redundant(self.problem.cheapest_first(chosen))
        cost = self.problem.cost(chosen)
        with self._lock:
            if cost >= self.upper:
                return True
            self._require_order(self.lower, self.proved_by, cost)
            self.best, self.upper, self.found_by = tuple(sorted(chosen)), cost, source
        self.on_change()
        return True

    def accept(self, wavelengths: Iterable[int], source: str) -> None:
        """Offer a set that its method is sure of, and may have closed a case on."""
        if not self.offer(wavelengths, source):
            raise SolverError(f"internal error: the {source} found a set that does not connect")

    def prove(self, bound: int, source: str) -> None:
        """Record that no set that costs less than ``bound`` connects the terminals."""
        with self._lock:
            if bound <= self.lower:
                return
            self._require_order(bound, source, self.problem.cost(self.best))
            self.lower, self.proved_by = min(int(bound), self.upper), source
        self.on_change()

    def cut_off(self, cost: int) -> None:
        """Ask only for sets that cost less than this. It is ``upper`` until one is found."""
        self.upper = min(self.upper, cost)

    @staticmethod
    def _require_order(bound: int, source: str, cost: int) -> None:
        if bound > cost:
            raise ContradictionError(
                f"internal error: {source} claims a lower bound of {bound}, "
                f"but a set that costs {cost} connects the terminals"
            )


class ContradictionError(SolverError):
    """A bound is above a checked solution, so no bound of this solve can be trusted."""
