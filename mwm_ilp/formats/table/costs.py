"""What a link table tells of its wavelengths beyond their names: costs and frequencies.

Our own tables give each such wavelength a row. Anyone's table may have a column of costs.
"""

from __future__ import annotations

import re

from ...errors import InputError
from ...instance import Wavelength
from ..amounts import COST_KEY, column_of_costs, one_cost_each, parse_cost
from ..cells import parse_name, parse_number
from ..draft import Draft, at
from .channels import Offers
from .headers import LINK
from .link_columns import LinkTable
from .rows import Table, header_key

WAVELENGTH_COLUMNS = ("about_wavelength", "its_cost", "its_centre_thz", "its_width_ghz")


def take_wavelength_rows(table: LinkTable, draft: Draft) -> None:
    """Move the rows that describe wavelengths from the table to the draft."""
    keys = list(map(header_key, WAVELENGTH_COLUMNS))
    if keys[0] not in table.keys:
        return
    for number, (name, cost, centre, width) in table.take_rows(keys):
        with at(f"row {number}"):
            w = parse_name(name)
            if thz := parse_number(centre.replace(",", "."), "a frequency"):
                draft.frequencies[w] = thz
            draft.slot_width = parse_number(width.replace(",", "."), "a width") or draft.slot_width
        try:
            if cost and not draft.cost_fault:
                draft.costs.append((w, parse_cost(cost, "," if table.separator == ";" else ".")))
        except InputError as error:
            draft.refuse_costs(f"row {number}: {error}")
    roles = ("wavelength", "wavelength's cost", "wavelength's frequency", "width of a slot")
    for key, role in zip(keys, roles, strict=True):
        if key in table.keys:
            table.roles[table.keys.index(key)] = role


def read_cost_column(table: LinkTable, offers: Offers, draft: Draft) -> None:
    """Take a column of costs as the wavelengths', if it gives each of them one cost.

    Any other holds the costs of links. Those change no count, but cannot be minimised.
    """
    keys = table.open_keys()
    found = [i for i, key in enumerate(keys) if COST_KEY.fullmatch(re.sub(f"^{LINK}", "", key))]
    found = [i for i in found if any(table.column(i))]
    if not found or draft.costs or draft.cost_fault:
        return
    column, notes = found[0], list[str]()
    try:
        if found[1:]:
            raise InputError(f"{table.name(found[1])!r} holds costs too")
        if re.match(LINK, keys[column]) or draft.bare:
            raise InputError("it holds the costs of links")
        draft.costs = _by_wavelength(table, column, offers, notes)
    except InputError as error:
        draft.cost_fault = (
            f"the column {table.name(column)!r}: {error}. A cost is paid once for a wavelength, "
            "and --costs FILE gives such a list"
        )
        table.roles |= dict.fromkeys(found, "not used: no cost for each wavelength")
    else:
        table.roles[column] = "costs"
        draft.notes += notes


def _by_wavelength(
    table: Table, column: int, offers: Offers, notes: list[str]
) -> list[tuple[Wavelength, float]]:
    rows = [(n, cells[column], free) for (n, cells), free in zip(table.rows, offers, strict=True)]
    rows = [row for row in rows if row[2]]
    if several := [n for n, _, free in rows if len(free) > 1]:
        raise InputError(f"row {several[0]} has one cost for a link with several wavelengths")
    amounts = column_of_costs([row[:2] for row in rows], table.separator, notes)
    return one_cost_each((n, w, cost) for (n, _, (w,)), cost in zip(rows, amounts, strict=True))
