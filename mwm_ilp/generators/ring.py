"""The paper's Figure 2: the ring on which the greedy of Li et al. can go the long way round."""

from __future__ import annotations

import math
import random

from ..instance import Instance, Link
from ..support.arguments import whole_number
from .limits import MAX_NODES


def build(*, nodes: int = 8, seed: int = 0) -> Instance:
    """Return a ring with its own wavelength on each link, and terminals a and b.

    The path a, o, b takes 2 wavelengths and the other way takes ``nodes`` − 2. Seed 0 numbers the
    wavelengths in order from a, the long way first. Any other seed shuffles the numbers, which
    changes how an algorithm's ties fall.
    """
    n = whole_number("nodes", nodes, 4, MAX_NODES)
    names = ["a", *(f"c{i}" for i in range(1, n - 2)), "b", "o"]
    wavelengths = list(range(1, n + 1))
    if seed:
        random.Random(seed).shuffle(wavelengths)
    links = [Link(names[i], names[(i + 1) % n], (w,)) for i, w in enumerate(wavelengths)]
    positions = {name: _on_circle((i + 1) / n) for i, name in enumerate(names)}
    title = f"ring-n{n}-s{seed}"
    return Instance.build(names, links, ["a", "b"], name=title, positions=positions)


def _on_circle(turns: float) -> tuple[float, float]:
    angle = math.tau * turns
    return round(-math.sin(angle), 6) + 0.0, round(math.cos(angle), 6) + 0.0  # no −0.0
