"""The local searches as Python sees them: spend some work on a better incumbent."""

from __future__ import annotations

from typing import Any

from ..core.bounds import Bounds
from .arrays import Forms
from .kernels import regrowing, rerouting, swapping, weighting
from .kernels.jit import FOUND, FULL, Array
from .neighbourhoods import Neighbourhoods

SOURCE = "search"

FEWEST_CUTS, MOST_CUTS, CUT_BITS = 64, 16384, 2**28  # the room that weighting gets for cuts
NEARLY_ALL = 2 / 3  # with this share of the nodes as terminals, paths are of no help
LONGEST_REROUTING = 10**7  # work of one step
FEW_TERMINALS, MANY_TERMINALS = 3, 20
LARGE_SET, SET_WITH_REGIONS = 12, 30


class LocalSearch:
    """Takes turns with the local searches that suit the problem. Belongs to one thread."""

    def __init__(self, bounds: Bounds, forms: Forms, seed: int) -> None:
        self._bounds, self._forms, self._graph, self._seed = bounds, forms, forms.graph, seed
        self._searches: dict[Any, Any] = {}
        self._turn = 0
        self.rota = _suitable(forms, bounds.upper)

    def advance(self, cuts: Array, budget: int) -> None:
        """Search for about ``budget`` units of work; ``cuts`` are bitsets that save some."""
        most, kernel = self._bounds.upper - 1, self.rota[self._turn % len(self.rota)]
        self._turn += 1
        if most < 1:
            return
        if kernel is Neighbourhoods:
            self._mend_a_region(most, budget)
            return
        if kernel not in self._searches:
            search = self._start(kernel)
            self._searches[kernel] = search, kernel.advance.bound(search)
        search, advance = self._searches[kernel]
        known = (cuts,) if kernel is weighting else ()
        outcome = advance(*known, most, budget)
        if outcome == FOUND:
            self._bounds.offer(search.chosen[: search.state["size"][0]].tolist(), SOURCE)
        elif outcome == FULL:
            del self._searches[kernel]

    def _mend_a_region(self, most: int, budget: int) -> None:
        if Neighbourhoods not in self._searches:
            self._searches[Neighbourhoods] = Neighbourhoods(self._forms.hubs, self._seed)
        if better := self._searches[Neighbourhoods].improve(self._bounds.best, most, budget):
            self._bounds.offer(better, SOURCE)

    def _start(self, kernel: Any) -> Any:
        seed = self._seed + self._turn
        if kernel is weighting:
            capacity = max(FEWEST_CUTS, min(MOST_CUTS, CUT_BITS // len(self._graph.start)))
            return weighting.new_state(self._graph, capacity, seed)
        if kernel is regrowing:
            return regrowing.new_state(self._forms.hubs, self._bounds.best, seed)
        if kernel is rerouting:
            return rerouting.new_state(self._graph, self._bounds.best, seed)
        return swapping.new_state(self._graph, seed)


def _suitable(forms: Forms, size: int) -> list[Any]:
    """Cuts describe a problem with many terminals well, and paths one with few.

    A step of rerouting takes time in proportion to the solution's size times the graph's.
    """
    terminals, nodes = forms.graph.num_terminals, forms.graph.num_nodes
    if forms.problem.reach is not None:  # the others only connect
        return [weighting]
    if forms.problem.is_steiner_like and terminals < nodes:
        regions = [Neighbourhoods] * 2 if size >= SET_WITH_REGIONS else []
        return [regrowing, *regions, weighting]
    if forms.graph.has_costs:  # rerouting and swapping only count
        return [weighting] if terminals > NEARLY_ALL * nodes else [regrowing, weighting]
    if terminals > NEARLY_ALL * nodes or size * (nodes + size) > LONGEST_REROUTING:
        return [weighting]
    if terminals <= FEW_TERMINALS:
        return [rerouting]
    if size > LARGE_SET:
        return [weighting, weighting, rerouting]
    return [weighting, swapping] if terminals > MANY_TERMINALS else [swapping, swapping, weighting]
