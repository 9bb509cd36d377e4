"""The relaxation of the whole problem, from which every branch-and-cut starts."""

from __future__ import annotations

from collections.abc import Iterator

from .kernels.graph import Graph
from .kernels.journal import ReasonJournal
from .kernels.separation import EVERYWHERE, FINEST
from .trees import CuttingSearch

PASSES = 20  # of ascent after each round of separation
WORTHWHILE = 0.1  # the rounds end when the last few have gained less than this share of a pick
FEW = 5


class Root:
    """``bound`` is a lower bound on the optimum, and ``mean_cost`` about what a pick costs.

    ``first_rows`` is the content of a subproblem with the cuts at the terminals and the finest
    partition, whose nodes add no rows. ``all_rows`` is that of one with every row that was found,
    whose nodes add more.
    """

    def __init__(self, graph: Graph, seed: int, journal: ReasonJournal | None = None) -> None:
        self._tree = CuttingSearch(graph, 1, seed, journal)
        self.bound = self.first_bound = 0.0
        self.mean_cost = 1.0
        self.first_rows: object = None
        self.all_rows: object = None

    def tighten(self) -> Iterator[int]:
        """Add rows while that raises the bound, and yield the work of each round."""
        self._tree.begin_root()
        for _ in range(2):
            yield self._round(FINEST)
        self.first_rows, self.first_bound = self._tree.root_content(False), self.bound
        bounds = [self.bound]
        while len(bounds) <= FEW or self.bound > bounds[-1 - FEW] + WORTHWHILE * self.mean_cost:
            yield self._round(EVERYWHERE)
            bounds.append(self.bound)
        self.all_rows = self._tree.root_content(True)

    def _round(self, reach: int) -> int:
        before = int(self._tree.state["work"])
        self.bound = max(self.bound, self._tree.tighten_root(reach, PASSES))
        self.mean_cost = self._tree.mean_cost()
        return int(self._tree.state["work"]) - before
