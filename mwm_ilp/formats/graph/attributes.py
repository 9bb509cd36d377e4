"""From records with attributes to a network: the meaning that every kind of graph shares."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress

from ...errors import InputError
from ...support.names import Finder
from ..amounts import stated_costs
from ..cells import as_name, parse_position
from ..documents import brief
from ..draft import Draft
from ..options import Options
from ..table.columns_option import parse_columns
from ..table.words import NO, YES, as_word
from .irrelevant import ignore_irrelevant
from .links import read_links
from .records import GRAPH, LINK, NODE, Notation, Record, Records, each, is_true, node_name

OPTIONS = ("columns", "channels", "directed")

_COORDINATES = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("x", "y"))
_POSITIONS = frozenset({"pos", *sum(_COORDINATES, ())})


def build(records: Records, options: Options, named: Mapping[str, str] | None = None) -> Draft:
    """Make a network of records. ``named`` gives attributes by role, in place of ``columns``."""
    parts = records.parts
    parts.found(GRAPH, records.graph)
    parts.found(NODE, dict.fromkeys(key for node in records.nodes for key in node))
    parts.found(LINK, records.link_keys)
    named = parse_columns(options.columns) if named is None else named
    records.named = _attributes_named(records, named)
    draft = Draft(parts, notes=records.notes, from_file=records.notation is not Notation.OBJECTS)
    _read_graph(records, draft)
    _read_nodes(records, draft)
    if records.nodes and draft.from_file:
        find = Finder("node", draft.nodes, draft.names).find
        records.ends = each("link", lambda ends: (find(ends[0]), find(ends[1])), records.ends)
    read_links(records, draft, options)
    ignore_irrelevant(records, draft)
    if parts.unclaimed(LINK) == ["weight"] and all(link.length is None for link in draft.links):
        keyword = "the keyword length='weight' of Instance.from_graph"
        way = "--columns length=weight" if draft.from_file else keyword
        parts.found(LINK, [], f"{way} makes it the length")
    return draft


def _attributes_named(records: Records, named: Mapping[str, str]) -> dict[str, str]:
    """Check the attributes that the user has named for each role."""
    keys = {role: name.strip().lower() for role, name in named.items()}
    present = records.link_keys
    for role, key in keys.items():
        if role in ("source", "target", "direction"):
            raise InputError(f"a graph tells a link's {role} itself: leave it out of --columns")
        names_attribute = role != "unit" and not role.startswith("status:")
        if names_attribute and key not in present and records.links:
            found = f"theirs are {brief(present)}" if present else "they have none"
            raise InputError(f"no link has the attribute {named[role]!r}; {found}")
        if role.startswith("ignore:"):
            records.parts.ignore(LINK, [key])
    return keys


def _read_graph(records: Records, draft: Draft) -> None:
    draft.name = _name(records, records.graph, GRAPH, "name", "network", "label") or ""
    draft.parts.use_found(GRAPH, {"terminals": "terminals", "directed": "directed"})
    with suppress(InputError, KeyError, TypeError, ValueError, OverflowError):
        pairs = [(as_name(w), float(thz)) for w, thz in records.graph["frequencies"]]
        if all(0 < thz < math.inf for _, thz in pairs):
            draft.frequencies = dict(pairs)
            draft.parts.use(GRAPH, "frequencies", "frequencies")
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        if 0 < (width := float(records.graph["slot_width_ghz"])) < math.inf:
            draft.slot_width = width
            draft.parts.use(GRAPH, "slot_width_ghz", "width of a slot")
    if "costs" in records.graph:
        draft.parts.use(GRAPH, "costs", "costs")
        try:
            stated = records.graph["costs"]
            draft.costs = [] if stated is None else stated_costs(stated)
        except InputError as error:
            draft.refuse_costs(f"'costs': {error}")


def _read_nodes(records: Records, draft: Draft) -> None:
    def add(record: Record) -> None:
        node = record.get("id", len(draft.nodes))
        name = _name(records, record, NODE, "name", "label")
        draft.add_node(node_name(node) if draft.from_file else node, name, _position(record))

    each("node", add, records.nodes)
    roles = dict.fromkeys(_POSITIONS, "position") | {"id": "id", "terminal": "terminals"}
    draft.parts.use_found(NODE, roles)
    nodes = zip(draft.nodes, records.nodes, strict=True)
    marks = {v: record["terminal"] for v, record in nodes if record.get("terminal") is not None}
    draft.terminals = records.graph.get("terminals", [v for v in marks if is_true(marks[v])])
    if unclear := [v for v in marks if as_word(str(marks[v])) not in YES | NO]:
        draft.notes.append(
            f"{brief(marks[unclear[0]])} does not say whether {unclear[0]!r} is a terminal, and "
            "was left out; write true or false"
        )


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
