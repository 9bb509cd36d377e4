"""Node-link JSON as networkx writes it: our own format, and that of XLRON and FlexNetSim."""

from __future__ import annotations

import json
from typing import Any

from ...errors import InputError
from ...instance import Instance
from ...support.names import jsonable
from .. import limits
from ..documents import as_list, brief
from ..draft import Draft, at
from ..link_writing import links_with_ids, wavelength_details
from ..options import Options
from ..source import Source
from . import attributes
from .records import Notation, Records, lowered, take_ends

OPTIONS = attributes.OPTIONS
VERSION = 1

_STRUCTURE = ("format", "graph", "nodes", "edges", "links")


def recognises(source: Source) -> bool:
    """Take any JSON, so that what is wrong with it can be said. Other JSON formats come first."""
    return source.is_json


def count(source: Source) -> int:
    """A list of documents holds one instance each."""
    return len(source.json) if isinstance(source.json, list) and source.json else 1


def read(source: Source, options: Options) -> Draft:
    """Read ``graph``, ``nodes``, and ``edges`` or ``links``."""
    document = source.json
    if isinstance(document, list) and document:
        document = document[options.index]
    document = lowered(document)
    _refuse_other_documents(document)
    with at("'graph'"):
        graph = {key: value for key, value in document.items() if key not in _STRUCTURE}
        graph |= lowered(_as_object(document.get("graph") or {}))
    listed = _list(document, "nodes")
    nodes = [lowered(node) if isinstance(node, dict) else {"id": node} for node in listed]
    if any("id" in node for node in nodes) and not all("id" in node for node in nodes):
        number, node = next((i, node) for i, node in enumerate(nodes, 1) if "id" not in node)
        raise InputError(f"node {number} of {len(nodes)} has no 'id': {brief(node)}")
    key = "edges" if document.get("edges") or "links" not in document else "links"
    listed = _list(document, key)
    with at(repr(key)):
        links = [lowered(link) for link in listed]
    if "directed" in document:
        graph["directed"] = document["directed"]
    elif links and "src" in links[0]:
        graph.setdefault("directed", True)  # FlexNetSim has a record for each direction
    ours = document.get("format") == VERSION
    records = Records(Notation.JSON, graph, nodes, links, take_ends(links), ours)
    return attributes.build(records, options)


def _refuse_other_documents(document: dict[str, Any]) -> None:
    if "edges" in document or "links" in document:
        version = document.get("format", VERSION)
        if type(version) is int and version > VERSION:
            raise InputError(f"this is instance format {version}: it needs a later mwm-ilp")
        if document.get("edges") and document.get("links"):
            raise InputError("it has both 'edges' and 'links': keep one of them")
    elif "status" in document and "tree" in document:
        raise InputError("this is a result, not a network")
    else:
        raise InputError(f"no 'edges' or 'links' among its keys {brief(list(document))}")


def _as_object(graph: Any) -> Any:
    """Old versions of networkx wrote the graph's attributes as a list of pairs."""
    if isinstance(graph, list) and all(isinstance(p, list) and len(p) == 2 for p in graph):
        return {str(key): value for key, value in graph}
    return graph


def _list(document: dict[str, Any], key: str) -> list[Any]:
    value = as_list(document.get(key, []), key)
    (limits.NODES if key == "nodes" else limits.LINKS).check(len(value))
    return value


def to_text(instance: Instance) -> str:
    """Write one node or link a line, in a form that ``networkx.node_link_graph`` reads."""
    nodes = [
        _present(id=v, name=instance.names.get(v), pos=instance.positions.get(v))
        for v in instance.nodes
    ]
    edges = [
        _present(
            source=link.source,
            target=link.target,
            id=id,
            wavelengths=None if instance.bare else list(dict.fromkeys(link.wavelengths)),
            length=link.length,
        )
        for link, id in links_with_ids(instance)
    ]
    multigraph = len(edges) > len(instance.links)
    graph: dict[str, object] = {"name": instance.name, "terminals": instance.terminals}
    graph |= wavelength_details(instance)
    return (
        f'{{"format": {VERSION}, "directed": false, "multigraph": {_dump(multigraph)},\n'
        f' "graph": {_dump(graph)},\n'
        f' "nodes": [{_lines(nodes)}],\n'
        f' "edges": [{_lines(edges)}]}}\n'
    )


def _present(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _dump(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=jsonable)


def _lines(records: list[dict[str, Any]]) -> str:
    return ",".join(f"\n  {_dump(record)}" for record in records)
