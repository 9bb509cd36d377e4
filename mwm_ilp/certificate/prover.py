"""Branch-and-cut that writes down its reasons.

The LP's duals, rounded to integers, become the weights of a reason. A step is written only after
the checker's own arithmetic has accepted it, so a numerical error can cost time but not truth.
"""

from __future__ import annotations

import random
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, TypeAlias

import numpy as np

from ..core.cuts import side
from ..core.problem import Problem
from ..separation.minimal_cuts import CutSeparator
from ..separation.partitions import TOLERANCE, violated_partition
from ..support.clock import Clock
from .checker import most, weigh
from .relaxation import CutRelaxation

Reason: TypeAlias = list[list[int]]  # pairs [cut, weight]

_ROOT_ROUNDS, _ROUNDS = 400, 6
_ROOT_TRIES, _TRIES = 6, 1
_TAILING = 40  # rounds without progress after which the root is split
_SCALES = (12, 1000, 10**6)  # small weights are shorter to write, and usually do


@dataclass(frozen=True)
class _ProofCase:
    """A case of the proof, with the parent's duals and the split that led to it."""

    taken: set[int]
    free: set[int]
    duals: dict[int, float] = field(default_factory=dict)
    split: tuple[int, int, float, float] | None = None  # taken, wavelength, LP value, distance


