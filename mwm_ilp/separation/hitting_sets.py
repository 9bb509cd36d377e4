"""A local search for a few wavelengths that hit all known cuts.

Such a set is either a better tree or the source of new cuts, and this search finds it far sooner
than a MIP solver would. The solver is left with the part that needs a proof.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence

import numpy as np

MAX_ENTRIES = 2_000_000


class HittingSetSearch:
    """Swaps one wavelength a step. A cut gains weight for each step that it stays unhit."""

    def __init__(self, num_wavelengths: int, rng: random.Random) -> None:
        self._rng = rng
        self._capacity = max(1, MAX_ENTRIES // num_wavelengths)
        self._holds = np.zeros((0, num_wavelengths), np.float32)
        self._weights = np.zeros(0, np.float32)

    def add(self, cuts: Sequence[frozenset[int]]) -> None:
        """Learn cuts, and forget the oldest when the table is full."""
        cuts = cuts[-self._capacity :]
        rows = np.zeros((len(cuts), self._holds.shape[1]), np.float32)
        for row, cut in zip(rows, cuts, strict=True):
            row[list(cut)] = 1
        self._holds = np.concatenate([self._holds, rows])[-self._capacity :]
        self._weights = np.append(self._weights, np.ones(len(cuts), np.float32))[-self._capacity :]

    def find(
        self, start: Iterable[int], steps: int, should_stop: Callable[[], bool]
    ) -> list[int] | None:
        """Return a set as large as ``start`` that hits every cut, or None after so many steps."""
        holds, weights = self._holds, self._weights
        chosen = list(start)
        hits = holds[:, chosen].sum(axis=1)
        for _ in range(steps):
            unhit = np.flatnonzero(hits == 0)
            if not unhit.size:
                return chosen
            if should_stop():
                break
            weights[unhit] += 1
            target = holds[self._rng.choice(unhit)]

            # Drop the wavelength that is least missed, but not the newest.
            alone = np.flatnonzero(hits == 1)
            loss = (weights[alone] @ holds[alone])[chosen[:-1] or chosen]
            dropped = chosen.pop(int(loss.argmin()))
            hits -= holds[:, dropped]

            # Take the best wavelength of one unhit cut.
            unhit = np.flatnonzero(hits == 0)
            taken = int(((weights[unhit] @ holds[unhit]) * target).argmax())
            chosen.append(taken)
            hits += holds[:, taken]
        return None
