"""The reductions of lone links that differ in cost, from each node's nearest terminal.

The tests are those of Polzin and Vahdati Daneshmand (Discrete Applied Mathematics 112, 2001). Only
the link that leaves a tree must be lone. The path that replaces it may use any wavelengths, which
together cost at most its length.
"""

from __future__ import annotations

import heapq
import math
from typing import NamedTuple

from ..core.problem import Partition, Problem

NONE = -1


class Crossing(NamedTuple):
    """An edge between the regions of two terminals, and the length of the path that it gives."""

    length: float
    wavelength: int
    one: int
    other: int


class Regions:
    """The nodes sorted by their nearest terminal: a Voronoi diagram."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._distance = distance = [math.inf] * problem.num_nodes
        self._nearest = nearest = [NONE] * problem.num_nodes
        self._reached_by = [NONE] * problem.num_nodes
        self._grow()
        self._crossings = sorted(
            Crossing(distance[u] + price + distance[v], w, nearest[u], nearest[v])
            for w, (edges, price) in enumerate(zip(problem.edges, problem.prices, strict=True))
            for u, v in edges
            if nearest[u] != nearest[v]
        )

    def _grow(self) -> None:
        """Run Dijkstra's algorithm from all terminals at once; a step crosses one hub."""
        problem, distance, nearest = self._problem, self._distance, self._nearest
        hubs_at: list[list[tuple[int, list[int]]]] = [[] for _ in range(problem.num_nodes)]
        for w, hubs in enumerate(problem.components):
            for hub in hubs:
                unvisited = w, list(hub)
                for v in hub:
                    hubs_at[v].append(unvisited)
        for t in problem.terminals:
            distance[t], nearest[t] = 0, t
        queue = sorted((0, t) for t in problem.terminals)
        while queue:
            length, node = heapq.heappop(queue)
            if length > distance[node]:
                continue
            for w, hub in hubs_at[node]:
                further = length + problem.prices[w]
                for v in hub:
                    if further < distance[v]:
                        distance[v], nearest[v], self._reached_by[v] = further, nearest[node], w
                        heapq.heappush(queue, (further, v))
                hub.clear()

    def long_links(self) -> list[int]:
        """Return lone links that some optimum does without, all together: the bottleneck test.

        A walk leads from one end over terminals to the other, and none of its legs is longer than
        the link. A tree without the link is in two pieces, and one leg joins them. The legs lie in
        the shortest paths and in a spanning tree of the terminals, and those links all stay.
        """
        problem, distance, nearest = self._problem, self._distance, self._nearest
        joined = Partition(problem.num_nodes, ())
        staying, waiting, long = set(self._reached_by), self._crossings[::-1], []
        lone = (w for w, edges in enumerate(problem.edges) if len(edges) == 1)
        for w in problem.cheapest_first(lone):
            (u, v), price = problem.edges[w][0], problem.prices[w]
            while waiting and waiting[-1].length <= price:
                _, leg, one, other = waiting.pop()
                if joined.find(one) != joined.find(other):
                    joined.join([(one, other)])
                    staying.add(leg)
            near = distance[u] <= price and distance[v] <= price
            if near and joined.find(nearest[u]) == joined.find(nearest[v]):
                long.append(w)
        return [w for w in long if w not in staying]

    def short_links(self) -> list[int]:
        """Return lone links that some optimum holds, all together.

        Take the shortest path from a terminal to another. A tree's path between them leaves the
        region, too. If every other way out is a lone link that costs as much as the whole shortest
        path, then that path can replace it.
        """
        problem = self._problem
        exits: dict[int, list[Crossing]] = {}
        for crossing in self._crossings:
            exits.setdefault(crossing.one, []).append(crossing)
            exits.setdefault(crossing.other, []).append(crossing)
        taken: list[int] = []
        changed: set[int] = set()  # regions whose border a link that is taken has crossed
        for terminal, (best, *others) in exits.items():
            if terminal in changed or len(problem.edges[best.wavelength]) > 1:
                continue
            rivals = (crossing.wavelength for crossing in others)
            if all(len(problem.edges[w]) == 1 and problem.prices[w] >= best.length for w in rivals):
                taken.append(best.wavelength)
                changed.update((best.one, best.other))
        return taken
