"""A tree as a table with a row for each link, there and back.

Our own tables also say what is proven, and for which question. So they are judged as a result file
is, and an unproven tree cannot pass for an optimal one.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from ..core.stated_answer import Solution
from ..core.tree_check import TreeLink
from ..errors import InputError
from ..formats.documents import brief
from ..formats.draft import at
from ..formats.table.link_columns import find_ends
from ..formats.table.rows import Row, Table
from ..instance import Instance
from ..result import Result
from ..support.names import printable
from ..support.text import rows_of
from .cell_names import CellNames
from .question_columns import question_columns, stated_claims
from .summary import group_texts, headline, link_columns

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
    columns |= question_columns(result, names, instance)
    if notes := _notes(result):
        columns["notes"] = [printable("; ".join(notes))]
    return rows_of(columns)


def _wavelength(names: CellNames, wavelength: Any) -> object:
    """Keep a number a number, if the 15 digits of a spreadsheet hold it."""
    cell = names.wavelength_cell(wavelength)
    is_number = type(wavelength) in (int, float) and cell == str(wavelength) and len(cell) < 16
    return wavelength if is_number else cell


def _notes(result: Result) -> list[str]:
    notes = []
    if result.objective is None:
        groups = " | ".join(group_texts(result))
        notes.append(headline(result) + (f": {groups}" if groups else ""))
    elif result.status == "feasible":
        notes.append("the tree is valid, but not proven optimal")
    if result.then is not None and not result.then["proven"]:
        least = "shortest" if result.then["measure"] in ("links", "length") else "least"
        notes.append(f"the tree is not proven {least} by {result.then['measure']}")
    return [*notes, *result.notes]


def read_tree_table(table: Table, names: CellNames, instance: Instance) -> Solution:
    """Read one link a row. The wavelength column may be left out if no link has a choice."""
    keys = table.keys
    ends, column = find_ends(keys) or (0, 1), wavelength_column(keys)
    wanted = [*ends, *([] if column is None else [column])]
    claims = stated_claims(table, names, instance)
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
    with at(f"row {number}"):
        u, v = (names.node(*end) for end in zip_longest(cells[:2], ids, fillvalue=""))
        if not cells[2:]:
            if len(found := names.offers.get(frozenset((u, v)), ())) > 1:
                raise InputError("the link offers a choice: add a column named wavelength")
        elif len(found := tuple(names.wavelengths_in(cells[2]))) > 1:
            raise InputError(f"a tree's link has one wavelength, not {brief(cells[2])}")
    return u, v, found[0] if found else None


def wavelength_column(keys: list[str]) -> int | None:
    """Return the column whose header is the likeliest word for a link's wavelength."""
    found = [i for i, key in enumerate(keys) if _WAVELENGTH_KEY.fullmatch(key)]
    return min(
        found,
        key=lambda i: ("wavelength" not in keys[i], keys[i].startswith(("l", "co"))),
        default=None,
    )
