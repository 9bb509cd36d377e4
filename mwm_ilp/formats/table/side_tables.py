"""Tables beside a network that give names to ids, place the nodes and mark the terminals."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...support.files import AnyPath
from ...support.names import Finder
from ...support.text import counted
from ..cells import parse_name, parse_position, tidy, unescape
from ..documents import brief
from ..draft import Draft, at, renamed
from ..options import Options
from ..parts import IRRELEVANT
from ..selection import centres_of
from ..source import Source
from . import words
from .headers import has_role
from .link_columns import LinkTable
from .rows import Table, file_notes, read_table, sheet_table

_IDS = re.compile("id|(?:node|station|stop|site|line|wavelength|channel|route)(?:id|no)?|code|key")
_NAMES = re.compile("(?:node|station|stop|site|line|wavelength|channel)?name|label")
_PLACES = re.compile(
    "node|station|stop|site|city|location|roadm|pop|standort|knoten|nom|nome|nombre"
)
_XS = re.compile("(?:stop)?(?:longitude|lon|lng|long)|x|longitud|langengrad")
_YS = re.compile("(?:stop)?(?:latitude|lat)|y|latitud|breitengrad")
_TERMINALS = re.compile("(?:is)?terminals?")
# Other columns of such a table describe a site. These would change the network or the question.
_WEIGHTY = re.compile("(?:is)?(?:source|sender|receiver|destination|member|required|avoid)|role")


class NodeEntry(NamedTuple):
    """What a side table says of one id."""

    name: str | None
    position: tuple[float, float] | None
    terminal: str


class SideTable(NamedTuple):
    """A side table's entries by id (by name if it has no ids), and what each column was read as."""

    title: str
    entries: dict[Hashable, NodeEntry]
    roles: dict[str, str | None]


Apply = Callable[[Draft, SideTable, bool], None]


def apply_named(draft: Draft, options: Options) -> None:
    """Use the tables that the user has named."""
    named = (options.node_table, _name_nodes), (options.wavelength_table, _name_wavelengths)
    for path, apply in named:
        if path is not None:
            apply(draft, _open(path, options.encoding, draft.notes), False)


def apply_sheets(draft: Draft, links: Table, options: Options) -> None:
    """Use the first other sheet of the links' workbook that describes their nodes."""
    for sheet in links.sheets:
        if sheet is links.sheet or sheet.hidden or sheet.title in links.rivals:
            continue
        with suppress(InputError):  # a sheet that does not fit stays unclaimed, and is reported
            table = sheet_table(sheet, _is_header)
            if table is None or not _describes_sites(table):
                continue
            if options.node_table is None:
                _name_nodes(draft, _side_table(table, f"the sheet {sheet.title!r}"), False)
            role = "sites" if options.node_table is None else "sites, replaced by --node-table"
            draft.parts.use("sheet", sheet.title, role)
            return


def _describes_sites(table: Table) -> bool:
    """A sheet with just ids and names may be about anything, unless it says that they are sites."""
    assert table.sheet is not None
    placed = any(_column(table.keys, pattern) is not None for pattern in (_XS, _TERMINALS))
    return placed or any(map(_PLACES.match, [table.sheet.title.lower(), *table.keys]))


def apply_neighbours(draft: Draft, source: Source, table: LinkTable, options: Options) -> None:
    """Use the tables beside a link table that are called after its columns, and say so.

    For the columns ``station1`` and ``line`` of ``london.connections.csv`` these are
    ``london.stations.csv`` and ``london.lines.csv``. One that does not name every id is passed by.
    """
    wanted: list[tuple[str, Apply]] = []
    if options.node_table is None and not draft.names:
        noun = re.search("station|stop|site|airport", table.keys[table.source])
        wanted.append((noun[0] if noun else "node", _name_nodes))
    if options.wavelength_table is None and table.listed is not None and not draft.bare:
        wanted.append((re.sub("(?:id|s)$", "", table.listed_key), _name_wavelengths))
    path = Path(source.path)
    prefix = re.sub(r"[^._-]*$", "", path.stem)
    for word, apply in wanted:
        neighbour = path.parent / f"{prefix}{word}s{path.suffix}"
        with suppress(InputError, OSError):
            if neighbour != path and neighbour.is_file():
                notes: list[str] = []
                apply(draft, _open(neighbour, options.encoding, notes), True)
                draft.notes += [f"the names of the {word}s come from {neighbour.name}", *notes]


def _open(path: AnyPath, encoding: str | None, notes: list[str]) -> SideTable:
    source = Source.open(path, encoding)
    table = read_table(source, _is_header)
    if table is None:
        raise source.error(
            "no header with the column id or name, and beside it name, terminal, or longitude and "
            "latitude"
        )
    notes += file_notes(source, table)
    with source.blamed():
        return _side_table(table, Path(path).name)


def _side_table(table: Table, title: str) -> SideTable:
    where = _columns(table.keys)
    entries: dict[Hashable, NodeEntry] = {}
    for number, cells in table.rows:
        key, name, x, y, terminal = ("" if i is None else cells[i] for i in where.values())
        entry = NodeEntry(tidy(unescape(name)) or None, parse_position(x, y), terminal)
        with at(f"row {number}"):
            if key and entries.setdefault(parse_name(key), entry) != entry:
                raise InputError(f"the id {key!r} stands twice")
    used = {i: role for role, i in where.items()}
    roles = {
        table.name(i): used.get(i) or (None if _is_weighty(table, i) else IRRELEVANT)
        for i, header in enumerate(table.header)
        if header
    }
    return SideTable(title, entries, roles)


