"""GraphML. It holds no lists, so wavelengths and terminals are text such as ``1, 2, 5-8``."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...errors import InputError
from ...instance import Instance
from ...support.names import jsonable
from ...support.text import counted
from .. import limits
from ..documents import parse_json, xml_as_json
from ..draft import Draft, at
from ..link_writing import links_with_ids, wavelength_details
from ..list_writing import list_writer
from ..options import Options
from ..parts import FileParts
from ..source import Source
from . import attributes
from .records import Notation, Records, is_true, lowered, take_ends, terminal_list

OPTIONS = attributes.OPTIONS

# An id or name that XML cannot hold, or whose type would be lost, goes as JSON in this attribute.
_EXACT = "mwm_exact"
_KEYS = {
    "graph": {"name": "string", "terminals": "string", _EXACT: "string"},
    "node": {"label": "string", "x": "double", "y": "double", _EXACT: "string"},
    "edge": {"wavelengths": "string", "length": "double"},
}
_ID_KEYS = {"id": "string", _EXACT: "string"}
_STRUCTURE = frozenset({"key", "default", "data", "graph", "node", "edge", "desc", "port"})


def recognises(source: Source) -> bool:
    """XML whose root is ``graphml``."""
    return source.is_xml and source.xml.tag == "graphml"


def count(source: Source) -> int:
    """Each ``graph`` at the top is an instance."""
    return max(1, len(source.xml.findall("graph")))


def read(source: Source, options: Options) -> Draft:
    """Read attributes by their ``attr.name``, whatever their key's id."""
    graphs = source.xml.findall("graph")
    if not graphs:
        raise InputError("there is no <graph> element")
    graph = graphs[options.index]
    if graph.find(".//hyperedge") is not None:
        raise InputError(
            "a <hyperedge> cannot be read as a link: give it a node of its own, with an edge to "
            "each of its ends"
        )
    keys = source.xml.findall("key")
    details = _details(graph, keys)
    edges = list(_edges(graph, details["directed"]))
    used = {edge.get(end) for edge, _ in edges for end in ("source", "target")}
    groups = [node for node in graph.iter("node") if node.find("graph") is not None]
    frames = {node for node in groups if node.get("id") not in used}
    elements = [node for node in graph.iter("node") if node not in frames]
    nodes = _records(elements, "node", keys)
    ids = {}
    for element, node in zip(elements, nodes, strict=True):
        if (text := element.get("id")) is None:
            raise InputError("a <node> has no id")
        node["id"] = ids[text] = node.pop("exact id", _typed(text))
    links = _links(edges, keys, ids, details["directed"])
    ours = any(key.get("id") == f"node_{_EXACT}" for key in keys)
    parts = FileParts()
    parts.found("element", _unknown_elements(source.xml, graph))
    records = Records(Notation.TEXT, details, nodes, links, take_ends(links), ours, parts)
    draft = attributes.build(records, options)
    if groups:
        draft.notes.append(
            f"{counted(len(groups), 'node')} with a graph inside, first {groups[0].get('id')!r}: "
            "such a node is not joined to those within it, and is left out if it has no link"
        )
    return draft


def _details(graph: Element, keys: list[Element]) -> dict[str, Any]:
    (details,) = _records([graph], "graph", keys)
    default = graph.get("edgedefault")
    if default not in (None, "directed", "undirected"):
        raise InputError(f"edgedefault must be directed or undirected, not {default!r}")
    details["directed"] = default and default == "directed"
    with suppress(InputError):
        if isinstance(details.get("frequencies"), str):
            details["frequencies"] = parse_json(details["frequencies"])
    return details | terminal_list(details)


def _edges(parent: Element, directed: bool | None) -> Iterator[tuple[Element, bool | None]]:
    """Yield each edge with the default direction of the innermost graph that states one."""
    if default := parent.get("edgedefault"):
        directed = default == "directed"
    for child in parent:
        if child.tag == "edge":
            yield child, directed
        if child.tag != "data" and len(child):
            yield from _edges(child, directed)


def _links(
    edges: list[tuple[Element, bool | None]],
    keys: list[Element],
    ids: dict[str, Hashable],
    usual: bool | None,
) -> list[dict[str, Any]]:
    elements = [edge for edge, _ in edges]
    links = _records(elements, "edge", keys)
    own_ids = not _ids_are_keys(elements)
    for (edge, directed), link in zip(edges, links, strict=True):
        for end in ("source", "target"):
            if (text := edge.get(end)) is not None:
                link[end] = ids[text] if text in ids else _typed(text)
        if directed != usual or "directed" in edge.attrib:
            link["directed"] = edge.get("directed", directed)
        if isinstance(link.get("id"), str):
            link["id"] = _typed(link["id"])
        if "exact id" in link:
            link["id"] = link.pop("exact id")
        if (text := edge.get("id")) is not None:
            link.setdefault("key", text)
            if own_ids and "name" not in link:
                link.setdefault("id", _typed(text))
    return links


def _ids_are_keys(edges: list[Element]) -> bool:
    """networkx writes a multigraph's key as the id. Keys count from 0 for each pair, or repeat."""
    named = [(e.get("id"), e.get("source"), e.get("target")) for e in edges if "id" in e.attrib]
    pairs = Counter((u, v) for _, u, v in named)
    counted_off = {(str(key), *pair) for pair, count in pairs.items() for key in range(count)}
    links = {(id, frozenset(ends)) for id, *ends in named}
    return set(named) == counted_off or len({id for id, _ in links}) < len(links)


