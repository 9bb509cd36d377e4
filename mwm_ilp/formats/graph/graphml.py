"""GraphML. It holds no lists, so wavelengths and terminals are text such as ``1, 2, 5-8``."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...errors import InputError
from ...instance import Instance
from ...naming import jsonable
from ..documents import parse_json
from ..draft import Draft, at
from ..options import Options
from ..source import Source
from ..wavelength_lists import list_writer
from . import attributes
from .attributes import lowered

# An id or name that XML cannot hold, or whose type would be lost, goes as JSON in this attribute.
_EXACT = "mwm_exact"
_KEYS = {
    "graph": {"name": "string", "terminals": "string", _EXACT: "string"},
    "node": {"label": "string", "x": "double", "y": "double", _EXACT: "string"},
    "edge": {"wavelengths": "string", "length": "double"},
}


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
        raise InputError("a <hyperedge> cannot be read as a link")
    keys = source.xml.findall("key")
    (details,) = _records([graph], "graph", keys)
    details["directed"] = graph.get("edgedefault") == "directed"
    nodes = _records(list(graph.iter("node")), "node", keys)
    ids = {}
    for element, node in zip(graph.iter("node"), nodes, strict=True):
        if (text := element.get("id")) is None:
            raise InputError("a <node> has no id")
        node["id"] = ids[text] = node.get("exact id", _typed(text))
    links = _records(list(graph.iter("edge")), "edge", keys)
    for element, link in zip(graph.iter("edge"), links, strict=True):
        ends = {end: element.attrib[end] for end in ("source", "target") if end in element.attrib}
        link |= {end: ids.get(text, _typed(text)) for end, text in ends.items()}
        link["directed"] = element.get("directed", details["directed"])
    details |= attributes.terminal_list(details)
    return attributes.build(details, nodes, links, attributes.list_reader(links))


def _records(elements: list[Element], kind: str, keys: list[Element]) -> list[dict[str, Any]]:
    names: dict[str | None, str] = {}
    defaults: dict[str, str] = {}
    for key in keys:
        names[key.get("id")] = name = key.get("attr.name") or key.get("id") or ""
        default = key.findtext("default")
        if default is not None and key.get("for", "all") in (kind, "all") and len(defaults) < 100:
            defaults[name] = default.strip()
    records = []
    for element in elements:
        record: dict[str, Any] = dict(defaults)
        for data in element.findall("data"):
            if not len(data):
                record[names.get(data.get("key"), data.get("key", ""))] = (data.text or "").strip()
            elif drawn := data.findtext(".//NodeLabel", "").strip():  # yEd
                record.setdefault("label", drawn)
        if _EXACT in record:
            with at(_EXACT):
                exact = lowered(parse_json(record[_EXACT]))
            record |= {"exact id" if key == "id" else key: value for key, value in exact.items()}
        records.append(lowered(record))
    return records


def _typed(text: str) -> Hashable:
    """GraphML's ids are all text; ``12`` is taken as the number that it was."""
    return int(text) if re.fullmatch("0|-?[1-9][0-9]{0,17}", text) else text


def to_text(instance: Instance) -> str:
    """Write GraphML that networkx, yEd and Gephi open."""
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    for kind, keys in _KEYS.items():
        for name, type_ in keys.items():
            key = {"id": f"{kind}_{name}", "for": kind, "attr.name": name, "attr.type": type_}
            SubElement(root, "key", key)
    graph = SubElement(root, "graph", edgedefault="undirected")
    terminals = json.dumps(jsonable(instance.terminals)) if instance.terminals else None
    _add_data(graph, {"name": instance.name or None, "terminals": terminals}, {})
    ids = _ids(instance)
    for v, text in ids.items():
        x, y = instance.positions.get(v, (None, None))
        exact = {} if _typed(text) == v else {"id": v}
        data = {"label": instance.names.get(v), "x": x, "y": y}
        _add_data(SubElement(graph, "node", id=text), data, exact)
    write_list = list_writer(instance.wavelengths)
    for link in attributes.parallel_links(instance):
        edge = SubElement(graph, "edge", source=ids[link.source], target=ids[link.target])
        offered = None if instance.bare else write_list(link.wavelengths)
        _add_data(edge, {"wavelengths": offered, "length": link.length}, {})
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
        SubElement(element, "data", key=f"{element.tag}_{_EXACT}").text = json.dumps(
            jsonable(exact)
        )
