"""Where nodes go: at their coordinates, or where distances on the page match hops in the graph.

Nothing here is random, so a network always looks the same.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ..core.problem import Edge

Points: TypeAlias = NDArray[np.float64]

MOST_FOR_ALL_PAIRS = 1000
"""Past this many nodes, the steps whose cost is quadratic are left out."""

_PIVOTS = 40
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def place(count: int, edges: Sequence[Edge], known: Mapping[int, tuple[float, float]]) -> Points:
    """Return a point for each of ``count`` nodes; those with coordinates keep their places."""
    if count < 2:
        return np.zeros((count, 2))
    graph = nx.empty_graph(count)
    graph.add_edges_from(edges)
    if has_coordinates(count, known):
        return _around_known(graph, known)
    points = _from_pivots(graph)
    if count <= MOST_FOR_ALL_PAIRS:
        _reduce_stress(points, np.arange(count), _hops(graph, range(count)))
    return _lying_flat(points)


def has_coordinates(count: int, known: Mapping[int, tuple[float, float]]) -> bool:
    """Tell whether enough nodes have coordinates to carry the others."""
    return len(set(known.values())) >= 2 and 4 * len(known) >= count


def spread(points: Points, room: Points, long_edges: Mapping[Edge, float]) -> Points:
    """Nudge apart what would overlap: each node needs its ``room``, and some edges a length."""
    count = len(points)
    if not 2 <= count <= MOST_FOR_ALL_PAIRS:
        return points
    needed = room[:, None] + room[None, :]
    for (u, v), length in long_edges.items():
        needed[u, v] = needed[v, u] = max(needed[u, v], length)
    points = points + 0.01 * _directions(count)
    near = np.triu(_distances(points, points) < 4 * needed.max(), 1)
    first, second = np.nonzero(near)
    for _ in range(80):
        apart = points[first] - points[second]
        distance = np.maximum(np.hypot(*apart.T), 1e-9)
        short = np.maximum(needed[first, second] - distance, 0)
        if short.max(initial=0) < 0.3:
            break
        push = apart * (0.3 * short / distance)[:, None]
        np.add.at(points, first, push)
        np.add.at(points, second, -push)
    return points


def route(start: Points, end: Points, obstacles: Points, clearance: float) -> Points:
    """Return points along a link, bowed as little as keeps it from running through other nodes."""
    along, length = end - start, max(math.dist(start, end), 1e-9)
    across = np.array([-along[1], along[0]]) / length
    shares = (obstacles - start) @ along / length**2
    between = (shares > 0.01) & (shares < 0.99)
    shares, sideways = shares[between], (obstacles[between] - start) @ across

    def intrusion(bow: float) -> float:
        gaps = np.abs(sideways - 4 * bow * shares * (1 - shares))
        return np.maximum(clearance - gaps, 0).sum() + abs(bow) / 8

    bow = min((clearance * k for k in (0, 1, -1, 1.7, -1.7, 2.5, -2.5)), key=intrusion)
    steps = np.linspace(0, 1, 21)[:, None]
    return start + steps * along + 4 * bow * steps * (1 - steps) * across


def _around_known(graph: nx.Graph, known: Mapping[int, tuple[float, float]]) -> Points:
    """Put the nodes that lack coordinates among their neighbours."""
    count, fixed = len(graph), np.array(list(known))
    points = np.full((count, 2), 0.5)
    points[fixed] = _projected(np.array(list(known.values()), dtype=float))
    free = np.setdiff1d(np.arange(count), fixed)
    if not len(free):
        return points
    spans = [math.dist(points[u], points[v]) for u in known for v in graph[u] if v in known]
    hop = float(np.median([s for s in spans if s > 0] or [1 / math.sqrt(count)]))
    points[free] = points[fixed].mean(axis=0)
    offsets = 0.3 * hop * _directions(count)
    for _ in range(10):
        for v in free:
            if graph[v]:
                points[v] = points[list(graph[v])].mean(axis=0)
    points[free] += offsets[free]
    if count <= MOST_FOR_ALL_PAIRS:
        points /= hop
        _reduce_stress(points, free, _hops(graph, free.tolist()), locality=4)
    return points


def _projected(points: Points) -> Points:
    """Scale into the unit square; longitude and latitude get their true local proportions."""
    longitude, latitude = np.abs(points).max(axis=0)
    if longitude <= 180 and latitude <= 90:
        middle = (points[:, 1].min() + points[:, 1].max()) / 2
        points = points * [max(math.cos(math.radians(middle)), 0.4), 1]
    points = points / np.abs(points).max()
    points -= points.min(axis=0)
    return points / (points.max() or 1)


def _hops(graph: nx.Graph, sources: Sequence[int]) -> Points:
    """Return the hops from each source to each node; other components are a little farther."""
    hops = np.full((len(sources), len(graph)), -1.0)
    for row, source in zip(hops, sources, strict=True):
        reached = nx.single_source_shortest_path_length(graph, source)
        row[list(reached)] = list(reached.values())
    hops[hops < 0] = max(2.0, 0.8 * hops.max())
    return hops


def _from_pivots(graph: nx.Graph) -> Points:
    """Scale classically from the distances to a few nodes (Brandes and Pich's pivot MDS)."""
    count = len(graph)
    pivots = np.unique(np.linspace(0, count - 1, _PIVOTS).astype(int))
    hops = _hops(graph, pivots.tolist())
    squares = hops.T**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    left, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    points = left[:, :2] * np.sqrt(sizes[:2])
    points *= hops.max() / max(np.ptp(points, axis=0).max(), 1e-9)
    return points + 0.15 * _directions(count)


def _reduce_stress(points: Points, free: NDArray[np.int_], hops: Points, locality: int = 2) -> None:
    """Move each free node to where the others want it, near ones counting most."""
    weights = np.divide(1, hops**locality, out=np.zeros_like(hops), where=hops > 0)
    weights /= weights.sum(axis=1, keepdims=True)
    for _ in range(200 if len(free) < 200 else 100):
        pull = weights * hops / np.maximum(_distances(points[free], points), 1e-9)
        wanted = (weights - pull) @ points + pull.sum(axis=1, keepdims=True) * points[free]
        points[free] += 0.8 * (wanted - points[free])


def _lying_flat(points: Points) -> Points:
    """Turn the long axis horizontal, with the first node at the upper left."""
    points = points - points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    return points * np.where(points[0] > 0, -1, 1) * [1, -1]


def _distances(these: Points, those: Points) -> Points:
    return np.hypot(these[:, :1] - those[:, 0], these[:, 1:] - those[:, 1])


def _directions(count: int) -> Points:
    """Return unit vectors, no two alike, to part nodes that share a place."""
    angles = _GOLDEN_ANGLE * np.arange(count)
    return np.column_stack([np.cos(angles), np.sin(angles)])
