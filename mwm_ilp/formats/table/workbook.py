"""The sheets of an xlsx workbook as rows of text, as the user sees them."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from defusedxml import DefusedXmlException

from ...errors import InputError
from .. import limits
from ..cells import UNCALCULATED

_TAG = rb"<(?:\w+:)?"
_UNCALCULATED = re.compile(
    _TAG + rb'c r="(\w+)"(?![^<>]*t="str")[^<>]*+>' + _TAG + rb"f\b[^<>]*+>(?:[^<]*+</[\w:]+>)?+"
    rb"(?:" + _TAG + rb"v ?/>|" + _TAG + rb"v></[\w:]+>)?</(?:\w+:)?c>"
)
_HIDDEN = re.compile(_TAG + rb'row (?=[^<>]*hidden="(?:1|true)")[^<>]*?\br="([0-9]{1,7})"')
_MERGED = re.compile(_TAG + rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')


class Sheet:
    """One sheet, which is read when its rows are first asked for.

    Once it is, ``hidden_rows`` and ``struck_rows`` have the numbers of the rows that its author
    has hidden, or struck out in part.
    """

    def __init__(self, sheet: Any, archive: zipfile.ZipFile, strikes: bool) -> None:
        self.title: str = sheet.title
        self.hidden: bool = sheet.sheet_state != "visible"
        self.hidden_rows: set[int] = set()
        self.struck_rows: set[int] = set()
        self._sheet, self._archive, self._strikes = sheet, archive, strikes

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Return the rows, each with its number."""
        return enumerate(self._cells, 1)

    def holds_a_table(self) -> bool:
        """Tell whether the sheet has more than a line or a column of text."""
        return sum(sum(map(bool, cells)) > 1 for cells in self._cells) > 1

    @cached_property
    def _cells(self) -> list[list[str]]:
        with _damage_explained():
            # A streaming sheet tells neither of formulas with no value nor of merged cells.
            xml = self._archive.read(self._sheet._worksheet_path)
            self._sheet.reset_dimensions()  # many programs record them wrongly
            rows: list[list[str]] = []
            cells = 0
            for row in self._sheet.iter_rows():
                rows.append([_shown(cell) for cell in row])
                cells += len(row)
                limits.RECORDS.check(len(rows))
                limits.VALUES.check(cells)
                if self._strikes and any(c.value is not None and c.font.strike for c in row):
                    self.struck_rows.add(len(rows))
            _mark_uncalculated(rows, xml)
            _fill_merged(rows, xml)
            self.hidden_rows = set(map(int, _HIDDEN.findall(xml)))
        return rows


def sheets(data: bytes) -> list[Sheet]:
    """Open a workbook."""
    from openpyxl import load_workbook

    with _damage_explained():
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check(archive)
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        strikes = any(font.strike for font in book._fonts)
    return [Sheet(sheet, archive, strikes) for sheet in book.worksheets]


def choose(every: list[Sheet], wanted: str | None) -> list[Sheet]:
    """Return the wanted sheet, or every visible one."""
    if wanted is None:
        return [sheet for sheet in every if not sheet.hidden]
    if chosen := [s for s in every if s.title.strip().lower() == wanted.strip().lower()]:
        return chosen
    raise InputError(f"no sheet is called {wanted!r}; there are {[s.title for s in every]}")


def _check(archive: zipfile.ZipFile) -> None:
    # zipfile stops at an entry's declared size, so the declarations can be trusted.
    limits.UNPACKED_BYTES.check(sum(entry.file_size for entry in archive.infolist()))
    if "[Content_Types].xml" not in archive.namelist():
        raise InputError("this zip archive is no xlsx workbook: unpack it, or save as xlsx or CSV")
    for entry in archive.infolist():
        tags = archive.read(entry).count(b"<")
        # Sheets are streamed; every other part is held in memory whole.
        (limits.VALUES if "worksheets/" in entry.filename else limits.RECORDS).check(tags)


@contextmanager
def _damage_explained() -> Iterator[None]:
    """openpyxl warns of every feature that it skips, and fails on damage in any way at all."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if any(isinstance(cause, DefusedXmlException) for cause in (error, error.__cause__)):
            raise InputError(
                "the workbook declares XML entities, which are never expanded"
            ) from None
        raise InputError(f"the workbook is damaged ({str(error)[:100]})") from None


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        return datetime.date.isoformat(value)  # without any time of day
    if isinstance(value, datetime.timedelta):
        return "{}:{:02}".format(*divmod(int(value.total_seconds()) // 60, 60))
    if isinstance(value, float):
        return f"{value:.15g}"  # what a spreadsheet shows, free of rounding noise
    if type(value) is int and cell.has_style and re.fullmatch("0{2,30}", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    limits.CELL.check(len(text := str(value)))
    return text


def _mark_uncalculated(rows: list[list[str]], xml: bytes) -> None:
    from openpyxl.utils.cell import coordinate_to_tuple

    for match in _UNCALCULATED.finditer(xml):
        row, column = coordinate_to_tuple(match[1].decode())
        rows[row - 1][column - 1] = UNCALCULATED


def _fill_merged(rows: list[list[str]], xml: bytes) -> None:
    """A cell that is merged down over several rows holds for each of them."""
    from openpyxl.utils.cell import range_boundaries

    work = 0
    for match in _MERGED.finditer(xml):
        column, top, _, bottom = range_boundaries(match[1].decode())
        if top > len(rows) or column > len(rows[top - 1]):
            continue
        below = rows[top:bottom]
        work += len(below) * column
        limits.VALUES.check(work)
        for cells in below:
            cells += [""] * (column - len(cells))
            cells[column - 1] = rows[top - 1][column - 1]
