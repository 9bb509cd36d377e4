"""Attributes of links that mean what the same columns of a link table do, and are read as such.

Statuses, units and words in place of a list are rare in graphs. So a table is made only where one
of them turns up, and only of the attributes concerned.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any

from ...errors import InputError
from ...support.names import jsonable
from ..cells import parse_length
from ..masks import could_be_mask
from ..table.channels import Offers, listed_channels, masked_channels
from ..table.counts import refuse_counts
from ..table.headers import UNIT, has_role
from ..table.lengths import read_lengths
from ..table.link_columns import LinkTable
from ..table.list_words import is_special
from ..table.offers import read_offers
from ..table.rows import header_key
from ..table.status import Statuses, read_statuses
from ..wavelength_lists import CLOSED
from .records import GRAPH, LINK, Notation, Records

_LENGTHS = ("length", "distance", "dist", "length_km")


def keys_for(records: Records, *roles: str) -> list[str]:
    """Return the unclaimed attributes of links whose names, as headers, would have such a role."""
    return [key for key in records.parts.unclaimed(LINK) if has_role(header_key(key), *roles)]


@contextmanager
def _table(
    records: Records, keys: Iterable[str], listed: str | None = None, **also_named: str
) -> Iterator[LinkTable]:
    """Yield the links as rows, and afterwards claim the attributes that were given a role."""
    keys = list(dict.fromkeys(key for key in (listed, *keys) if key in records.link_keys))
    rows = [
        (number, [repr(u), repr(v), *(_cell(link.get(key)) for key in keys)])
        for number, ((u, v), link) in enumerate(zip(records.ends, records.links, strict=True), 1)
    ]
    named = {**records.named, **also_named}
    given = {role: [keys.index(key) + 2] for role, key in named.items() if key in keys}
    header, roles = ["source", "target", *keys], {0: "source", 1: "target"}
    table = LinkTable(
        header, rows, notes=records.notes, source=0, target=1, named=named, given=given, roles=roles
    )
    if listed is not None:
        table.listed, table.explicit, roles[2] = 2, True, "wavelengths"
        table.occupied = records.parts.role(LINK, listed) == "occupied"
    try:
        yield table
    except InputError as error:
        keyword = " (in Python, options are keywords of mwm_ilp.read)"
        raise InputError(
            f"with links as rows and attributes as columns: {error}"
            + (keyword if records.notation is Notation.OBJECTS else "")
        ) from None
    for column, key in enumerate(keys, 2):
        if column in table.roles and key != listed:
            records.parts.use(LINK, key, table.roles[column])


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple | set | dict):
        return json.dumps(jsonable(value), ensure_ascii=False)
    missing = value is None or (isinstance(value, float) and value != value)
    return "" if missing else str(value).strip()


def closed_links(records: Records, listed: str | None) -> list[bool]:
    """Tell for each link whether a status says that it is down, or that its channels are taken."""
    keys = keys_for(records, "status", "up", "down", "free", "occupied")
    keys = [k for k in keys if all(_is_scalar(value) for value in records.column(k))]
    if not keys and "status" not in records.named:
        return [False] * len(records.links)
    with _table(records, [records.named.get("status", ""), *keys], listed) as table:
        statuses = read_statuses(table, None, ticks=False)
    taken = statuses.taken or statuses.down
    return [down or used for down, used in zip(statuses.down, taken, strict=True)]


def _is_scalar(value: Any) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable)


def worded_lists(records: Records, key: str, channels: int | None) -> Offers | None:
    """Read lists among which stand words such as ``full``, or 0. Return None if there are none.

    Either way, refuse numbers that other attributes show to be counts of channels.
    """
    values = records.column(key)
    cells = {str(value).strip() for value in values if _is_scalar(value)}
    numbers = all(map(_is_scalar, values)) and all(map(str.isdigit, cells))
    if numbers and not all(map(could_be_mask, cells)):
        others = keys_for(records, "free", "occupied", "wavelengths", "count")
        with _table(records, [*others, "total", "capacity"], key) as table:
            refuse_counts(table)
    words = (cell for cell in cells if re.search("[^0-9,; -]", cell) and cell.lower() not in CLOSED)
    if "0" not in cells and not any(is_special(word) or "..." in word for word in words):
        return None
    with _table(records, [], key) as table:
        masks = masked_channels(table, channels)
        return masks or listed_channels(table, channels)


def unoccupied(records: Records, key: str, channels: int | None) -> Offers:
    """Return the channels 1 to ``channels`` that each link's list of occupied ones leaves."""
    with _table(records, [], key) as table:
        # Parallel links with a list each are fibres of their own. With one channel each, they are
        # the lightpaths of one fibre.
        single = all(re.fullmatch(r"\w*", cell) for cell in table.column(2))
        fibres = [frozenset(pair) if single else i for i, pair in enumerate(records.ends)]
        ends: list[Any] = [(fibre, fibre) for fibre in fibres]
        offers, _ = read_offers(table, ends, Statuses([False] * len(ends)), channels)
    first = dict(reversed(list(zip(fibres, offers, strict=True))))
    return [first[fibre] for fibre in fibres]


def link_lengths(records: Records) -> list[Any]:
    """Return each link's length, or None, from the first of the usual attributes that it has."""
    named = records.named
    usual = [key for key in _LENGTHS if key in records.parts.unclaimed(LINK)]
    keys = [named["length"]] if "length" in named else usual or keys_for(records, "length")[:1]
    # A faulty value is an error only under a name that can mean nothing else.
    certain = (named.get("length"), *_LENGTHS[: 1 if records.notation is Notation.OBJECTS else 4])
    lengths: list[Any] = [None] * len(records.links)
    for key in keys:
        if all(length is not None for length in lengths):
            break
        try:
            found = _lengths(records, key)
        except InputError:
            if key in certain:
                raise
            continue
        lengths = [b if a is None else a for a, b in zip(lengths, found, strict=True)]
    return lengths


def _lengths(records: Records, key: str) -> list[Any]:
    usual_unit = _graph_unit(records) if key in _LENGTHS[:3] else {}
    named = {**usual_unit, **records.named, "length": key}
    values, units = records.column(key), keys_for(records, "unit")
    worded = any(isinstance(value, str) and re.search("[a-df-z]", value) for value in values)
    if worded or units or "unit" in named or (key not in _LENGTHS and not _is_plain(key)):
        with _table(records, [key, named.get("unit", ""), *units], **named) as table:
            return read_lengths(table)
    lengths = records.each_link(as_length, values)
    records.parts.use(LINK, key, "length")
    return lengths


def _is_plain(key: str) -> bool:
    """Tell whether a name, such as ``weight``, has no room for a unit."""
    return key.isalnum() and not has_role(header_key(key), "length")


def _graph_unit(records: Records) -> dict[str, str]:
    for key, value in records.graph.items():
        is_unit = isinstance(value, str) and re.fullmatch(UNIT, header_key(value))
        if is_unit and has_role(header_key(key), "unit"):
            records.parts.use(GRAPH, key, "unit of length")
            return {"unit": value}
    return {}


def as_length(value: Any) -> Any:
    """Check a length. One of NumPy's numbers, or a fraction, keeps its type."""
    if type(value) in (int, float, bool) or not isinstance(value, Real):
        return parse_length(value)
    parse_length(float(value))
    return value
