"""Numbers that stand where channels should, and are something else."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from itertools import chain

from ...errors import InputError
from ...instance import Wavelength
from .. import limits
from ..wavelength_lists import is_optical
from .headers import has_role, names_labels, names_one_channel
from .link_columns import LinkTable
from .rows import Table

Lists = dict[str, tuple[Wavelength, ...]]

_DATE_SERIALS = range(36526, 55154)  # a spreadsheet's day numbers for the years 2000 to 2050
_GRID_SIZES = frozenset({8, 16, 32, 40, 44, 48, 64, 80, 88, 96, 120, 128, 160, 320, 384, 768})
_WHOLE = re.compile(r"([0-9]{1,6})(?:[.,]0+)?")


def whole_numbers(table: Table, column: int) -> list[int] | None:
    """Return a column's numbers, with 0 for a blank, if it has whole numbers and nothing else."""
    numbers = {}
    for cell in set(table.column(column)):
        says_none = cell.lower() in ("", "-", "full", "none")
        if not (match := _WHOLE.fullmatch("0" if says_none else cell)):
            return None
        numbers[cell] = int(match[1])
    return [numbers[cell] for cell in table.column(column)] if any(numbers.values()) else None


def refuse_counts(table: LinkTable) -> None:
    """Refuse a column that says how many channels there are, where other columns show that."""
    assert table.listed is not None
    header, key = table.name(table.listed), table.listed_key
    if names_labels(key) or names_one_channel(key):
        return
    if (numbers := whole_numbers(table, table.listed)) is None:
        return
    witness = _witness(table, numbers, repeated=len(set(table.end_cells())) < len(numbers))
    if witness is not None and not table.chosen:
        role = "occupied" if table.occupied else "wavelengths"
        raise InputError(
            f"{header!r} holds counts of channels, to judge by {table.name(witness)!r}, and a tree "
            "needs to know which channels are free: export them as lists such as 1-8, 12. If each "
            f"number does name one channel, give --columns {table.option(role, table.listed)}"
        )
    says_which = has_role(key, "free", "occupied")
    round_numbers = all(number > 0 and number % 4 == 0 for number in numbers)
    like_counts = round_numbers or (says_which and max(numbers) > 8)
    if witness is not None or (like_counts and not table.chosen):
        first = next(filter(None, numbers))
        table.note(f"{first} in {header!r} was read as one channel's number, not as a count")


def _witness(table: LinkTable, numbers: list[int], repeated: bool) -> int | None:
    """Return another column that only makes sense beside counts."""
    stated = has_role(table.listed_key, "free", "occupied")
    for i, key in enumerate(table.open_keys()):
        about_channels = has_role(key, "free", "occupied", "wavelengths", "count")
        if names_labels(key) or names_one_channel(key):
            continue
        if stated and not repeated and re.fullmatch("utili[sz]ation|load|fill", key):
            return i
        if not (about_channels or key in ("total", "capacity", "size", "max")):
            continue
        if (others := whole_numbers(table, i)) is None:
            sizes = [_size(cell) for cell in table.column(i)]
            sums = {a + b for a, b in zip(numbers, sizes, strict=True)}
            counted = sizes == numbers and has_role(key, "occupied") == table.occupied
            if stated and max(sizes) > 1 and (counted or len(sums) == 1 < len(set(sizes))):
                return i
        elif stated and max(others) > 1:
            sums = {a + b for a, b in zip(numbers, others, strict=True)}
            totals = set(others) <= _GRID_SIZES and all(map(int.__le__, numbers, others))
            if len(sums) == 1 < len(set(numbers)) or (not repeated and (about_channels or totals)):
                return i
    return None


def _size(cell: str) -> int:
    """Count the channels of a list such as ``1-8, 12``."""
    spans = re.findall(r"([0-9]{1,6})(?: ?- ?[A-Za-z]*([0-9]{1,6}))?", cell)
    return sum(int(last or first) - int(first) + 1 for first, last in spans)


def stands_alone(number: int, lists: Iterable[tuple[Wavelength, ...]]) -> bool:
    """Tell whether a number occurs, and never in a list with other channels."""
    return {len(found) for found in lists if number in found} == {1}


def mixed_units(labels: Iterable[Wavelength]) -> list[float]:
    """Return one number of each size, where all are optical and some in THz, GHz or nm."""
    numbers = [w for w in dict.fromkeys(labels) if isinstance(w, int | float)]
    if not all(map(is_optical, numbers)):
        return []
    sizes = {len(str(int(w))): w for w in numbers}
    return list(sizes.values()) if len(sizes) > 1 else []


def stray_number(lists: Lists, quoted: set[Hashable]) -> str | None:
    """Return a cell such as 3.7 among whole channels, which a spreadsheet has made of ``3,7``.

    With a comma between thousands it makes 101102 of ``101,102``. Half channels, as in 21.5, are
    in real use.
    """
    numbers = [w for w in dict.fromkeys(chain(*lists.values())) if isinstance(w, int | float)]
    odd = {w for w in numbers if w not in quoted and _could_be_list(w)}
    whole = [w for w in numbers if w not in odd and w == int(w)]
    if not odd or not whole or max(whole) >= 1000:
        return None
    if any(len(found) > 1 and not odd.isdisjoint(found) for found in lists.values()):
        return None
    return next(cell for cell, found in lists.items() if not odd.isdisjoint(found))


def _could_be_list(number: float) -> bool:
    if is_optical(number) or number < 0:
        return False
    if number == int(number):
        return 100_000 < number < 10**15 and 0 < number // 1000 % 1000 < number % 1000
    return number % 1 != 0.5 or number < 5


def date_serial(labels: Iterable[Wavelength]) -> int | None:
    """Return a number that is far out among small channel numbers, and just where dates are."""
    numbers = [w for w in labels if isinstance(w, int | float)]
    large = [int(w) for w in numbers if w > limits.RANGE_WIDTH.most]
    suspect = large and len(large) < len(numbers) and all(w in _DATE_SERIALS for w in large)
    rest_small = (w < 1000 for w in numbers if w not in _DATE_SERIALS)
    return large[0] if suspect and all(rest_small) else None
