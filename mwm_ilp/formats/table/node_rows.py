"""Rows of a link table that describe a node, so that one file holds a whole instance.

Such a row fills the column ``node``, and any of ``name``, ``x``, ``y`` and ``terminal``.
"""

from __future__ import annotations

import re

from ...instance import Node
from ..cells import literal, parse_name, parse_position, tidy, unescape
from ..draft import Draft, at
from .link_columns import Layout
from .rows import Row, Table
from .words import NO, as_word

NODE_COLUMNS = ("node", "name", "x", "y", "terminal")
NAME_COLUMN = "network_name"


def take_node_rows(table: Table, layout: Layout, draft: Draft) -> set[Node]:
    """Move the rows that describe nodes from the table to the draft; return those nodes."""
    keys = table.keys
    if "networkname" in keys:
        given = next(filter(None, table.column(keys.index("networkname"))), "")
        draft.name = _display_name(given) or ""
        layout.roles.setdefault(keys.index("networkname"), "network's name")
    if "node" not in keys or keys.index("node") in (layout.source, layout.target):
        return set()
    where = [keys.index(key) if key in keys else None for key in NODE_COLUMNS]
    links: list[Row] = []
    terminals: list[tuple[int, Node]] = []
    for number, cells in table.rows:
        node, name, x, y, terminal = ("" if i is None else cells[i] for i in where)
        if not node or cells[layout.source] or cells[layout.target]:
            links.append((number, cells))
            continue
        with at(f"row {number}"):
            draft.add_node(parse_name(node), _display_name(name), parse_position(x, y))
        if as_word(terminal) not in NO:
            rank = re.match("[0-9]{1,9}", terminal)
            terminals.append((int(rank[0]) if rank else 0, parse_name(node)))
    if draft.nodes:
        for key, i in zip(NODE_COLUMNS, where, strict=True):
            if i is not None:
                layout.roles.setdefault(i, "node" if key == "node" else f"node's {key}")
    table.rows = links
    draft.terminals = [node for _, node in sorted(terminals, key=lambda pair: pair[0])]
    return set(draft.nodes)


def _display_name(cell: str) -> str | None:
    exact = literal(unescape(cell))
    return exact if isinstance(exact, str) else tidy(unescape(cell)) or None
