"""From records with attributes to a network: the meaning that every kind of graph shares."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...instance import LEFT_OUT, Instance, Link, Node
from ...support.names import Finder
from ..cells import as_name, parse_position
from ..documents import brief
from ..draft import Draft
from ..options import Options
from ..table.link_columns import parse_columns
from .irrelevant import ignore_irrelevant
from .link_state import link_lengths
from .offers import free_wavelengths
from .records import GRAPH, LINK, NODE, Notation, Record, Records, is_true, node_name

OPTIONS = ("columns", "channels", "directed")

_COORDINATES = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("x", "y"))
_POSITIONS = frozenset({"pos", *sum(_COORDINATES, ())})
_IDS = ("id", "link_id", "uid", "uuid", "name")


def build(records: Records, options: Options, named: Mapping[str, str] | None = None) -> Draft:
    """Make a network of records. ``named`` gives attributes by role, in place of ``columns``."""
    parts = records.parts
    parts.found(GRAPH, records.graph)
    parts.found(NODE, dict.fromkeys(key for node in records.nodes for key in node))
    parts.found(LINK, records.link_keys)
    named = _attributes_named(records, parse_columns(options.columns) if named is None else named)
    draft = Draft(parts, from_file=records.notation is not Notation.OBJECTS)
    _read_graph(records, draft)
    _read_nodes(records, draft)
    if records.nodes and draft.from_file:
        records = replace(records, ends=_found_ends(records, draft))
    _read_links(records, draft, named, options)
    # Where no wavelengths were found, a link's label or colour may well be one.
    ignore_irrelevant(parts, but=("label", "color", "colour") if draft.bare else ())
    return draft


def _attributes_named(records: Records, named: Mapping[str, str]) -> dict[str, str]:
    """Check the attributes that the user has named for each role."""
    keys = {role: name.strip().lower() for role, name in named.items()}
    for role, key in keys.items():
        if role in ("source", "target"):
            raise InputError(f"a graph tells its links' ends itself: leave {role} out of --columns")
        if key not in records.link_keys and records.links:
            found = (
                f"theirs are {brief(records.link_keys)}" if records.link_keys else "they have none"
            )
            raise InputError(f"no link has the attribute {named[role]!r}; {found}")
    return keys


def _read_graph(records: Records, draft: Draft) -> None:
    draft.name = _name(records, records.graph, GRAPH, "name", "network", "label") or ""
    for key in {"terminals", "directed"} & set(records.graph):
        draft.parts.use(GRAPH, key, key)
    with suppress(InputError, KeyError, TypeError, ValueError, OverflowError):
        pairs = [(as_name(w), float(thz)) for w, thz in records.graph["frequencies"]]
        if all(0 < thz < math.inf for _, thz in pairs):
            draft.frequencies = dict(pairs)
            draft.parts.use(GRAPH, "frequencies", "frequencies")
    if "costs" in records.graph:
        draft.parts.use(GRAPH, "costs", LEFT_OUT)
        draft.notes.append("'costs' is left out: every wavelength counts as one, whatever its cost")


def _read_nodes(records: Records, draft: Draft) -> None:
    for number, record in enumerate(records.nodes):
        try:
            node = record.get("id", number)
            name = _name(records, record, NODE, "name", "label")
            draft.add_node(node_name(node) if draft.from_file else node, name, _position(record))
        except InputError as error:
            raise InputError(f"node {number + 1} of {len(records.nodes)}: {error}") from None
    roles = dict.fromkeys(_POSITIONS, "position")
    roles |= {"id": "id", "terminal": "terminals"}
    for key in roles.keys() & draft.parts.unclaimed(NODE):
        draft.parts.use(NODE, key, roles[key])
    nodes = zip(draft.nodes, records.nodes, strict=True)
    marked = [v for v, record in nodes if is_true(record.get("terminal"))]
    draft.terminals = records.graph.get("terminals", marked)


def _name(records: Records, record: Record, kind: str, *keys: str) -> str | None:
    """In a file, a label is a name too. In Python it is as likely to be a class."""
    objects = records.notation is Notation.OBJECTS
    for key in keys[:1] if objects else keys:
        value = record.get(key)
        if type(value) in (str, int, float) or (objects and value is not None):
            records.parts.use(kind, key, "name")
            return str(value if objects else as_name(str(value)))
    return None


def _position(record: Record) -> tuple[float, float] | None:
    """Coordinates only serve pictures, so anything that is not a finite pair counts as none."""
    if record.keys().isdisjoint(_POSITIONS):
        return None
    pairs = ((record[x], record[y]) for x, y in _COORDINATES if x in record and y in record)
    for pair in (record.get("pos"), next(pairs, None)):
        if pair is not None and not isinstance(pair, str):
            with suppress(TypeError, ValueError, OverflowError):
                x, y = (value if isinstance(value, str) else float(value) for value in pair)
                return parse_position(x, y)
    return None


def _found_ends(records: Records, draft: Draft) -> list[tuple[Node, Node]]:
    find = Finder("node", draft.nodes, draft.names).find
    ends: list[tuple[Node, Node]] = []
    try:
        for u, v in records.ends:
            ends.append((find(u), find(v)))
    except InputError as error:
        raise InputError(f"link {len(ends) + 1} of {len(records.ends)}: {error}") from None
    return ends


def _read_links(records: Records, draft: Draft, named: Mapping[str, str], options: Options) -> None:
    offers = free_wavelengths(records, named, options.channels, draft.notes)
    draft.bare = bool(records.links) and offers is None
    lengths = link_lengths(records, named, draft.notes)
    links = [
        Link(u, v, offered, length)
        for (u, v), offered, length in zip(
            records.ends, offers or [()] * len(lengths), lengths, strict=True
        )
    ]
    ids = _ids(records)
    usual = records.graph.get("directed")
    directed = [options.directed or is_true(usual)] * len(links)
    if "directed" in records.link_keys and not options.directed:
        directed = [is_true(link.get("directed", usual)) for link in records.links]
        draft.parts.use(LINK, "directed", "directed")
    fibres = _fibres(records, ids) if any(directed) else ids
    for link, is_arc, fibre, id in zip(links, directed, fibres, ids, strict=True):
        if is_arc:
            draft.add_arc(link, fibre, id)
        else:
            draft.add_link(link, id)
    if usual is None and not any(directed) and not is_true(records.graph.get("multigraph")):
        _note_opposites(links, draft)


def _ids(records: Records) -> list[Hashable]:
    """Return the user's own name for each link, or None."""
    key = next((key for key in _IDS if key in records.parts.unclaimed(LINK)), None)
    if key is None:
        return [None] * len(records.links)
    records.parts.use(LINK, key, "id")
    return [_id(value) for value in records.column(key)]


