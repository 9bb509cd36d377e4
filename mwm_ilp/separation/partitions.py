"""Partition inequalities, and a greedy search for those that a fractional point violates.

Split the nodes into groups, p of them with a terminal. To join those takes p − 1 merges, the
*demand*, and wavelength w makes at most r[w]: the merges that it makes alone. So the *supply*
Σ r[w] y[w] is at least p − 1.
"""

from __future__ import annotations

import heapq
import random
from collections.abc import Callable, Iterator, Sequence

from ..core.cuts import PartitionInequality
from ..core.problem import Edge, Partition, Problem, components_of

MAX_NODES = 600  # larger networks get no partition inequalities before a MIP solver
TOLERANCE = 1e-6
_LEAST_DEPTH = 0.01  # a shallower violation is not worth a row
_NOISE = 1.5  # varies the order of merges, so that repeated calls find different partitions


def inequality(problem: Problem, group: Sequence[int]) -> PartitionInequality:
    """Return the inequality of the partition that puts node v in ``group[v]``."""
    needed = len({group[t] for t in problem.terminals}) - 1
    merges = []
    for w, edges in enumerate(problem.edges):
        if crossing := [(group[u], group[v]) for u, v in edges if group[u] != group[v]]:
            merges.append((w, min(needed, sum(len(part) - 1 for part in components_of(crossing)))))
    return PartitionInequality(tuple(merges), needed)


def violated(
    problem: Problem,
    y: Sequence[float],
    runs: int,
    rng: random.Random,
    should_stop: Callable[[], bool],
) -> Iterator[PartitionInequality]:
    """Yield the inequalities that several runs of `violated_partition` find."""
    for _ in range(runs):
        if not should_stop() and (group := violated_partition(problem, y, rng)):
            yield inequality(problem, group)


def violated_partition(
    problem: Problem, y: Sequence[float], rng: random.Random
) -> list[int] | None:
    """Merge the most strongly tied groups in turn; return the nodes' at the most violated stage.

    Nodes first join a terminal's group. Merging two such groups then lowers the demand by 1 and
    the supply by what tied them. A tie below 1 is *weak*: that merge lessens the violation, so
    weak ties come last, and the stage before each is a candidate.
    """
    groups = _MergingGroups(problem, y)

    def entry(a: int, b: int) -> tuple[bool, float, int, int]:
        strength = groups.strength(a, b)
        weak = groups.terminal[a] and groups.terminal[b] and strength < 1 - TOLERANCE
        return weak, -(strength + 1e-3) * (1 + _NOISE * rng.random()), a, b

    heap = [entry(a, b) for a, b in problem.links]
    heapq.heapify(heap)
    deepest, best = _LEAST_DEPTH, None
    while heap and groups.demand > 1:
        weak, _, a, b = heapq.heappop(heap)
        if b not in groups.ties[a]:  # one of the two has been merged since
            continue
        if not weak and (fresh := entry(a, b))[0]:
            heapq.heappush(heap, fresh)
            continue
        if weak and (depth := (groups.demand - groups.supply) / groups.demand**0.5) > deepest:
            deepest, best = depth, len(groups.merges)
        kept, changed = groups.merge(a, b)
        for other in changed:
            heapq.heappush(heap, entry(kept, other))
    if best is None:
        return None
    partition = problem.partition(())
    partition.join(groups.merges[:best])
    held = {partition.find(t) for t in problem.terminals}
    roots = map(partition.find, range(problem.num_nodes))
    return [root if root in held else min(held) for root in roots]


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
        num_hubs = 0
        self.demand, self.supply = len(problem.terminals) - 1, 0.0
        self.merges: list[Edge] = []
        for w in (w for w, value in enumerate(y) if value > TOLERANCE):
            for a, b in problem.edges[w]:
                self.ties[a][b].add(w)
            for hub in problem.components[w]:
                for v in hub:
                    self._hub_at[v][w] = num_hubs
                num_hubs += 1
                self.supply += y[w] * (len(hub) - 1)
        self._hubs = Partition(num_hubs, ())  # those of one wavelength that meet in a group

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
            elif (own := self._hub_at[a][w]) == hub or self._hubs.find(own) == self._hubs.find(hub):
                self.supply -= self._y[w]
            else:
                self._hubs.join([(own, hub)])
        moved, self.ties[b] = self.ties[b], {}
        del moved[a], self.ties[a][b]
        for other, tie in moved.items():
            del self.ties[other][b]
            self.ties[a][other] = self.ties[other][a] = tie.union(self.ties[a].get(other, ()))
        return a, list(moved)
