"""A pandas DataFrame as a link table. pandas itself is never imported."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from ...support.names import jsonable
from .. import limits
from ..cells import exactly, parse_name
from ..documents import brief
from ..draft import Draft
from ..options import Options
from . import link_table
from .columns_option import parse_columns
from .link_columns import as_link_table, find_ends
from .rows import Table

OPTIONS = tuple(option for option in link_table.OPTIONS if option != "sheet")


def is_frame(value: Any) -> bool:
    """Tell whether a value has the methods of a pandas DataFrame."""
    return hasattr(value, "itertuples") and hasattr(value, "columns")


def read(frame: Any, options: Options) -> Draft:
    """Read a DataFrame as the same table in a file is read. Its rows count from 1.

    The named levels of its index are further columns, and two unnamed levels are a link's ends.
    """
    limits.VALUES.check(len(frame) * len(frame.columns))
    named = parse_columns(options.columns)
    header = [_cell(label) for label in frame.columns]
    columns = [frame.iloc[:, i].tolist() for i in range(len(header))]
    levels = list(frame.index.names)
    lacks_ends = not find_ends(Table(header, []).keys) and not {"source", "target"} & set(named)
    if lacks_ends and len(levels) > 1 and levels[:2] == [None, None]:
        levels[:2] = ["source", "target"]
    for i, level in enumerate(levels):
        if level is not None and _cell(level) not in header:
            header.append(_cell(level))
            columns.append(frame.index.get_level_values(i).tolist())
    rows = [(n, list(map(_cell, values))) for n, values in enumerate(zip(*columns, strict=True), 1)]
    table = Table(header, [row for row in rows if any(row[1])])
    if not find_ends(table.keys) and not {"source", "target"} & set(named):
        raise InputError(
            f"no columns name the two ends of a link, as source and target do; the DataFrame has "
            f"{brief(header)}. Name them, as in columns={{'source': 'A', 'target': 'B'}}"
        )
    table = as_link_table(table, named)
    for number, cells in table.rows:
        for i in (table.source, table.target):
            # Unlike a file, a frame tells the text "4" from the number.
            if isinstance(columns[i][number - 1], str) and not _stays_text(cells[i]):
                cells[i] = exactly(cells[i])
    return link_table.read_links(table, options)


def _stays_text(cell: str) -> bool:
    return cell[:1] not in tuple("-0123456789") or isinstance(parse_name(cell), str)


def _cell(value: Any) -> str:
    """Write a value as a cell that reads back as the same."""
    value = _plain(value)
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, list | dict):
        return json.dumps(jsonable(value), ensure_ascii=False)
    return str(value)


def _plain(value: Any) -> Any:
    """Return a value in Python's own types, and None for every kind of missing value."""
    if isinstance(value, str):
        return value
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return jsonable({_plain(item) for item in value})
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return None if type(value).__name__ == "NAType" or value != value else value
