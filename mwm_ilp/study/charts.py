"""The charts of the report, as SVG elements."""

from __future__ import annotations

import io
import random
from collections.abc import Callable, Mapping
from statistics import median
from typing import Any, TypeAlias

from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..drawing.canvas import fitted, own_settings
from ..drawing.styles import FAINT, INK, MUTED, nth_style
from ..support.names import printable
from .rows import EXACT, Row

Trees: TypeAlias = Mapping[str, list[Row]]  # each algorithm's rows, the exact solver's first

_WIDTH = 10.0  # inches
_MARKERS = "os^DvP<X>"
_DASHES = ("-", "--", "-.", ":")
_SHORTEST = 1e-5  # seconds; a logarithmic axis has no zero
_PLAIN = ticker.StrMethodFormatter("{x:g}")


def gap_chart(rows: Trees) -> str | None:
    """Draw each algorithm's gaps as dots over a box of their quartiles."""
    rated = _select(rows, lambda row: row.algorithm != EXACT and row.ratio_low is not None)
    return _svg(_draw_gaps, rated, 1 + 0.45 * len(rated))


def guarantee_chart(rows: Trees) -> str | None:
    """Draw each measured ratio against the ratio that was promised."""
    promised = _select(rows, lambda row: bool(row.ratio_low and (row.guarantee or 0) > 0))
    return _svg(_draw_guarantees, promised, 4)


def time_chart(rows: Trees) -> str | None:
    """Draw how many instances each algorithm finishes within a time."""

    def finished(row: Row) -> bool:
        return row.status == "ok" and (row.algorithm != EXACT or row.value == row.lower_bound)

    return _svg(_draw_times, _select(rows, finished), 4)


class _Series:
    """One algorithm's rows, with a look that it keeps in every chart."""

    def __init__(self, number: int, name: str, rows: list[Row], seeds: int) -> None:
        self.label = fitted(printable(name), 180, 10)
        self.colour = nth_style(number - 1, "").colour if number else INK
        self.marker = _MARKERS[(number - 1) % len(_MARKERS)]
        self.dashes = _DASHES[number % len(_DASHES)]
        self.rows = rows
        self.seeds = seeds

    def column(self, name: str) -> list[float]:
        return [getattr(row, name) for row in self.rows]

    def dots(self, axes: Axes, xs: list[float], ys: list[float]) -> Any:
        """Mark the rows; one whose optimum is not proven is hollow."""
        faces = ["none" if row.optimum is None else self.colour for row in self.rows]
        look: dict[str, Any] = {"s": 26, "alpha": 0.75, "zorder": 3, "edgecolors": self.colour}
        axes.scatter(xs, ys, marker=self.marker, facecolors=faces, **look)
        return axes.scatter([], [], marker=self.marker, facecolors=self.colour, **look)


def _select(rows: Trees, keep: Callable[[Row], bool]) -> list[_Series]:
    kept = ((name, list(filter(keep, own))) for name, own in rows.items())
    seeds = {name: len({row.seed for row in own}) for name, own in rows.items()}
    return [_Series(i, name, own, seeds[name]) for i, (name, own) in enumerate(kept) if own]


def _svg(
    draw: Callable[[Axes, list[_Series]], None], series: list[_Series], height: float
) -> str | None:
    if not series:
        return None
    text = io.StringIO()
    with own_settings():
        figure = Figure(figsize=(_WIDTH, height), layout="constrained")
        axes = figure.add_subplot()
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color=FAINT, linewidth=0.5)
        axes.set_axisbelow(True)
        draw(axes, series)
        metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=metadata)
    return text.getvalue()[text.getvalue().index("<svg") :]


