"""Hubs that no tree needs, because a wavelength that costs nothing has all their links."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from ...core.problem import Edge, Problem


def without_covered_hubs(network: Problem, free: Container[int]) -> Problem:
    """A stretch in such a hub can move to the free wavelength, which adds no conversion.

    That the hub's nodes are in a larger hub would not do: other links may be in the tree's way.
    """
    hubs: dict[tuple[int, int], list[Edge]] = {}
    for w, components in enumerate(network.components):
        number = {v: h for h, nodes in enumerate(components) for v in nodes}
        for edge in network.edges[w]:
            hubs.setdefault((w, number[edge[0]]), []).append(edge)
    offered: dict[Edge, set[int]] = {edge: set() for edge in network.links}  # free, and kept
    edges: list[list[Edge]] = [[] for _ in network.edges]
    for (w, _), own in sorted(hubs.items(), key=lambda h: (-len(h[1]), h[0][0] not in free)):
        if not set.intersection(*(offered[edge] for edge in own)):
            edges[w] += own
            for edge in own if w in free else ():
                offered[edge].add(w)
    return replace(network, edges=edges)
