"""Link tables in CSV, TSV and xlsx. Rows are undirected, and rows for one pair are united.

So that one file holds a whole instance, a row may describe a node instead of a link: it fills the
column ``node``, and any of ``name``, ``x``, ``y`` and ``terminal``.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from itertools import chain

from ...errors import InputError
from ...instance import Link, Node
from ...text import counted
from .. import limits
from ..cells import MISSING, literal, parse_length, parse_name, parse_position, tidy, unescape
from ..documents import brief
from ..draft import Draft, at
from ..masks import read_masks
from ..options import Options
from ..parts import Parts
from ..source import Source
from ..spelling import note_lookalikes, same_spelling
from . import side_tables
from .channels import Offers, channel_number, free_rows, listed_channels, marked_channels
from .link_columns import (
    NO,
    TAKEN_WORDS,
    Layout,
    find_layout,
    has_known_names,
    is_header,
    parse_columns,
)
from .rows import Row, Table, first_row, read_table

OPTIONS = ("columns", "channels", "sheet")
NODE_COLUMNS = ("node", "name", "x", "y", "terminal")
NAME_COLUMN = "network_name"

TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt):?", re.IGNORECASE)

_COMMENT = re.compile(r"#(?:\s|\Z)")
_UNIT = re.compile(r"\(.*\)|\[[^0-9]*\]|km|m|mi|nm|thz|ghz|db|s|min|units?|:?-*:?", re.IGNORECASE)


def recognises(source: Source) -> bool:
    """A workbook, or text with a separator near its top. Every other format comes first."""
    separated = source.starts_with(r"(?i)[^,;\t|]{0,20000}+[,;\t|]|\s*+(?:source|src|from|u) ")
    return source.is_workbook or (separated and not source.is_xml)


def read(source: Source, options: Options) -> Draft:
    """Read links, and whatever else the table has."""
    named = parse_columns(options.columns)
    table = _find_table(source, named, options.sheet)
    layout = find_layout(table, named)
    draft = read_links(table, layout, options)
    side_tables.apply_neighbours(draft, source, table, layout, options)
    return draft


def read_links(table: Table, layout: Layout, options: Options) -> Draft:
    """Make a network of a table whose columns have their roles."""
    draft = Draft(Parts(), notes=table.notes)
    exact = _take_node_rows(table, layout, draft)
    _drop_remarks(table, layout, draft.notes)
    _refuse_spilled_lists(table, layout)
    if not table.rows and not draft.nodes:
        raise InputError("the table has a header and no rows")
    ends = _ends(table, layout, draft, exact)
    offers = _offers(table, layout, ends, options.channels, draft)
    lengths = _lengths(table, layout, draft.notes)
    for link in _links(ends, offers, lengths):
        draft.add_link(link)
    return draft


def _links(
    ends: list[tuple[Node, Node]], offers: Offers, lengths: list[float | None]
) -> Iterator[Link]:
    """Yield one link for the rows of a pair, unless their lengths tell parallel links apart."""
    rows_of: dict[tuple[Node, Node], list[int]] = {}
    for row, (u, v) in enumerate(ends):
        rows_of.setdefault((v, u) if (v, u) in rows_of else (u, v), []).append(row)
    limits.LINKS.check(len(rows_of))
    limits.OFFERS.check(sum(map(len, offers)))
    for (u, v), rows in rows_of.items():
        if len({lengths[row] for row in rows}) == 1:
            yield Link(
                u, v, tuple(chain.from_iterable(offers[row] for row in rows)), lengths[rows[0]]
            )
        else:
            yield from (Link(*ends[row], offers[row], lengths[row]) for row in rows)


def _find_table(source: Source, named: dict[str, str], sheet: str | None) -> Table:
    table = read_table(source, lambda keys: is_header(keys, named), sheet)
    if table is None:
        found = first_row(source, sheet)
        wanted = " and ".join(repr(named[r]) for r in ("source", "target") if r in named)
        raise InputError(
            f"no header names the two ends of a link, as {wanted or 'source and target do'}; "
            f"the table begins {brief(found)}. Name the columns by header or by number, as in "
            "--columns source=1,target=2,wavelengths=3"
        )
    by_number = named and all(re.fullmatch(r"[0-9.]+", name) for name in named.values())
    if by_number and "source" in named and not has_known_names(table.keys):
        table.rows.insert(0, table.above[-1])
        table.notes.append(f"row {table.rows[0][0]} was read as a link, not as a header")
        table.header = [f"column {i + 1}" for i in range(len(table.header))]
    return table


def _take_node_rows(table: Table, layout: Layout, draft: Draft) -> set[Node]:
    """Move the rows that describe nodes from the table to the draft; return those nodes."""
    keys = table.keys
    if "networkname" in keys:
        given = next(filter(None, table.column(keys.index("networkname"))), "")
        draft.name = _display_name(given) or ""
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
        if terminal.lower() not in NO:
            rank = re.match("[0-9]{1,9}", terminal)
            terminals.append((int(rank[0]) if rank else 0, parse_name(node)))
    table.rows = links
    draft.terminals = [node for _, node in sorted(terminals, key=lambda pair: pair[0])]
    return set(draft.nodes)


def _display_name(cell: str) -> str | None:
    exact = literal(unescape(cell))
    return exact if isinstance(exact, str) else tidy(unescape(cell)) or None


def _drop_remarks(table: Table, layout: Layout, notes: list[str]) -> None:
    """Leave out comments, a row of units below the header and a row of totals at the end."""
    rows = [row for row in table.rows if not _COMMENT.match(row[1][0])]
    if len(rows) < len(table.rows):
        notes.append(f"left out {counted(len(table.rows) - len(rows), 'comment')} below the header")
    ends = [(cells[layout.source], cells[layout.target]) for _, cells in rows]
    if rows and _is_total(ends[-1], ends[:-1], rows[-1][1]):
        notes.append(f"row {rows.pop()[0]} was left out as a row of totals")
    if rows and not any(map(str.isalnum, ends[0])) and all(map(_UNIT.fullmatch, rows[0][1])):
        notes.append(f"row {rows.pop(0)[0]} was left out as part of the header")
    for number, cells in rows:
        for column in (layout.source, layout.target):
            if not cells[column]:
                header = table.header[column]
                raise InputError(f"row {number}: {header!r} is empty, and a link needs both ends")
    table.rows = rows


def _is_total(ends: tuple[str, str], others: list[tuple[str, str]], cells: list[str]) -> bool:
    word = next(filter(TOTAL.fullmatch, ends if all(ends) else cells), None)
    return word is not None and not any(word in pair for pair in others)


def _refuse_spilled_lists(table: Table, layout: Layout) -> None:
    """Values with no header just after the wavelengths are the rest of a list, or of 193,1."""
    if layout.listed is None or any(table.header[layout.listed + 1 : layout.listed + 2]):
        return
    for number, cells in table.rows:
        if any(spilled := cells[layout.listed + 1 : layout.listed + 2]):
            raise InputError(
                f"row {number}: {brief(spilled[0])} stands beside the wavelengths with no header. "
                "Keep a list in one cell (in CSV, within quotes), or give that column a header"
            )


def _ends(table: Table, layout: Layout, draft: Draft, exact: set[Node]) -> list[tuple[Node, Node]]:
    nodes: dict[str, Node] = {}
    for number, cells in table.rows:
        for column in (layout.source, layout.target):
            if (cell := cells[column]) not in nodes:
                with at(f"row {number}, column {table.header[column]!r}"):
                    nodes[cell] = _node(cell, table.separator is None)
                limits.NODES.check(len(nodes))
    loose = [v for cell, v in nodes.items() if v not in exact and literal(cell) is None]
    spelling = same_spelling(dict.fromkeys(loose), "node", draft.notes)
    note_lookalikes(dict.fromkeys(spelling.get(v, v) for v in loose), "node", draft.notes)
    nodes = {cell: spelling.get(v, v) if literal(cell) is None else v for cell, v in nodes.items()}
    return [(nodes[cells[layout.source]], nodes[cells[layout.target]]) for _, cells in table.rows]


def _node(cell: str, in_workbook: bool) -> Node:
    if cell == "\\N":
        raise InputError("the node is missing (\\N); --columns can name another column")
    if in_workbook and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", cell):
        raise InputError(f"{cell} is a date: format the column as text and type the name again")
    if (node := parse_name(cell)) == "" and literal(cell) is None:
        raise InputError("the cell holds only invisible characters")
    return node


def _offers(
    table: Table, layout: Layout, ends: list[tuple[Node, Node]], channels: int | None, draft: Draft
) -> Offers:
    """Return what is free on each row, and tell the draft if the table does not say."""
    if layout.channels:
        _refuse_unclear_channels(table, layout, channels)
        return marked_channels(table, layout, draft.notes)
    if layout.listed is None or not (layout.occupied or any(table.column(layout.listed))):
        draft.bare = bool(table.rows)
        _note_unused_columns(table, layout, draft.notes)
        return [()] * len(table.rows)
    header = table.header[layout.listed]
    if layout.status is None:
        with at(f"column {header!r}"):
            cells = table.column(layout.listed)
            masked = read_masks(cells, header, draft.notes, occupied=layout.occupied)
        if masked is not None:
            return masked
    if layout.occupied and layout.status is None and channels is None:
        raise InputError(
            f"{header!r} lists occupied channels: give --channels N, the number on a fibre"
        )
    _refuse_unclear_channels(table, layout, channels)
    offers = listed_channels(table, layout, channels, draft.notes)
    if layout.status is not None:
        free = free_rows(table, layout)
        if channels is None:
            return [offered if flag else () for offered, flag in zip(offers, free, strict=True)]
        offers = [() if flag else offered for offered, flag in zip(offers, free, strict=True)]
    if channels is not None and (layout.occupied or layout.status is not None):
        return _complement(table, ends, offers, channels)
    if blank := [number for number, cells in table.rows if not cells[layout.listed]]:
        draft.notes.append(
            f"{header!r} is empty in {counted(len(blank), 'row')}, first in row {blank[0]}: "
            "nothing is free there"
        )
    return offers


def _refuse_unclear_channels(table: Table, layout: Layout, channels: int | None) -> None:
    """``--channels`` hints at a table of what is taken, so the header has to say which it is."""
    if channels is None or layout.explicit:
        return
    if layout.listed is None:
        if {cells[i].lower() for _, cells in table.rows for i in layout.channels} & TAKEN_WORDS:
            return
        name = "..".join(table.header[layout.channels[i]] for i in (0, -1))
    elif any(cell.lower() == "all" for cell in table.column(layout.listed)):
        return
    else:
        name = table.header[layout.listed]
    raise InputError(
        f"--channels is for occupied channels, and {name!r} does not say whether it holds those: "
        f"add --columns 'occupied={name}', or leave --channels out if they are free"
    )


def _complement(
    table: Table, ends: list[tuple[Node, Node]], taken: Offers, channels: int
) -> Offers:
    """Unite what the rows of each pair have taken; the rest is free."""
    on_pair: dict[Hashable, set[int]] = {frozenset(pair): set() for pair in ends}
    limits.OFFERS.check(len(on_pair) * channels)
    for (number, _), pair, labels in zip(table.rows, ends, taken, strict=True):
        with at(f"row {number}"):
            on_pair[frozenset(pair)].update(channel_number(w, channels) for w in labels)
    grid = list(range(1, channels + 1))
    free = {pair: tuple(k for k in grid if k not in used) for pair, used in on_pair.items()}
    return [free.pop(frozenset(pair), ()) for pair in ends]


def _note_unused_columns(table: Table, layout: Layout, notes: list[str]) -> None:
    used = (layout.source, layout.target, layout.length)
    filled = (h for i, h in enumerate(table.header) if i not in used and any(table.column(i)))
    if others := [header for header in filled if header not in ("", NAME_COLUMN)]:
        notes.append(
            f"no column was recognised as wavelengths; if one of {brief(others)} holds them, "
            "name it with --columns wavelengths=HEADER"
        )


def _lengths(table: Table, layout: Layout, notes: list[str]) -> list[float | None]:
    if layout.length is None:
        return [None] * len(table.rows)
    header = table.header[layout.length]
    cells = [re.sub(r"(?i)(?<=[0-9]) ?km$", "", cell) for cell in table.column(layout.length)]
    decimal = _decimal_mark(cells, table.separator, header, notes)
    known: dict[str, float | None] = {}
    for (number, _), cell in zip(table.rows, cells, strict=True):
        if cell not in known:
            with at(f"row {number}, column {header!r}"):
                known[cell] = parse_length(cell, decimal)
    if unknown := next((cell for cell in known if cell and cell.lower() in MISSING), None):
        notes.append(f"{unknown!r} in {header!r} was read as no length")
    return [known[cell] for cell in cells]


def _decimal_mark(cells: list[str], separator: str | None, header: str, notes: list[str]) -> str:
    """Let the numbers that can be read in one way only decide what ``1,200`` means."""
    doubtful = None
    for cell in cells:
        if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", cell):
            doubtful = cell
        elif (mark := re.search(r"([.,])[0-9]*$", cell)) and cell.count(mark[1]) == 1:
            return mark[1]
    decimal = "," if separator == ";" else "."
    if doubtful and ("," in doubtful or decimal == ","):
        notes.append(f"{doubtful} in {header!r} was read as {parse_length(doubtful, decimal)}")
    return decimal
