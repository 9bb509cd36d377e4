"""Finding cuts that a fractional choice of wavelengths violates.

A cut is given as its node sets; the nodes outside them form its last part.
"""

from __future__ import annotations

import heapq
import random
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ..core.problem import Problem

NodeSets: TypeAlias = tuple[tuple[int, ...], ...]

TOLERANCE = 1e-6
_NOISE = 0.5  # varies the order of merges, so that repeated calls find different partitions


class Separator:
    """Seeded heuristics for violated cuts of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._forests = [
            [(hub[0], v) for hub in hubs for v in hub[1:]] for hubs in problem.components
        ]
        self._rng = random.Random(0)

    def minimal_cut(self, order: Iterable[int]) -> NodeSets:
        """Add wavelengths in order while the terminals stay apart; return one terminal's side.

        Just the wavelengths that were left out cross the cut, so none of its kind is stronger.
        """
        partition = self._problem.partition(())
        for w in order:
            with partition.trying([self._forests[w]]):
                connects = partition.connected
            if not connects:
                partition.join(self._forests[w])
        root = partition.find(self._problem.terminals[0])
        inside = [partition.find(v) == root for v in range(self._problem.num_nodes)]
        smaller = 2 * sum(inside) <= len(inside)
        return (tuple(v for v, side in enumerate(inside) if side == smaller),)

    def partition(self, y: Sequence[float]) -> NodeSets | None:
        """Merge the most strongly tied groups in turn, and return the most violated stage.

        Nodes first join a terminal's group. Merging two such groups then lowers the demand by 1
        and the supply by what tied them.
        """
        groups = _MergingGroups(self._problem, y)
        heap = [self._entry(groups, a, b) for a, b in self._problem.links]
        heapq.heapify(heap)
        worst, best = -0.01, None
        while heap and groups.demand > 1:
            weak, _, a, b = heapq.heappop(heap)
            if b not in groups.ties[a]:
                continue
            if not weak and (entry := self._entry(groups, a, b))[0]:
                heapq.heappush(heap, entry)
                continue
            if weak and (slack := (groups.supply - groups.demand) / groups.demand**0.5) < worst:
                worst, best = slack, len(groups.merges)
            kept, changed = groups.merge(a, b)
            for other in changed:
                heapq.heappush(heap, self._entry(groups, kept, other))
        return None if best is None else self._sets(groups.merges[:best])

    def _entry(self, groups: _MergingGroups, a: int, b: int) -> tuple[bool, float, int, int]:
        strength = groups.strength(a, b)
        weak = groups.terminal[a] and groups.terminal[b] and strength < 1 - TOLERANCE
        return weak, -(strength + 1e-3) * (1 + _NOISE * self._rng.random()), a, b

    def _sets(self, merges: list[tuple[int, int]]) -> NodeSets:
        partition = self._problem.partition(())
        partition.join(merges)
        parts: dict[int, list[int]] = {partition.find(t): [] for t in self._problem.terminals}
        for v in range(self._problem.num_nodes):
            parts.get(partition.find(v), []).append(v)
        return tuple(sorted(map(tuple, parts.values()), key=lambda part: (len(part), part))[:-1])


class _MergingGroups:
    """Groups of nodes under merging, with the demand and supply of the partition they form.

    ``ties[a][b]`` holds the wavelengths with y > 0 on links between two groups. A wavelength loses
    a join whenever two groups merge that it connects, directly or not.
    """

    def __init__(self, problem: Problem, y: Sequence[float]) -> None:
        self._y = y
        self.terminal = [False] * problem.num_nodes
        for t in problem.terminals:
            self.terminal[t] = True
        self.ties: list[dict[int, set[int]]] = [{} for _ in self.terminal]
        for a, b in problem.links:
            self.ties[a][b] = self.ties[b][a] = set()
        self._hub_at: list[dict[int, int]] = [{} for _ in self.terminal]
        self._hub_parent: list[int] = []
        self.demand, self.supply = len(problem.terminals) - 1, 0.0
        self.merges: list[tuple[int, int]] = []
        for w in (w for w, value in enumerate(y) if value > TOLERANCE):
            for a, b in problem.edges[w]:
                self.ties[a][b].add(w)
            for hub in problem.components[w]:
                for v in hub:
                    self._hub_at[v][w] = len(self._hub_parent)
                self._hub_parent.append(len(self._hub_parent))
                self.supply += y[w] * (len(hub) - 1)

    def strength(self, a: int, b: int) -> float:
        """Return the sum of y over the wavelengths between two neighbouring groups."""
        return sum(map(self._y.__getitem__, self.ties[a][b]))

    def merge(self, a: int, b: int) -> tuple[int, list[int]]:
        """Merge two neighbours; return the one that stays, and the groups whose tie changed."""
        if len(self.ties[a]) < len(self.ties[b]):
            a, b = b, a
        self.merges.append((a, b))
        self.demand -= self.terminal[a] and self.terminal[b]
        self.terminal[a] |= self.terminal[b]
        for w, hub in self._hub_at[b].items():
            if w not in self._hub_at[a]:
                self._hub_at[a][w] = hub
            elif (first := self._hub(self._hub_at[a][w])) == (second := self._hub(hub)):
                self.supply -= self._y[w]
            else:
                self._hub_parent[second] = first
        moved, self.ties[b] = self.ties[b], {}
        del moved[a], self.ties[a][b]
        for other, tie in moved.items():
            del self.ties[other][b]
            self.ties[a][other] = self.ties[other][a] = tie.union(self.ties[a].get(other, ()))
        return a, list(moved)

    def _hub(self, hub: int) -> int:
        while self._hub_parent[hub] != hub:
            hub = self._hub_parent[hub]
        return hub
