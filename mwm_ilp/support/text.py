"""Plain text: counts, lists, tables and JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import Any

from .names import jsonable, printable


def counted(number: int | None, noun: str) -> str:
    """Return ``1 link`` or ``2 links``."""
    return f"{number} {noun}" + ("" if number == 1 else "s")


def number(value: float) -> str:
    """Return a measure without the noise of rounding."""
    return f"{float(value):.10g}"


def quoted(name: object) -> str:
    """Return a name fit to stand in a list: in quotes, as in CSV, if it holds a separator."""
    text = str(name)
    return '"' + text.replace('"', '""') + '"' if any(sign in text for sign in ',|"') else text


def listed(names: Iterable[object], most: int | None = None) -> str:
    """Join names so that they can be told apart. Those beyond ``most`` are only counted."""
    items = list(names)
    shown = items[:most]
    more = f" and {len(items) - len(shown)} more" if len(shown) < len(items) else ""
    return ", ".join(map(quoted, shown)) + more


def json_text(document: Any) -> str:
    """Return strict JSON in ASCII, which every terminal and code page carries."""
    return json.dumps(jsonable(document), indent=2, allow_nan=False)


def table(rows: Iterable[Sequence[object]], indent: str = "") -> str:
    """Return rows as aligned text. No cell is cut or wrapped, so the text can be searched."""
    from rich.cells import cell_len

    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    padded = (
        [cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        for row in cells
    )
    return "\n".join(indent + "  ".join(row).rstrip() for row in padded)
