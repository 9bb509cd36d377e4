"""The problem as solvers see it: nodes and wavelengths are the numbers 0, 1, 2, …"""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from ..support.garbage_collection import collector_paused

if TYPE_CHECKING:
    from ..instance import Instance
    from .reach import Reach

Edge: TypeAlias = tuple[int, int]

STEINER_LIKE = 1.5  # hubs a wavelength


@dataclass(frozen=True)
class Problem:
    """Choose the cheapest wavelengths whose edges connect the terminals.

    ``edges[w]`` lists the node pairs (u, v), u < v, that wavelength w opens, and ``costs[w]`` is
    what it costs: a whole number of 1 or more. Without ``costs``, each costs 1.
    With ``reach``, only sets that meet it count as connecting.
    """

    num_nodes: int
    terminals: tuple[int, ...]
    edges: Sequence[Sequence[Edge]]
    costs: Sequence[int] | None = None
    reach: Reach | None = None

    @classmethod
    @collector_paused()
    def from_instance(cls, instance: Instance) -> Problem:
        """Number by position in ``instance.nodes`` and ``instance.wavelengths``."""
        number = {node: i for i, node in enumerate(instance.nodes)}
        edges: dict[object, list[Edge]] = {w: [] for w in instance.wavelengths}
        for link in instance.links:
            u, v = number[link.source], number[link.target]
            edge = (u, v) if u < v else (v, u)
            for w in link.wavelengths:
                edges[w].append(edge)
        return cls(len(number), tuple(number[t] for t in instance.terminals), list(edges.values()))

    @property
    def num_wavelengths(self) -> int:
        return len(self.edges)

    @cached_property
    def num_edges(self) -> int:
        """Each link counts once for each wavelength that it offers."""
        return sum(map(len, self.edges))

    def cost(self, wavelengths: Collection[int]) -> int:
        """Return the objective's value for different wavelengths."""
        costs = self.costs
        return len(wavelengths) if costs is None else sum(costs[w] for w in wavelengths)

    @cached_property
    def prices(self) -> Sequence[int]:
        """The cost of each wavelength, also where each costs 1."""
        return [1] * self.num_wavelengths if self.costs is None else self.costs

    @cached_property
    def has_equal_costs(self) -> bool:
        return self.costs is None or len(set(self.costs)) <= 1

    def cheapest_first(self, wavelengths: Iterable[int]) -> list[int]:
        """Sort by cost, and keep the order among equals."""
        return sorted(wavelengths, key=self.prices.__getitem__)

    @cached_property
    def links(self) -> dict[Edge, list[int]]:
        """The wavelengths that each node pair offers."""
        links: dict[Edge, list[int]] = {}
        for w, edges in enumerate(self.edges):
            for edge in edges:
                links.setdefault(edge, []).append(w)
        return links

    @cached_property
    def components(self) -> list[list[list[int]]]:
        """``components[w]`` lists the node sets, or hubs, that wavelength w connects alone."""
        return [[[*edges[0]]] if len(edges) == 1 else components_of(edges) for edges in self.edges]

    @cached_property
    def hubs_each(self) -> float:
        """The mean number of hubs of the wavelengths in use; 1 under assumption A."""
        return sum(map(len, self.components)) / max(1, sum(map(bool, self.components)))

    @property
    def is_steiner_like(self) -> bool:
        """Whether nearly every wavelength has one hub, so that Steiner tree methods apply."""
        return self.reach is None and self.hubs_each <= STEINER_LIKE

    def without(self, wavelengths: Container[int]) -> Problem:
        """Return the problem in which these wavelengths open nothing; all numbers stay."""
        rest = replace(
            self, edges=[[] if w in wavelengths else e for w, e in enumerate(self.edges)]
        )
        if known := vars(self).get("components"):
            vars(rest)["components"] = [[] if w in wavelengths else c for w, c in enumerate(known)]
        return rest

    def partition(self, wavelengths: Iterable[int]) -> Partition:
        """Return the groups of nodes that the wavelengths connect."""
        partition = Partition(self.num_nodes, self.terminals)
        for w in wavelengths:
            partition.join(self.edges[w])
        return partition

    def connects(self, wavelengths: Iterable[int]) -> bool:
        """Tell whether the wavelengths connect the terminals."""
        if self.reach is not None:
            return self.reach.is_met_by(wavelengths)
        partition = Partition(self.num_nodes, self.terminals)
        for w in wavelengths:
            if partition.connected:
                break
            partition.join(self.edges[w])
        return partition.connected

    def without_redundant(self, wavelengths: Iterable[int]) -> list[int]:
        """Return a minimal connecting subset of a connecting set; earlier ones are preferred."""
        if self.reach is not None:
            return self.reach.without_redundant(wavelengths)
        partition = Partition(self.num_nodes, self.terminals)

        def needed(candidates: Sequence[int]) -> list[int]:
            # Halving with undo takes O(m log k) unions, where one test each takes O(m k).
            if partition.connected:
                return []
            if len(candidates) <= 1:
                return list(candidates)
            half = len(candidates) // 2
            with partition.trying(self.edges[w] for w in candidates[:half]):
                late = needed(candidates[half:])
            with partition.trying(self.edges[w] for w in late):
                return needed(candidates[:half]) + late

        return needed(list(dict.fromkeys(wavelengths)))


