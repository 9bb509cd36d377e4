"""Graphs of records with attributes: the meaning that JSON, GML and GraphML share."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

from ...errors import InputError
from ...instance import Instance, Link, Node, Wavelength
from ...naming import Finder
from ..cells import as_name, literal, parse_length, parse_position
from ..documents import brief
from ..draft import Draft, at
from ..parts import Parts
from ..wavelength_lists import ListParser, uses_decimal_comma

Record = Mapping[str, Any]

_ENDS = (("source", "target"), ("src", "dst"), ("from", "to"))
_WAVELENGTHS = ("wavelengths", "free_wavelengths", "available_wavelengths", "wavelength")
_LENGTHS = ("length", "distance", "dist", "length_km")
_COORDINATES = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("x", "y"))
_TRUE = (True, "true", "True", "TRUE", "1", "yes")


def lowered(record: Any) -> dict[str, Any]:
    """Return a record with its keys trimmed and in lower case."""
    if not isinstance(record, dict):
        raise InputError(f"expected an object with named values, not {brief(record)}")
    plain = {_plain(key): value for key, value in record.items()}
    if len(plain) < len(record):  # 'label' beside 'Label': the exact spelling wins
        plain.update((key, value) for key, value in record.items() if key in plain)
    return plain


@lru_cache(maxsize=1024)
def _plain(key: str) -> str:
    return key.strip().lower()


def is_true(value: Any) -> bool:
    """Read a flag in any of its usual spellings."""
    return value in _TRUE


def build(
    graph: Record,
    nodes: Sequence[Record],
    links: Sequence[Record],
    wavelengths_of: Callable[[Any], tuple[Wavelength, ...]],
) -> Draft:
    """Make a network of records that have been `lowered`.

    ``wavelengths_of`` reads a link's attribute, which each format stores in its own way.
    """
    draft = Draft(Parts(), name=_text(graph, "name", "network", "label") or "")
    for number, record in enumerate(nodes):
        with at(f"node {number + 1} of {len(nodes)}"):
            node = _whole(as_name(record.get("id", number)))
            draft.add_node(node, _text(record, "name", "label"), _position(record))
    marked = [
        v for v, node in zip(draft.nodes, nodes, strict=True) if is_true(node.get("terminal"))
    ]
    draft.terminals = graph.get("terminals", marked)

    finder = Finder("node", draft.nodes, draft.names) if nodes else None
    key = next((key for key in _WAVELENGTHS if any(key in link for link in links)), None)
    draft.bare = bool(links) and key is None
    for number, record in enumerate(links):
        with at(f"link {number + 1} of {len(links)}"):
            u, v = (finder.find(end) if finder else end for end in _ends(record))
        with at(f"link {u!r} - {v!r}"):
            if key and key not in record:
                raise InputError(f"it has no {key!r}, as other links do; an empty list closes it")
            offered = record[key] if key else []
            if key == "wavelength" and isinstance(offered, int | float | str):
                offered = [offered]
            length = parse_length(next((record[k] for k in _LENGTHS if k in record), None))
            link = Link(u, v, wavelengths_of(offered), length)
            if is_true(record.get("directed", graph.get("directed"))):
                draft.add_arc(link, str(record.get("key", 0)))
            else:
                draft.add_link(link)
    return draft


def list_reader(links: Sequence[Record]) -> Callable[[Any], tuple[Wavelength, ...]]:
    """Return a reader of wavelengths for formats that keep a list as text, like ``1-8, 12``."""
    values = (link.get(key) for link in links for key in _WAVELENGTHS)
    parser = ListParser(uses_decimal_comma(v for v in values if isinstance(v, str)))

    def read(value: Any) -> tuple[Wavelength, ...]:
        items = value if isinstance(value, list) else [value]
        lists = (parser.parse(item) if isinstance(item, str) else [as_name(item)] for item in items)
        return tuple(chain.from_iterable(lists))

    return read


def terminal_list(graph: Record) -> dict[str, Any]:
    """Return the graph's ``terminals`` as a list, where a format keeps them as text."""
    if "terminals" not in graph or isinstance(value := graph["terminals"], list):
        return {}
    if not isinstance(value, str):
        return {"terminals": [value]}
    if isinstance(exact := literal(value), tuple):
        return {"terminals": exact}
    names = [name.strip(" '\"") for name in re.split("[,;]", value.strip("[]() "))]
    return {"terminals": "all" if value == "all" else list(filter(None, names))}


def parallel_links(instance: Instance) -> Iterator[Link]:
    """Yield the links to write: parallel ones of different lengths stay apart."""
    for link in instance.links:
        yield from link.parts or (link,)


def _ends(record: Record) -> tuple[Node, Node]:
    for first, second in _ENDS:
        if first in record and second in record:
            return _whole(as_name(record[first])), _whole(as_name(record[second]))
    raise InputError(f"it needs a 'source' and a 'target': {brief(record)}")


def _whole(node: Node) -> Node:
    return int(node) if isinstance(node, float) and node.is_integer() else node


def _text(record: Record, *keys: str) -> str | None:
    for key in keys:
        if type(record.get(key)) in (str, int, float):
            return str(as_name(str(record[key])))
    return None


def _position(record: Record) -> tuple[float, float] | None:
    if isinstance(pair := record.get("pos"), list) and len(pair) == 2:
        return parse_position(*pair)
    for x, y in _COORDINATES:
        if x in record and y in record:
            return parse_position(record[x], record[y])
    return None
