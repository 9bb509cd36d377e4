"""The cuts that one solve has found, and the cheap ways to find more."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence

from ..core.bounds import Bounds
from ..core.cuts import smallest
from ..formulations import MAX_NONZEROS
from ..separation.hitting_sets import HittingSetSearch
from ..separation.minimal_cuts import CutSeparator

BORROWED_NONZEROS = 10_000
"""How much to borrow at a time: a search can find more cuts than an LP can bear."""


class CutPool:
    """Cuts in the order found, without repeats. New ones go to ``bounds.cuts`` too."""

    def __init__(self, bounds: Bounds, seed: int) -> None:
        self.cuts: list[frozenset[int]] = []
        self.rng = random.Random(seed)
        self.separator = CutSeparator(bounds.problem, self.rng)
        self._bounds = bounds
        self._known: set[frozenset[int]] = set()
        self._borrowed = 0
        self._search = HittingSetSearch(bounds.problem.num_wavelengths, self.rng)
        self._taught = 0

    def add(self, cuts: Iterable[frozenset[int]], *, share: bool = True) -> list[frozenset[int]]:
        """Keep and return those that are new."""
        new = [cut for cut in dict.fromkeys(cuts) if cut not in self._known]
        self._known.update(new)
        self.cuts += new
        if share:
            self._bounds.cuts.extend(new)
        return new

    def borrow(self, nonzeros: int = BORROWED_NONZEROS) -> None:
        """Take the smallest of the cuts that others have found since last time."""
        fresh = self._bounds.cuts[self._borrowed :]
        self._borrowed += len(fresh)
        unknown = (cut for cut in fresh if cut not in self._known)
        self.add(smallest(unknown, nonzeros), share=False)

    def newest(self, nonzeros: int = MAX_NONZEROS // 2) -> list[frozenset[int]]:
        """Return the last cuts, as many as fit in so many nonzeros, and at least one."""
        for count, cut in enumerate(reversed(self.cuts)):
            nonzeros -= len(cut)
            if nonzeros < 0 < count:
                return self.cuts[-count:]
        return list(self.cuts)

    def examine(self, chosen: Sequence[int], source: str, draws: int) -> bool:
        """Offer a set and tell whether it connects. If not, learn cuts from it and repair it."""
        bounds = self._bounds
        if bounds.offer(chosen, source):
            return True
        missed: list[frozenset[int]] = []
        while len(missed) < draws and not (missed and bounds.should_stop()):
            missed.append(self.separator.missed_by(chosen))
        self.add(missed)
        # Every wavelength outside a minimal cut, and any one inside it, connect the terminals.
        outside = (w for w in range(bounds.problem.num_wavelengths) if w not in missed[0])
        bounds.offer([*chosen, min(missed[0]), *outside], source)
        return False

    def explore(self, rounds: int, steps: int, start: Sequence[int] = ()) -> None:
        """Examine smaller sets than the best that hit every cut, while local search finds any."""
        bounds = self._bounds
        chosen: Sequence[int] | None = start
        for _ in range(rounds):
            if bounds.should_stop():
                return
            size = min(bounds.upper, len(bounds.best))
            self._search.add(self.cuts[self._taught :])
            self._taught = len(self.cuts)
            chosen = list(dict.fromkeys([*(chosen or ()), *bounds.best]))[: size - 1]
            if not chosen or not (chosen := self._search.find(chosen, steps, bounds.should_stop)):
                return
            self.examine(chosen, "local search", draws=4)
