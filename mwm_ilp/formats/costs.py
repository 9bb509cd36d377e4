"""A price list: a table with a cost for each wavelength, or for whole ranges and bands."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..instance import Instance, Wavelength
from ..support.files import AnyPath
from .amounts import COST_KEY, column_of_costs, one_cost_each, stated_costs
from .cells import parse_name, unescape
from .documents import brief
from .draft import at
from .selection import Chooser
from .source import Source
from .table.headers import matching
from .table.link_columns import find_ends
from .table.rows import Table, file_notes, first_row, header_key, read_table
from .table.words import as_word

_THE_REST = re.compile(r"(?:all )?(?:others?|else)|(?:the )?rest|default")
_HOW = "give two columns, wavelength and cost"


def read_costs(
    path: AnyPath,
    instance: Instance,
    *,
    encoding: str | None = None,
    notes: list[str] | None = None,
) -> list[tuple[Wavelength, float]]:
    """Return pairs of a wavelength and its cost. The list may price others, which are passed over.

    ``notes`` gets a sentence for whatever had to be assumed.
    """
    source, chooser = Source.open(path, encoding), Chooser(instance, lenient=True)
    with source.blamed():
        if source.is_json:
            return stated_costs(_within(source.json))
        table = read_table(source, _is_header) or _without_known_header(source, chooser)
        costs = _priced(table, instance, chooser)
    if notes is not None:
        notes += file_notes(source, table)
    return costs


def _within(document: Any) -> Any:
    """Find the costs in a network's file, or in a result's."""
    for key in ("graph", "question", "costs"):
        if isinstance(document, dict) and isinstance(document.get(key), dict | list):
            document = document[key]
    return document


def _is_header(keys: list[str]) -> bool:
    """A title such as "Prices" stands alone in its row."""
    words = sum(map(bool, keys)) > 1 and not any(map(str.isdigit, keys))
    return words and any(map(COST_KEY.fullmatch, keys))


def _without_known_header(source: Source, chooser: Chooser) -> Table:
    """Take two columns as wavelength and cost. The first row is a header if it prices nothing."""
    table = read_table(source, lambda keys: any(keys[1:]) and sum(map(bool, keys)) > 1)
    if table is None:
        found = first_row(source)
        raise InputError(f"{_HOW}; the file {f'begins {brief(found)}' if found else 'is empty'}")
    width, first = len(table.header), len(table.above) - 1
    rows = [(n, (cells + [""] * width)[:width]) for n, cells in table.above] + table.rows
    body = rows[first:]
    filled = [i for i in range(width) if any(cells[i] for _, cells in body)]
    if len(filled) > 2:
        number, cells = max(body, key=lambda row: sum(map(bool, row[1])))
        raise InputError(
            f"row {number} is {brief(cells)}, and no column is called cost: {_HOW}. A list or a "
            "number with a comma inside needs quotes"
        )
    rows = [(n, [cells[i] for i in filled]) for n, cells in rows]
    header = ["wavelength", "cost"]
    if matching([header_key(cell) for cell in rows[first][1]], "wavelengths") == [1]:
        header.reverse()
    if not re.search("[0-9]", rows[first][1][1]) and not chooser.knows(rows[first][1][0]):
        del rows[first]
    return Table(header, rows, table.separator, rivals=table.rivals)


def _columns(table: Table) -> tuple[Sequence[int], int]:
    """Return the column of the wavelengths, or the two of a range's ends, and that of the costs."""
    cost, *more = (i for i, key in enumerate(table.keys) if COST_KEY.fullmatch(key))
    if more:
        both = f"{table.name(cost)!r} and {table.name(more[0])!r}"
        raise InputError(f"both {both} may be the cost: keep one, or rename the other")
    others = [i for i, key in enumerate(table.keys) if key and i != cost]
    likely = matching(table.keys, "wavelengths") or [
        i for i in others if table.keys[i] in ("id", "range", "band")
    ]
    if not likely and len(others) == 2 and (ends := find_ends(table.keys)):
        return ends, cost
    if not likely and len(others) > 1:
        raise InputError(f"none of the columns {brief(table.header)} is called wavelength")
    return (likely or others)[:1], cost


def _priced(table: Table, instance: Instance, chooser: Chooser) -> list[tuple[Wavelength, float]]:
    names, amounts = _columns(table)
    rows: list[tuple[int, list[Wavelength] | None, str]] = []  # None stands for all the rest
    for number, cells in table.rows:
        name, amount = "-".join(filter(None, (cells[i] for i in names))), cells[amounts]
        if _THE_REST.fullmatch(as_word(name)) and not chooser.knows(name):
            rows.append((number, None, amount))
        elif name and (amount or not re.search(r"^#|[^\W\d]{2} ", name) or chooser.knows(name)):
            with at(f"row {number}"):  # words with no cost beside them are a remark
                if found := _named(name, chooser):
                    rows.append((number, found, amount))
    if not rows and instance.wavelengths:
        first = f", as {brief(table.rows[0][1][names[0]])} does not" if table.rows else ""
        raise InputError(
            f"no row names a wavelength of the network{first}; "
            f"its wavelengths include {brief(list(instance.wavelengths[:3]))}"
        )
    costs = column_of_costs([(n, cell) for n, _, cell in rows], table.separator, table.notes)
    listed = {w for _, named, _ in rows for w in named or ()}
    rest = [w for w in instance.wavelengths if w not in listed]
    priced = zip(rows, costs, strict=True)
    return one_cost_each((n, w, cost) for (n, named, _), cost in priced for w in named or rest)


def _named(cell: str, chooser: Chooser) -> list[Wavelength]:
    whole = parse_name(cell)
    return chooser.choose(whole if chooser.knows(whole) else unescape(cell))
