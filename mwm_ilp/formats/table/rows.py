"""Tables in CSV, TSV and xlsx as people save them: finding the separator, sheet and header."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

from ...errors import InputError
from .. import limits
from ..cells import folded
from ..source import Source
from .headers import FREE, TAKEN
from .words import as_word
from .workbook import Sheet, choose, sheets

Row = tuple[int, list[str]]
HeaderTest = Callable[[list[str]], object]

_SEPARATORS = (",", ";", "\t", "|")
# "Length (km)" is the length, but "Channels (used)" are not just channels.
_UNIT = re.compile(
    rf"(?<=.)[(\[](?!.*(?:free|avail|use|occup|busy|taken|block|alloc|count|\b(?:{FREE}|{TAKEN})\b))"
    r".*[)\]]\s*$"
)
_LINE = re.compile(r".*\n|.+")
_ROWS_ABOVE_HEADER = 50
_COLUMNS = limits.Limit(20_000, "columns")


@dataclass
class Table:
    """A header, and the rows below it that are not empty, trimmed and as wide as the header.

    Each row comes with its number in the file. ``above`` holds the rows before the header, and
    ``units`` a row of units below it. A table in a workbook has its ``sheet``, all the ``sheets``,
    and as ``rivals`` the titles of the others that have such a header too.
    """

    header: list[str]
    rows: list[Row]
    separator: str | None = None
    above: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    sheet: Sheet | None = None
    sheets: list[Sheet] = field(default_factory=list)
    rivals: list[str] = field(default_factory=list)

    @cached_property
    def keys(self) -> list[str]:
        """The header, each cell as its `header_key`."""
        return list(map(header_key, self.header))

    @cached_property
    def _first_with(self) -> dict[str, int]:
        return {header: i for i, header in reversed(list(enumerate(self.header)))}

    def name(self, index: int) -> str:
        """Return what to call a column in a message: its header, if that is its own."""
        header = self.header[index]
        if header and self._first_with[header] == index:
            return header
        return f"{header} (column {index + 1})" if header else f"column {index + 1}"

    def reference(self, index: int) -> str:
        """Return how ``--columns`` can name a column."""
        header = self.header[index]
        plain = (
            header == self.name(index) and header.isprintable() and not set(header) & set(",'\"")
        )
        return header if plain else str(index + 1)

    def option(self, role: str, index: int) -> str:
        """Return the value of ``--columns`` that gives a column a role, in quotes for a shell."""
        return f"'{role}={self.reference(index)}'"

    def column(self, index: int) -> list[str]:
        """Return the cells of a column."""
        return [cells[index] for _, cells in self.rows]

    def under(self, key: str) -> list[str]:
        """Return the cells of the first column with this key, or blanks if there is none."""
        return self.column(self.keys.index(key)) if key in self.keys else [""] * len(self.rows)

    def words(self, index: int) -> set[str]:
        """Return what a column holds, each cell `as_word`."""
        return set(map(as_word, set(self.column(index))))

    def place(self, number: int, index: int) -> str:
        """Return where a cell is, for a message."""
        return f"row {number}, column {self.name(index)!r}"

    def note(self, sentence: str) -> None:
        """Tell the user what was assumed."""
        self.notes.append(sentence)


def header_key(cell: str) -> str:
    """Reduce a header to letters and digits in lower case, less accents and a unit in brackets."""
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", folded(cell[:200])))
    return re.sub(r"[\W_]", "", _UNIT.sub("", unicodedata.normalize("NFC", text)))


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
        rows: Iterable[Row] = next((s.rows() for s in choose(sheets(source.data), sheet)), ())
    else:
        rows = _text_rows(source.text, _likely_separators(source.text)[0], False)
    return max((cells for _, cells in islice(_filled(rows), 5)), key=_width, default=[])


def file_notes(source: Source, table: Table) -> list[str]:
    """Return the notes on a table that comes beside the network, each under its file's name."""
    unread = (f"the sheet {title!r} was not read" for title in table.rivals)
    return [f"{Path(source.path).name}: {note}" for note in (*source.notes, *table.notes, *unread)]


def sheet_table(sheet: Sheet, is_header: HeaderTest) -> Table | None:
    """Like `read_table`, for one sheet of a workbook."""
    if table := _under_header(sheet.rows(), is_header, None):
        table.sheet = sheet
    return table


def _from_workbook(source: Source, is_header: HeaderTest, wanted: str | None) -> Table | None:
    table, every = None, sheets(source.data)
    for sheet in choose(every, wanted):
        if table is None:
            table = sheet_table(sheet, is_header)
        elif any(is_header(_keys(c)) for _, c in islice(_filled(sheet.rows()), _ROWS_ABOVE_HEADER)):
            table.rivals.append(sheet.title)
    if table is not None:
        table.sheets = every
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
