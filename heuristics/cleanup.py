"""Dropping the wavelengths that the others can do without."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .errors import ShouldStop, never
from .network import Network


def without_redundant(
    network: Network, wavelengths: Iterable[int], should_stop: ShouldStop = never
) -> list[int]:
    """Return a minimal connecting subset of a connecting set; earlier ones are preferred.

    Deciding one half while the other is open takes O(m log k) unions for k wavelengths. After
    a stop, whatever is undecided stays.
    """
    forest = _Forest(network)

    def needed(candidates: Sequence[int], opened: Sequence[int]) -> list[int]:
        mark = forest.open(opened)
        if forest.apart <= 1:
            kept = []
        elif len(candidates) <= 1 or should_stop():
            kept = list(candidates)
        else:
            early, late = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
            kept = needed(late, early)
            kept = needed(early, kept) + kept
        forest.undo(mark)
        return kept

    return needed(list(dict.fromkeys(wavelengths)), [])


class _Forest:
    """Union-find with undo; ``apart`` counts the trees that hold a terminal.

    `Supernodes` cannot undo. To compress afresh at each step slows the greedy by up to 60%.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self._parent = list(range(network.num_nodes))
        # A terminal outweighs all other nodes, so a tree that holds one has one at its root.
        self._heavy = network.num_nodes + 1
        self._weight = [1] * network.num_nodes
        for t in network.terminals:
            self._weight[t] = self._heavy
        self._trail: list[int] = []
        self.apart = len(network.terminals)

    def open(self, wavelengths: Sequence[int]) -> tuple[int, int]:
        """Unite the nodes of every hub of the wavelengths, and return a mark for `undo`."""
        mark = len(self._trail), self.apart
        parent, weight = self._parent, self._weight
        for h in self._network.whole(wavelengths):
            root = -1
            for v in self._network.hubs[h]:
                while parent[v] != v:
                    v = parent[v]
                if root < 0:
                    root = v
                elif v != root:
                    if weight[root] < weight[v]:
                        root, v = v, root
                    self.apart -= weight[v] >= self._heavy
                    parent[v] = root
                    weight[root] += weight[v]
                    self._trail.append(v)
        return mark

    def undo(self, mark: tuple[int, int]) -> None:
        length, self.apart = mark
        for v in reversed(self._trail[length:]):
            self._weight[self._parent[v]] -= self._weight[v]
            self._parent[v] = v
        del self._trail[length:]
