"""Finding free places for names, so that they cover neither the tree nor each other."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .layout import Points

_CELL = 1.5
_EDGE = 10
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))

SOLID = 1.0
"""The cost of covering a name, a node or a badge. Lines have costs of their own."""


class Place(NamedTuple):
    """A box beside a node: to its left (``direction`` −1), its right (1) or neither (0)."""

    centre: Points
    direction: int
    cost: float


class Clutter:
    """A grid over the page that holds what it would cost to cover each spot."""

    def __init__(self, width: float, height: float) -> None:
        self._cost = np.zeros((int(width / _CELL) + 1, int(height / _CELL) + 1))
        self._size = np.array([width, height])

    def add_box(self, centre: Points, width: float, height: float) -> None:
        """Record a name, a node or a badge."""
        self._box(centre, width, height)[:] = SOLID

    def add_line(self, line: Points, cost: float) -> None:
        """Record a link, given as points along it."""
        count = int(math.dist(line[0], line[-1]) / _CELL / (len(line) - 1)) + 2
        steps = np.linspace(line[:-1], line[1:], count).reshape(-1, 2)
        x, y = (steps.clip(0, self._size) / _CELL).astype(int).T
        self._cost[x, y] = np.maximum(self._cost[x, y], cost)

    def cost(self, centre: Points, width: float, height: float) -> float:
        """Return the cost of a box, which is infinite off the page."""
        half = np.array([width / 2 + _EDGE, height / 2])
        if (centre < half).any() or (centre + half > self._size).any():
            return math.inf
        return float(self._box(centre, width, height).sum())

    def beside(self, node: Points, radius: float, width: float, height: float) -> Place:
        """Return the cheapest place next to a node, preferring one with room around it."""
        half = np.array([width, height]) / 2
        options = []
        for gap, penalty in ((radius + 2.5, 0.0), (radius + 7, 1.5)):
            for rank, side in enumerate(_SIDES):
                reach = 0.65 * gap if all(side) else gap
                centre = node + (half + reach) * side
                halo = self._box(centre, width + 6, height + 10).sum() / 40
                cost = self.cost(centre, width, height)
                options.append((cost + halo + penalty + rank / 50, cost, centre, side[0]))
        _, cost, centre, direction = min(options, key=lambda option: option[0])
        return Place(centre, direction, cost)

    def _box(self, centre: Points, width: float, height: float) -> Points:
        half = np.array([width, height]) / 2
        left, low = np.maximum((centre - half) / _CELL + 0.5, 0).astype(int)
        right, high = np.maximum((centre + half) / _CELL + 0.5, 0).astype(int)
        return self._cost[left:right, low:high]
