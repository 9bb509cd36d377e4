"""The shortest tree as one integer program, for when the optimal sets are too many to list.

minimise Σ weight[a] · x[a] over the arcs a, where x is a tree directed away from the root:
the root sends a unit of flow f[t] to each other terminal t, and f[t][a] ≤ x[a];
at most one arc enters a node; a link carries an arc only if one of its wavelengths is used;
and Σ y[w] is at most the optimum.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import pulp

from ...instance import Instance, Wavelength
from ...support.clock import Clock
from .oracle import require_time

MAX_FLOWS = 100_000  # a model with more flow variables takes too much memory
STEPS = 10**8  # solvers prove whole objectives best, so a known tree is this many units long


class Offer(NamedTuple):
    """A link at one weight, and the wavelengths that open it; with none it is open anyway."""

    u: int
    v: int
    weight: float
    wavelengths: Sequence[int]


def offers_of(
    instance: Instance, paid: set[Wavelength], useful: Mapping[Wavelength, int], by_length: bool
) -> list[Offer]:
    """List the links that wavelengths already paid for, or useful ones by number, can open."""
    number, offers = {node: i for i, node in enumerate(instance.nodes)}, []
    for link in instance.links:
        ends = number[link.source], number[link.target]
        for part in (by_length and link.parts) or (link,):
            weight = float(part.length or 0) if by_length else 1.0
            if not paid.isdisjoint(part.wavelengths):
                offers.append(Offer(*ends, weight, ()))
            elif opening := [useful[w] for w in part.wavelengths if w in useful]:
                offers.append(Offer(*ends, weight, opening))
    return offers


class TreeModel:
    """The program above. ``cuts`` tighten it, and ``known`` is the weight of some solution."""

    def __init__(
        self,
        offers: Sequence[Offer],
        terminals: Sequence[int],
        size: int,
        cuts: Iterable[Iterable[int]],
        known: float,
        clock: Clock,
    ) -> None:
        self.lp = pulp.LpProblem("shortest_tree", pulp.LpMinimize)
        self._root, *self._sinks = terminals
        self._arcs = [(o.u, o.v) for o in offers] + [(o.v, o.u) for o in offers]
        self._entering: dict[int, list[int]] = {u: [] for u, _ in self._arcs}
        self._leaving: dict[int, list[int]] = {u: [] for u, _ in self._arcs}
        for a, (u, v) in enumerate(self._arcs):
            self._leaving[u].append(a)
            self._entering[v].append(a)
        wavelengths = sorted({w for offer in offers for w in offer.wavelengths})
        self._y = {w: self.lp.add_variable(f"y_{w}", 0, 1, pulp.LpInteger) for w in wavelengths}
        self._x = self._arc_variables("x", pulp.LpInteger)

        self._exact = known <= STEPS and all(offer.weight.is_integer() for offer in offers)
        self._unit = 1.0 if self._exact else known / STEPS
        # No best tree has a link that is longer than a known tree, so a cap changes nothing.
        costs = [round(min(offer.weight, 2 * known) / self._unit) for offer in offers]
        self.lp += pulp.lpDot(costs * 2, self._x)
        self._wavelength_rows(offers, size, cuts)
        self._degree_rows()
        for sink in self._sinks:
            require_time(clock)
            self._flow_rows(sink)

    def chosen(self, values: Mapping[str, float]) -> list[int]:
        """Return the wavelengths that a solution uses."""
        return [w for w, y in self._y.items() if values[y.name] > 0.5]

    def agrees(self, objective: float, weight: float) -> bool:
        """Tell whether an objective stands for this weight, but for the rounding of each link."""
        return abs(objective - weight / self._unit) <= (0.5 if self._exact else len(self._entering))

    def _wavelength_rows(
        self, offers: Sequence[Offer], size: int, cuts: Iterable[Iterable[int]]
    ) -> None:
        x, y = self._x, self._y
        self.lp += pulp.lpSum(y.values()) == size
        for a, offer in enumerate(offers):
            opened = pulp.lpSum(y[w] for w in offer.wavelengths) if offer.wavelengths else 1
            self.lp += x[a] + x[a + len(offers)] <= opened
        for cut in dict.fromkeys(tuple(sorted(y.keys() & cut)) for cut in cuts):
            self.lp += pulp.lpSum(y[w] for w in cut) >= 1

    def _degree_rows(self) -> None:
        sinks = set(self._sinks)
        for node, arcs in self._entering.items():
            entering = pulp.lpSum(self._x[a] for a in arcs)
            if node == self._root or node in sinks:
                self.lp += entering == int(node in sinks)
            else:
                self.lp += entering <= 1
                self.lp += entering <= pulp.lpSum(self._x[a] for a in self._leaving[node])

    def _flow_rows(self, sink: int) -> None:
        flow = self._arc_variables(f"f_{sink}", pulp.LpContinuous)
        for f, x in zip(flow, self._x, strict=True):
            self.lp += f <= x
        for node, arcs in self._entering.items():
            gain = [(flow[a], 1) for a in arcs] + [(flow[a], -1) for a in self._leaving[node]]
            self.lp += pulp.LpAffineExpression(gain) == (node == sink) - (node == self._root)

    def _arc_variables(self, name: str, category: str) -> list[pulp.LpVariable]:
        return [self.lp.add_variable(f"{name}_{a}", 0, 1, category) for a in range(len(self._arcs))]
