"""Formats that we recognise and do not read. Each is refused by name, with a way to go on."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import InputError
from .source import Source

_TABLE = "as a table with the columns source, target and wavelengths"
_GRAPHML = "save it as GraphML, with an edge attribute 'wavelengths'"


class Foreign(NamedTuple):
    """A kind of file, how to know it, and what its owner can do instead."""

    name: str
    matches: Callable[[Source], bool]
    advice: str


def _json(word: str, test: Callable[[dict[str, Any]], Any]) -> Callable[[Source], bool]:
    """Match a JSON object that passes a test. Looking for a word first spares most files that."""
    return lambda source: (
        source.is_json
        and word in source.text
        and isinstance(source.json, dict)
        and bool(test(source.json))
    )


def _xml(path: str, root: str | None = None) -> Callable[[Source], bool]:
    return lambda source: (
        source.is_xml and root in (None, source.xml.tag) and source.xml.find(path) is not None
    )


def _text(pattern: str, comment: str = "#") -> Callable[[Source], bool]:
    """Match text that begins with the pattern, after any comment lines."""
    return lambda source: source.starts_with(rf"(?i)(?:\s++|(?:{comment}).*+)*+(?:{pattern})")


def _first(document: dict[str, Any], key: str) -> dict[str, Any]:
    records = document.get(key)
    first = records[0] if isinstance(records, list) and records else None
    return first if isinstance(first, dict) else {}


def _is_teraflow(document: dict[str, Any]) -> bool:
    return any("link_endpoint_ids" in _first(document, key) for key in ("links", "optical_links"))


def _is_onos(document: dict[str, Any]) -> bool:
    """The ends of an ONOS link are ports: ``scheme:device/port``, or an object with both."""
    links, link = document.get("links"), _first(document, "links")
    if isinstance(links, dict):  # a network configuration, with keys 'port-port'
        return "devices" in document and any("/" in key for key in links)
    if isinstance(end := link.get("src"), dict):
        return "device" in end
    if not isinstance(end, str) or "/" not in end or "nodes" in document:
        return False
    return "devices" in document or re.fullmatch(r"(?:of|netconf|device|rest):.+", end) is not None


def _is_tapi(document: dict[str, Any]) -> bool:
    wrapped = (value for value in document.values() if isinstance(value, dict))
    keys = [key for record in (document, *wrapped) for key in record]
    return any(key.startswith(("tapi-common:", "tapi-topology:")) for key in keys) or (
        "node-edge-point" in _first(document, "link")
    )


def _is_cytoscape(document: dict[str, Any]) -> bool:
    elements = document.get("elements")
    if isinstance(elements, dict):
        return "edges" in elements
    return "data" in _first(document, "elements")


def _is_json_graph(document: dict[str, Any]) -> bool:
    graph = document.get("graph") or _first(document, "graphs")
    return isinstance(graph, dict) and "edges" in graph and not {"edges", "links"} & set(document)


def _is_tapi_file(source: Source) -> bool:
    if source.is_xml:
        return re.search(r"xmlns[\w:]*+=.urn:onf:otcc:yang:tapi-", source.text) is not None
    return _json("-", _is_tapi)(source)


FOREIGN = (
    # First, since it is no text and the other tests decode the file.
    Foreign(
        "a Python pickle",
        lambda source: re.match(rb"\x80(?:[\x02\x03]c|[\x04\x05]\x95)", source.data) is not None,
        "if you trust it, load it in Python and pass the graph to mwm_ilp.write",
    ),
    Foreign(
        "a TeraFlowSDN descriptor",
        _json("link_endpoint_ids", _is_teraflow),
        f"export its optical links {_TABLE}: the device at each end, and the free slots",
    ),
    Foreign(
        "an ONOS topology",
        _json("links", _is_onos),
        f"export its links {_TABLE}: the device at each end, without its port, and what is free",
    ),
    Foreign(
        "a T-API context",
        _is_tapi_file,
        f"export its photonic links {_TABLE}: the node at each end, and the channels that fit the "
        "available spectrum of both edge points",
    ),
    Foreign(
        "a Net2Plan design",
        _xml(".//*[@originNodeId]", "network"),
        f"export the links of its WDM layer {_TABLE}: origin, destination and the free slots",
    ),
    Foreign("a GEXF graph", _xml(".", "gexf"), f"open it in Gephi and {_GRAPHML}"),
    Foreign("an XGMML graph", _xml("node", "graph"), f"open it in Cytoscape and {_GRAPHML}"),
    Foreign("Cytoscape's JSON", _json("elements", _is_cytoscape), _GRAPHML),
    Foreign(
        "networkx's adjacency JSON",
        _json("adjacency", lambda d: "adjacency" in d and not {"edges", "links"} & set(d)),
        "write the graph with networkx.node_link_data",
    ),
    Foreign(
        "the JSON Graph Format",
        _json("graph", _is_json_graph),
        "move the lists 'nodes' and 'edges' out of 'graph', to the top",
    ),
    Foreign(
        "a GeoJSON map",
        _json("FeatureCollection", lambda d: d.get("type") == "FeatureCollection"),
        f"export the attributes of its lines {_TABLE}",
    ),
    Foreign("a KML map", _xml(".", "kml"), f"export the attributes of its lines {_TABLE}"),
    Foreign("a draw.io diagram", _xml(".", "mxfile"), f"list its links {_TABLE}"),
    Foreign(
        "a Graphviz DOT graph",
        _text(r'(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|\w++)?\s*+\{', "#|//"),
        "convert it with gv2gml, with an edge attribute 'wavelengths'",
    ),
    Foreign(
        "a Pajek network",
        _text(r"\*(?:vertices[ \t]++[0-9]|network\b.*+\s++\*vertices)", "%"),
        f"open it with networkx.read_pajek and {_GRAPHML}",
    ),
    Foreign(
        "a DIMACS graph",
        _text(r"p(?:[ \t]++\S++){3,}+(?:\s++|c\b.*+)*+[ean][ \t]++[0-9]", r"c\b"),
        f"save the lines of its links, without their first letter, {_TABLE}",
    ),
    Foreign("a Matrix Market file", _text("%%MatrixMarket"), f"list its entries {_TABLE}"),
)


def refuse_foreign(source: Source) -> None:
    """Raise an error that names the file's format, if it is one of `FOREIGN`."""
    for name, matches, advice in FOREIGN:
        if matches(source):
            raise InputError(f"this is {name}, which mwm does not read: {advice}")
