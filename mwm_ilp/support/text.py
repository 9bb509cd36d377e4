"""Plain text: counts, lists, tables and JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from mwm_names import and_more as and_more
from mwm_names import counted as counted
from mwm_names import joined as joined

from .names import jsonable, printable


def number(value: float) -> str:
    """Return a measure without the noise of rounding."""
    return f"{float(value):.10g}"


def quoted(name: object) -> str:
    """Return a name fit to stand in a list: in quotes, as in CSV, if it holds a separator."""
    text = str(name)
    return '"' + text.replace('"', '""') + '"' if any(sign in text for sign in ',|"') else text


def listed(names: Iterable[object], most: int | None = None) -> str:
    """Join names so that they can be told apart. Those beyond ``most`` are only counted."""
    return joined(map(quoted, names), most)


def flag(keyword: str) -> str:
    """Return a keyword of the functions as an option of the command line."""
    return "--" + keyword.replace("_", "-")


def json_text(document: Any) -> str:
    """Return strict JSON in ASCII, which every terminal and code page carries."""
    return json.dumps(jsonable(document), indent=2, allow_nan=False)


def rows_of(columns: Mapping[str, Sequence[Any]]) -> list[list[Any]]:
    """Return the headings and the rows of some columns. A short column ends in None."""
    return [list(columns), *map(list, zip_longest(*columns.values()))]


def table(rows: Iterable[Sequence[object]], indent: str = "") -> str:
    """Return rows as aligned text. No cell is cut or wrapped, so the text can be searched."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    padded = (
        [cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        for row in cells
    )
    return "\n".join(indent + "  ".join(row).rstrip() for row in padded)


def markdown(headings: Sequence[str], rows: Iterable[Sequence[object]], left: int = 1) -> str:
    """Return a table of ready cells. The columns after the first ``left`` align to the right."""
    rule = [*["---"] * left, *["--:"] * (len(headings) - left)]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in (headings, rule, *rows))


def _width(text: str) -> int:
    """Return the columns that a text takes on a terminal. ASCII is spared the import of Rich."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
