"""The measures that the panels of a picture share: sizes of things, and places of nodes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np

from ..core.problem import Edge
from . import layout
from .canvas import badge_size, fitted, width_of
from .layout import Points
from .scene import Scene

MARGIN = 18.0
_NARROWEST = 400.0
_WIDEST_NAME = 150.0
_LONGEST_UNBROKEN = 18
_GOOD_LENGTHS = (42.0, 30.0)
_DENSE = 4
"""With more links a node than this, laying out the whole network would tangle the tree."""


@dataclass(frozen=True)
class Frame:
    """A map's size and the places of its nodes, in points; ``scale`` shrinks crowded maps."""

    width: float
    height: float
    points: Points
    scale: float

    @property
    def font(self) -> float:
        return 9.5 * self.scale

    @property
    def badge_font(self) -> float:
        return 7.5 * self.scale

    @property
    def stroke(self) -> float:
        return 3.8 * self.scale

    @property
    def terminal(self) -> float:
        return 10.5 * self.scale

    @property
    def clearance(self) -> float:
        """How far a link of the tree keeps from the tree's other nodes."""
        return 1.2 * self.terminal


def short_name(name: str) -> str:
    """Cut a name that would run across the map."""
    return fitted(name, _WIDEST_NAME, 9.5)


def name_lines(name: str) -> list[str]:
    """Break a long name in two at a space: after a comma if one is near the middle."""
    spaces = [i for i, character in enumerate(name[:200]) if character == " "]
    if len(name) <= _LONGEST_UNBROKEN or not spaces:
        return [short_name(name)]
    at = min(spaces, key=lambda i: abs(i - len(name) / 2) - 6 * (name[i - 1] == ","))
    return [short_name(name[:at]), short_name(name[at + 1 :])]


def frame_of(scenes: Sequence[Scene]) -> Frame:
    """Lay out scenes of one graph, so that each node has the same place in all of them."""
    count = len(scenes[0].names)
    scale = float(np.interp(count, [30, 150, 500, 3000], [1, 0.85, 0.8, 0.55]))
    points = layout.place(count, _guiding_links(scenes[-1]), scenes[0].coordinates)
    if count == 0:
        return Frame(_NARROWEST, 2 * MARGIN, points, scale)
    points = _sized(points, scenes)
    draft = Frame(0, 0, points, scale)
    points = layout.spread(points, _room(scenes, draft), _badged_lengths(scenes, draft))
    low, high = points.min(axis=0), points.max(axis=0)
    lines = map(name_lines, scenes[0].names)
    names = np.array([max(width_of(line, draft.font, True) for line in name) for name in lines])
    overhang = max(
        (low[0] - points[:, 0] + names / 2).max(), (points[:, 0] + names / 2 - high[0]).max()
    )
    width = max(_NARROWEST, high[0] - low[0] + 2 * (MARGIN + overhang + 6))
    height = high[1] - low[1] + 2 * (MARGIN + 16)
    return Frame(width, height, points + ([width, height] - low - high) / 2, scale)


def _guiding_links(scene: Scene) -> list[Edge]:
    """Return the links that shape the layout: all, or in a dense network a tree's worth."""
    links = scene.links + scene.closed
    if len(links) <= max(60, _DENSE * len(scene.names)) or not scene.tree:
        return links
    graph = nx.Graph(links)
    root = len(scene.names)
    graph.add_edges_from((root, v) for link in scene.tree for v in link)
    return [*scene.tree, *((u, v) for u, v in nx.bfs_edges(graph, root) if u != root)]


def _sized(points: Points, scenes: Sequence[Scene]) -> Points:
    """Scale to an area that grows with the number of nodes, and most with those of the tree."""
    in_tree = max(len(scene.tree) + len(scene.boxes) for scene in scenes)
    count = len(points)
    letters = sum(min(len(name), 40) for name in scenes[0].names[:25])
    area = min(
        30_000 + 5_000 * min(count, 25) + 200 * letters + 900 * count + 1_200 * in_tree, 1_700_000
    )
    width, height = np.maximum(np.ptp(points, axis=0), 1e-9)
    longest = 1.45 * math.sqrt(area)
    points = points * min(math.sqrt(area / width / height), longest / width, 0.8 * longest / height)
    lengths = [math.dist(points[u], points[v]) for scene in scenes for u, v in scene.tree]
    mapped = layout.has_coordinates(count, scenes[0].coordinates)
    if not lengths or (mapped and count >= 100):
        return points
    good = float(np.interp(count, [100, 300], _GOOD_LENGTHS))
    cramped = good / max(np.quantile(lengths, 0.25), 1)
    return points * np.clip(cramped, 1, 1.45 if mapped else 1.8)


def _room(scenes: Sequence[Scene], frame: Frame) -> Points:
    room = np.full(len(frame.points), 3.5 * frame.scale)
    for scene in scenes:
        room[[v for link in scene.tree for v in link]] = 6 * frame.scale
    room[list(scenes[0].terminals)] = frame.terminal
    if not layout.has_coordinates(len(room), scenes[0].coordinates):
        room *= 1.6
    for v in scenes[0].boxes:
        room[v] = badge_size(short_name(scenes[0].names[v]), frame.font)[0] / 2 + 4
    return room


def _badged_lengths(scenes: Sequence[Scene], frame: Frame) -> dict[Edge, float]:
    """Return how long each link of a tree must be to show its badge and some of its line."""
    return {
        link: badge_size(style.badge, frame.badge_font)[0] + 1.7 * frame.terminal
        for scene in scenes
        if not scene.groups
        for link, style in scene.tree.items()
        if style
    }
