"""GML, as the Topology Zoo, networkx and yEd write it.

networkx's own reader refuses most of the Zoo, for repeated labels and undeclared parallel links.
"""

from __future__ import annotations

import html
import re
from typing import Any

from ...errors import InputError
from .. import limits
from ..documents import brief
from ..draft import Draft
from ..options import Options
from ..source import Source
from . import attributes
from .records import Notation, Records, lowered, take_ends, terminal_list

OPTIONS = attributes.OPTIONS

_TOKEN = re.compile(r'#.*|"[^"]*+"|[\[\]]|[^\s\[\]"#]++|"')
_ENTITY = re.compile(r"&#?\w{1,10};")
_BITS = re.compile("0[01]{2,}|[01]{4,}")  # perhaps a mask, which as a number would lose its zeros
_LIST_START = "_networkx_list_start"  # stands first, to mark a list of one


def recognises(source: Source) -> bool:
    """``graph [``, after any comments and lines such as ``Creator "yFiles"``."""
    preamble = r'(?:\s++|#.*+|\w++[ \t]++(?:"[^"]*+"|[0-9.]++)){0,1000}+'
    return source.starts_with(rf"(?i){preamble}graph\s*+\[")


def read(source: Source, options: Options) -> Draft:
    """Identify nodes by ``id``; a ``label`` is a name, and may repeat."""
    document = _parse(source.text)
    graphs = _blocks(document, "graph")
    if len(graphs) != 1:
        raise InputError(f"expected one 'graph [ ... ]', and found {len(graphs)}")
    graph = graphs[0]
    if {"node", "edge"} & set(document):
        raise InputError("a node or edge stands outside 'graph [ ... ]': a ']' comes too early")
    nodes, links = _blocks(graph, "node"), _blocks(graph, "edge")
    for node in nodes:
        if "id" not in node:
            raise InputError(f"a node has no id: {brief(node)}")
        if isinstance(drawn := node.get("graphics"), dict):
            node |= {"x": drawn.get("x"), "y": drawn.get("y")}
    _restore_numbers(nodes, links)
    details = {key: value for key, value in graph.items() if key not in ("node", "edge")}
    records = Records(Notation.TEXT, details | terminal_list(graph), nodes, links, take_ends(links))
    records.parts.found("key", (key.lower() for key in document if key != "graph"))
    records.parts.ignore("key", ("creator", "version", "comment"))
    return attributes.build(records, options)


def _blocks(parent: dict[str, Any], key: str) -> list[dict[str, Any]]:
    found = parent.get(key, [])
    return [lowered(block) for block in (found if isinstance(found, list) else [found])]


def _restore_numbers(nodes: list[dict[str, Any]], links: list[dict[str, Any]]) -> None:
    """networkx renumbers nodes and keeps their own numbers as labels, which are what users mean."""
    labels = [str(node.get("label")) for node in nodes]
    numeric = all(re.fullmatch("0|-?[1-9][0-9]{0,17}", label) for label in labels)
    counted_off = [node["id"] for node in nodes] == list(range(len(nodes)))
    if not (nodes and numeric and counted_off and len(set(labels)) == len(labels)):
        return
    for node in nodes:
        node["id"] = int(node.pop("label"))
    for link in links:
        for end in ("source", "target"):
            if end in link:
                if link[end] not in range(len(nodes)):
                    raise InputError(f"a link's {end} is the unknown node {brief(link[end])}")
                link[end] = nodes[int(link[end])]["id"]


def _parse(text: str) -> dict[str, Any]:
    """Return nested blocks as dictionaries, in which a repeated key has a list."""
    stack: list[dict[str, Any]] = [{}]
    key = None
    limits.RECORDS.check(text.count("["))
    for count, match in enumerate(_TOKEN.finditer(text)):
        token = match[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and token[0].isalpha():
            key = token.lower() if token.lower() in ("graph", "node", "edge") else token
            limits.VALUES.check(count)
        elif key is None or token in ("]", '"'):
            line = text.count("\n", 0, match.start()) + 1
            expected = "a key" if key is None else f"a value for {brief(key)}"
            raise InputError(f"line {line}: expected {expected}, not {brief(token)}")
        else:
            value = {} if token == "[" else _value(token, key)
            _store(stack[-1], key, value)
            key = None
            if token == "[":
                stack.append(value)
                limits.NESTING.check(len(stack) - 1)
    if key is not None or len(stack) > 1:
        raise InputError("the file ends too early: a ']' is missing")
    return stack[0]


def _value(token: str, key: str) -> Any:
    if token == f'"{_LIST_START}"':
        return []
    if token[0] == '"':
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    if _BITS.fullmatch(token) and key.lower() not in ("id", "source", "target", "label"):
        return token
    if re.fullmatch("[+-]?[0-9]{1,30}", token):
        return int(token)
    if re.fullmatch(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][+-]?[0-9]+)?", token):
        return float(token)
    return token


def _store(block: dict[str, Any], key: str, value: Any) -> None:
    if key not in block:
        block[key] = value
    elif isinstance(block[key], list):
        block[key].append(value)
    else:
        block[key] = [block[key], value]
