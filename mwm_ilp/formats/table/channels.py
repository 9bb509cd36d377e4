"""The column of a link table that names channels: in lists, one by one, or as masks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable
from itertools import chain

from ...errors import InputError
from ...instance import Wavelength
from .. import limits
from ..cells import tidy, unescape
from ..documents import brief
from ..draft import at
from ..masks import read_masks
from ..spelling import same_spelling
from ..wavelength_lists import CHANNEL_PREFIX, ListParser, date_error, uses_decimal_comma
from . import words
from .counts import Lists, date_serial, mixed_units, stands_alone, stray_number
from .headers import has_role, names_labels, names_one_channel
from .link_columns import LinkTable
from .list_words import (
    IN_PLACE_OF_A_LIST,
    NO_CHANNEL,
    QUALIFIED,
    SHUT,
    WORDS,
    means_every,
    unlikely_name,
)
from .words import as_word

Offers = list[tuple[Wavelength, ...]]

_NUMBERED = re.compile(rf"(?:{CHANNEL_PREFIX}|[lh])?[ _-]?[0-9]+(?:\.[0-9]+)?", re.IGNORECASE)


def masked_channels(table: LinkTable, channels: int | None) -> Offers | None:
    """Return what is free on each row if the column holds masks, and None if it does not."""
    assert table.listed is not None
    header, cells = table.name(table.listed), table.column(table.listed)
    worded = {cell for cell in set(cells) if as_word(cell) in WORDS}
    values = [None if cell in worded else unescape(cell) for cell in cells]
    declared = "mask" in table.given
    with at(f"column {header!r}"):
        masks = read_masks(values, header, table.notes, occupied=table.occupied, declared=declared)
    if masks is None:
        return None
    table.roles[table.listed] = f"masks of {'occupied' if table.occupied else 'free'} channels"
    for row, cell in enumerate(cells):
        if cell and cell in worded:
            with at(table.place(table.rows[row][0], table.listed)):
                if (every := means_every(cell, table.occupied)) is not False:
                    masks[row] = _every(cell, channels) if every and not table.occupied else ()
    return masks


def listed_channels(table: LinkTable, channels: int | None) -> Offers:
    """Read a column of lists, of single wavelengths, or of words such as ``all`` and ``full``."""
    assert table.listed is not None
    header, key = table.name(table.listed), table.listed_key
    row_of = {cells[table.listed]: number for number, cells in reversed(table.rows)}
    place = {cell: table.place(number, table.listed) for cell, number in row_of.items()}
    cells = list(dict.fromkeys(table.column(table.listed)))
    with at(f"column {header!r}"):
        parser = ListParser(uses_decimal_comma(cells))
    lists: Lists = {}
    worded, total = _worded(cells, key, table.occupied), 0
    for cell in cells:
        with at(place[cell]):
            if cell in worded:
                lists[cell] = _every(cell, channels) if means_every(cell, table.occupied) else ()
            else:
                lists[cell] = parser.parse(cell)
            total += len(lists[cell])
            limits.OFFERS.check(total)
    if closed := [c for c in worded if as_word(c) in SHUT and not table.occupied]:
        table.note(f"{closed[0]!r} in {header!r} was read as a link with nothing free")
    if parser.decimal_comma:
        table.note(f"commas within the numbers of {header!r} were read as decimal commas")
    if key.endswith("s"):
        _note_spaced_lists(lists, parser.quoted, table.notes)
    elif not has_role(key, "free", "occupied"):
        _keep_labels_whole(lists, parser.quoted, header, table.notes)

    every = dict.fromkeys(chain(*lists.values()))
    if isinstance(pair := unlikely_name(every), tuple):
        table.note(f"{list(pair)} in {header!r} counts as one name; write a range as in 1-8")
    labels = [w for w in every if w not in parser.quoted]
    limits.WAVELENGTHS.check(len(labels))
    spelling = same_spelling(labels, "wavelength", table.notes)
    if parser.has_ranges:
        spelling |= {
            w: int(w) for w in labels if isinstance(w, str) and re.fullmatch("[0-9]{1,18}", w)
        }
    if not names_labels(key):
        _refuse_qualified(lists, parser.quoted, place)
    labels = [spelling.get(w, w) for w in labels]
    unknown = _words_among_numbers(labels, key, table.notes)
    if unknown and table.occupied:
        raise InputError(f"column {header!r}: {unknown[0]!r} does not say which channels are taken")
    for cell, found in lists.items() if spelling or unknown else ():
        lists[cell] = tuple(spelling.get(w, w) for w in found if w not in unknown)
    if serial := date_serial(labels):
        cell = next(cell for cell, found in lists.items() if serial in found)
        if len(lists[cell]) == 1:
            raise InputError(f"{place[cell]}: {date_error(cell)}")
    if not names_labels(key):
        _check_lone_numbers(table, lists, parser.quoted, place)
    return [lists[cell] for cell in table.column(table.listed)]


def _worded(cells: list[str], key: str, occupied: bool) -> dict[str, None]:
    """Return the cells that hold a word in place of a list. Among names, ``open`` is a name."""
    found = [cell for cell in cells if as_word(cell) in IN_PLACE_OF_A_LIST]
    others = [cell for cell in set(cells).difference(found) if as_word(cell) not in NO_CHANNEL]
    among_names = not any(re.search("[0-9]", cell) for cell in others)
    if names_labels(key):
        return {cell: None for cell in found if cell.lower() == "all"}
    if among_names and not occupied and not has_role(key, "free"):
        return {c: None for c in found if as_word(c) in words.FULL or c.lower() == "all"}
    return dict.fromkeys(found)


def _every(cell: str, channels: int | None) -> tuple[int, ...]:
    if channels is None:
        raise InputError(f"{cell!r} needs --channels N, the number of channels on a fibre")
    return tuple(range(1, channels + 1))


def _note_spaced_lists(lists: Lists, quoted: set[Hashable], notes: list[str]) -> None:
    """A column that should hold lists and never does may hold lists with spaces."""
    if all(len(found) < 2 for found in lists.values()):
        names = (w for w in chain(*lists.values()) if w not in quoted)
        if spaced := next((w for w in names if " " in str(w)), None):
            notes.append(f"{spaced!r} counts as one wavelength; commas separate a list")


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


def _refuse_qualified(lists: Lists, quoted: set[Hashable], place: dict[str, str]) -> None:
    for cell, found in lists.items():
        for w in found:
            if isinstance(w, str) and w not in quoted and QUALIFIED.fullmatch(as_word(w)):
                raise InputError(
                    f"{place[cell]}: {brief(w)} is no list of channels: name just the channels, as "
                    "in 1-4, 6-96 (or, if it is a label, put it in double quotes)"
                )


def _words_among_numbers(labels: list[Wavelength], key: str, notes: list[str]) -> list[Wavelength]:
    """Return the marks of a missing value in a column of numbers, and note any other word."""
    lines = names_labels(key)
    names = [
        w
        for w in labels
        if isinstance(w, str) and not (w.isdigit() if lines else _NUMBERED.fullmatch(w))
    ]
    if not names or (len(names) == len(labels) and not has_role(key, "free", "occupied")):
        if not lines and (word := unlikely_name(names)):
            notes.append(f"{word!r} counts as a wavelength's name; write none to close a link")
        return []
    missing: list[Wavelength] = [w for w in names if w.lower() in NO_CHANNEL]
    others = [w for w in names if w not in missing]
    if lines and others:
        missing = []
    if missing:
        notes.append(f"{missing[0]!r} among the channel numbers was read as no channel")
    if len(others) == len(labels) and (word := unlikely_name(others)):
        notes.append(f"{word!r} counts as one wavelength; commas separate a list")
    if others and len(names) < len(labels) and (len(names) * 2 <= len(labels) or not lines):
        notes.append(f"{others[0]!r} among the channel numbers counts as a wavelength of its own")
    return missing


def _check_lone_numbers(
    table: LinkTable, lists: Lists, quoted: set[Hashable], place: dict[str, str]
) -> None:
    """Look at numbers that fill a cell alone: 3.7 may be a list, and 0 may be none."""
    assert table.listed is not None
    header, key = table.name(table.listed), table.listed_key
    has_lists = any(len(found) > 1 for found in lists.values())
    if cell := stray_number(lists, quoted):
        typed = cell.replace(".", ",") if "." in cell else f"{float(cell):,.0f}"
        doubt = f"{place[cell]}: {cell} among whole channels may have been typed as {typed}"
        if table.sheet and (has_lists or not names_one_channel(key)):
            raise InputError(
                f"{doubt}, which a spreadsheet takes for one number. Format the column as text and "
                f"type the list again (or, if it is one channel, write [{cell}])"
            )
        table.note(f"{doubt}, but counts as one wavelength")
    if not quoted and (other := mixed_units(chain(*lists.values()))):
        table.note(f"{other[0]} and {other[1]} in {header!r} seem to be in different units")
    if has_role(key, "free") and stands_alone(-1, lists.values()):
        table.note(f"-1 in {header!r} was read as a channel; write none to close a link")
    if 0 in quoted or names_one_channel(key) or not stands_alone(0, lists.values()):
        return
    if table.occupied:
        lists.update({cell: () for cell, found in lists.items() if found == (0,)})
        table.note(f"0 in {header!r} was read as no channel")
    elif has_lists or key != "wavelengths":
        table.note(
            f"0 only ever stands alone in {header!r}, so it may mean none, but it was read as the "
            "channel 0; write none to close a link"
        )
