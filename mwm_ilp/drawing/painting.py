"""Painting scenes side by side: a heading, the map and a legend each."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..core.problem import Edge
from .canvas import LEADING, NODES, SPARE_NODES, Canvas, badge_size, fitted, width_of, wrapped
from .frame import MARGIN, Frame, name_lines, short_name
from .labels import SOLID, Clutter
from .layout import Points, route
from .legend import Legend
from .scene import Scene
from .styles import FAINT, GREY, INK, MUTED, Style
from .symbols import SYMBOLS

MOST_LINKS = 6000
"""Past this many, the links outside the tree would only grey the page, and are left out."""

_MOST_NAMED = 60
_MOST_LINES = 4  # of one detail
_LINE = 14  # points from one line of a heading to the next


def paint(scenes: Sequence[Scene], frame: Frame, labels: str) -> Figure:
    """Return a figure with a panel for each scene. Call it under `own_settings`."""
    zoom = float(np.interp(frame.width, [500, 1200, 3000], [1, 1.45, 2.8]))
    room = frame.width - 2 * MARGIN
    legends = [Legend(scene, room, zoom) for scene in scenes]
    details = [
        [line for text in scene.details for line in wrapped(text, room, 9.5 * zoom, _MOST_LINES)]
        for scene in scenes
    ]
    foot = max(legend.height for legend in legends) + MARGIN * 0.7
    top = foot + frame.height + (46 + _LINE * max(map(len, details))) * zoom
    canvas = Canvas(len(scenes) * frame.width, top)
    for i, (scene, legend) in enumerate(zip(scenes, legends, strict=True)):
        left = i * frame.width
        heading = [
            (scene.title, 20, 13, True, INK),
            *((line, 38 + _LINE * j, 9.5, False, INK) for j, line in enumerate(details[i])),
            (scene.subtitle, 38 + _LINE * len(details[i]), 9.5, False, MUTED),
        ]
        for text, down, size, bold, colour in heading:
            points = zoom * size * max(0.7, min(1, room / (width_of(text, zoom * size, bold) + 1)))
            at = (left + MARGIN, top - zoom * down)
            canvas.text(at, fitted(text, room, points, bold), points, bold=bold, color=colour)
        _Map(canvas, scene, frame, np.array([left, foot])).paint(labels)
        legend.paint(canvas, left + MARGIN, foot)
        if i:
            canvas.lines([[(left, MARGIN), (left, top - MARGIN)]], FAINT, 0.6)
    return canvas.figure


class _Map:
    """One scene on its part of the canvas, painted from the back to the front."""

    def __init__(self, canvas: Canvas, scene: Scene, frame: Frame, origin: Points) -> None:
        self._canvas, self._scene, self._frame, self._origin = canvas, scene, frame, origin
        self._on_page = frame.points + origin
        self._in_tree = {v for link in scene.tree for v in link}
        self._clutter = Clutter(frame.width, frame.height)
        points = frame.points
        obstacles = points[sorted(self._in_tree | scene.terminals | scene.boxes.keys())]
        self._routes = {
            (u, v): route(points[u], points[v], obstacles, frame.clearance) for u, v in scene.tree
        }

    def paint(self, labels: str) -> None:
        self._background()
        self._tree()
        self._nodes()
        self._symbols()
        self._badges()
        if labels != "none":
            self._names(labels)

    def _background(self) -> None:
        scene, scale = self._scene, self._frame.scale
        count = len(scene.links) + len(scene.closed)
        if count > MOST_LINKS and scene.tree:
            return
        crowding = max(1.0, count / max(100, 2.5 * len(scene.names)))
        look = {"alpha": max(0.15, 1 / math.sqrt(crowding)), "rasterized": count > MOST_LINKS}
        colour = FAINT if scene.tree else GREY
        links = [link for link in scene.links if not self._is_in_tree(*link)]
        self._canvas.lines(self._segments(links), colour, 0.9 * scale, **look)
        closed = self._segments(scene.closed)
        self._canvas.lines(closed, colour, 1.1 * scale, ls=(0, (0.1, 2.4)), **look)
        if crowding == 1:
            for u, v in links + scene.closed:
                self._clutter.add_line(self._frame.points[[u, v]], SOLID / 60)

    def _tree(self) -> None:
        by_style: dict[Style | None, list[Points]] = {}
        for link, style in self._scene.tree.items():
            by_style.setdefault(style, []).append(self._routes[link] + self._origin)
            self._clutter.add_line(self._routes[link], 3 * SOLID)
        width = self._frame.stroke * (0.5 if self._scene.groups else 1)
        for style, routes in by_style.items():
            self._canvas.strokes(routes, style, width)

    def _nodes(self) -> None:
        scene, frame, canvas = self._scene, self._frame, self._canvas
        plain = set(range(len(scene.names))) - scene.boxes.keys() - scene.groups.keys()
        others = plain.difference(scene.terminals, scene.marked.get("conversion", ()))
        for nodes, marker, size, fill, rim, layer in (
            (others - self._in_tree, "o", 0.45, GREY, "white", SPARE_NODES),
            (others & self._in_tree, "o", 0.58, "white", INK, NODES),
            (plain & scene.terminals, "s", 1, INK, "white", NODES),
        ):
            size *= frame.terminal
            canvas.marks(list(self._on_page[sorted(nodes)]), marker, size, fill, rim, layer)
            for v in nodes:
                self._clutter.add_box(frame.points[v], size, size)
        for v, style in sorted(scene.boxes.items(), key=lambda box: box[1] is not None):
            self._badge(frame.points[v], short_name(scene.names[v]), frame.font, style)
        for v, style in scene.groups.items():
            self._badge(frame.points[v], style.badge, frame.font, style, round=False)

    def _symbols(self) -> None:
        scene, frame = self._scene, self._frame
        for name, (marker, size, fill, rim) in SYMBOLS.items():
            points = list(frame.points[scene.marked.get(name, [])])
            if name == "avoided":
                points += [(frame.points[u] + frame.points[v]) / 2 for u, v in scene.avoided]
            size *= frame.terminal
            self._canvas.marks([p + self._origin for p in points], marker, size, fill, rim)
            for point in points:
                self._clutter.add_box(point, size, size)

    def _badges(self) -> None:
        """Name the wavelengths on each link, as near its middle as is free; short links first."""
        scene, frame = self._scene, self._frame
        badges: list[tuple[Points, str, Style | None]] = [
            (self._routes[link], style.badge, style)
            for link, style in scene.tree.items()
            if style and not scene.groups
        ]
        badges += [
            (np.linspace(frame.points[u], frame.points[v], 21), text, None)
            for (u, v), text in scene.offers.items()
            if not self._is_in_tree(u, v)
        ]
        badges.sort(key=lambda badge: math.dist(badge[0][0], badge[0][-1]))
        crossings = Clutter(frame.width, frame.height)
        for line, _, _ in badges:
            crossings.add_line(line, SOLID / 4)
        for v in self._in_tree | scene.terminals:
            crossings.add_box(frame.points[v], frame.terminal, frame.terminal)
        for line, text, style in badges:
            box = badge_size(text, frame.badge_font)
            costs = {i: crossings.cost(line[i], *box) + abs(i - 10) / 3 for i in range(4, 17, 2)}
            spot = line[min(costs, key=costs.__getitem__)]
            crossings.add_box(spot, *box)
            self._badge(spot, text, frame.badge_font, style)

    def _names(self, labels: str) -> None:
        """Name the terminals first. With ``auto``, other names appear only where they fit."""
        scene, frame = self._scene, self._frame
        others = [v for v in range(len(scene.names)) if v not in scene.terminals]
        nodes = sorted(scene.terminals)
        if labels == "all" or (labels == "auto" and len(scene.names) <= _MOST_NAMED):
            nodes += sorted(others, key=lambda v: v not in self._in_tree)
        elif labels == "auto" and len(self._in_tree) <= _MOST_NAMED:
            nodes += [v for v in others if v in self._in_tree]
        for v in nodes:
            if v in scene.boxes:
                continue
            bold, lines = v in scene.terminals, name_lines(scene.names[v])
            size = frame.font * (1 if bold else 0.85)
            box = (
                max(width_of(line, size, bold) for line in lines) + 1.5,
                LEADING * size * len(lines),
            )
            radius = frame.terminal * (0.7 if v in scene.groups else 0.5 if bold else 0.28)
            sizes = (SYMBOLS[name].size for name, nodes in scene.marked.items() if v in nodes)
            radius = max(radius, frame.terminal * max(sizes, default=0) / 2)
            centre, direction, cost = self._clutter.beside(frame.points[v], radius, *box)
            wanted = labels != "auto" or (bold and len(scene.terminals) <= _MOST_NAMED)
            if wanted or cost < 4 * SOLID:
                self._clutter.add_box(centre, *box)
                anchor = self._origin + centre - (direction * box[0] / 2, 0)
                align = ("right", "center", "left")[direction + 1]
                self._canvas.label(anchor, lines, size, bold=bold, align=align)

    def _badge(
        self, at: Points, text: str, size: float, style: Style | None, round: bool = True
    ) -> None:
        self._canvas.badge(at + self._origin, text, size, style, round)
        self._clutter.add_box(at, *badge_size(text, size))

    def _is_in_tree(self, u: int, v: int) -> bool:
        return (u, v) in self._routes or (v, u) in self._routes

    def _segments(self, links: Sequence[Edge]) -> list[Points]:
        return list(self._on_page[np.array(links, dtype=int).reshape(-1, 2)])
