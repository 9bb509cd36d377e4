"""The linear relaxation of the cut model, on GLOP. It gives advice; no proof rests on it."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from ..core.problem import Problem
from ..separation.partitions import TOLERANCE, NodeSets
from ..support.glop import LinearProgram
from .checker import Cut, read_cut

_MAX_ROWS = 200  # past this the LP is rebuilt, since GLOP cannot delete rows
_POOL_CELLS = 400_000
_VIOLATED = 0.99
_LONGEST_SOLVE = 5.0  # seconds


class CutRelaxation:
    """Every cut found so far, by number, and an LP over the useful ones.

    Attributes
    ----------
    node_sets, cuts
        Each cut as it is written, and as the checker will read it.
    size
        How many numbers all of them hold.
    """

    def __init__(self, problem: Problem) -> None:
        self.node_sets: list[NodeSets] = []
        self.cuts: list[Cut] = []
        self.size = 0
        self._problem = problem
        self._edges = [list(edges) for edges in problem.edges]
        self._number: dict[NodeSets, int] = {}
        width = problem.num_wavelengths
        # The latest cuts, as supply over demand, in a ring that is searched before new ones are.
        self._pool = np.ones((max(8, _POOL_CELLS // max(100, width)), width), np.float32)
        self._rebuild()

    def learn(self, sets: NodeSets) -> int:
        """Return the number of a cut, which may be new."""
        if sets not in self._number:
            nodes, terminals = self._problem.num_nodes, set(self._problem.terminals)
            demand, supply = read_cut(list(map(list, sets)), nodes, terminals, self._edges, "a cut")
            row = self._pool[len(self.cuts) % len(self._pool)]
            row[:] = 0
            row[list(supply)] = np.array(list(supply.values())) / demand
            self._number[sets] = len(self.cuts)
            self.node_sets.append(sets)
            self.cuts.append((demand, supply))
            self.size += len(supply) + sum(map(len, sets))
        return self._number[sets]

    def violated(self, y: np.ndarray, limit: int) -> list[int]:
        """Return the recent cuts that y violates most."""
        count, ring = len(self.cuts), len(self._pool)
        met = np.einsum("ij,j", self._pool[:count], y.astype(np.float32))
        slots = np.flatnonzero(met < _VIOLATED)
        slots = slots[np.argsort(met[slots], kind="stable")[:limit]]
        return [count - 1 - (count - 1 - slot) % ring for slot in slots.tolist()]

    def require(self, numbers: Iterable[int]) -> int:
        """Put cuts into the LP, and return how many it lacked."""
        before = len(self._rows)
        for number in numbers:
            if number not in self._rows:
                demand, supply = self.cuts[number]
                self._rows[number] = self._lp.add_row(supply.items(), demand, math.inf)
        return len(self._rows) - before

    def enter(self, taken: set[int], free: set[int], keep: Iterable[int]) -> None:
        """Restrict the LP to a case, with at least the cuts ``keep``."""
        if len(self._rows) > _MAX_ROWS:
            self._rebuild()
        self.require(keep)
        for w in range(len(self._edges)):
            self._lp.set_bounds(w, int(w in taken), int(w in taken or w in free))

    def solve(self, seconds: float) -> tuple[np.ndarray, dict[int, float]] | None:
        """Return y and the cuts' positive duals, or None if GLOP did not finish."""
        if self._lp.solve(min(seconds, _LONGEST_SOLVE)) != "optimal":
            self._rebuild()
            return None
        y = np.array(self._lp.values())
        duals = {number: self._lp.dual(row) for number, row in self._rows.items()}
        return y.clip(0, 1), {number: dual for number, dual in duals.items() if dual > TOLERANCE}

    def _rebuild(self) -> None:
        self._lp = LinearProgram([(0, 1, 1)] * len(self._edges), scaling=False)
        self._rows: dict[int, int] = {}  # the row of each cut that is in the LP
