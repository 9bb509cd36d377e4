"""Plain text for people."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .naming import printable


def counted(number: int | None, noun: str) -> str:
    """Return ``1 link`` or ``2 links``."""
    return f"{number} {noun}" + ("" if number == 1 else "s")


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
