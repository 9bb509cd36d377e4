"""A graph as records with attributes: what JSON, GML, GraphML and networkx have in common."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any, TypeVar

from ...errors import InputError
from ...instance import Node
from ..cells import as_name, literal
from ..documents import brief
from ..parts import FileParts
from ..table.words import YES, as_word

Record = Mapping[str, Any]
Item = TypeVar("Item")

GRAPH, NODE, LINK = "graph attribute", "node attribute", "link attribute"


class Notation(Enum):
    """How values are held: in JSON's types, with lists as text, or as any Python objects."""

    JSON = auto()
    TEXT = auto()
    OBJECTS = auto()


@dataclass
class Records:
    """The attributes of a graph, its nodes and its links, with keys that have been `lowered`.

    Attributes
    ----------
    ends
        The source and target of each link.
    ours
        We wrote the file, so its lists are lists of names.
    named
        The attribute that the user has named for each role.
    """

    notation: Notation
    graph: Record
    nodes: Sequence[Record]
    links: Sequence[Record]
    ends: Sequence[tuple[Node, Node]]
    ours: bool = False
    parts: FileParts = field(default_factory=FileParts)
    named: Mapping[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def link_keys(self) -> list[str]:
        """Every attribute that some link has, in the order of their first use."""
        return list(dict.fromkeys(chain.from_iterable(self.links)))

    def column(self, key: str) -> list[Any]:
        """Return an attribute of every link, and None where a link lacks it."""
        return [link.get(key) for link in self.links]

    def each_link(self, read: Callable[[Any], Item], values: Iterable[Any]) -> list[Item]:
        """Call ``read`` with each link's value, and name the link in an error."""
        return _each(read, values, lambda i: "link {!r} - {!r}".format(*self.ends[i]))


def each(kind: str, read: Callable[[Any], Item], items: Sequence[Any]) -> list[Item]:
    """Call ``read`` with each node or link, and give its number in an error."""
    return _each(read, items, lambda i: f"{kind} {i + 1} of {len(items)}")


def _each(
    read: Callable[[Any], Item], items: Iterable[Any], place: Callable[[int], str]
) -> list[Item]:
    results: list[Item] = []
    try:
        for item in items:
            results.append(read(item))
    except InputError as error:
        raise InputError(f"{place(len(results))}: {error}") from None
    return results


def lowered(record: Any) -> dict[str, Any]:
    """Return a record with its keys trimmed and in lower case."""
    if not isinstance(record, dict):
        raise InputError(f"expected an object with named values, not {brief(record)}")
    if (keys := _plain(tuple(record))) is None:
        return dict(record)
    plain = dict(zip(keys, record.values(), strict=True))
    if len(plain) < len(record):  # 'label' beside 'Label': the exact spelling wins
        plain.update((key, value) for key, value in record.items() if key in plain)
    return plain


@lru_cache(maxsize=256)
def _plain(keys: tuple[object, ...]) -> tuple[str, ...] | None:
    """Return None if the keys are plain already. Most records of a file have the same keys."""
    plain = tuple(str(key).strip().lower() for key in keys)
    return None if plain == keys else plain


def is_true(value: Any) -> bool:
    """Read a flag in any of its usual spellings."""
    if isinstance(value, str):
        return as_word(value) in YES
    value = value.item() if getattr(value, "shape", None) == () else value  # one of NumPy's
    return isinstance(value, int | float) and value == 1


def node_name(value: Any) -> Node:
    """Check a value of a file that names a node. ``4.0`` is the node 4."""
    if type(value) is int:
        return value
    node = as_name(value)
    return int(node) if isinstance(node, float) and node.is_integer() else node


def take_ends(links: Sequence[dict[str, Any]]) -> list[tuple[Node, Node]]:
    """Remove the two ends from the record of each link of a file, and return them."""
    return each("link", _take_ends, links)


def _take_ends(link: dict[str, Any]) -> tuple[Node, Node]:
    for first, second in (("source", "target"), ("src", "dst"), ("from", "to")):
        if first in link and second in link:
            return node_name(link.pop(first)), node_name(link.pop(second))
    raise InputError(f"it needs a 'source' and a 'target': {brief(link)}")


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
