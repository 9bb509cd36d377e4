"""Every optimal set of wavelengths, each once.

A solution uses a wavelength of each cut. So pick a cut, and split into cases by the first of its
wavelengths that is used: the cases are disjoint and miss nothing. Small cases are listed here. Of
a large one the exact solver is first asked whether it holds a solution at all.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...core.cuts import terminal_cuts
from ...core.problem import Problem
from ...core.restricting import restricted
from ...separation.minimal_cuts import CutSeparator
from ...support.clock import Clock
from ..settings import Settings
from .oracle import require_time, solution_of_size

SMALL = 4  # a case with at most this many picks left is listed without asking the solver
CUTS_COMPARED = 200  # how many unhit cuts are looked at to find a narrow one


class _Branch(NamedTuple):
    """The solutions that hold all of ``taken`` and otherwise only wavelengths in ``allowed``."""

    taken: tuple[int, ...]
    allowed: list[int]
    witness: frozenset[int] | None


class Optima:
    """The optimal sets of a problem, found as they are asked for; ``first`` is a known one.

    Attributes
    ----------
    found, complete
        The sets so far, and whether there are no more.
    cuts
        The cuts met on the way.
    """

    def __init__(
        self, problem: Problem, first: Iterable[int], settings: Settings, clock: Clock
    ) -> None:
        self._problem, self._settings, self._clock = problem, settings, clock
        self.found = [frozenset(first)]
        self.complete = False
        self.cuts: list[frozenset[int]] = []
        self._size = len(self.found[0])
        self._separator = CutSeparator(problem, random.Random(settings.seed))
        self._hits = [0] * problem.num_wavelengths  # for each wavelength, its cuts as bits
        for cut in sorted(terminal_cuts(problem), key=len):
            self._add(cut)
        self._cases = [iter([_Branch((), list(range(problem.num_wavelengths)), self.found[0])])]

    def __iter__(self) -> Iterator[frozenset[int]]:
        """Yield the sets from the first on; raise `OutOfTime` when the clock expires."""
        position = 0
        while position < len(self.found) or self._find_next():
            yield self.found[position]
            position += 1

    def support(self) -> set[int]:
        """Return the wavelengths that belong to some optimal set."""
        useful = set().union(*self.found)
        possible = set(range(self._problem.num_wavelengths))
        for w in sorted(possible - useful, key=lambda w: -self._hits[w].bit_count()):
            if w not in useful:
                possible.remove(w)
                useful |= self._witness(_Branch((w,), sorted(possible | useful), None)) or set()
        return useful

    def _find_next(self) -> bool:
        while self._cases:
            require_time(self._clock)
            case = next(self._cases[-1], None)
            if case is None:
                self._cases.pop()
            elif unhit := self._unhit(case):
                self._cases.append(self._split(case, unhit))
            elif (chosen := frozenset(case.taken)) != self.found[0]:
                self.found.append(chosen)
                return True
        self.complete = True
        return False

    def _unhit(self, case: _Branch) -> int:
        """Return the cuts that the case has yet to hit, as bits: none only for a solution."""
        unhit = (1 << len(self.cuts)) - 1
        for w in case.taken:
            unhit &= ~self._hits[w]
        if unhit or self._problem.connects(case.taken):
            return unhit
        self._add(self._separator.missed_by(case.taken))
        return 1 << (len(self.cuts) - 1)

    def _split(self, case: _Branch, unhit: int) -> Iterator[_Branch]:
        left = self._size - len(case.taken)
        if left == 0:
            return
        coverage = {w: (self._hits[w] & unhit).bit_count() for w in case.allowed}
        # What a wavelength must hit, if the other picks were the best ones and never overlapped.
        least = unhit.bit_count() - sum(sorted(coverage.values(), reverse=True)[: left - 1])
        allowed = [w for w in case.allowed if coverage[w] >= least]
        cut = self._narrowest(unhit, allowed)
        witness = case.witness
        if cut and left > SMALL and witness is None:
            witness = self._witness(_Branch(case.taken, allowed, None))
            if witness is None:
                return
        for w in sorted(cut, key=lambda w: (w not in (witness or ()), -coverage[w], w)):
            allowed = [other for other in allowed if other != w]
            yield _Branch((*case.taken, w), allowed, witness)
            witness = None

    def _narrowest(self, unhit: int, allowed: Sequence[int]) -> set[int]:
        if not allowed:
            return set()
        options = map(set(allowed).intersection, islice(self._listed(unhit), CUTS_COMPARED))
        return min(options, key=len)

    def _witness(self, case: _Branch) -> frozenset[int] | None:
        require_time(self._clock)
        barred = set(range(self._problem.num_wavelengths)).difference(case.taken, case.allowed)
        rest = solution_of_size(
            restricted(self._problem, case.taken, barred),
            self._size - len(case.taken),
            [cut for cut in self.cuts if cut.isdisjoint(case.taken)],
            self._settings,
            self._clock,
        )
        return None if rest is None else frozenset([*case.taken, *rest])

    def _listed(self, bits: int) -> Iterator[frozenset[int]]:
        while bits:
            yield self.cuts[(bits & -bits).bit_length() - 1]
            bits &= bits - 1

    def _add(self, cut: frozenset[int]) -> None:
        for w in cut:
            self._hits[w] |= 1 << len(self.cuts)
        self.cuts.append(cut)
