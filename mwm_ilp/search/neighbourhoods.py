"""Local search by the exact search of the hub graph: keep most of the best set, and free a region.

A large tree can have several faults that lie far apart. The whole search has to mend them all at
once, while this mends one at a time.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from .kernels import hub_search
from .kernels.hub_graph import HubGraph
from .kernels.jit import FOUND, PAUSED
from .trees import HubSearch, Subproblem

FIRST_SIZE, LEAST_SIZE = 16.0, 4.0  # wavelengths that are freed
GROWTH = 1.1  # the size rises by this factor after a region is settled, and falls by its square
REGION_WORK = 10_000_000  # after which a region is given up
SETTING_UP = 300  # the work for each vertex, to choose a region


class Neighbourhoods:
    """Belongs to one thread."""

    def __init__(self, graph: HubGraph, seed: int) -> None:
        self._graph, self._rng = graph, random.Random(seed)
        self._tree = HubSearch(graph, 0, seed)
        self._around = [part.tolist() for part in np.split(graph.other, graph.first[1:-1])]
        self._wavelength = graph.wavelength.tolist()
        self._size = FIRST_SIZE
        self._work_left = 0

    def improve(self, best: Sequence[int], most: int, budget: int) -> list[int] | None:
        """Look for a set that costs at most ``most``, for about ``budget`` units of work."""
        tree = self._tree
        while budget > 0:
            if self._work_left <= 0 or tree.state["k"] != most:
                self._begin(best, most)
                budget -= SETTING_UP * len(self._around)
            before = int(tree.state["work"])
            outcome = tree.advance(max(1, min(budget, self._work_left)))
            work = int(tree.state["work"]) - before
            budget, self._work_left = budget - work, self._work_left - work
            if outcome != PAUSED:
                self._size, self._work_left = min(self._size * GROWTH, len(best)), 0
            elif self._work_left <= 0:
                self._size = max(self._size / GROWTH**2, LEAST_SIZE)
            if outcome == FOUND:
                return tree.solution()
        return None

    def _begin(self, best: Sequence[int], most: int) -> None:
        """Free the wavelengths that are nearest to a random one, and count the others as paid."""
        kept, start = set(best), self._rng.choice(best)
        queue = [self._wavelength.index(start)]
        seen = set(queue)
        for x in queue:
            kept.discard(self._wavelength[x])
            if len(best) - len(kept) >= self._size:
                break
            queue += (y for y in self._around[x] if y not in seen)
            seen.update(self._around[x])
        status = HubSearch.whole(self._graph)
        status[np.isin(self._graph.wavelength, list(kept))] = hub_search.PAID
        self._tree.load(Subproblem(most, status))
        self._work_left = REGION_WORK
