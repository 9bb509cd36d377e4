"""The lengths of a table's links, in km."""

from __future__ import annotations

import re
from decimal import Decimal

from ...errors import InputError
from ..cells import MISSING, decimal_mark, parse_length
from ..documents import brief
from ..draft import at
from .headers import LENGTH, UNIT, UNITS
from .link_columns import LinkTable
from .rows import header_key

_WITH_UNIT = re.compile(r"(.*[0-9]) ?([^\W\d]+)\.?")
_KM = Decimal(1)


def read_lengths(table: LinkTable) -> list[float | None]:
    """Return each row's length, by the unit in its cell, in a column of units or in the header."""
    if (column := table.find("length")) is None:
        return [None] * len(table.rows)
    header = table.name(column)
    table.roles[column] = "length"
    usual = _usual_unit(table, column)
    cells, units = [], []
    beside = _unit_column(table)
    for (number, row), unit in zip(table.rows, beside, strict=True):
        cell = row[column]
        if (match := _WITH_UNIT.fullmatch(cell[:100])) and (own := _factor(match[2])):
            if unit not in (None, own):
                raise InputError(f"row {number}: the unit of {cell!r} is not the one beside it")
            cell, unit = match[1], own
        cells.append(cell)
        units.append(unit or usual)
    decimal, guessed = decimal_mark(dict.fromkeys(cells), table.separator)
    if guessed:
        table.note(f"{guessed} in {header!r} was read as {parse_length(guessed, decimal)}")
    known: dict[str, float | None] = {}
    for (number, _), cell in zip(table.rows, cells, strict=True):
        if cell not in known:
            with at(table.place(number, column)):
                known[cell] = parse_length(cell, decimal)
    if unknown := next((cell for cell in known if cell and cell.lower() in MISSING), None):
        table.note(f"{unknown!r} in {header!r} was read as no length")
    if set(units) - {None, _KM}:
        table.roles[column] = "length, converted to km"
        rows = zip(table.rows, cells, units, strict=True)
        if bare := next((n for (n, _), cell, unit in rows if known[cell] and not unit), None):
            table.note(f"lengths with no unit, first in row {bare}, were read as km")
    return [_in_km(known[cell], unit) for cell, unit in zip(cells, units, strict=True)]


def _factor(unit: str) -> Decimal | None:
    """Return the kilometres in a unit, or None if it is no unit of length."""
    key = re.sub("^(?:in|en|em)(?=.)", "", header_key(unit.strip("()[] ")))
    return next((Decimal(km) for names, km in UNITS.items() if re.fullmatch(names, key)), None)


def _in_km(length: float | None, factor: Decimal | None) -> float | None:
    if length is None or factor is None or factor == _KM:
        return length
    return float(Decimal(str(length)) * factor)


def _usual_unit(table: LinkTable, column: int) -> Decimal | None:
    """Return the unit that the user, the header or a row of units gives to the whole column."""
    if "unit" in table.named and "unit" not in table.given:
        if (factor := _factor(table.named["unit"])) is None:
            raise InputError(
                f"--columns unit= takes km, m, mi, ft or a header, not {table.named['unit']!r}"
            )
        return factor
    header = table.header[column]
    bracket = re.search(r"[(\[]([^()\[\]]*)[)\]]\s*$", header[:200])
    last_word = re.split(r"[\W_]+", header[:200].strip(" .)]"))[-1]
    joined = re.search(f"{LENGTH}(?:in)?({UNIT})$", table.keys[column])
    below = table.units[column] if table.units else ""
    for unit in (below, bracket[1] if bracket else last_word, joined and joined[1]):
        if unit and (factor := _factor(unit)):
            return factor
    if bracket and table.find("unit") is None:
        table.note(
            f"{bracket[1]!r} in {header!r} is no known unit of length, so the numbers count as km; "
            "--columns unit= takes km, m, mi or ft"
        )
    return None


def _unit_column(table: LinkTable) -> list[Decimal | None]:
    if (column := table.find("unit")) is None:
        return [None] * len(table.rows)
    factors = {cell: _factor(cell) for cell in set(table.column(column))}
    # A bare "unit" with no unit of length in it belongs to another column.
    if any(factors.values()) or "unit" in table.given or re.match(LENGTH, table.keys[column]):
        table.roles[column] = "unit of length"
        for number, cells in table.rows:
            if factors[cells[column]] is None and cells[column].lower() not in MISSING:
                raise InputError(
                    f"{table.place(number, column)}: {brief(cells[column])} is no known unit of "
                    "length: use km, m, mi or ft"
                )
    return [factors[cell] for cell in table.column(column)]
