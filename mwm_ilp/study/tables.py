"""A comparison as text and CSV, and the cells that every presentation shares."""

from __future__ import annotations

import csv
import io
import itertools
import os
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING

from ..formats.cells import escape
from ..support.text import counted, table
from .rows import Row, Summary, group

if TYPE_CHECKING:
    from .comparison import Comparison

_SEED_COLUMNS = ("seed", "best seed", "seed sd")


def as_csv(rows: Iterable[Row]) -> str:
    """Return a header and the rows; what is unknown is empty."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns := [column.name for column in fields(Row)])
    for row in rows:
        writer.writerow(_csv_cell(getattr(row, column)) for column in columns)
    return text.getvalue()


def as_text(comparison: Comparison) -> str:
    """Return the rows and, last so that it stays on the screen, the summary."""
    parts = [table(row_table(comparison)), table(summary_table(comparison))]
    return "\n\n".join(filter(None, parts + remarks(comparison)))


def row_table(comparison: Comparison) -> list[list[str]]:
    """Return the headings, and the cells of each row that `without_repeats` keeps."""
    names = short_names(comparison.rows)
    cells = [_row_cells(row, names) for row in without_repeats(comparison.rows)]
    return _with_headings(cells, comparison)


def summary_table(comparison: Comparison) -> list[list[str]]:
    """Return the headings, and the cells of each algorithm."""
    names = short_names(comparison.rows)
    cells = [_summary_cells(summary, names) for summary in comparison.summary]
    return _with_headings(cells, comparison)


def _with_headings(cells: list[dict[str, str]], comparison: Comparison) -> list[list[str]]:
    seeded = any(row.seed is not None for row in comparison.rows)
    headings = [h for row in cells[:1] for h in row if seeded or h not in _SEED_COLUMNS]
    return [headings, *([row[heading] for heading in headings] for row in cells)]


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
    if seeds := comparison.settings.get("seeds"):
        found.append(
            f"Each algorithm ran with {counted(len(seeds), 'seed')}. 'best seed' is the ratio of "
            "an instance's best run, and 'seed sd' the standard deviation of its runs' ratios; "
            "both are means over the instances."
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


def _row_cells(row: Row, names: Mapping[str, str]) -> dict[str, str]:
    routine = row.status == "not-applicable"
    return {
        "instance": names[row.instance],
        "algorithm": "-" if _is_unusable(row) else row.algorithm,
        "seed": number(row.seed, "d"),
        "status": row.status,
        "value": number(row.value, "d"),
        "optimum": span(row.lower_bound, row.upper_bound, "d"),
        "ratio": span(row.ratio_low, row.ratio_high),
        "guarantee": number(row.guarantee, ".2f"),
        "seconds": number(row.seconds, ".4f"),
        "remark": textwrap.shorten(row.message, 64, placeholder=" ...") if routine else row.message,
    }


def _summary_cells(summary: Summary, names: Mapping[str, str]) -> dict[str, str]:
    worst = "-"
    if summary.worst_instance and (summary.worst_ratio_low or 0) > 1:
        seed = "" if summary.worst_seed is None else f", seed {summary.worst_seed}"
        worst = names[summary.worst_instance] + seed
    return {
        "algorithm": summary.algorithm,
        "valid": f"{summary.ok}/{summary.runs}",
        "optimal": str(summary.optimal),
        "mean ratio": span(summary.mean_ratio_low, summary.mean_ratio_high),
        "best seed": span(summary.best_seed_ratio_low, summary.best_seed_ratio_high),
        "seed sd": number(summary.seed_deviation),
        "worst ratio": span(summary.worst_ratio_low, summary.worst_ratio_high),
        "mean guarantee": number(summary.mean_guarantee, ".2f"),
        "mean s": number(summary.mean_seconds, ".4f"),
        "worst s": number(summary.worst_seconds, ".4f"),
        "worst on": worst,
        "marked": ", ".join(f"{count} {status}" for status, count in summary.marked.items()),
    }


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