class Prover:
    """Proves that fewer than ``bound`` wavelengths, beyond ``lit``, do not connect the terminals.

    ``bound`` must be the size of a solution. It drops if a smaller one turns up, and the steps
    written so far hold for the lower bound too.
    """

    def __init__(
        self, problem: Problem, lit: set[int], free: set[int], bound: int, clock: Clock
    ) -> None:
        self.bound = bound
        self.steps: list[dict[str, Any]] = []
        self.relaxation = CutRelaxation(problem)
        self._problem, self._clock = problem, clock
        self._merge_order = random.Random(0)
        self._separator = CutSeparator(problem, self._merge_order)
        self._root = _ProofCase(lit, free)
        self._written = 0
        self._rng = np.random.default_rng(0)
        # Pseudo-costs: what leaving out (0) and taking (1) each wavelength has done for the bound.
        self._gains = np.ones((2, problem.num_wavelengths))
        self._trials = np.ones((2, problem.num_wavelengths))

    def run(self, max_numbers: int) -> str | None:
        """Write the steps. If a limit intervenes, name it, and keep just the root's bound."""
        cases = [self._root]
        while cases:
            if self._clock.expired():
                self._retreat()
                return "interrupt" if self._clock.interrupted else "time limit"
            if self._written + self.relaxation.size > max_numbers:
                self._retreat()
                return "size limit"
            cases += self._expand(cases.pop())
        return None

    def _expand(self, case: _ProofCase) -> list[_ProofCase]:
        """Close a case or split it, and return the cases that remain."""
        if (reason := self._plain_reason(case)) is not None:
            self._write(leaf=reason)
            return []
        y, duals = self._relax(case)
        if (reason := self._closing_reason(case, duals)) is not None:
            self._write(leaf=reason)
            return []
        free = self._exclude(case, duals)
        if not free:
            return [replace(case, free=free)]
        gain = self._gains / self._trials
        score = (gain[0] * y + 1e-3) * (gain[1] * (1 - y) + 1e-3) * (y > TOLERANCE)
        w = max(sorted(free), key=score.__getitem__)
        self._write(split=w)
        return [
            _ProofCase(case.taken, free - {w}, duals, (0, w, y.sum(), y[w])),
            _ProofCase(case.taken | {w}, free - {w}, duals, (1, w, y.sum(), 1 - y[w])),
        ]

    def _room(self, case: _ProofCase) -> int:
        return self.bound - 1 - len(case.taken) + len(self._root.taken)

    def _plain_reason(self, case: _ProofCase) -> Reason | None:
        """Return a reason that needs no LP. Every case with nothing free has one."""
        if self._problem.connects(case.taken):
            self._note_solution(case.taken)
            return []
        if self._room(case) < 0:
            return []
        allowed = case.taken | case.free if self._room(case) else case.taken
        if self._problem.connects(allowed):
            return None
        order = sorted(range(self._problem.num_wavelengths), key=lambda w: w not in allowed)
        return [[self._minimal_cut(order), 1]]

    def _minimal_cut(self, order: list[int]) -> int:
        """Learn a cut that the first wavelengths of the order miss, and return its number."""
        nodes = side(self._problem, frozenset(self._separator.left_by(order)))
        return self.relaxation.learn((tuple(nodes),))

    def _note_solution(self, wavelengths: set[int]) -> None:
        self.bound = min(self.bound, len(wavelengths - self._root.taken))

    def _relax(self, case: _ProofCase) -> tuple[np.ndarray, dict[int, float]]:
        """Solve the LP and add violated cuts, until the case closes or they stop helping."""
        root = not self.steps
        y, duals = np.full(self._problem.num_wavelengths, 0.5), case.duals
        values: list[float] = []
        self.relaxation.enter(case.taken, case.free, duals)
        for _ in range(_ROOT_ROUNDS if root else _ROUNDS):
            if (solved := self.relaxation.solve(self._clock.remaining())) is None:
                break
            y, duals = solved
            if case.split and not values:
                taken, w, before, distance = case.split
                self._gains[taken, w] += max(0.0, y.sum() - before) / max(distance, 0.05)
                self._trials[taken, w] += 1
            values.append(y.sum())
            if root:
                self._root = replace(self._root, duals=duals)
            if self._problem.connects(support := set(np.flatnonzero(y > TOLERANCE).tolist())):
                self._note_solution(support)
            closed = values[-1] > len(case.taken) + self._room(case) + 1e-3
            tailing = len(values) > _TAILING and values[-1] - values[-_TAILING] < 0.05
            if closed or tailing or self._clock.expired():
                break
            self.relaxation.enter(case.taken, case.free, duals)
            if not self._separate(y, _ROOT_TRIES if root else _TRIES):
                break
        return y, duals

    def _separate(self, y: np.ndarray, tries: int) -> int:
        """Add cuts that y violates to the LP, old ones if there are enough; return how many."""
        if len(known := self.relaxation.violated(y, 15)) < 5:
            for attempt in range(tries):
                if self._clock.expired():
                    break
                noise = 0.3 * bool(attempt) * self._rng.standard_normal(len(y))
                key = y * (1 + noise) + 1e-3 * self._rng.random(len(y))
                self._minimal_cut(np.argsort(-key).tolist())
                if sets := violated_partition(self._problem, y.tolist(), self._merge_order):
                    self.relaxation.learn(sets)
            known = self.relaxation.violated(y, 15)
        return self.relaxation.require(known)

    def _weigh(self, case: _ProofCase, reason: Reason) -> tuple[int, dict[int, int]]:
        return weigh(reason, self.relaxation.cuts, case.taken, case.free, "a reason")

    def _closing_reason(self, case: _ProofCase, duals: dict[int, float]) -> Reason | None:
        if (room := self._room(case)) < 0:
            return []
        for scale in _SCALES:
            demand, supply = self._weigh(case, reason := _rounded(duals, scale))
            if most(supply, room) < demand:
                return reason
        return None

    def _exclude(self, case: _ProofCase, duals: dict[int, float]) -> set[int]:
        """Rule wavelengths out by their reduced costs, and return those that stay free."""
        demand, supply = self._weigh(case, reason := _rounded(duals, _SCALES[1]))
        others = most(supply, self._room(case) - 1)
        if weak := sorted(w for w in case.free if supply[w] + others < demand):
            self._write(exclude=weak, reason=reason)
        return case.free.difference(weak)

    def _write(self, **step: Any) -> None:
        self.steps.append(step)
        reason = step.get("leaf") or step.get("reason") or ()
        self._written += 2 + 2 * len(reason) + len(step.get("exclude", ()))

    def _retreat(self) -> None:
        """Replace the unfinished steps by one leaf, for the bound that the root's duals prove."""
        reason = _rounded(self._root.duals, _SCALES[-1]) or self._first_cut()
        demand, supply = self._weigh(self._root, reason)
        totals = accumulate(sorted(supply.values(), reverse=True), initial=0)
        self.bound = sum(total < demand for total in totals)
        self.steps = [{"leaf": reason}]

    def _first_cut(self) -> Reason:
        terminals = self._problem.terminals
        return [[self.relaxation.learn(((terminals[0],),)), 1]] if terminals[1:] else []


def _rounded(duals: dict[int, float], scale: int) -> Reason:
    return [[cut, weight] for cut, dual in sorted(duals.items()) if (weight := round(dual * scale))]