def _draw_gaps(axes: Axes, series: list[_Series]) -> None:
    jitter = random.Random(0)
    for level, one in enumerate(series):
        low, high = (
            [100 * (r - 1) for r in one.column(end)] for end in ("ratio_low", "ratio_high")
        )
        ys = [level + jitter.uniform(-0.22, 0.22) for _ in low]
        first, third = (sorted(low)[round(share * (len(low) - 1))] for share in (0.25, 0.75))
        axes.barh(level, third - first, 0.66, first, color=one.colour, alpha=0.18)
        axes.vlines(median(low), level - 0.33, level + 0.33, color=INK, zorder=4)
        axes.hlines(ys, low, high, color=one.colour, linewidth=0.7, alpha=0.6)
        one.dots(axes, low, ys)
    widest = max(100 * (ratio - 1) for one in series for ratio in one.column("ratio_high"))
    if widest > 150:
        axes.set_xscale("symlog", linthresh=10, linscale=0.5)
        axes.xaxis.set_major_locator(ticker.FixedLocator([0, *_round_numbers(5, 2 * widest)]))
    axes.set_xlim(-1 if widest > 150 else -0.02 * max(widest, 10), 1.1 * max(widest, 10))
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:g}%"))
    axes.set_yticks(range(len(series)), [one.label for one in series])
    axes.set_ylim(len(series) - 0.5, -0.5)
    axes.grid(False, axis="y")
    axes.set_xlabel("wavelengths above the optimum")


def _draw_guarantees(axes: Axes, series: list[_Series]) -> None:
    handles = []
    for one in series:
        promised, low = one.column("guarantee"), one.column("ratio_low")
        axes.vlines(promised, low, one.column("ratio_high"), color=one.colour, linewidth=0.7)
        handles.append(one.dots(axes, promised, low))
    right = 1.15 * max(2, *(g for one in series for g in one.column("guarantee")))
    top = 1.3 * max(2, *(r for one in series for r in one.column("ratio_high")))
    ends = [0.9, max(right, top)]
    axes.fill_between(ends, ends, ends[1], color=FAINT, alpha=0.35, linewidth=0)
    handles += axes.plot(ends, ends, color=MUTED, linestyle="--", linewidth=1)
    axes.set(xscale="log", yscale="log", xlim=(0.9, right), ylim=(0.95, top))
    axes.set(xlabel="guaranteed ratio", ylabel="measured ratio")
    for axis, end in ((axes.xaxis, right), (axes.yaxis, top)):
        finer = [1.2, 1.5, 3] if end < 12 else []
        axis.set_major_locator(ticker.FixedLocator([*finer, *_round_numbers(1, end)]))
        axis.set_major_formatter(_PLAIN)
    axes.minorticks_off()
    _legend(axes, handles, [*(one.label for one in series), "ratio = guarantee"])


def _draw_times(axes: Axes, series: list[_Series]) -> None:
    times = [sorted(max(t, _SHORTEST) for t in one.column("seconds")) for one in series]
    start, end = min(own[0] for own in times) / 2, max(own[-1] for own in times) * 2
    handles = []
    for one, own in zip(series, times, strict=True):
        counts = [runs / one.seeds for runs in (*range(len(own) + 1), len(own))]
        look: dict[str, Any] = {"color": one.colour, "linestyle": one.dashes, "linewidth": 1.8}
        handles += axes.step([start, *own, end], counts, where="post", **look)
    axes.set(xscale="log", xlim=(start, end), xlabel="seconds", ylabel="instances finished")
    axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if end < 1000 * start else (1,)))
    axes.xaxis.set_major_formatter(_PLAIN)
    axes.minorticks_off()
    axes.yaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    _legend(axes, handles, [one.label for one in series])


def _legend(axes: Axes, handles: list[Any], labels: list[str]) -> None:
    # Matplotlib can leave out a label that starts with an underscore.
    shown = [" " + label for label in labels]
    axes.legend(handles, shown, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)


def _round_numbers(low: float, high: float) -> list[int]:
    return [n for power in range(9) for m in (1, 2, 5) if low <= (n := m * 10**power) <= high]
