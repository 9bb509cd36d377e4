"""Lending the open cases of the racers to the cluster, and accounting for each that comes back."""

from __future__ import annotations

import math
import secrets
import time
from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from ...core.bounds import Bounds
from ..attempts import Attempt, Loan
from ..local_search import SOURCE
from ..racers import Racer
from .link import DaskLink
from .tasks import SPREAD, Assignment, CaseSolver, Report

# A task's work, in units of about a nanosecond. It is a share of what each slot has had at the
# level, so that the last task of a level does not keep the others waiting for long.
LEAST_WORK, MOST_WORK, WORK_SHARE = 60_000_000, 2_000_000_000, 1 / 16
RESERVE = 8  # cases that should wait for each slot
OVERDUE_SECONDS = 60.0  # after which a task's cases are lent again
WAIT_SECONDS = 0.02


class _Lent(NamedTuple):
    racer: Racer
    attempt: Attempt
    loan: Loan
    is_scarce: bool
    since: float


class Lender:
    """Belongs to the first worker, which calls `exchange` at each of its steps.

    The search goes on here until some worker of the cluster has said that it is ready. A
    ``solver`` that stands in for the search gets one case at a time, for as long as it likes.
    """

    def __init__(
        self,
        bounds: Bounds,
        on_work: Callable[[Racer, int], None],
        solver: CaseSolver | None = None,
    ) -> None:
        self._bounds, self._on_work, self._solver = bounds, on_work, solver
        self._link = DaskLink(bounds.scheduler, bounds.problem, bounds.on_message)
        self._solve, self._keys = secrets.token_hex(8), count()
        self._lent: dict[int, _Lent] = {}
        self._greeting: int | None = None
        self._is_ready = False

    @property
    def is_working(self) -> bool:
        return self._is_ready and self._link.slots > 0

    def exchange(self, racers: Sequence[Racer]) -> None:
        """Fill the free slots, first for the first racers; then take in what has come back."""
        if not self._link.slots:
            self._is_ready = False
        elif not self._is_ready and self._greeting is None:
            self._greeting = next(self._keys)
            self._link.submit(self._greeting, self._assignment())
        for racer in racers if self._is_ready else ():
            self._lend(racer)
        patience = WAIT_SECONDS if self.is_working else 0.0
        while answer := self._link.answer(patience):
            self._take_in(*answer)
            patience = 0.0
        overdue = time.monotonic() - (math.inf if self._solver else OVERDUE_SECONDS)
        for key in [
            k for k, lent in self._lent.items() if lent.since < overdue or not self._is_ready
        ]:
            self._take_in(key, None)

    def close(self) -> None:
        self._link.close()

    def _lend(self, racer: Racer) -> None:
        attempt, slots = racer.present(), self._link.slots
        while attempt and len(self._lent) < slots:
            is_scarce, which = self._choose(attempt.num_waiting, slots)
            if not (loan := attempt.lend(which)):
                return
            budget = 0 if is_scarce else min(MOST_WORK, int(WORK_SHARE * attempt.work / slots))
            assignment = self._assignment()._replace(
                method=attempt.method.name,
                k=attempt.k,
                cases=tuple(loan.cases),
                budget=max(LEAST_WORK, budget),
                scarce=is_scarce,
            )
            self._lent[key := next(self._keys)] = _Lent(
                racer, attempt, loan, is_scarce, time.monotonic()
            )
            self._link.submit(key, assignment)

    def _choose(self, waiting: int, slots: int) -> tuple[bool, slice]:
        """Tell whether cases are scarce, and which to lend.

        The small ones go first, so that the large ones are at hand to be split when few are left.
        """
        splitting = sum(lent.is_scarce for lent in self._lent.values())
        if self._solver is not None:
            return waiting + splitting < slots - len(self._lent), slice(1)
        if waiting + SPREAD // 2 * splitting < RESERVE * slots:
            return True, slice(None, None, slots)
        return False, slice(-1 - waiting // slots, None)

    def _assignment(self) -> Assignment:
        return Assignment(self._solve, self._bounds.best, self._bounds.upper, solver=self._solver)

    def _take_in(self, key: int, report: Report | None) -> None:
        """A report's set comes first, since its cases may be closed only for being no better."""
        if key == self._greeting:
            self._greeting, self._is_ready = None, report is not None and report.is_ready
        lent = self._lent.pop(key, None)
        if report is not None and report.best:
            self._bounds.offer(report.best, lent.attempt.method.source if lent else SOURCE)
        if lent is None:
            return
        report = report or Report(lent.loan.cases)
        lent.attempt.too_deep |= report.too_deep
        lent.attempt.settle(lent.loan, report.left, report.work)
        self._on_work(lent.racer, report.work)
