"""A planner's whole question in numbers: which trees are allowed, and how they are measured.

Most questions are about a set of wavelengths alone, and a `Problem` then holds all that a solver
needs. Conversions, and limits that pull against each other, depend on the tree itself.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from .conversions import fewest_conversions
from .problem import Edge, Problem, components_of
from .reach import SLACK, Reach

RootedTree: TypeAlias = dict[int, tuple[int, int]]
"""Each node but the root, with its parent and their link's wavelength. Parents come first."""

MOST_TICKS = 10**9  # a longer link counts as this long, which is far more than a known tree


@dataclass(frozen=True, kw_only=True)
class TreeProblem:
    """Find a tree from the first terminal that is least by ``objective``, within the limits.

    A *measure* is ``conversions``, ``links``, ``length``, or a key of ``prices``.

    Attributes
    ----------
    network
        The nodes, terminals and edges; it has no costs and no reach.
    lengths
        ``lengths[w][i]`` is that of ``network.edges[w][i]``. Empty if lengths play no part.
    prices
        For each measure that pays once for a wavelength, whole numbers of 0 or more.
    limits
        The most that is allowed of some measures.
    converters
        The nodes at which different wavelengths may meet; None for all.
    max_hops, max_length
        From the root to each terminal.
    tick
        The measure ``length`` counts whole multiples of this.
    """

    network: Problem
    lengths: Sequence[Sequence[float]] = ()
    prices: Mapping[str, Sequence[int]]
    objective: str
    limits: Mapping[str, int] = field(default_factory=dict)
    converters: frozenset[int] | None = None
    max_hops: int | None = None
    max_length: float | None = None
    tick: float = 1.0

    @classmethod
    def plain(cls, problem: Problem) -> TreeProblem:
        """Return the question that a problem asks, but for its reach."""
        name = "wavelengths" if problem.costs is None else "cost"
        network = replace(problem, costs=None, reach=None)
        return cls(network=network, prices={name: problem.prices}, objective=name)

    @property
    def root(self) -> int:
        return self.network.terminals[0]

    @property
    def measures(self) -> list[str]:
        """Those that matter: the limited ones, and then the objective."""
        return [*(name for name in self.limits if name != self.objective), self.objective]

    @property
    def minds_conversions(self) -> bool:
        return self.converters is not None or "conversions" in self.measures

    @property
    def is_about_sets(self) -> bool:
        """Whether it is a `Problem`: one price, and at most one reach."""
        two_reaches = self.max_hops is not None and self.max_length is not None
        return not (self.minds_conversions or self.limits or two_reaches)

    @property
    def has_reach(self) -> bool:
        return self.max_hops is not None or self.max_length is not None

    def is_near(self, hops: int, distance: float) -> bool:
        """Tell whether a path from the root keeps the limits on hops and length."""
        return (self.max_hops is None or hops <= self.max_hops) and (
            self.max_length is None or distance <= self.max_length * (1 + SLACK)
        )

    def may_convert(self, node: int) -> bool:
        return self.converters is None or node in self.converters

    def length(self, u: int, v: int, w: int) -> float:
        return self._lengths[(u, v) if u < v else (v, u), w] if self.lengths else 0.0

    def ticks(self, u: int, v: int, w: int) -> int:
        return round(min(self.length(u, v, w) / self.tick, MOST_TICKS))

    def value(self, tree: RootedTree, measure: str | None = None) -> int:
        """Measure a tree, by default by the objective."""
        measure = measure or self.objective
        if measure == "links":
            return len(tree)
        if measure == "length":
            return sum(self.ticks(u, v, w) for v, (u, w) in tree.items())
        if measure == "conversions":
            return sum(len(here) - 1 for here in meeting(tree).values())
        return sum(self.prices[measure][w] for w in wavelengths_of(tree))

    def allows(self, tree: RootedTree) -> bool:
        """Tell whether a tree reaches the terminals and keeps every limit."""
        if any(parent not in tree and parent != self.root for parent, _ in tree.values()):
            return False
        converting = (node for node, here in meeting(tree).items() if len(here) > 1)
        return (
            all(t in tree for t in self.network.terminals[1:])
            and all(self.value(tree, name) <= most for name, most in self.limits.items())
            and all(map(self.may_convert, converting))
            and self.out_of_reach(tree) is None
        )

    def out_of_reach(self, tree: RootedTree) -> int | None:
        """Return the first node of a tree that is too far from the root, if any."""
        hops, distance = {self.root: 0}, {self.root: 0.0}
        for v, (u, w) in tree.items():
            hops[v], distance[v] = hops[u] + 1, distance[u] + self.length(u, v, w)
            if not self.is_near(hops[v], distance[v]):
                return v
        return None

    def recoloured(self, tree: RootedTree, wavelengths: Collection[int]) -> RootedTree:
        """Choose anew among the wavelengths, for few conversions; no link gets longer."""

        def offered(u: int, v: int, present: int) -> list[int]:
            free = self.network.links[(u, v) if u < v else (v, u)]
            longest = self.length(u, v, present)
            return [w for w in free if w in wavelengths and self.length(u, v, w) <= longest]

        chosen = fewest_conversions({v: (u, offered(u, v, w)) for v, (u, w) in tree.items()})
        return {v: (u, chosen[v]) for v, (u, _) in tree.items()}

    def reach(self, by_length: bool) -> Reach:
        """Return the limit on hops, or that on length, as a requirement. It may be infinite."""
        network, limit = self.network, self.max_length if by_length else self.max_hops
        spans = [
            [(u, v, self.length(u, v, w) if by_length else 1.0) for u, v in edges]
            for w, edges in enumerate(network.edges)
        ]
        return Reach(
            network.num_nodes, network.terminals, spans, math.inf if limit is None else limit
        )

    def by_hubs(self) -> tuple[TreeProblem, list[int]]:
        """Give each hub a wavelength of its own, and count those; also return each hub's origin.

        A tree has at least as many stretches of one wavelength as it has hubs, and one conversion
        fewer than stretches.
        """
        origin, edges = [], list[list[Edge]]()
        for w, own in enumerate(self.network.edges):
            hubs = components_of(own)
            number = {v: len(edges) + h for h, hub in enumerate(hubs) for v in hub}
            origin += [w] * len(hubs)
            edges += ([] for _ in hubs)
            for edge in own:
                edges[number[edge[0]]].append(edge)
        lengths = [[self.length(*e, w) for e in own] for w, own in zip(origin, edges, strict=True)]
        hubs_alone = replace(
            self,
            network=replace(self.network, edges=edges),
            lengths=lengths,
            prices={"hubs": [1] * len(edges)},
            objective="hubs",
            limits={},
            converters=None,
        )
        return hubs_alone, origin

    def within(self, wavelengths: Iterable[int]) -> TreeProblem:
        """Return the problem in which the other wavelengths open nothing; numbers stay."""
        kept = set(wavelengths)
        edges = [own if w in kept else [] for w, own in enumerate(self.network.edges)]
        lengths = [own if w in kept else [] for w, own in enumerate(self.lengths)]
        return replace(self, network=replace(self.network, edges=edges), lengths=lengths)

    @cached_property
    def _lengths(self) -> dict[tuple[Edge, int], float]:
        return {
            (edge, w): length
            for w, lengths in enumerate(self.lengths)
            for edge, length in zip(self.network.edges[w], lengths, strict=True)
        }


def wavelengths_of(tree: RootedTree) -> set[int]:
    return {w for _, w in tree.values()}


def meeting(tree: RootedTree) -> dict[int, set[int]]:
    """Return the wavelengths that meet at each node."""
    met: dict[int, set[int]] = {}
    for v, (u, w) in tree.items():
        met.setdefault(u, set()).add(w)
        met.setdefault(v, set()).add(w)
    return met
