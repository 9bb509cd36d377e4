"""Link tables in CSV, TSV and xlsx: the steps from a table's rows to a network."""

from __future__ import annotations

import re
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace

from ...errors import InputError
from ...instance import Link, Node
from ...support.text import counted
from .. import limits
from ..cells import MISSING, literal, parse_name
from ..documents import brief
from ..draft import Draft, at
from ..options import Options
from ..parts import FileParts
from ..source import Source
from ..spelling import note_lookalikes, same_spelling
from . import gnpy_workbook, side_tables
from .channels import Offers
from .columns_option import parse_columns
from .costs import read_cost_column, take_wavelength_rows
from .directions import BOTH, LinkRow, add_links, read_ways
from .headers import LINK, UNIT, lists_channels, names_labels
from .lengths import read_lengths
from .link_columns import LinkTable, as_link_table, find_ids, has_known_names, is_header
from .node_rows import take_node_rows
from .offers import Ends, read_offers
from .other_columns import account_for_columns
from .rows import Table, first_row, header_key, read_table
from .sheet_account import account_for_sheets
from .status import read_statuses
from .words import TOTAL, UNKNOWN

OPTIONS = ("columns", "channels", "sheet", "directed")

_NO_NODE = (MISSING | UNKNOWN | {"〃", "ditto"}) - {"na"}
_COMMENT = re.compile(r"#(?:\s|\Z)")
_UNIT = re.compile(rf"\(.*\)|\[[^0-9]*\]|{UNIT}|nm|thz|ghz|db|s|min|units?|:?-*:?", re.IGNORECASE)


def recognises(source: Source) -> bool:
    """A workbook, or text with a separator near its top. Every other format comes first."""
    separated = source.starts_with(r"(?i)[^,;\t|]{0,20000}+[,;\t|]|\s*+(?:source|src|from|u) ")
    return source.is_workbook or (separated and not source.is_xml)


def read(source: Source, options: Options) -> Draft:
    """Read links, and whatever else the table has."""
    named = parse_columns(options.columns)
    found = _find_table(source, named, options.sheet)
    sites = gnpy_workbook.find_sites(found)
    table = as_link_table(gnpy_workbook.with_one_header(found) if sites else found, named)
    if sites:
        gnpy_workbook.claim_columns(table)
    draft = read_links(table, options)
    draft.pair_directions()  # the tables below look at links, and would miss arcs
    if sites:
        gnpy_workbook.join_spans(draft, sites, table)
    else:
        side_tables.apply_sheets(draft, table, options)
    side_tables.apply_neighbours(draft, source, table, options)
    account_for_sheets(table, draft, chosen=options.sheet is not None)
    return draft


def read_links(table: LinkTable, options: Options) -> Draft:
    """Make a network of a table whose ends and wavelengths have been found."""
    draft = Draft(FileParts(), notes=table.notes)
    take_wavelength_rows(table, draft)
    exact = take_node_rows(table, draft)
    _drop_remarks(table)
    _refuse_spilled_lists(table)
    _refuse_second_table(table)
    if not table.rows and not draft.nodes:
        raise InputError("the table has a header and no rows")
    ends = _ends(table, draft, exact)
    lengths = read_lengths(table)
    labelled = names_labels(table.listed_key)
    ways = read_ways(table, options.directed, labelled)
    statuses = read_statuses(table, options.channels)
    ids = _ids(table)
    offers: Offers = [()] * len(table.rows)
    listed = table.listed is not None and (table.occupied or any(table.column(table.listed)))
    if listed or table.channels:
        offers, settled = read_offers(table, ends, statuses, options.channels)
        if settled:
            ways = [BOTH] * len(ways)
            _note_parallel_fibres(table, ends, ids)
    else:
        draft.bare, settled = bool(table.rows), False
    down = [draft.bare and closed for closed in statuses.down]
    links = (Link(u, v, free, km) for (u, v), free, km in zip(ends, offers, lengths, strict=True))
    rows = [LinkRow(*row) for row in zip(links, ids, ways, down, strict=True)]
    if any(down):
        draft.nodes |= dict.fromkeys(v for pair in ends for v in pair)
    add_links(draft, rows, warn=not settled and not labelled)
    read_cost_column(table, offers, draft)
    account_for_columns(table, offers, draft)
    return draft


def _find_table(source: Source, named: dict[str, str], sheet: str | None) -> Table:
    table = read_table(source, lambda keys: is_header(keys, named), sheet)
    if table is None:
        wanted = " and ".join(repr(named[r]) for r in ("source", "target") if r in named)
        raise InputError(
            f"no header names the two ends of a link, as {wanted or 'source and target do'}; "
            f"the table begins {brief(first_row(source, sheet))}. Name the columns by header or by "
            "number, as in --columns source=1,target=2,wavelengths=3"
        )
    columns = [name for role, name in named.items() if role != "unit" and "status:" not in role]
    if "source" in named and all(re.fullmatch(r"[0-9.]+", name) for name in columns):
        return _with_first_row(table, named)
    return table


