"""The network in numbers, as the algorithms see it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from .supernodes import Supernodes, pruned_tree

Edge: TypeAlias = tuple[int, int]
Link: TypeAlias = tuple[int, int, int]


@dataclass(frozen=True)
class Cover:
    """The paper's bipartite graph H, for a network that meets assumption A.

    A *hub* is the node set of one connected wavelength.
    """

    num_nodes: int
    terminals: Sequence[int]
    hubs: Sequence[Sequence[int]]

    @cached_property
    def hubs_at(self) -> list[list[int]]:
        """The hubs that cover each node."""
        hubs_at: list[list[int]] = [[] for _ in range(self.num_nodes)]
        for h, hub in enumerate(self.hubs):
            for v in hub:
                hubs_at[v].append(h)
        return hubs_at

    @property
    def delta(self) -> int:
        """Δ, the most nodes in one hub."""
        return max(map(len, self.hubs), default=1)

    def compressed(self, groups: Supernodes) -> tuple[Cover, list[int]]:
        """Return the cover on supernodes, and the former number of each hub that joins any."""
        group = groups.of
        hubs, kept = [], []
        for h, hub in enumerate(self.hubs):
            nodes = {group[v] for v in hub}
            if len(nodes) > 1:
                hubs.append(list(nodes))
                kept.append(h)
        return Cover(self.num_nodes, sorted(groups.terminals), hubs), kept

    def reach(self) -> tuple[list[int], set[int]]:
        """Return the hubs, in breadth-first order, and the nodes that one terminal reaches."""
        queue = list(self.terminals[:1])
        nodes = set(queue)
        hubs: dict[int, None] = {}
        for node in queue:
            for h in self.hubs_at[node]:
                if h not in hubs:
                    hubs[h] = None
                    queue += [v for v in self.hubs[h] if v not in nodes]
                    nodes.update(self.hubs[h])
        return list(hubs), nodes


@dataclass(frozen=True)
class Network(Cover):
    """Any network: each connected component of each wavelength is a hub.

    Attributes
    ----------
    wavelength_of, hubs_of
        The wavelength of each hub, and the hubs of each wavelength.
    edges
        The links of each hub. Where they are not known, a path through its nodes stands in.
    """

    wavelength_of: Sequence[int]
    hubs_of: Sequence[range]
    edges: Sequence[Sequence[Edge]] | None = None

    @classmethod
    def from_components(
        cls,
        num_nodes: int,
        terminals: Iterable[int],
        components: Sequence[Sequence[Sequence[int]]],
        edges: Sequence[Sequence[Edge]] | None = None,
    ) -> Network:
        """Take, for each wavelength, the node lists of its connected components."""
        hubs: list[Sequence[int]] = []
        wavelength_of: list[int] = []
        hubs_of = []
        for w, own in enumerate(components):
            hubs_of.append(range(len(hubs), len(hubs) + len(own)))
            hubs += own
            wavelength_of += [w] * len(own)
        return cls(num_nodes, sorted(set(terminals)), hubs, wavelength_of, hubs_of, edges)

    def links(self, hubs: Iterable[int]) -> list[Link]:
        """Return the links of the hubs, as (node, node, wavelength)."""
        return [
            (u, v, self.wavelength_of[h])
            for h in hubs
            for u, v in (pairwise(self.hubs[h]) if self.edges is None else self.edges[h])
        ]

    def whole(self, wavelengths: Iterable[int]) -> list[int]:
        """Return all hubs of the wavelengths."""
        return [h for w in wavelengths for h in self.hubs_of[w]]

    def tree(self, hubs: Iterable[int]) -> list[Link]:
        """Return the multicast tree that undoes the compressions of these hubs, in this order.

        No search for a thriftier tree takes place: a wavelength drops out only if all it joins
        is a branch without a terminal.
        """
        return pruned_tree(self.num_nodes, self.links(hubs), self.terminals)


def wavelengths_in(links: Iterable[Link]) -> list[int]:
    """Return the wavelengths that the links use, sorted."""
    return sorted({w for _, _, w in links})
