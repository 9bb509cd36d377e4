"""A comparison as one HTML page that loads nothing. Its text and layout are in report.html."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..drawing.templates import filled
from ..support.text import counted
from . import charts, tables
from .rows import EXACT, Row, breaks_guarantee, group

if TYPE_CHECKING:
    from .comparison import Comparison

_TEXT_COLUMNS = {"instance", "algorithm", "status", "remark", "worst on", "marked"}


def as_html(comparison: Comparison) -> str:
    """Return the page."""
    by_algorithm = {EXACT: [], **group(comparison.rows, "algorithm")}
    return filled(
        "study/report.html",
        instances=counted(len(group(comparison.rows, "instance")), "instance"),
        version=comparison.settings["version"],
        options=_options(comparison.settings),
        remarks=tables.remarks(comparison),
        summary=tables.summary_table(comparison),
        gaps=charts.gap_chart(by_algorithm),
        guarantees=charts.guarantee_chart(by_algorithm),
        times=charts.time_chart(by_algorithm),
        rows=tables.row_table(comparison),
        classes=[_class_of(row) for row in tables.without_repeats(comparison.rows)],
        kind=lambda heading: "text" if heading in _TEXT_COLUMNS else "number",
    )


def _options(settings: Mapping[str, Any]) -> str:
    if seeds := settings.get("seeds"):
        settings = {**settings, "seeds": " ".join(map(str, seeds))}
    return ", ".join(
        f"{name.replace('_', ' ')} {value:g} s" if isinstance(value, float) else f"{name} {value}"
        for name, value in settings.items()
        if value is not None and name != "version"
    )


def _class_of(row: Row) -> str:
    if row.status == "not-applicable":
        return "skipped"
    return "marked" if row.status != "ok" or breaks_guarantee(row) else "ok"
