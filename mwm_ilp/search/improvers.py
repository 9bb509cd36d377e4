"""The local searches as Python sees them: spend some work on a better incumbent."""

from __future__ import annotations

from typing import Any

from ..board import Board
from .kernels import rerouting, swapping, weighting
from .kernels.graph import Graph
from .kernels.jit import FOUND, FULL, Array

SOURCE = "search"


class Improver:
    """Takes turns with the local searches that suit the problem. Belongs to one thread."""

    def __init__(self, board: Board, graph: Graph, seed: int) -> None:
        self._board, self._graph, self._seed = board, graph, seed
        self._searches: dict[Any, Any] = {}
        self._turn = 0
        self.rota = _suitable(graph, board.upper)

    def advance(self, cuts: Array, budget: int) -> None:
        """Search for about ``budget`` units of work; ``cuts`` are bitsets that save some."""
        most, kernel = self._board.upper - 1, self.rota[self._turn % len(self.rota)]
        self._turn += 1
        if most < 1:
            return
        if kernel not in self._searches:
            self._searches[kernel] = self._start(kernel)
        search = self._searches[kernel]
        known = (cuts,) if kernel is weighting else ()
        outcome = kernel.advance(search, *known, most, budget)
        if outcome == FOUND:
            self._board.offer(search.chosen[: search.state["size"][0]].tolist(), SOURCE)
        elif outcome == FULL:
            del self._searches[kernel]

    def _start(self, kernel: Any) -> Any:
        seed = self._seed + self._turn
        if kernel is weighting:
            capacity = max(64, min(16384, 2**28 // len(self._graph.start)))
            return weighting.new_search(self._graph, capacity, seed)
        if kernel is rerouting:
            return rerouting.new_search(self._graph, self._board.best, seed)
        return swapping.new_search(self._graph, seed)


def _suitable(graph: Graph, size: int) -> list[Any]:
    """Cuts describe a problem with many terminals well, and paths one with few.

    A step of rerouting takes time in proportion to the solution's size times the graph's.
    """
    terminals, nodes = int(graph.is_terminal.sum()), len(graph.is_terminal)
    if 3 * terminals > 2 * nodes or size * (nodes + size) > 10**7:
        return [weighting]
    if terminals <= 3:
        return [rerouting]
    if size > 12:
        return [weighting, weighting, rerouting]
    return [weighting, swapping] if terminals > 20 else [swapping, swapping, weighting]
