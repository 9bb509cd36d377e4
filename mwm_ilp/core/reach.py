"""A requirement that is stricter than to connect: every terminal within a distance of the source.

A set of wavelengths meets it if its tree of shortest paths does. More wavelengths never do harm, so
cuts describe the solutions just as they describe the sets that connect.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import TypeAlias

Span: TypeAlias = tuple[int, int, float]  # the ends of a link, and its length

SLACK = 1e-9  # a path may pass a limit by this share, which covers the rounding of its sum


@dataclass(frozen=True)
class Reach:
    """The first terminal is the source, and wavelength w opens ``spans[w]``."""

    num_nodes: int
    terminals: tuple[int, ...]
    spans: Sequence[Sequence[Span]]
    limit: float

    @property
    def farthest(self) -> float:
        """The greatest distance that counts as within the limit."""
        return self.limit * (1 + SLACK)

    def is_met_by(self, wavelengths: Iterable[int]) -> bool:
        return self.paths(wavelengths).are_short()

    def paths(self, wavelengths: Iterable[int]) -> ShortestPaths:
        """Return the shortest paths over the wavelengths; of equal ones, the earliest count."""
        paths = ShortestPaths(self)
        paths.open(wavelengths)
        return paths

    def without_redundant(self, wavelengths: Iterable[int]) -> list[int]:
        """Return a minimal subset of a solution that is one too; earlier ones are preferred."""
        paths, taken = ShortestPaths(self), []
        for w in dict.fromkeys(wavelengths):
            if paths.are_short():
                break
            paths.open([w])
            taken.append(w)
        used = {w for _, w in paths.tree().values()}
        kept = [w for w in taken if w in used]
        for w in kept[::-1]:
            if self.is_met_by(others := [other for other in kept if other != w]):
                kept = others
        return kept

    def refused(self, order: Iterable[int]) -> Iterator[int]:
        """Take each wavelength unless that makes a solution. The others are a minimal cut."""
        paths = ShortestPaths(self)
        for w in order:
            before = paths.distance.copy()
            paths.open([w])
            if paths.are_short():
                paths.distance = before
                for u, v, _ in self.spans[w]:
                    paths.around[u].pop()
                    paths.around[v].pop()
                yield w


class ShortestPaths:
    """The distances from the source, as wavelengths are opened."""

    def __init__(self, reach: Reach) -> None:
        self._reach = reach
        self._way_up: dict[int, tuple[int, int]] = {}
        self.around: list[list[tuple[int, float, int]]] = [[] for _ in range(reach.num_nodes)]
        self.distance = [math.inf] * reach.num_nodes
        self.distance[reach.terminals[0]] = 0.0

    def are_short(self) -> bool:
        """Tell whether every terminal is within the limit."""
        greatest = max(map(self.distance.__getitem__, self._reach.terminals))
        return greatest < math.inf and greatest <= self._reach.farthest

    def open(self, wavelengths: Iterable[int]) -> None:
        around, distance = self.around, self.distance
        queue: list[tuple[float, int]] = []
        for w in wavelengths:
            for u, v, length in self._reach.spans[w]:
                around[u].append((v, length, w))
                around[v].append((u, length, w))
                near, far = (u, v) if distance[u] < distance[v] else (v, u)
                if distance[near] + length < distance[far]:
                    heappush(queue, (distance[near], near))
        while queue:
            here, u = heappop(queue)
            if here == distance[u]:
                for v, length, w in around[u]:
                    if here + length < distance[v]:
                        distance[v], self._way_up[v] = here + length, (u, w)
                        heappush(queue, (here + length, v))

    def tree(self) -> dict[int, tuple[int, int]]:
        """Map each node on the way to a terminal to its parent and their link's wavelength."""
        return rooted(self._way_up, self._reach.terminals)


def rooted(
    way_up: dict[int, tuple[int, int]], terminals: Sequence[int]
) -> dict[int, tuple[int, int]]:
    """Keep the ways up from the terminals, with parents before their children."""
    tree: dict[int, tuple[int, int]] = {}
    for node in terminals:
        path: dict[int, tuple[int, int]] = {}
        while node in way_up and node not in tree and node not in path:
            path[node] = way_up[node]
            node = way_up[node][0]
        tree.update(reversed(path.items()))
    return tree
