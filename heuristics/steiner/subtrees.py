"""Minimum Steiner trees of subsets of the terminals, by the Dreyfus-Wagner recursion."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from ..errors import LimitError, ShouldStop, poll
from ..network import Cover

Subset: TypeAlias = tuple[int, ...]

MAX_CELLS = 100_000_000  # of four bytes each


class Segment(NamedTuple):
    """A path of a tree between two of its joints.

    A joint is a terminal, named by its subset of one, or the point where the tree of a larger
    subset forks, named by that subset.
    """

    upper: Subset
    lower: Subset
    path: list[int]


class Subtrees:
    """The table of the recursion, filled on demand, for a connected implicit G_AB.

    ``rows`` says how many subsets will be asked for, so that too large a table is refused first.
    """

    def __init__(self, auxiliary: Cover, rows: int, should_stop: ShouldStop) -> None:
        if rows * len(auxiliary.hubs) > MAX_CELLS:
            raise LimitError(
                f"this Steiner step needs {rows:,} distances for each of {len(auxiliary.hubs):,} "
                f"nodes of G_AB, and the limit is {MAX_CELLS:,} in all; the Steiner step bfs fits"
            )
        self._graph = auxiliary
        self._should_stop = should_stop
        self._table: dict[Subset, np.ndarray] = {}
        sizes = [len(hub) for hub in auxiliary.hubs]
        self._nodes = np.array([v for hub in auxiliary.hubs for v in hub])
        self._owners = np.repeat(np.arange(len(sizes)), sizes)
        self._starts = np.cumsum([0, *sizes[:-1]])
        self._far = len(sizes)

    def reaching(self, subset: Subset) -> np.ndarray:
        """Return, for each vertex, the fewest edges that connect it and the subset."""
        if subset not in self._table:
            self._table[subset] = self._spread(self.forking(subset))
        return self._table[subset]

    def forking(self, subset: Subset) -> np.ndarray:
        """Like `reaching`, for trees that fork at the vertex, or end there in the one terminal."""
        poll(self._should_stop)
        if len(subset) == 1:
            costs = np.full(self._far, self._far, dtype=np.int32)
            costs[subset[0]] = 0
            return costs
        return reduce(np.minimum, (self.reaching(a) + self.reaching(b) for a, b in _splits(subset)))

    def tree(self, subset: Subset) -> list[Segment]:
        """Return a minimum Steiner tree of at least two terminals."""
        rest, last = subset[:-1], subset[-1:]
        fork = int(np.argmin(self.forking(rest) + self.reaching(last)))
        return [*self._branch(rest, last, fork), *self._fork(rest, fork)]

    def _fork(self, subset: Subset, vertex: int) -> Iterator[Segment]:
        if len(subset) > 1:
            for part in min(_splits(subset), key=lambda parts: self._cost(parts, vertex)):
                yield from self._branch(subset, part, vertex)

    def _branch(self, upper: Subset, subset: Subset, vertex: int) -> Iterator[Segment]:
        """Walk downhill from a vertex to where the subset's tree forks, and go on from there."""
        hubs, hubs_at = self._graph.hubs, self._graph.hubs_at
        costs, goal = self.reaching(subset), self.forking(subset)
        path = [vertex]
        while costs[vertex] < goal[vertex]:
            less = costs[vertex] - 1
            vertex = next(h for v in hubs[vertex] for h in hubs_at[v] if costs[h] == less)
            path.append(vertex)
        yield Segment(upper, subset, path)
        yield from self._fork(subset, vertex)

    def _cost(self, parts: tuple[Subset, Subset], vertex: int) -> int:
        return sum(int(self.reaching(part)[vertex]) for part in parts)

    def _spread(self, costs: np.ndarray) -> np.ndarray:
        """Lower each cost to one more than a neighbour's, until nothing changes."""
        while True:
            poll(self._should_stop)
            at_node = np.full(self._graph.num_nodes, self._far, dtype=np.int32)
            np.minimum.at(at_node, self._nodes, costs[self._owners])
            offered = np.minimum.reduceat(at_node[self._nodes], self._starts) + 1
            if not (offered < costs).any():
                return costs
            costs = np.minimum(costs, offered)


def _splits(subset: Subset) -> Iterator[tuple[Subset, Subset]]:
    """Yield each way to part a subset in two, once."""
    first, rest = subset[:1], subset[1:]
    for size in range(len(rest)):
        # Complements of combinations come in the opposite order.
        others = reversed(list(combinations(rest, len(rest) - size)))
        for own, other in zip(combinations(rest, size), others, strict=True):
            yield first + own, other
