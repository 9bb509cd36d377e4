"""Tables that give names to the ids of nodes and wavelengths."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...files import AnyPath
from ...text import counted
from ..cells import parse_name, parse_position, tidy, unescape
from ..draft import Draft, at, renamed
from ..options import Options
from ..source import Source
from .link_columns import Layout
from .rows import Table, read_table

_IDS = re.compile("id|(?:node|station|stop|site|line|wavelength|channel|route)(?:id|no)?|code|key")
_NAMES = re.compile("(?:node|station|stop|site|line|wavelength|channel)?name|label")
_XS = re.compile("(?:stop)?(?:longitude|lon|lng|long)|x")
_YS = re.compile("(?:stop)?(?:latitude|lat)|y")


class Entry(NamedTuple):
    """What a side table says of one id."""

    name: str | None
    position: tuple[float, float] | None


def apply_named(draft: Draft, options: Options) -> None:
    """Use the tables that the user has named."""
    for path, apply in (
        (options.node_table, _name_nodes),
        (options.wavelength_table, _name_wavelengths),
    ):
        if path is not None:
            apply(draft, _entries(path, options.encoding, draft.notes), Path(path).name, False)


def apply_neighbours(
    draft: Draft, source: Source, table: Table, layout: Layout, options: Options
) -> None:
    """Use the tables beside a link table that are called after its columns, and say so.

    For the columns ``station1`` and ``line`` of ``london.connections.csv`` these are
    ``london.stations.csv`` and ``london.lines.csv``. One that does not name every id is passed by.
    """
    keys = table.keys
    wanted: list[tuple[str, Callable[[Draft, dict[Hashable, Entry], str, bool], None]]] = []
    if options.node_table is None and not draft.names:
        noun = re.search("station|stop|site|airport", keys[layout.source])
        wanted.append((noun[0] if noun else "node", _name_nodes))
    if options.wavelength_table is None and layout.listed is not None and not draft.bare:
        wanted.append((re.sub("(?:id|s)$", "", keys[layout.listed]), _name_wavelengths))
    path = Path(source.path)
    prefix = re.sub(r"[^._-]*$", "", path.stem)
    for word, apply in wanted:
        neighbour = path.parent / f"{prefix}{word}s{path.suffix}"
        with suppress(InputError, OSError):
            if neighbour != path and neighbour.is_file():
                notes: list[str] = []
                apply(draft, _entries(neighbour, options.encoding, notes), neighbour.name, True)
                draft.notes += [f"the names of the {word}s come from {neighbour.name}", *notes]


def _entries(path: AnyPath, encoding: str | None, notes: list[str]) -> dict[Hashable, Entry]:
    source = Source.open(path, encoding)
    table = read_table(source, _is_header)
    if table is None:
        raise source.error("no header with the columns id and name (or longitude and latitude)")
    notes += [f"{Path(path).name}: {note}" for note in source.notes]
    where = [_column(table.keys, pattern) for pattern in (_IDS, _NAMES, _XS, _YS)]
    entries: dict[Hashable, Entry] = {}
    for number, cells in table.rows:
        key, name, x, y = ("" if i is None else cells[i] for i in where)
        entry = Entry(tidy(unescape(name)) or None, parse_position(x, y))
        with at(f"{source.path}: row {number}"):
            if key and entries.setdefault(parse_name(key), entry) != entry:
                raise InputError(f"the id {key!r} stands twice")
    return entries


def _is_header(keys: list[str]) -> bool:
    described = _column(keys, _NAMES) is not None or _column(keys, _XS) is not None
    return described and _column(keys, _IDS) is not None


def _column(keys: list[str], pattern: re.Pattern[str]) -> int | None:
    found = [i for i, key in enumerate(keys) if pattern.fullmatch(key)]
    return min(found, key=lambda i: keys[i] not in ("id", "name"), default=None)


def _look_up(
    ids: list[Hashable], entries: dict[Hashable, Entry], file: str, complete: bool, notes: list[str]
) -> dict[Hashable, Entry]:
    as_text = {str(key): entry for key, entry in entries.items()}
    found = {key: entry for key in ids if (entry := entries.get(key) or as_text.get(str(key)))}
    if missing := [key for key in ids if key not in found]:
        message = f"{file} lacks {counted(len(missing), 'id')} of the network, first {missing[0]!r}"
        if complete or not found:
            raise InputError(message)
        notes.append(message)
    return found


def _name_nodes(draft: Draft, entries: dict[Hashable, Entry], file: str, complete: bool) -> None:
    nodes = list(dict.fromkeys([*draft.nodes, *(v for link in draft.links for v in link[:2])]))
    found = _look_up(nodes, entries, file, complete, draft.notes)
    draft.names |= {v: entry.name for v, entry in found.items() if entry.name}
    draft.positions |= {v: entry.position for v, entry in found.items() if entry.position}
    if len(entries) > len(found):
        unused = counted(len(entries) - len(found), "node")
        draft.notes.append(f"{file} also lists {unused} that the network does not have: left out")


def _name_wavelengths(
    draft: Draft, entries: dict[Hashable, Entry], file: str, complete: bool
) -> None:
    offered = list(dict.fromkeys(w for link in draft.links for w in link.wavelengths))
    found = _look_up(offered, entries, file, complete, draft.notes)
    spelling = {w: (w in found and found[w].name) or w for w in offered}
    for name, uses in Counter(spelling.values()).items():
        if uses > 1:
            raise InputError(f"{file} gives two wavelengths the name {name!r}")
    draft.links = [renamed(link, spelling) for link in draft.links]
