"""Drawing in points on a Matplotlib figure, with users' names kept as plain text."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch
from matplotlib.textpath import text_to_path

from ..support.names import printable
from .styles import FAINT, INK, MUTED, Style

_FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Hiragino Sans",
    "PingFang SC",
    "Microsoft YaHei",
    "Malgun Gothic",
    "WenQuanYi Zen Hei",
    "Arial Unicode MS",
)
_SETTINGS = {
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Helvetica", "Arial"],
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "mwm",
    "pdf.fonttype": 42,
}

LEADING = 1.15

# What covers what.
BACKGROUND, SPARE_NODES, TREE, NODES, BADGES, LABELS = range(1, 7)


@contextmanager
def own_settings() -> Iterator[None]:
    """Work under our Matplotlib settings, whatever the caller's are, and then put theirs back."""
    settings = {**_SETTINGS, "font.family": ["sans-serif", *_installed_fallbacks()]}
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        # `can_show` lets the picture say this once, in its notes.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield


def can_show(text: str) -> bool:
    """Tell whether the installed fonts have every character of the text."""
    missing = {ord(character) for character in printable(text) if not character.isascii()}
    for family in ("DejaVu Sans", *_installed_fallbacks()):
        if missing:
            missing -= font_manager.get_font(font_manager.findfont(family)).get_charmap().keys()
    return not missing


def width_of(text: str, size: float, bold: bool = False) -> float:
    """Return the width of a line of text, in points."""
    return size * sum(_advance(character, bold) for character in printable(text))


def fitted(text: str, width: float, size: float, bold: bool = False) -> str:
    """Cut the end off a text that is wider than ``width``."""
    if width_of(text, size, bold) <= width:
        return text
    text = text[: int(4 * width / size)]
    while text and width_of(text + "…", size, bold) > width:
        text = text[:-1]
    return text + "…"


def wrapped(text: str, width: float, size: float, most: int) -> list[str]:
    """Break a text at spaces into at most so many lines, and cut off what does not fit."""
    lines: list[str] = []
    for word in text.split(" "):
        if lines and (len(lines) == most or width_of(f"{lines[-1]} {word}", size) <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [fitted(line, width, size) for line in lines]


def badge_size(text: str, size: float) -> tuple[float, float]:
    """Return the width and height of a badge."""
    return max(width_of(text, size, bold=True) + 0.6 * size, 1.45 * size), 1.45 * size


class Canvas:
    """A page whose unit is the point, with the origin at the lower left."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure(figsize=(width / 72, height / 72), facecolor="white")
        self._axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self._axes.set_axis_off()

    def text(self, at: Any, text: str, size: float, *, bold: bool = False, **look: Any) -> None:
        """Write one line, vertically centred on a point."""
        look = {"color": INK, "ha": "left", "zorder": LABELS, **look}
        weight = "bold" if bold else "normal"
        self._axes.text(
            at[0], at[1], printable(text), size=size, weight=weight, va="center_baseline", **look
        )

    def label(self, at: Any, lines: list[str], size: float, *, bold: bool, align: str) -> None:
        """Write a node's name on a veil that fades the background."""
        veil = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.4}
        colour = INK if bold else MUTED
        for i, line in enumerate(lines):
            y = at[1] + LEADING * size * ((len(lines) - 1) / 2 - i)
            self.text((at[0], y), line, size, bold=bold, color=colour, ha=align, bbox=veil)

    def lines(self, segments: Sequence[Any], colour: str, width: float, **look: Any) -> None:
        """Draw lines through points."""
        look = {"zorder": BACKGROUND, "capstyle": "round", **look}
        lines = LineCollection(segments, colors=colour, linewidths=width, **look)
        self._axes.add_collection(lines, autolim=False)

    def strokes(self, segments: Sequence[Any], style: Style | None, width: float) -> None:
        """Draw links of the tree, edged with white to show which passes over which."""
        self.lines(segments, "white", 1.5 * width, zorder=TREE)
        if style is None:
            self.lines(segments, INK, 0.65 * width, zorder=TREE)
        elif style.pattern == "dashed":
            self.lines(segments, style.colour, width, zorder=TREE, alpha=0.25)
            dashes = (0, (0.9, 0.55))
            self.lines(segments, style.colour, width, zorder=TREE, ls=dashes, capstyle="butt")
        elif style.pattern == "hollow":
            self.lines(segments, style.colour, 1.2 * width, zorder=TREE)
            self.lines(segments, "white", 0.42 * width, zorder=TREE)
        else:
            self.lines(segments, style.colour, width, zorder=TREE)

    def marks(
        self,
        points: Sequence[Any],
        marker: str,
        size: float,
        fill: str,
        rim: str,
        layer: int = NODES,
    ) -> None:
        """Draw nodes."""
        x, y = [p[0] for p in points], [p[1] for p in points]
        look: dict[str, Any] = {"mfc": fill, "mec": rim, "mew": min(1.1, size / 5), "zorder": layer}
        self._axes.plot(x, y, ls="", marker=marker, ms=size, scalex=False, scaley=False, **look)

    def badge(self, at: Any, text: str, size: float, style: Style | None, round: bool) -> None:
        """Draw a short text in a box of the style's colour; with no style, in a pale one."""
        width, height = badge_size(text, size)
        box = FancyBboxPatch(
            (at[0] - width / 2, at[1] - height / 2),
            width,
            height,
            boxstyle=f"round,pad=0,rounding_size={height / 2 if round else 1}",
            facecolor=style.colour if style else "white",
            edgecolor=("white" if round else INK) if style else FAINT,
            linewidth=0.6 if round and style else 1,
            zorder=BADGES,
        )
        self._axes.add_artist(box)
        ink = style.ink if style else MUTED
        self.text(at, text, size, bold=bool(style), color=ink, ha="center", zorder=BADGES)


@functools.cache
def _installed_fallbacks() -> tuple[str, ...]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return tuple(name for name in _FALLBACK_FONTS if name in installed)


@functools.cache
def _advance(character: str, bold: bool) -> float:
    """Return how far a character moves the pen, as a share of the font size."""
    font = font_manager.FontProperties(weight="bold" if bold else "normal", size=100)

    def measure(text: str) -> float:
        return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]

    return (measure(f"|{character}|") - measure("||")) / 100
