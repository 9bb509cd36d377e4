"""Rows as a CSV file or a workbook, in which text is never run as a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..formats.cells import escape

Rows = Sequence[Sequence[Any]]

_WIDEST = 60  # characters of a column


def as_csv(rows: Iterable[Sequence[Any]]) -> bytes:
    """Return a CSV file."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows([escape(c) if isinstance(c, str) else c for c in row] for row in rows)
    text = stream.getvalue()
    # Without a byte-order mark, Excel reads a CSV file in the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def as_workbook(sheets: Mapping[str, Rows]) -> bytes:
    """Return an xlsx file with a sheet for each title. A sheet's first row is its heading."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        _fill(book.create_sheet(title), rows)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _fill(sheet: Any, rows: Rows) -> None:
    from openpyxl.styles import Font

    for row in rows:
        sheet.append(row)
    for column in sheet.columns:
        for cell in column:
            if isinstance(cell.value, str):  # else =A1 would be a formula, and #N/A an error
                cell.data_type, cell.number_format = "s", "@"
        column[0].font = Font(bold=True)
        width = max(len(str(cell.value or "")) for cell in column)
        sheet.column_dimensions[column[0].column_letter].width = min(width, _WIDEST) + 2
    sheet.freeze_panes = "A2"
