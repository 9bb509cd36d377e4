"""Minimal cuts: grow a set of wavelengths that fails to a maximal one, and take what is left."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence

from ..core.problem import Problem


class CutSeparator:
    """Draws a minimal cut a call; another call, with the same arguments, likely gives another."""

    def __init__(self, problem: Problem, rng: random.Random) -> None:
        self._problem = problem
        self._rng = rng
        # Stars over its hubs connect what a wavelength connects, with no edge to spare.
        self._forests = [
            [(hub[0], v) for hub in hubs for v in hub[1:]] for hubs in problem.components
        ]

    def missed_by(self, chosen: Sequence[int]) -> frozenset[int]:
        """Return a cut that holds none of the chosen wavelengths, which must fail to connect."""
        rest = sorted(set(range(len(self._forests))).difference(chosen))
        self._rng.shuffle(rest)
        return frozenset(self.left_by([*chosen, *rest]))

    def violated_by(self, y: Sequence[float]) -> frozenset[int] | None:
        """Try for a cut with Σ y < 1, by taking wavelengths in rough order of falling y.

        To find the lightest cut is NP-hard, so None proves nothing.
        """
        draw = self._rng.random
        order = sorted(range(len(y)), key=lambda w: -y[w] * (0.3 + draw()) - 1e-6 * draw())
        cut, weight = [], 0.0
        for w in self.left_by(order):
            cut.append(w)
            weight += y[w]
            if weight > 0.99:
                return None
        return frozenset(cut)

    def left_by(self, order: Iterable[int]) -> Iterator[int]:
        """Take every wavelength in turn, but skip and yield each that would connect the terminals.

        If the order holds all wavelengths, those skipped are a minimal cut.
        """
        if self._problem.reach is not None:
            return self._problem.reach.refused(order)
        partition = self._problem.partition(())
        return (w for w in order if not partition.join_unless_connecting(self._forests[w]))
