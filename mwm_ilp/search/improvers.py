"""The two local searches as Python sees them: spend some work on a better incumbent."""

from __future__ import annotations

from typing import Any

from ..board import Board
from .kernels import rerouting, weighting
from .kernels.graph import Graph
from .kernels.jit import FOUND, FULL, Array

SOURCE = "search"


class Improver:
    """Takes turns with the local searches that suit the problem. Belongs to one thread."""

    def __init__(self, board: Board, graph: Graph, seed: int) -> None:
        self._board, self._graph, self._seed = board, graph, seed
        self._weighting: Any = None
        self._rerouting: Any = None
        self._turn = 0
        terminals, nodes = int(graph.is_terminal.sum()), len(graph.is_terminal)
        # Cuts describe a problem with many terminals well, and paths one with few. A step of
        # rerouting takes time in proportion to the solution's size times the graph's.
        self._reroutes = 3 * terminals <= 2 * nodes and board.upper * (nodes + board.upper) <= 10**7
        self._reweighs = terminals > 3

    def advance(self, cuts: Array, budget: int) -> None:
        """Search for about ``budget`` units of work; ``cuts`` are bitsets that save some."""
        most = self._board.upper - 1
        self._turn += 1
        if most and self._reroutes and (self._turn % 3 == 0 or not self._reweighs):
            self._reroute(most, budget)
        elif most:
            self._reweigh(cuts, most, budget)

    def _reweigh(self, cuts: Array, most: int, budget: int) -> None:
        if self._weighting is None:
            capacity = max(64, min(16384, 2**28 // len(self._graph.start)))
            self._weighting = weighting.new_search(self._graph, capacity, self._seed + self._turn)
        outcome = weighting.advance(self._weighting, cuts, most, budget)
        if outcome == FOUND:
            self._offer(self._weighting)
        elif outcome == FULL:
            self._weighting = None

    def _reroute(self, most: int, budget: int) -> None:
        if self._rerouting is None:
            self._rerouting = rerouting.new_search(self._graph, self._board.best, self._seed)
        if rerouting.advance(self._rerouting, most, budget) == FOUND:
            self._offer(self._rerouting)

    def _offer(self, search: Any) -> None:
        self._board.offer(search.chosen[: search.state["size"][0]].tolist(), SOURCE)