def _id(value: Any) -> Hashable:
    value = value.item() if hasattr(value, "dtype") and not value.shape else value
    with suppress(InputError):
        return as_name(list(value) if isinstance(value, tuple) else value) if value != "" else None
    return None


def _fibres(records: Records, ids: Sequence[Hashable]) -> list[Hashable]:
    """Pair opposite arcs by their key, or else their id. Any others are one pair."""
    arcs = [
        (u, v, str(link.get("key", 0 if id is None else id)))
        for (u, v), link, id in zip(records.ends, records.links, ids, strict=True)
    ]
    known = set(arcs)
    return [key if (v, u, key) in known else None for u, v, key in arcs]


def _note_opposites(links: Sequence[Link], draft: Draft) -> None:
    """Speak up where a file that does not say whether it is directed looks as if it were.

    It does if no arc stands twice and most have an opposite. Others list parallel links.
    """
    place = {link[:2]: i for i, link in enumerate(links)}
    if len(place) < len(links) or 2 * sum((v, u) in place for u, v in place) < len(links):
        return
    differing = [
        link
        for i, link in enumerate(links)
        if (j := place.get((link.target, link.source), i)) > i
        and set(links[j].wavelengths) != set(link.wavelengths)
    ]
    if differing:
        draft.notes.append(
            f"opposite links differ, and were united: {draft.listed(differing)}; if they are the "
            "two directions of one link, --directed keeps what is free both ways"
        )


def parallel_links(instance: Instance) -> Iterator[Link]:
    """Yield the links to write: parallel ones of different lengths stay apart."""
    for link in instance.links:
        yield from link.parts or (link,)
