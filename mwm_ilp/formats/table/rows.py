"""Tables in CSV, TSV and xlsx as people save them: finding the separator, sheet and header."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from ...errors import InputError
from .. import limits
from ..cells import folded
from ..source import Source

Row = tuple[int, list[str]]
HeaderTest = Callable[[list[str]], object]

_SEPARATORS = (",", ";", "\t", "|")
# "Length (km)" is the length, but "Channels (used)" are not just channels.
_UNIT = re.compile(
    r"(?<=.)[(\[](?!.*(?:free|avail|use|occup|busy|taken|block|alloc|count)).*[)\]]\s*$"
)
_LINE = re.compile(r".*\n|.+")
_ROWS_ABOVE_HEADER = 50
_COLUMNS = limits.Limit(20_000, "columns")


@dataclass
class Table:
    """A header, and the rows below it that are not empty, trimmed and as wide as the header.

    Each row comes with its number in the file. ``above`` holds the rows before the header.
    """

    header: list[str]
    rows: list[Row]
    separator: str | None = None
    above: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def keys(self) -> list[str]:
        """The header, each cell as its `header_key`."""
        return list(map(header_key, self.header))

    def column(self, index: int) -> list[str]:
        """Return the cells of a column."""
        return [cells[index] for _, cells in self.rows]


def header_key(cell: str) -> str:
    """Reduce a header to letters and digits in lower case, less any unit in brackets."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", folded(cell[:200])))


def read_table(source: Source, is_header: HeaderTest, sheet: str | None = None) -> Table | None:
    """Return the table under the first row whose `header_key` cells pass ``is_header``."""
    with source.blamed():
        if source.is_workbook:
            return _from_workbook(source, is_header, sheet)
        for separator in _likely_separators(source.text):
            try:
                head = list(islice(_text_rows(source.text, separator, False), _ROWS_ABOVE_HEADER))
            except InputError:
                continue
            if any(is_header(_keys(cells)) for _, cells in head):
                return _under_header(_text_rows(source.text, separator), is_header, separator)
    return None


def first_row(source: Source, sheet: str | None = None) -> list[str]:
    """Return the widest of the first few rows, to show a user what was found."""
    if source.is_workbook:
        from .workbook import sheets

        rows = next((rows for _, rows in sheets(source.data, sheet)), iter(()))
    else:
        rows = _text_rows(source.text, _likely_separators(source.text)[0], False)
    return max((cells for _, cells in islice(_filled(rows), 5)), key=_width, default=[])


def _from_workbook(source: Source, is_header: HeaderTest, sheet: str | None) -> Table | None:
    from .workbook import sheets

    table, chosen = None, ""
    for title, rows in sheets(source.data, sheet):
        if table is None:
            table, chosen = _under_header(rows, is_header, None), title
        elif any(is_header(_keys(c)) for _, c in islice(_filled(rows), _ROWS_ABOVE_HEADER)):
            table.notes.append(f"read the sheet {chosen!r} and not {title!r}; --sheet chooses")
    return table


def _likely_separators(text: str) -> list[str]:
    if declared := re.match(r'\s*"?sep=([^\w\n"])"?\s*\n', text, re.IGNORECASE):
        return [declared[1]]
    lines = re.sub(r'"[^"]*"', "", text[:20_000]).split("\n")[:100]
    # On a tie the rarer sign wins: commas also stand in lists and in numbers.
    ranked = sorted(_SEPARATORS, key=lambda s: (-sum(s in line for line in lines), s in ",|"))
    return [*ranked, " "]


def _text_rows(text: str, separator: str, whole: bool = True) -> Iterator[Row]:
    """Yield the rows of the text, or without ``whole`` just those of its beginning."""
    if whole:
        limits.RECORDS.check(text.count("\n"))
        limits.VALUES.check(text.count(separator))
    end = len(text) if whole else limits.CELL.most // 2
    lines = (line[0].replace("\0", "") for line in _LINE.finditer(text, 0, end))
    # A last line of our own shows whether a quote was left open, which csv does not report.
    reader = csv.reader(chain(lines, ["\n", "\0"]), delimiter=separator, skipinitialspace=True)
    number, usual_limit = 1, csv.field_size_limit()
    while True:
        csv.field_size_limit(limits.CELL.most)
        try:
            cells = next(reader)
        except csv.Error:
            raise InputError(
                f"row {number}: a quote is never closed, or a cell is too long: "
                f"the limit is {limits.CELL.most:,} {limits.CELL.what}"
            ) from None
        finally:
            csv.field_size_limit(usual_limit)
        if cells and cells[-1].endswith("\0"):
            if whole and cells != ["\0"]:
                raise InputError(f'row {number}: a quote (") is opened and never closed')
            return
        yield number, cells
        number = reader.line_num + 1


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    for number, cells in rows:
        if any(trimmed := list(map(str.strip, cells))):
            yield number, trimmed


def _keys(cells: list[str]) -> list[str]:
    return [header_key(cell) for cell in cells[: _COLUMNS.most]]


def _width(cells: list[str]) -> int:
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1]), 0)


def _under_header(
    rows: Iterable[Row], is_header: HeaderTest, separator: str | None
) -> Table | None:
    filled, above = _filled(rows), []
    for number, header in islice(filled, _ROWS_ABOVE_HEADER):
        if is_header(_keys(header)):
            break
        above.append((number, header))
    else:
        return None
    width = len(header)
    _COLUMNS.check(width)
    table = Table(header, [], separator, [*above, (number, header)])
    shared: dict[str, str] = {}  # one string for each distinct cell keeps a long table small
    for number, cells in filled:
        if separator and any(cells[width:]):
            raise InputError(
                f"row {number} has {_width(cells)} cells and the header {width}: a list, a name "
                f'or a number with {separator!r} inside needs quotes, as in "1{separator}2"'
            )
        if cells != header:  # joined exports repeat it
            padding = [""] * (width - len(cells))
            table.rows.append((number, list(map(shared.setdefault, cells, cells)) + padding))
            limits.VALUES.check(len(table.rows) * width)
    return table
