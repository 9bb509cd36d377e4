"""A comparison as one HTML page that loads nothing."""

from __future__ import annotations

import base64
import hashlib
import html
from collections.abc import Iterable, Sequence
from importlib.resources import files
from itertools import repeat

from ..support.names import printable
from . import charts, tables
from .comparison import EXACT, Comparison, Row, breaks_guarantee, group

_TITLE = "Algorithms against the optimum"
_FIGURES = (
    (
        "Gap distributions",
        charts.gap_chart,
        "One dot a run, over the quartiles and the median. A hollow dot is the least "
        "possible gap where the optimum is not proven, and its line runs to the greatest.",
    ),
    (
        "Ratios against guarantees",
        charts.guarantee_chart,
        "One dot a run of an algorithm that states a guarantee. A dot in the grey area breaks it.",
    ),
    (
        "Time profile",
        charts.time_chart,
        "How many instances get a valid tree, or from the exact solver a proof, within a time. "
        "With several seeds, each run counts as its share of an instance.",
    ),
)
_TEXT_COLUMNS = {"instance", "algorithm", "status", "remark", "worst on", "marked"}


def as_html(comparison: Comparison) -> str:
    """Return the page. Its policy admits its own script and nothing else."""
    style, script = (
        files(__package__).joinpath(name).read_text("utf-8") for name in ("report.css", "report.js")
    )
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{script_hash}'"
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{_TITLE}</title>
<style>{style}</style>
</head>
<body>
<h1>{_TITLE}</h1>
{_body(comparison)}
<script>{script}</script>
</body>
</html>
"""


def _body(comparison: Comparison) -> str:
    classes = [_class_of(row) for row in tables.without_repeats(comparison.rows)]
    by_algorithm = {EXACT: [], **group(comparison.rows, "algorithm")}
    parts = [
        f"<p>{_text(_introduction(comparison))}</p>",
        *(f'<p class="remark">{_text(remark)}</p>' for remark in tables.remarks(comparison)),
        "<h2>Means and worst cases</h2>",
        _table("summary", tables.summary_table(comparison), repeat("")),
        *(_figure(title, chart(by_algorithm), caption) for title, chart, caption in _FIGURES),
        "<h2>Every run</h2>",
        '<input id="filter" type="search" placeholder="Filter" aria-label="Filter runs" hidden>',
        _table("rows", tables.row_table(comparison), classes),
    ]
    return "\n".join(parts)


def _introduction(comparison: Comparison) -> str:
    count = len(group(comparison.rows, "instance"))
    settings = dict(comparison.settings)
    version = settings.pop("version")
    if seeds := settings.get("seeds"):
        settings["seeds"] = " ".join(map(str, seeds))
    options = ", ".join(
        f"{name.replace('_', ' ')} {value:g} s" if isinstance(value, float) else f"{name} {value}"
        for name, value in settings.items()
        if value is not None
    )
    return (
        f"{count} instance{'s' * (count != 1)}. "
        "A ratio is the number of wavelengths used, over the optimum. "
        f"Measured by mwm-ilp {version}: {options}."
    )


def _figure(title: str, svg: str | None, caption: str) -> str:
    if svg is None:
        return f"<h2>{title}</h2>\n<p>No run has a figure for this chart.</p>"
    return (
        f'<h2>{title}</h2>\n<figure><div role="img" aria-label="{title}">{svg}</div>'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def _table(name: str, content: list[list[str]], classes: Iterable[str]) -> str:
    headings, rows = content[0], zip(classes, content[1:], strict=False)
    kinds = ["text" if heading in _TEXT_COLUMNS else "number" for heading in headings]

    def cells(template: str, texts: Sequence[str]) -> str:
        return "".join(template.format(k, _text(t)) for k, t in zip(kinds, texts, strict=True))

    head = cells('<th class="{}" scope="col"><button>{}</button></th>', headings)
    cell = '<td class="{}">{}</td>'
    body = "\n".join(f'<tr class="{kind}">{cells(cell, texts)}</tr>' for kind, texts in rows)
    return (
        f'<div class="scroll"><table id="{name}"><thead><tr>{head}</tr></thead>\n'
        f"<tbody>\n{body}\n</tbody></table></div>"
    )


def _class_of(row: Row) -> str:
    if row.status == "not-applicable":
        return "skipped"
    return "marked" if row.status != "ok" or breaks_guarantee(row) else "ok"


def _text(text: str) -> str:
    return html.escape(printable(text))
