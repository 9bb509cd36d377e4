"""The trade-off as a chart, and as a page that steps through its trees."""

from __future__ import annotations

from typing import TYPE_CHECKING

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..core.question_text import in_unit
from ..core.sizes import sizes, tree_size
from ..support.names import printable
from ..support.text import counted
from .canvas import fitted, own_settings
from .captions import panel_of
from .composing import picture_of, scenes_of
from .conditions import Conditions
from .frame import frame_of
from .page import page
from .page.content import answer_data, network_data
from .picture import Picture
from .styles import FAINT, GREY, INK, MUTED, nth_style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..core.tradeoff import Tradeoff, TradeoffPoint

_WIDTH, _HEIGHT = 460, 320  # points
_COLOUR = nth_style(0, "").colour
_MOST_NUMBERED = 24
_INCOMPLETE = "the trade-off is not proven complete, so a better tree may exist"


def tradeoff_picture(tradeoff: Tradeoff) -> Picture:
    """Return the chart, which can also be saved as the page. With no point, show why."""
    if tradeoff.refusal is not None:
        return picture_of(tradeoff.refusal, tradeoff.instance)
    results = [point.result for point in tradeoff.points]
    with own_settings():
        return Picture(_chart(tradeoff), results, [], lambda: _page(tradeoff))


def _chart(tradeoff: Tradeoff) -> Figure:
    figure = Figure(figsize=(_WIDTH / 72, _HEIGHT / 72), facecolor="white")
    instance = tradeoff.instance
    state = "proven complete" if tradeoff.complete else "not proven complete"
    heading = (
        (f"Wavelengths against conversions, {state}", 0.94, 12, True, INK),
        (f"{instance.name or 'Network'}: {sizes(instance)}", 0.885, 8.5, False, MUTED),
        (Conditions.of(tradeoff).text(instance), 0.845, 8.5, False, MUTED),
    )
    for text, height, size, bold, colour in heading:
        line = fitted(printable(text), 0.94 * _WIDTH, size, bold)
        figure.text(0.03, height, line, size=size, weight=700 if bold else 400, color=colour)
    axes = figure.add_axes((0.11, 0.13, 0.86, 0.68))
    _plot(axes, tradeoff.points)
    axes.set_xlabel("new wavelengths" if tradeoff.lit else "wavelengths", color=INK)
    axes.set_ylabel("conversions", color=INK)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.margins(0.08, 0.12)
    axes.grid(axis="y", color=FAINT, linewidth=0.5, alpha=0.6)
    axes.set_axisbelow(True)
    axes.tick_params(colors=MUTED, labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    return figure


def _plot(axes: Axes, points: list[TradeoffPoint]) -> None:
    def places(some: list[TradeoffPoint]) -> tuple[list[int], list[int]]:
        return [p.num_wavelengths for p in some], [p.conversions for p in some]

    axes.step(*places(points), where="post", color=GREY, linewidth=1.2)
    if proven := [point for point in points if point.proven]:
        axes.plot(*places(proven), "o", color=_COLOUR, label="proven")
    if others := [point for point in points if not point.proven]:
        (counts, found), bounds = places(others), [point.lower_bound for point in others]
        axes.vlines(counts, bounds, found, color=_COLOUR, linewidth=1, linestyles="dotted")
        axes.plot(counts, found, "o", color=_COLOUR, mfc="white", label="best found", zorder=3)
        axes.plot(counts, bounds, "_", color=_COLOUR, markersize=9, label="lower bound")
        axes.legend(edgecolor="none", framealpha=1, fontsize=9, loc="upper right")
    if len(points) <= _MOST_NUMBERED:
        for x, y in zip(*places(points), strict=True):
            axes.annotate(str(y), (x, y), (4, 4), textcoords="offset points", size=9, color=INK)


def _page(tradeoff: Tradeoff) -> str:
    """A reader's own set is held against the first point, which has the fewest wavelengths."""
    instance, points, conditions = tradeoff.instance, tradeoff.points, Conditions.of(tradeoff)
    results, fewest = [point.result for point in points], points[0].num_wavelengths
    with own_settings():
        frame = frame_of(scenes_of(instance, [panel_of("", result) for result in results]))
    answers = [
        answer_data(
            instance,
            point.result,
            conditions,
            f"{in_unit(point.num_wavelengths, None, tradeoff.lit)}, "
            + counted(point.conversions, "conversion"),
            [_standing(point), tree_size(point.result), conditions.text(instance)],
            lower=fewest if tradeoff.complete else 0,
            best=fewest,
            peers=range(len(points)),
            goal="Fewest possible",
        )
        for point in points
    ]
    dots = [
        {
            "wavelengths": point.num_wavelengths,
            "conversions": point.conversions,
            "bound": point.lower_bound,
            "proven": point.proven,
        }
        for point in points
    ]
    network = network_data(instance, results, frame, "auto")
    notes = [*tradeoff.notes, *([] if tradeoff.complete else [_INCOMPLETE])]
    return page(instance, {"network": network, "answers": answers, "points": dots}, notes)


def _standing(point: TradeoffPoint) -> str:
    if point.proven:
        return "proven: neither count can fall unless the other rises"
    if point.lower_bound == point.conversions:
        return "not proven: fewer wavelengths may do as well"
    return f"not proven: the lower bound is {counted(point.lower_bound, 'conversion')}"
