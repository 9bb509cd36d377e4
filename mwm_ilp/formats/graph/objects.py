"""networkx graphs, read as their files are. networkx itself is never imported."""

from __future__ import annotations

from typing import Any

from ...instance import Link
from ..draft import Draft
from ..options import Options
from . import attributes, offers
from .records import Notation, Records, lowered, terminal_list

OPTIONS = attributes.OPTIONS


def is_graph(value: Any) -> bool:
    """Tell whether a value has the methods of a networkx graph."""
    return hasattr(value, "is_directed") and hasattr(value, "is_multigraph")


def read(graph: Any, options: Options) -> Draft:
    """Read a graph of any of the four classes. Nodes and wavelengths may be any hashable values."""
    details = _record(graph.graph) | {"directed": graph.is_directed()}
    if isinstance(details.get("terminals"), str):
        details |= terminal_list(details)
    nodes = [_record(data) | {"id": v} for v, data in graph.nodes(data=True)]
    edges = list(graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})))
    links = [_record(edge[-1]) for edge in edges]
    if graph.is_multigraph():
        for link, edge in zip(links, edges, strict=True):
            link["key"] = edge[2]
    ends = [edge[:2] for edge in edges]
    return attributes.build(Records(Notation.OBJECTS, details, nodes, links, ends), options)


def _record(data: Any) -> dict[str, Any]:
    return lowered(data if isinstance(data, dict) else dict(data))


def with_named_wavelengths(links: list[Link], notes: list[str]) -> list[Link]:
    """Return links that were made by hand, with the names of the free channels for any masks."""
    records = Records(Notation.OBJECTS, {}, [], [], [link[:2] for link in links], notes=notes)
    # Here a string that is no mask is a sequence of one-letter names.
    values = [tuple(w) if isinstance(w, str) and w.strip("01") else w for _, _, w, *_ in links]
    offered = offers.read_lists(records, "wavelengths", values)
    return [link._replace(wavelengths=w) for link, w in zip(links, offered, strict=True)]