def _is_weighty(table: Table, column: int) -> bool:
    found = table.words(column) - {""}
    key = table.keys[column]
    by_header = _WEIGHTY.fullmatch(key) or has_role(key, "up", "down", "free", "occupied")
    return bool((found and by_header) or found & words.OF_A_SITE)


def _columns(keys: list[str]) -> dict[str, int | None]:
    ids, places, names = (_column(keys, pattern) for pattern in (_IDS, _PLACES, _NAMES))
    key, name, *_ = (*(i for i in (ids, names, places) if i is not None), None, None)
    if ids is None and places is not None and names is not None:
        key, name = (places, names) if keys[places] in ("node", "site") else (names, None)
    x, y, terminal = (_column(keys, pattern) for pattern in (_XS, _YS, _TERMINALS))
    return {"id": key, "name": name, "x": x, "y": y, "terminal": terminal}


def _is_header(keys: list[str]) -> bool:
    key, name, x, _, terminal = _columns(keys).values()
    return key is not None and (name, x, terminal) != (None, None, None)


def _column(keys: list[str], pattern: re.Pattern[str]) -> int | None:
    found = [i for i, key in enumerate(keys) if pattern.fullmatch(key)]
    return min(found, key=lambda i: keys[i] not in ("id", "name"), default=None)


def _look_up(
    draft: Draft, ids: list[Hashable], table: SideTable, complete: bool, names: dict[Hashable, str]
) -> dict[Hashable, Hashable]:
    """Return the table's key for each id that it knows: by id, or failing all ids, by name."""
    as_text = {str(key): key for key in table.entries}
    found = {v: v if v in table.entries else as_text.get(str(v)) for v in ids}
    if None in found.values():
        by_id = any(key is not None for key in found.values())
        own = {key: entry.name for key, entry in table.entries.items() if entry.name}
        finder = Finder("id", table.entries, {} if by_id else own)
        taken = set(found.values())
        for v in [v for v, key in found.items() if key is None]:
            for wanted in filter(finder.knows, (v, names.get(v, v))):
                with suppress(InputError):
                    found[v] = None if (key := finder.find(wanted)) in taken else key
    if missing := [v for v, key in found.items() if key is None]:
        lacks = f"lacks {counted(len(missing), 'id')} of the network, first {missing[0]!r}"
        if complete or len(missing) == len(ids):
            raise InputError(f"{table.title} {lacks}")
        draft.notes.append(f"{table.title} {lacks}")
    return {v: key for v, key in found.items() if key is not None}


def _account(draft: Draft, table: SideTable, kind: str) -> None:
    draft.parts.found(kind, table.roles)
    draft.parts.use_found(kind, {name: role for name, role in table.roles.items() if role})


def _name_nodes(draft: Draft, table: SideTable, complete: bool) -> None:
    nodes = list(dict.fromkeys([*draft.nodes, *(v for link in draft.links for v in link[:2])]))
    keys = _look_up(draft, nodes, table, complete, draft.names)
    found = {v: table.entries[key] for v, key in keys.items()}
    draft.names |= {v: entry.name for v, entry in found.items() if entry.name}
    draft.positions |= {v: entry.position for v, entry in found.items() if entry.position}
    if len(table.entries) > len(found):
        unused = counted(len(table.entries) - len(found), "node")
        draft.notes.append(
            f"{table.title} also lists {unused} that the network does not have: left out"
        )
    _account(draft, table, "site column")
    if marked := _terminals(table, {key: v for v, key in keys.items()}):
        if not draft.terminals:
            draft.terminals = marked
        elif marked != draft.terminals:
            draft.notes.append(f"the network's own terminals count, not those of {table.title}")


def _terminals(table: SideTable, nodes: dict[Hashable, Hashable]) -> list[Hashable] | InputError:
    """Return the marked nodes, or a fault that matters only if no other terminals are given."""
    ranked = []
    for key, entry in table.entries.items():
        if (marked := words.marks_terminal(entry.terminal)) is False:
            continue
        if marked is None:
            return InputError(
                f"{table.title}: {brief(entry.terminal)} does not say whether {key!r} is a "
                "terminal: write x or yes, or give --terminals"
            )
        if key not in nodes:
            return InputError(
                f"{table.title} marks {key!r} as a terminal, but the network has no such node: "
                "check its spelling, or give --terminals"
            )
        ranked.append((words.terminal_place(entry.terminal), nodes[key]))
    return [node for _, node in sorted(ranked, key=lambda pair: pair[0])]


def _name_wavelengths(draft: Draft, table: SideTable, complete: bool) -> None:
    offered = list(dict.fromkeys(w for link in draft.links for w in link.wavelengths))
    keys = _look_up(draft, offered, table, complete, {})
    found = {w: table.entries[key] for w, key in keys.items()}
    spelling = {w: (w in found and found[w].name) or w for w in offered}
    for name, uses in Counter(spelling.values()).items():
        if uses > 1:
            raise InputError(f"{table.title} gives two wavelengths the name {name!r}")
    draft.costs = [(spelling[w], cost) for w, cost in draft.named_costs(offered) if w in spelling]
    if draft.slot_width:  # so far, only a slot's name may have told where it lies
        draft.frequencies = centres_of(offered, {}) | draft.frequencies
    draft.frequencies = {spelling.get(w, w): thz for w, thz in draft.frequencies.items()}
    draft.links = [renamed(link, spelling) for link in draft.links]
    _account(draft, table, "wavelength column")
