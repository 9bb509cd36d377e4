"""The legend under a map: first the wavelengths or groups, then the symbols."""

from __future__ import annotations

import math

from ..support.text import and_more
from .canvas import Canvas, fitted, width_of
from .scene import Scene
from .styles import FAINT, INK, MUTED, Style
from .symbols import SYMBOLS

_MOST_ENTRIES = 96
_SYMBOL_ROOM = 30  # points for a symbol and the gap after its name


class Legend:
    """The legend of a scene, in as many columns as fit into ``width`` points."""

    def __init__(self, scene: Scene, width: float, zoom: float) -> None:
        self._scene, self._zoom = scene, zoom
        self._font, self._line, self._sample = 8.5 * zoom, 16 * zoom, 40 * zoom
        self._entries = [
            (style, fitted(text, 220 * zoom, self._font))
            for style, text in scene.key[:_MOST_ENTRIES]
        ]
        widest = max((width_of(text, self._font) for _, text in self._entries), default=0)
        self._column = self._sample + widest + 20 * zoom
        most = max(1, int((width + 14 * zoom) / self._column))
        self._rows = math.ceil(len(self._entries) / most)
        self._columns = math.ceil(len(self._entries) / max(1, self._rows))
        self._symbol_rows: list[list[str]] = [[]]
        for symbol in self._symbols():
            row = [*self._symbol_rows[-1], symbol]
            if sum(width_of(name, self._font) + _SYMBOL_ROOM * zoom for name in row) > width + 13:
                self._symbol_rows.append([])
            self._symbol_rows[-1].append(symbol)
        self.height = (self._rows + len(self._symbol_rows) + 0.2) * self._line

    def paint(self, canvas: Canvas, left: float, top: float) -> None:
        """Paint downwards from ``top``."""
        zoom = self._zoom
        for i, (style, text) in enumerate(self._entries):
            row, column = divmod(i, self._columns)
            x, y = left + column * self._column, top - (row + 0.5) * self._line
            groups = bool(self._scene.groups)
            line = [(x + 2, y), (x + self._sample - 2, y)]
            canvas.strokes([line], style, (1.9 if groups else 3.4) * zoom)
            canvas.badge((x + self._sample / 2, y), style.badge, 7 * zoom, style, not groups)
            canvas.text((x + self._sample + 5 * zoom, y), text, self._font)
        for row, symbols in enumerate(self._symbol_rows, self._rows):
            x, y = left, top - (row + 0.7) * self._line
            for symbol in symbols:
                x += self._symbol(canvas, symbol, x, y)
                canvas.text((x, y), symbol, self._font, color=MUTED)
                x += width_of(symbol, self._font) + 13 * zoom

    def _symbols(self) -> list[str]:
        scene = self._scene
        left_out = len(scene.key) - len(self._entries)
        shown = {
            and_more(left_out).strip(): left_out,
            "terminal": scene.terminals and not scene.groups,
            **scene.marked,
            "avoided": scene.marked.get("avoided") or scene.avoided,
            "wavelength": scene.boxes,
            "Steiner tree": scene.boxes and scene.tree,
            "wavelength used": (scene.key and not scene.groups) or any(scene.boxes.values()),
            "wavelengths offered": len(scene.offers) > len(scene.tree),
            "closed link": scene.closed,
        }
        return [symbol for symbol, present in shown.items() if present]

    def _symbol(self, canvas: Canvas, symbol: str, x: float, y: float) -> float:
        """Paint a symbol, and return the width that it takes."""
        zoom = self._zoom
        centre, line = (x + 6 * zoom, y), [[(x, y), (x + 13 * zoom, y)]]
        if symbol in ("terminal", "source"):
            canvas.marks([centre], "s", (9 if symbol == "terminal" else 7) * zoom, INK, "white")
        if symbol in SYMBOLS:
            marker, size, fill, rim = SYMBOLS[symbol]
            canvas.marks([centre], marker, min(10 * size, 11) * zoom, fill, rim)
        elif symbol == "closed link":
            canvas.lines(line, FAINT, 1.4 * zoom, ls=(0, (0.1, 2.2)))
        elif symbol == "Steiner tree":
            canvas.strokes(line, None, 3.4 * zoom)
        elif symbol == "wavelength used":
            canvas.badge(centre, "λ", 7 * zoom, Style(MUTED, "white", "solid", "λ"), round=True)
        elif symbol in ("wavelength", "wavelengths offered"):
            canvas.badge(centre, "λ", 7 * zoom, None, round=True)
        elif symbol != "terminal":
            return 0
        return 17 * zoom
