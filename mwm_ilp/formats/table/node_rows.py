"""Rows of a link table that describe a node, so that one file holds a whole instance.

Such a row fills the column ``node``, and any of ``name``, ``x``, ``y`` and ``terminal``.
"""

from __future__ import annotations

from ...instance import Node
from ...support.text import counted
from ..cells import literal, parse_name, parse_position, tidy, unescape
from ..documents import brief
from ..draft import Draft, at
from .link_columns import LinkTable
from .words import marks_terminal, terminal_place

NODE_COLUMNS = ("node", "name", "x", "y", "terminal")
NAME_COLUMN = "network_name"


def take_node_rows(table: LinkTable, draft: Draft) -> set[Node]:
    """Move the rows that describe nodes from the table to the draft; return those nodes."""
    keys = table.keys
    if "networkname" in keys:
        draft.name = _display_name(next(filter(None, table.under("networkname")), "")) or ""
        table.roles.setdefault(keys.index("networkname"), "network's name")
    if "node" not in keys or keys.index("node") in (table.source, table.target):
        return set()
    terminals: list[tuple[int, Node]] = []
    unclear = []
    for number, (node, name, x, y, terminal) in table.take_rows(NODE_COLUMNS):
        with at(f"row {number}"):
            draft.add_node(parse_name(node), _display_name(name), parse_position(x, y))
        if (marked := marks_terminal(terminal)) is not False:
            terminals.append((terminal_place(terminal), parse_name(node)))
        if marked is None:
            unclear.append((number, terminal, parse_name(node)))
    if unclear:
        number, mark, first = unclear[0]
        table.note(
            f"row {number}: {brief(mark)} does not say whether {first!r} is a terminal; "
            f"{counted(len(unclear), 'such mark')} counted as yes. Write yes or no, or give "
            "--terminals"
        )
    for key in NODE_COLUMNS:
        if draft.nodes and key in keys:
            table.roles.setdefault(keys.index(key), "node" if key == "node" else f"node's {key}")
    draft.terminals = [node for _, node in sorted(terminals, key=lambda pair: pair[0])]
    return set(draft.nodes)


def _display_name(cell: str) -> str | None:
    exact = literal(unescape(cell))
    return exact if isinstance(exact, str) else tidy(unescape(cell)) or None
