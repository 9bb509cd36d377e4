"""The network with a bitset of wavelengths on each link, and the budget for working on it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..errors import ShouldStop, poll
from ..supernodes import Supernodes


class Spent(Exception):
    """The budget is used up."""


class Budget:
    """Counts work in links visited, so that a seed gives the same run on any machine."""

    def __init__(self, should_stop: ShouldStop) -> None:
        self.used = 0
        self.limit = 0.0
        self._should_stop = should_stop

    def spend(self, work: int) -> None:
        """Raise `Spent` past the limit, and `Stopped` when the caller asks."""
        self.used += work
        if self.used > self.limit:
            raise Spent
        poll(self._should_stop)


class BitGraph(NamedTuple):
    """Terminals, and links as (node, node, bitset of wavelengths).

    A graph shares ``budget``, and ``groups`` as room to work in, with all that are made from it.
    """

    terminals: set[int]
    links: list[tuple[int, int, int]]
    budget: Budget
    groups: Supernodes

    @property
    def connected(self) -> bool:
        """Whether the terminals are one node."""
        return len(self.terminals) <= 1

    def opened(self, mask: int) -> BitGraph:
        """Contract the links that these wavelengths open. A connected result has no links."""
        self.budget.spend(len(self.links) + 10)
        groups, group = self.groups, self.groups.of
        groups.reset(self.terminals)
        closed = []
        for link in self.links:
            u, v, offered = link
            if not offered & mask:
                closed.append(link)
            elif group[u] != group[v]:
                groups.compress((u, v))
        links = united(closed, groups) if len(groups.terminals) > 1 else []
        return BitGraph(groups.terminals, links, self.budget, groups)

    def boundaries(self) -> list[int]:
        """Return the wavelengths around each terminal, the fewest first. Each is a cut."""
        around = dict.fromkeys(sorted(self.terminals), 0)
        for u, v, offered in self.links:
            if u in around:
                around[u] |= offered
            if v in around:
                around[v] |= offered
        return sorted(dict.fromkeys(around.values()), key=int.bit_count)


def united(links: Iterable[tuple[int, int, int]], groups: Supernodes) -> list[tuple[int, int, int]]:
    """Move links onto supernodes, drop loops and unite parallel links."""
    group = groups.of
    masks: dict[tuple[int, int], int] = {}
    for u, v, offered in links:
        u, v = group[u], group[v]
        if u != v:
            ends = (u, v) if u < v else (v, u)
            masks[ends] = masks.get(ends, 0) | offered
    return [(u, v, offered) for (u, v), offered in masks.items()]


def mask_of(wavelengths: Iterable[int]) -> int:
    """Return the bitset of distinct wavelengths."""
    return sum(1 << w for w in wavelengths)


def members_of(mask: int) -> list[int]:
    """Return the members of a bitset, rising."""
    members = []
    while mask:
        lowest = mask & -mask
        members.append(lowest.bit_length() - 1)
        mask ^= lowest
    return members
