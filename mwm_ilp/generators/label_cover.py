"""Theorem 1's reduction from symmetric label cover to the two-terminal problem.

Label cover gives each node of a bipartite graph a set of labels, so that every edge (u, v) has an
admissible pair (a, b) with a on u and b on v, and minimises the number of labels given. In the
reduction, wavelength ``u:a`` means "u gets label a".
"""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from ..instance import Instance, Link, Node
from ..support.arguments import whole_number
from .limits import MAX_OFFERS, require_size

Admissible: TypeAlias = Mapping[tuple[str, str], Sequence[tuple[str, str]]]


def build(
    *, side: int = 3, edges: int | None = None, labels: int = 3, pairs: int = 3, seed: int = 0
) -> Instance:
    """Reduce a random label cover; see `random_cover`. ``edges`` defaults to twice ``side``."""
    side = whole_number("side", side, 1, MAX_OFFERS)
    labels = whole_number("labels", labels, 1, MAX_OFFERS)
    edges = whole_number("edges", min(2, side) * side if edges is None else edges, 1, side**2)
    pairs = whole_number("pairs", pairs, 1, labels**2)
    require_size(2 * edges * pairs, 2 * edges * pairs)
    cover = random_cover(side, edges, labels, pairs, random.Random(seed))
    return reduction(cover, f"label-cover-{side}x{side}-e{edges}-l{labels}-p{pairs}-s{seed}")


def random_cover(side: int, edges: int, labels: int, pairs: int, rng: random.Random) -> Admissible:
    """Draw edges between two sides of ``side`` nodes, and ``pairs`` admissible pairs for each."""

    def draw(first: str, second: str, size: int, count: int) -> list[tuple[str, str]]:
        cells = sorted(rng.sample(range(size**2), count))
        return [(f"{first}{cell // size + 1}", f"{second}{cell % size + 1}") for cell in cells]

    return {edge: draw("a", "b", labels, pairs) for edge in draw("u", "v", side, edges)}


def reduction(admissible: Admissible, name: str = "") -> Instance:
    """Chain one gadget an edge, with one track of two links for each admissible pair.

    Gadget i runs from joint ``j{i-1}`` to joint ``j{i}``; the first and last joints are the
    terminals.
    """
    positions: dict[Node, tuple[float, float]] = {"j0": (0.0, 0.0)}
    links = []
    for i, ((u, v), pairs) in enumerate(admissible.items(), start=1):
        for k, (a, b) in enumerate(pairs, start=1):
            middle = f"t{i}.{k}"
            positions[middle] = (2.0 * i - 1, (len(pairs) + 1) / 2 - k)
            links += [
                Link(f"j{i - 1}", middle, (f"{u}:{a}",)),
                Link(middle, f"j{i}", (f"{v}:{b}",)),
            ]
        positions[f"j{i}"] = (2.0 * i, 0.0)
    terminals = ["j0", f"j{len(admissible)}"]
    return Instance.build(positions, links, terminals, name=name, positions=positions)