class Partition:
    """Union-find with undo, which counts the groups that hold a terminal."""

    def __init__(self, num_nodes: int, terminals: Iterable[int]) -> None:
        self._parent = list(range(num_nodes))
        self._size = [1] * num_nodes
        self._terminals = [0] * num_nodes
        for t in terminals:
            self._terminals[t] = 1
        self._trail: list[int] = []
        self.terminal_groups = sum(self._terminals)

    @property
    def connected(self) -> bool:
        """Whether all terminals are in one group."""
        return self.terminal_groups <= 1

    def find(self, node: int) -> int:
        """Return the node that stands for this node's group."""
        parent = self._parent
        while parent[node] != node:
            node = parent[node]
        return node

    def join(self, edges: Iterable[Edge]) -> None:
        """Unite the ends of each edge."""
        parent, size, terminals = self._parent, self._size, self._terminals
        for u, v in edges:
            while parent[u] != u:
                u = parent[u]
            while parent[v] != v:
                v = parent[v]
            if u == v:
                continue
            if size[u] < size[v]:
                u, v = v, u
            if terminals[u] and terminals[v]:
                self.terminal_groups -= 1
            parent[v] = u
            size[u] += size[v]
            terminals[u] += terminals[v]
            self._trail.append(v)

    def join_unless_connecting(self, edges: Iterable[Edge]) -> bool:
        """Join the edges if the terminals then stay apart, and tell whether they do."""
        mark, groups = len(self._trail), self.terminal_groups
        self.join(edges)
        if self.terminal_groups > 1:
            return True
        self._undo(mark, groups)
        return False

    @contextmanager
    def trying(self, edge_lists: Iterable[Iterable[Edge]]) -> Iterator[None]:
        """Join edges for the length of a ``with`` block, stopping once terminals connect."""
        mark, groups = len(self._trail), self.terminal_groups
        for edges in edge_lists:
            if self.connected:
                break
            self.join(edges)
        yield
        self._undo(mark, groups)

    def _undo(self, mark: int, groups: int) -> None:
        while len(self._trail) > mark:
            v = self._trail.pop()
            u, self._parent[v] = self._parent[v], v
            self._size[u] -= self._size[v]
            self._terminals[u] -= self._terminals[v]
        self.terminal_groups = groups


def components_of(edges: Iterable[Edge]) -> list[list[int]]:
    """Return the connected components of the graph that the edges form."""
    group: dict[int, list[int]] = {}
    for u, v in edges:
        a, b = group.get(u), group.get(v)
        if a is None:
            if b is None:
                group[u] = group[v] = [u, v]
            else:
                b.append(u)
                group[u] = b
        elif b is None:
            a.append(v)
            group[v] = a
        elif a is not b:
            if len(a) < len(b):
                a, b = b, a
            a += b
            for node in b:
                group[node] = a
    return [members for node, members in group.items() if members[0] == node]
