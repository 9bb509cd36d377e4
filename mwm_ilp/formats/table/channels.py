"""What is free on each row of a link table, in each of the table's shapes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import chain

from ...errors import InputError
from ...instance import Wavelength
from .. import limits
from ..cells import MISSING, tidy, unescape
from ..documents import brief
from ..draft import at
from ..spelling import same_spelling
from ..wavelength_lists import ListParser, date_error, uses_decimal_comma
from .link_columns import FREE_WORDS, MARKS, TAKEN_WORDS, YES, Layout, as_mark
from .rows import Table, header_key

Offers = list[tuple[Wavelength, ...]]
Lists = dict[str, tuple[Wavelength, ...]]

_DATE_SERIALS = range(36526, 55154)  # a spreadsheet's day numbers for the years 2000 to 2050


def marked_channels(table: Table, layout: Layout, notes: list[str]) -> Offers:
    """Read a table with one column a channel."""
    parser = ListParser(decimal_comma=True)
    channels = {}
    for i in layout.channels:
        with at(f"the header of column {i + 1}"):
            found = parser.parse(table.header[i])
        channels[i] = found[0] if len(found) == 1 else tidy(table.header[i])
    if len(set(channels.values())) < len(channels):
        twice = Counter(channels.values()).most_common(1)[0][0]
        raise InputError(f"two columns are for the channel {twice!r}")
    seen = {as_mark(cells[i]) for _, cells in table.rows for i in channels}
    # Where only what is taken has a word, a blank cell is free.
    blank_is_free = bool(seen & TAKEN_WORDS) and seen <= TAKEN_WORDS | {""}
    occupied = layout.occupied or blank_is_free
    offers = []
    for number, cells in table.rows:
        for i in channels if not seen <= MARKS else ():
            with at(f"row {number}, column {table.header[i]!r}"):
                _is_free(cells[i], occupied)
        offers.append(tuple(w for i, w in channels.items() if _is_free(cells[i], occupied)))
    if not layout.explicit and not seen & FREE_WORDS:
        first, last = (table.header[layout.channels[i]] for i in (0, -1))
        meaning = "a blank cell means free" if blank_is_free else "a mark means free"
        hint = "" if blank_is_free else f"; if it means taken, --columns 'occupied={first}..{last}'"
        notes.append(f"the columns {first!r} to {last!r} are channels, and {meaning}{hint}")
    return offers


def _is_free(cell: str, occupied: bool) -> bool:
    mark = as_mark(cell)
    if mark not in MARKS:
        raise InputError(f"{brief(cell)} is no mark: use 1 or 0, yes or no, free or used")
    return mark in FREE_WORDS or (mark not in TAKEN_WORDS and (mark in YES) != occupied)


def listed_channels(table: Table, layout: Layout, channels: int | None, notes: list[str]) -> Offers:
    """Read a column of lists, or of single wavelengths. ``all`` stands for every channel."""
    assert layout.listed is not None
    header = table.header[layout.listed]
    row_of = {cells[layout.listed]: number for number, cells in reversed(table.rows)}
    cells = list(dict.fromkeys(table.column(layout.listed)))
    with at(f"column {header!r}"):
        parser = ListParser(uses_decimal_comma(cells))
    lists: Lists = {}
    total = 0
    for cell in cells:
        with at(f"row {row_of[cell]}, column {header!r}"):
            lists[cell] = _every(channels) if cell.lower() == "all" else parser.parse(cell)
            total += len(lists[cell])
            limits.OFFERS.check(total)
    if parser.decimal_comma:
        notes.append(f"commas within the numbers of {header!r} were read as decimal commas")
    if header_key(header).endswith("s"):
        _note_single_values(lists, parser.quoted, header, notes)
    elif not header_key(header).startswith(("free", "avail", "occupied", "used")):
        _keep_labels_whole(lists, parser.quoted, header, notes)

    labels = [w for w in dict.fromkeys(chain(*lists.values())) if w not in parser.quoted]
    limits.WAVELENGTHS.check(len(labels))
    spelling = same_spelling(labels, "wavelength", notes)
    if parser.has_ranges:
        spelling |= {
            w: int(w) for w in labels if isinstance(w, str) and re.fullmatch("[0-9]{1,18}", w)
        }
    labels = [spelling.get(w, w) for w in labels]
    unknown = _words_among_numbers(labels, notes)
    if unknown and layout.occupied:
        raise InputError(f"column {header!r}: {unknown[0]!r} does not say which channels are taken")
    for cell, found in lists.items() if spelling or unknown else ():
        lists[cell] = tuple(spelling.get(w, w) for w in found if w not in unknown)
    if serial := date_serial(labels):
        cell = next(cell for cell, found in lists.items() if serial in found)
        if len(lists[cell]) == 1:
            raise InputError(f"row {row_of[cell]}, column {header!r}: {date_error(cell)}")
    return [lists[cell] for cell in table.column(layout.listed)]


def _every(channels: int | None) -> tuple[int, ...]:
    if channels is None:
        raise InputError("'all' needs --channels N, the number of channels on a fibre")
    return tuple(range(1, channels + 1))


def _note_single_values(lists: Lists, quoted: set[Hashable], header: str, notes: list[str]) -> None:
    """A column that should hold lists and never does may hold counts, or lists with spaces."""
    if any(len(found) > 1 for found in lists.values()):
        return
    values = [w for w in chain(*lists.values()) if w not in quoted]
    if spaced := next((w for w in values if " " in str(w)), None):
        notes.append(f"{spaced!r} counts as one wavelength; commas separate a list")
    elif values and all(type(w) is int and w > 0 and w % 4 == 0 for w in values):
        notes.append(f"{values[0]} in {header!r} was read as one channel's number, not as a count")


def _keep_labels_whole(lists: Lists, quoted: set[Hashable], header: str, notes: list[str]) -> None:
    """Under a header such as ``line``, ``Hammersmith, City`` is one name.

    It is a list after all, with a note, if a part is a number or turns up in another cell.
    """
    uses = Counter(chain(*lists.values()))
    split = None
    for cell, found in lists.items():
        if len(found) > 1 and "," in cell and quoted.isdisjoint(found):
            if all(isinstance(w, str) and not w[-1].isdigit() and uses[w] == 1 for w in found):
                lists[cell] = (tidy(unescape(cell)),)
            else:
                split = split or cell
    if split:
        notes.append(f"{brief(split)} in {header!r} was read as a list of wavelengths")


def _words_among_numbers(labels: list[Wavelength], notes: list[str]) -> list[Wavelength]:
    """Return the marks of a missing value in a column of numbers, and note any other word."""
    words = [w for w in labels if isinstance(w, str) and not w.isdigit()]
    if not words or len(words) == len(labels):
        return []
    missing: list[Wavelength] = [w for w in words if w.lower() in MISSING]
    if len(missing) == len(words):
        notes.append(f"{missing[0]!r} among the channel numbers was read as no channel")
        return missing
    if len(words) * 2 <= len(labels):
        notes.append(f"{words[0]!r} among the channel numbers counts as a wavelength of its own")
    return []


def date_serial(labels: Iterable[Wavelength]) -> int | None:
    """Return a number that is far out among small channel numbers, and just where dates are."""
    numbers = [w for w in labels if isinstance(w, int | float)]
    large = [int(w) for w in numbers if w > limits.RANGE_WIDTH.most]
    suspect = large and len(large) < len(numbers) and all(w in _DATE_SERIALS for w in large)
    return (
        large[0] if suspect and all(w < 1000 for w in numbers if w not in _DATE_SERIALS) else None
    )


def free_rows(table: Table, layout: Layout) -> list[bool]:
    """Read the column that tells whether each row's wavelengths are free."""
    assert layout.status is not None
    free = []
    for number, cells in table.rows:
        with at(f"row {number}, column {table.header[layout.status]!r}"):
            free.append(_is_free(cells[layout.status], layout.occupied))
    return free


def channel_number(label: Wavelength, channels: int) -> int:
    """Return the place on the grid 1 to ``channels`` of an occupied ``7``, ``07`` or ``ch7``."""
    match = re.fullmatch(r"(?:[^\W\d]+[ _-]?)?([0-9]{1,9})(?:\.0)?", str(label))
    if not match or not 1 <= int(match[1]) <= channels:
        raise InputError(f"{brief(label)} is not one of the channels 1 to {channels} (--channels)")
    return int(match[1])