def _unknown_elements(root: Element, graph: Element) -> list[str]:
    parents = [root, *(e for tag in ("graph", "node", "edge") for e in graph.iter(tag))]
    return [child.tag for parent in parents for child in parent if child.tag not in _STRUCTURE]


def _records(elements: list[Element], kind: str, keys: list[Element]) -> list[dict[str, Any]]:
    own = [key for key in keys if key.get("for", "all") in (kind, "all")]
    declared = {key.get("id"): key for key in (*keys, *own)}
    names = {id: key.get("attr.name") or id or "" for id, key in declared.items()}
    flags = {id for id, key in declared.items() if key.get("attr.type") == "boolean"}

    def value(id: str | None, text: str | None) -> Any:
        text = (text or "").strip()
        is_flag = id in flags and text.lower() in ("true", "false", "0", "1")
        return is_true(text) if is_flag else text

    defaults = {
        names[key.get("id")]: value(key.get("id"), text)
        for key in own
        if (text := key.findtext("default")) is not None
    }
    limits.VALUES.check(len(defaults) * len(elements))
    records = []
    for element in elements:
        record: dict[str, Any] = {}
        for data in element.findall("data"):
            id = data.get("key")
            name = names.get(id, id or "")
            if len(data) or (id in declared and "yfiles.type" in declared[id].attrib):
                _add_structured(record, name, data, declared.get(id))
            elif record.setdefault(name, found := value(id, data.text)) != found:
                place = element.get("id") or f"{element.get('source')} - {element.get('target')}"
                raise InputError(f"the <{kind}> {place!r} has two values for {name!r}: keep one")
        if "drawn label" in record:
            record.setdefault("label", record.pop("drawn label"))
        if _EXACT in record:
            with at(_EXACT):
                exact = lowered(parse_json(str(record.pop(_EXACT))))
            record |= {"exact id" if key == "id" else key: value for key, value in exact.items()}
        records.append(lowered(defaults | record))
    return records


def _add_structured(record: dict[str, Any], name: str, data: Element, key: Element | None) -> None:
    """yEd keeps a label among its graphics. Other XML within data is an attribute like any."""
    label = data.findtext(".//NodeLabel") or data.findtext(".//EdgeLabel") or ""
    if label.strip():
        record.setdefault("drawn label", label.strip())
    elif key is None or "yfiles.type" not in key.attrib:
        record[name] = xml_as_json(data)


def _typed(text: str) -> Hashable:
    """GraphML's ids are all text; ``12`` is taken as the number that it was."""
    return int(text) if re.fullmatch("0|-?[1-9][0-9]{0,17}", text) else text


def to_text(instance: Instance) -> str:
    """Write GraphML that networkx, yEd and Gephi open."""
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    links = list(links_with_ids(instance))
    rare = {key: json.dumps(jsonable(v)) for key, v in wavelength_details(instance).items()}
    declared = [*_KEYS.items(), ("graph", dict.fromkeys(rare, "string"))]
    declared += [("edge", _ID_KEYS)] if any(id is not None for _, id in links) else []
    for kind, keys in declared:
        for name, type_ in keys.items():
            key = {"id": f"{kind}_{name}", "for": kind, "attr.name": name, "attr.type": type_}
            SubElement(root, "key", key)
    graph = SubElement(root, "graph", edgedefault="undirected")
    terminals = json.dumps(jsonable(instance.terminals)) if instance.terminals else None
    _add_data(graph, {"name": instance.name or None, "terminals": terminals, **rare}, {})
    ids = _ids(instance)
    for v, text in ids.items():
        x, y = instance.positions.get(v, (None, None))
        exact = {} if _typed(text) == v else {"id": v}
        data = {"label": instance.names.get(v), "x": x, "y": y}
        _add_data(SubElement(graph, "node", id=text), data, exact)
    write_list = list_writer(instance.wavelengths)
    for link, id in links:
        edge = SubElement(graph, "edge", source=ids[link.source], target=ids[link.target])
        offered = None if instance.bare else write_list(link.wavelengths)
        exact = {} if id is None or _typed(str(id)) == id else {"id": id}
        shown = None if exact else id
        _add_data(edge, {"id": shown, "wavelengths": offered, "length": link.length}, exact)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _ids(instance: Instance) -> dict[Hashable, str]:
    ids, taken = {}, set()
    for number, v in enumerate(instance.nodes):
        text = str(v)
        while not text or not text.isprintable() or text in taken:
            text = f"n{number}_{text if text.isprintable() else ''}"
        ids[v] = text
        taken.add(text)
    return ids


def _add_data(element: Element, data: dict[str, Any], exact: dict[str, Any]) -> None:
    for name, value in data.items():
        if isinstance(value, str) and not (value.isprintable() and value == value.strip()):
            exact[name] = value
        elif value is not None:
            SubElement(element, "data", key=f"{element.tag}_{name}").text = str(value)
    if exact:
        _add_data(element, {_EXACT: json.dumps(jsonable(exact))}, {})
