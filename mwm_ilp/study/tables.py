"""A comparison as text and CSV, and the cells that every presentation shares."""

from __future__ import annotations

import csv
import io
import itertools
import os
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from ..formats.cells import escape
from ..text import table
from .comparison import Comparison, Row, Summary, group

ROW_HEADINGS = (
    "instance",
    "algorithm",
    "status",
    "value",
    "optimum",
    "ratio",
    "guarantee",
    "seconds",
    "remark",
)
SUMMARY_HEADINGS = (
    "algorithm",
    "valid",
    "optimal",
    "mean ratio",
    "worst ratio",
    "mean guarantee",
    "mean s",
    "worst s",
    "worst on",
    "marked",
)


def as_csv(columns: Sequence[str], rows: Iterable[Row]) -> str:
    """Return a header and the rows; what is unknown is empty."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    for row in rows:
        writer.writerow(_csv_cell(getattr(row, column)) for column in columns)
    return text.getvalue()


def as_text(comparison: Comparison) -> str:
    """Return the rows and, last so that it stays on the screen, the summary."""
    names = short_names(comparison.rows)
    rows = [row_cells(row, names) for row in without_repeats(comparison.rows)]
    summary = [summary_cells(summary, names) for summary in comparison.summary]
    parts = [table([ROW_HEADINGS, *rows]), table([SUMMARY_HEADINGS, *summary])]
    return "\n\n".join(parts + remarks(comparison))


def remarks(comparison: Comparison) -> list[str]:
    """Return what a reader must know before trusting the figures."""
    found = []
    unproven = {row.instance for row in comparison.rows if row.lower_bound != row.upper_bound}
    if unproven:
        found.append(
            f"The optimum is not proven on {len(unproven)} of "
            f"{len(group(comparison.rows, 'instance'))} instances; "
            "a range low..high holds the true figure."
        )
    if not comparison.complete:
        found.append("This comparison is incomplete: some runs had not finished.")
    return found


def without_repeats(rows: Iterable[Row]) -> list[Row]:
    """Keep one row of an instance on which nothing could run."""
    groups = group(rows, "instance").values()
    return [row for same in groups for row in (same[:1] if _is_unusable(same[0]) else same)]


def short_names(rows: Iterable[Row]) -> dict[str, str]:
    """Name each instance with as few of its folders as tell all of them apart."""
    parts = {
        name: name.split(os.sep) if os.path.isdir(os.path.dirname(name)) else [name]
        for name in {row.instance for row in rows}
    }
    for depth in itertools.count(1):
        short = {name: os.sep.join(own[-depth:]) for name, own in parts.items()}
        if len(set(short.values())) == len(short):
            break
    return short


def row_cells(row: Row, names: Mapping[str, str]) -> list[str]:
    """Return the text under `ROW_HEADINGS`."""
    routine = row.status == "not-applicable"
    return [
        names[row.instance],
        "-" if _is_unusable(row) else row.algorithm,
        row.status,
        number(row.value, "d"),
        span(row.lower_bound, row.upper_bound, "d"),
        span(row.ratio_low, row.ratio_high),
        number(row.guarantee, ".2f"),
        number(row.seconds, ".4f"),
        textwrap.shorten(row.message, 64, placeholder=" ...") if routine else row.message,
    ]


def summary_cells(summary: Summary, names: Mapping[str, str]) -> list[str]:
    """Return the text under `SUMMARY_HEADINGS`."""
    has_gap = (summary.worst_ratio_low or 0) > 1
    return [
        summary.algorithm,
        f"{summary.ok}/{summary.runs}",
        str(summary.optimal),
        span(summary.mean_ratio_low, summary.mean_ratio_high),
        span(summary.worst_ratio_low, summary.worst_ratio_high),
        number(summary.mean_guarantee, ".2f"),
        number(summary.mean_seconds, ".4f"),
        number(summary.worst_seconds, ".4f"),
        names[summary.worst_instance] if summary.worst_instance and has_gap else "-",
        ", ".join(f"{count} {status}" for status, count in summary.marked.items()),
    ]


def number(value: float | None, style: str = ".3f") -> str:
    """Return a figure, or a dash if there is none."""
    return "-" if value is None else format(value, style)


def span(low: float | None, high: float | None, style: str = ".3f") -> str:
    """Return one figure if the two are equal, and else the range."""
    return number(low, style) if low == high else f"{number(low, style)}..{number(high, style)}"


def _is_unusable(row: Row) -> bool:
    return row.status in ("unreadable", "infeasible")


def _csv_cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.6f}"
    return escape(value) if isinstance(value, str) else value
