"""A tree as a table with a row for each link, there and back.

Our own tables also say what is proven, and for which question. So they are judged as a result file
is, and an unproven tree cannot pass for an optimal one.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from ..core.tree_check import TreeLink
from ..errors import InputError
from ..formats.cells import parse_count
from ..formats.documents import brief
from ..formats.table.link_columns import find_ends
from ..formats.table.rows import Row, Table
from ..instance import Instance
from ..result import STATUSES, Result
from ..support.names import printable
from ..support.text import listed
from .cell_names import CellNames
from .stated_answer import Solution
from .summary import headline, link_columns, summary

_NAMES_IN_A_CELL = 100  # a workbook's cell holds only 32,767 characters
_REMARK = re.compile(r"#(?: .*)?|totals?:?|sum:?", re.IGNORECASE)
_WAVELENGTH_KEY = re.compile(
    "(?:assigned|used|chosen)?"
    "(?:wavelength|channel|lambda|λ|frequency|frequencie|freq|slot|wl|ch|label|colou?r|line)s?"
    "(?:used|id|no|nr|number|name|index|thz|ghz|nm)?"
)


def tree_rows(result: Result, instance: Instance) -> list[list[Any]]:
    """Return a header and the rows, of text, numbers and None. With no link there is one row."""
    names, links = CellNames(instance), list(result.tree.edges(data="wavelength"))
    columns: dict[str, list[Any]] = {
        "source": [names.label(u) for u, _, _ in links],
        "target": [names.label(v) for _, v, _ in links],
        "wavelength": [_wavelength(names, w) for _, _, w in links],
        **link_columns(result),
    }
    if ids := columns.get("link id"):
        columns["link id"] = [None if name is None else printable(name) for name in ids]
    if not all(names.is_found_by_label(v) for link in links for v in link[:2]):
        columns["source id"] = [names.id_cell(u) for u, _, _ in links]
        columns["target id"] = [names.id_cell(v) for _, v, _ in links]
    columns["result"] = [result.status] * max(1, len(links))
    columns["lower bound"] = [result.lower_bound] * max(1, len(links))
    question = {
        "terminals": _terminal_cells(names, instance),
        "forbidden": _list_cells(map(names.wavelength_cell, result.forbid)),
        "lit": _list_cells(map(names.wavelength_cell, result.lit)),
        "notes": [printable("; ".join(notes))] if (notes := _notes(result)) else [],
    }
    columns |= {heading: cells for heading, cells in question.items() if cells}
    return [list(columns), *map(list, zip_longest(*columns.values()))]


def _wavelength(names: CellNames, wavelength: Any) -> object:
    """Keep a number a number, if the 15 digits of a spreadsheet hold it."""
    cell = names.wavelength_cell(wavelength)
    is_number = type(wavelength) in (int, float) and cell == str(wavelength) and len(cell) < 16
    return wavelength if is_number else cell


def _terminal_cells(names: CellNames, instance: Instance) -> list[str]:
    if len(instance.terminals) == len(instance.nodes) and not names.nodes.knows("all"):
        return ["all"]
    return _list_cells(map(names.node_cell, instance.terminals))


def _list_cells(items: Iterable[str]) -> list[str]:
    cells = list(items)
    starts = range(0, len(cells), _NAMES_IN_A_CELL)
    return [listed(cells[i : i + _NAMES_IN_A_CELL]) for i in starts]


def _notes(result: Result) -> list[str]:
    notes = []
    if result.status == "infeasible":
        groups = " | ".join(str(group) for _, group in summary(result))
        notes.append(f"{headline(result)}: {groups}")
    elif result.status == "feasible":
        notes.append("the tree is valid, but not proven optimal")
    if result.then is not None and not result.then["proven"]:
        notes.append(f"the tree is not proven shortest by {result.then['measure']}")
    return [*notes, *result.notes]


def read_tree_table(table: Table, names: CellNames, instance: Instance) -> Solution:
    """Read one link a row. The wavelength column may be left out if no link has a choice."""
    keys = table.keys
    ends, column = find_ends(keys) or (0, 1), wavelength_column(keys)
    wanted = [*ends, *([] if column is None else [column])]
    claims = _claims(table, names, instance)
    ids = [keys.index(key) for key in ("sourceid", "targetid") if claims and key in keys]
    links = [
        read_link((n, [cells[i] for i in wanted]), names, [cells[i] for i in ids])
        for n, cells in table.rows
        if not (claims and not any(cells[i] for i in wanted))
        and (names.nodes.knows(cells[0]) or not _REMARK.fullmatch(cells[0]))
    ]
    return replace(claims or Solution(), links=links)


def read_link(row: Row, names: CellNames, ids: Iterable[str] = ()) -> TreeLink:
    """Read two ends and, unless the link has just one, a wavelength."""
    number, cells = row
    try:
        u, v = (names.node(*end) for end in zip_longest(cells[:2], ids, fillvalue=""))
        if not cells[2:]:
            if len(found := names.offers.get(frozenset((u, v)), ())) > 1:
                raise InputError("the link offers a choice: add a column named wavelength")
        elif len(found := tuple(names.wavelengths_in(cells[2]))) > 1:
            raise InputError(f"a tree's link has one wavelength, not {brief(cells[2])}")
    except InputError as error:
        raise InputError(f"row {number}: {error}") from None
    return u, v, found[0] if found else None


def _claims(table: Table, names: CellNames, instance: Instance) -> Solution | None:
    """Read what a table of ours states beside its links; None for anyone else's table."""
    filled = {key: list(filter(None, table.column(i))) for i, key in enumerate(table.keys)}
    stated = {cell.lower() for cell in filled.get("result", ())}
    if "lowerbound" not in filled or not stated or not stated <= set(STATUSES):
        return None

    def items(key: str) -> list[str]:
        rows = csv.reader(
            (" ".join(c.splitlines()) for c in filled.get(key, ())), skipinitialspace=True
        )
        return [item.strip() for row in rows for item in row if item.strip()]

    everyone = items("terminals") == ["all"] and not names.nodes.knows("all")
    bounds = [parse_count(cell, "the lower bound") for cell in filled["lowerbound"]]
    return Solution(
        status=min(stated, key=STATUSES.index),
        lower_bound=max(bounds, default=None),
        terminals=list(instance.nodes if everyone else map(names.node, items("terminals"))) or None,
        forbid=[w for item in items("forbidden") for w in names.wavelengths_in(item)],
        lit=[w for item in items("lit") for w in names.wavelengths_in(item)],
    )


def wavelength_column(keys: list[str]) -> int | None:
    """Return the column whose header is the likeliest word for a link's wavelength."""
    found = [i for i, key in enumerate(keys) if _WAVELENGTH_KEY.fullmatch(key)]
    return min(
        found,
        key=lambda i: ("wavelength" not in keys[i], keys[i].startswith(("l", "co"))),
        default=None,
    )