def _with_first_row(table: Table, named: dict[str, str]) -> Table:
    """Where columns go by number, the first row may be a link, or a header in any language."""
    number, first = table.above[-1]
    place = {role: int(name) - 1 for role, name in named.items() if name.isdigit()}
    place = {role: i for role, i in place.items() if 0 <= i < len(first)}
    ends = [place[role] for role in ("source", "target") if role in place]
    nodes = [cell.casefold() for i in ends for cell in table.column(i)]
    recurs = any(first[i].casefold() in nodes for i in ends)
    # A station may be called Canal, but then it turns up again.
    if has_known_names([key for i, key in enumerate(table.keys) if not (recurs and i in ends)]):
        return table
    columns = [(first[i], set(table.column(i)) - {""}) for i in place.values()]
    unique = all(cell and cell not in below for cell, below in columns)
    word_over_numbers = any(
        not _has_digit(cell) and 2 * sum(map(_has_digit, below)) > len(below)
        for cell, below in columns
    )
    apart = len(set(nodes)) < len(nodes) and not any(_has_digit(cell) for cell, _ in columns)
    if unique and not recurs and (word_over_numbers or apart):
        table.note(f"row {number} was read as a header, not as a link")
        return table
    table.note(f"row {number} was read as a link, not as a header")
    header = [f"column {i + 1}" for i in range(len(first))]
    return replace(table, header=header, rows=[table.above[-1], *table.rows])


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _drop_remarks(table: LinkTable) -> None:
    """Leave out comments, a row of units below the header and a row of totals at the end."""
    rows = [row for row in table.rows if not _COMMENT.match(row[1][0])]
    if len(rows) < len(table.rows):
        table.note(f"left out {counted(len(table.rows) - len(rows), 'comment')} below the header")
    ends = [(cells[table.source], cells[table.target]) for _, cells in rows]
    if rows and _is_total(ends[-1], ends[:-1], rows[-1][1]):
        table.note(f"row {rows.pop()[0]} was left out as a row of totals")
    if rows and not any(map(str.isalnum, ends[0])) and all(map(_UNIT.fullmatch, rows[0][1])):
        number, table.units = rows.pop(0)
        table.note(f"row {number} was left out as part of the header")
    for number, cells in rows:
        for column in (table.source, table.target):
            if not cells[column]:
                header = table.header[column]
                raise InputError(f"row {number}: {header!r} is empty, and a link needs both ends")
    table.rows = rows


def _is_total(ends: tuple[str, str], others: list[tuple[str, str]], cells: list[str]) -> bool:
    word = next(filter(TOTAL.fullmatch, ends if all(ends) else cells), None)
    return word is not None and not any(word in pair for pair in others)


def _refuse_spilled_lists(table: LinkTable) -> None:
    """Values with no header just after the wavelengths are the rest of a list, or of 193,1."""
    if table.listed is None or any(table.header[table.listed + 1 : table.listed + 2]):
        return
    for number, cells in table.rows:
        if any(spilled := cells[table.listed + 1 : table.listed + 2]):
            raise InputError(
                f"row {number}: {brief(spilled[0])} stands beside the wavelengths with no header. "
                "Keep a list in one cell (in CSV, within quotes), or give that column a header"
            )


def _refuse_second_table(table: LinkTable) -> None:
    """Rows below another header need not mean what those above it do."""
    ends = table.header[table.source], table.header[table.target]
    for (number, cells), pair in zip(table.rows, table.end_cells(), strict=True):
        repeats = pair == ends and len(ends[0]) > 1
        if repeats and any(lists_channels(header_key(cell)) for cell in cells):
            raise InputError(
                f"row {number} is the header of another table: give each table a file or a sheet"
            )


def _ends(table: LinkTable, draft: Draft, exact: set[Node]) -> Ends:
    nodes: dict[str, Node] = {}
    for number, cells in table.rows:
        for column in (table.source, table.target):
            if (cell := cells[column]) not in nodes:
                with at(f"row {number}, column {table.header[column]!r}"):
                    nodes[cell] = _node(cell, table.sheet is not None)
                limits.NODES.check(len(nodes))
    loose = [v for cell, v in nodes.items() if v not in exact and literal(cell) is None]
    spelling = same_spelling(dict.fromkeys(loose), "node", draft.notes)
    note_lookalikes(dict.fromkeys(spelling.get(v, v) for v in loose), "node", draft.notes)
    if gap := next((v for v in loose if isinstance(v, str) and v.lower() in _NO_NODE), None):
        draft.notes.append(f"{gap!r} counts as one node, at which all its links meet")
    nodes = {cell: spelling.get(v, v) if literal(cell) is None else v for cell, v in nodes.items()}
    return [(nodes[u], nodes[v]) for u, v in table.end_cells()]


def _node(cell: str, in_workbook: bool) -> Node:
    if cell == "\\N":
        raise InputError("the node is missing (\\N); --columns can name another column")
    if in_workbook and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", cell):
        raise InputError(f"{cell} is a date: format the column as text and type the name again")
    if (node := parse_name(cell)) == "" and literal(cell) is None:
        raise InputError("the cell holds only invisible characters")
    return node


def _ids(table: LinkTable) -> list[Hashable]:
    """Return the id of each row's link. An id only labels, so a faulty one counts as none."""
    if (column := find_ids(table)) is None:
        return [None] * len(table.rows)
    table.roles[column] = "link id"
    ids: dict[str, Hashable] = {}
    for cell in set(table.column(column)):
        with suppress(InputError):
            ids[cell] = None if cell.lower() in MISSING else parse_name(cell)
    return [ids.get(cell) for cell in table.column(column)]


def _note_parallel_fibres(table: LinkTable, ends: Ends, ids: list[Hashable]) -> None:
    """Occupied channels are united over a pair, which is too strict for two fibre pairs."""
    if not any(r == "link id" and re.match(LINK, table.keys[i]) for i, r in table.roles.items()):
        return
    first: dict[tuple[Node, Node], Hashable] = {}
    for pair, id in zip(ends, ids, strict=True):
        if id is not None and first.setdefault(pair, id) != id:
            table.note(
                f"{first[pair]!r} and {id!r} have the same ends, and a channel counts as taken if "
                "either has it; for parallel fibres, list the free channels of each"
            )
            return
