"""From rows to links: which rows are one link, and which are its two directions."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from itertools import chain, groupby
from typing import NamedTuple

from ...errors import InputError
from ...instance import Link, Node
from .. import limits
from ..documents import brief
from ..draft import Draft
from . import words
from .link_columns import LinkTable, holds_marks
from .rows import header_key
from .words import as_word

BOTH, FORTH, BACK = 0, 1, -1

_WAYS = {
    BOTH: "both|bothways|bi|bidi|bidir|bidirectional|duplex|twoway|beide|ambos",
    FORTH: "forward|fwd|forth|a(?:to|2)?[bz]|east(?:bound)?|e|we|north(?:bound)?|tx|out|outbound"
    "|go|down(?:stream)?|uni|unidirectional|oneway|simplex|hin|aller|ida",
    BACK: "reverse|rev|back|backward|bwd|return|[bz](?:to|2)?a|west(?:bound)?|w|ew|south(?:bound)?"
    "|rx|in|inbound|up(?:stream)?|ruck|retour|volta|vuelta",
}
_SIGNS = {
    **dict.fromkeys(("", "<->", "<>", "<=>", "↔"), BOTH),
    **dict.fromkeys(("->", ">", "=>", "→", "1"), FORTH),
    **dict.fromkeys(("<-", "<", "<=", "←", "0", "2"), BACK),
}


class LinkRow(NamedTuple):
    """One row of a table. ``way`` says whether it holds both ways, as written, or backwards.

    Only a bare topology has rows that are ``down``. In any other, such a row offers nothing.
    """

    link: Link
    id: Hashable
    way: int
    down: bool


def read_ways(table: LinkTable, directed: bool, labelled: bool) -> list[int]:
    """Return the way of each row: by a column of directions, or else by ``--directed``.

    In a ``labelled`` table of lines or airlines such a column counts only if the user asks.
    """
    usual = [FORTH if directed else BOTH] * len(table.rows)
    if labelled and not directed and "direction" not in table.given:
        return usual
    if (column := table.find("direction")) is not None:
        cells, ends = table.column(column), table.end_cells()
        rows = zip(cells, ends, usual, strict=True)
        ways = [_way(cell, *pair) if cell else way for cell, pair, way in rows]
        if None in ways and len(set(map(frozenset, ends))) == len(ways):
            return usual  # with one row a link, it may be a point of the compass
        if None in ways:
            row = ways.index(None)
            raise InputError(
                f"{table.place(table.rows[row][0], column)}: {brief(cells[row])} is no known "
                "direction: write forward, reverse or both, or give --columns "
                f"{table.option('ignore', column)}"
            )
        table.roles[column] = "direction"
        return [way for way in ways if way is not None]
    for role, if_yes, if_no in (("two-way", BOTH, FORTH), ("one-way", FORTH, BOTH)):
        if (column := table.find(role)) is not None and holds_marks(table, column):
            table.roles[column] = "direction"
            marks = map(as_word, table.column(column))
            return [if_yes if mark in words.YES else if_no if mark else BOTH for mark in marks]
    return usual


def _way(cell: str, source: str, target: str) -> int | None:
    if cell in _SIGNS:
        return _SIGNS[cell]
    if "<->" in cell or "↔" in cell:
        return BOTH
    key, u, v = map(header_key, (cell, source, target))
    if key in (u + v, f"{u}to{v}", v + u, f"{v}to{u}"):
        return FORTH if key in (u + v, f"{u}to{v}") else BACK
    return next((way for way, pattern in _WAYS.items() if re.fullmatch(pattern, key)), None)


def add_links(draft: Draft, rows: list[LinkRow], warn: bool) -> None:
    """Add the rows' links. With ``warn``, say where opposite rows that differ were united."""
    rows_of: dict[tuple[Node, Node], list[LinkRow]] = {}
    for row in rows:
        u, v = row.link.source, row.link.target
        rows_of.setdefault((v, u) if (v, u) in rows_of else (u, v), []).append(row)
    limits.LINKS.check(len(rows_of))
    limits.OFFERS.check(sum(len(row.link.wavelengths) for row in rows))
    unequal = []
    for pair in rows_of.values():
        both_ways = [row for row in pair if row.way == BOTH]
        for row in both_ways:
            if row.down:
                draft.leave_out(row.link)
        for link, id in _united(both_ways):
            draft.add_link(link, id)
        if len(both_ways) < len(pair):
            _add_arcs(draft, [row for row in pair if row.way != BOTH])
        if warn and len(both_ways) > 1 and _directions_differ(both_ways):
            unequal.append(pair[0].link)
    if unequal:
        draft.notes.append(
            f"opposite rows differ on {draft.listed(unequal)} and were united; if rows are "
            "directions, --directed keeps only what is free both ways"
        )


def _united(rows: list[LinkRow]) -> Iterator[tuple[Link, Hashable]]:
    """Yield one link for the rows that are up, unless lengths or ids tell parallel ones apart."""
    rows = [row for row in rows if not row.down]
    if len(rows) == 1 or len({row.link.length for row in rows}) > 1:
        yield from ((row.link, row.id) for row in rows)
        return
    for id, same in groupby(rows, key=lambda row: row.id):
        offered = chain.from_iterable(row.link.wavelengths for row in same)
        yield rows[0].link._replace(wavelengths=tuple(dict.fromkeys(offered))), id


def _by_source(rows: list[LinkRow]) -> list[list[LinkRow]]:
    sides: dict[Node, list[LinkRow]] = {}
    for row in rows:
        sides.setdefault(row.link.source, []).append(row)
    return list(sides.values())


def _directions_differ(rows: list[LinkRow]) -> bool:
    sides = _by_source(rows)
    offers = [{w for row in side for w in row.link.wavelengths} for side in sides]
    down = [all(row.down for row in side) for side in sides]
    return offers[0] != offers[-1] or down[0] != down[-1]


def _add_arcs(draft: Draft, rows: list[LinkRow]) -> None:
    sides = _by_source(rows)
    # "A, B, east" beside "B, A, west" is already turned round; beside "A, B, west" it is not.
    if len(sides) == 1 or any(len({row.way for row in side}) > 1 for side in sides):
        sides = _by_source([_turned(row) if row.way == BACK else row for row in rows])
    # Ids tell parallel fibre pairs apart, unless each direction has an id of its own.
    shared = {row.id for row in sides[0]} & {row.id for row in sides[-1]}
    for side in sides:
        for row in side:
            if row.down:
                draft.leave_out(row.link, is_arc=True, fibre=row.id if row.id in shared else None)
        for arc, id in _united(side):
            draft.add_arc(arc, id if id in shared else None, id)


def _turned(row: LinkRow) -> LinkRow:
    return row._replace(link=row.link._replace(source=row.link.target, target=row.link.source))
