"""JSON and XML as trees, within the limits, and lenient ways to walk them."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import accumulate
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ..errors import InputError
from . import limits

_STEP = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_PLAIN_BYTES = bytes(set(range(256)) - set(b'[]{}",'))


def parse_json(text: str) -> Any:
    """Parse JSON. A key that stands twice with two values is an error, not a choice."""
    _check_json_size(text)
    try:
        return json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {_cause(error)}"
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("not valid JSON: a number has thousands of digits") from None


def _check_json_size(text: str) -> None:
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    skeleton = unescaped.translate(None, _PLAIN_BYTES)
    limits.VALUES.check(max(skeleton.count(b","), skeleton.count(b'"') // 2))
    brackets = b"".join(skeleton.replace(b",", b"").replace(b'""', b"").split(b'"')[::2])
    limits.RECORDS.check(len(brackets) // 2)
    limits.NESTING.check(max(accumulate(map(_STEP.__getitem__, brackets)), default=0))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        for key, value in pairs:
            if record[key] != value:
                raise InputError(f"the key {key!r} stands twice in one object, with two values")
    return record


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after or error.msg.startswith("Unterminated"):
        return "the file ends too early"
    if after.startswith(("//", "/*", "#")):
        return "it allows no comments"
    if before.endswith(",") and after[0] in "]}":
        return "it allows no comma after the last item"
    if after[0] in "'‘“":
        return 'text needs plain double quotes (")'
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at")


class _LocalTree(TreeBuilder):
    """Drops namespaces from tags, and counts as it builds."""

    depth = count = 0

    def start(self, tag: Any, attributes: Any, /) -> Element:
        self.depth += 1
        self.count += 1 + len(attributes) // 4
        limits.NESTING.check(self.depth)
        limits.RECORDS.check(self.count)
        return super().start(tag.rpartition("}")[2], attributes)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def parse_xml(text: str) -> Element:
    """Parse XML into elements with local names. No entity is expanded and nothing is fetched."""
    limits.RECORDS.check(text.count("<") - text.count("</"))
    limits.VALUES.check(text.count("=") * 2)
    parser = DefusedXMLParser(target=_LocalTree(), encoding="utf-8")
    try:
        parser.feed(text.lstrip().encode(errors="replace"))
        return parser.close()
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are never expanded") from None
    except ParseError as error:
        raise InputError(f"not valid XML: {error}") from None


def xml_as_json(element: Element) -> Any:
    """Return YANG data in XML as their JSON form would be, with every leaf as text."""
    if not len(element):
        return (element.text or "").strip()
    by_tag: dict[str, list[Any]] = {}
    for child in element:
        by_tag.setdefault(child.tag, []).append(xml_as_json(child))
    return {tag: values if len(values) > 1 else values[0] for tag, values in by_tag.items()}


def member(value: Any, *path: str) -> Any:
    """Follow keys, whatever their YANG module prefix; None where the path ends early."""
    for name in path:
        if not isinstance(value, dict):
            return None
        value = next((v for key, v in value.items() if key.rpartition(":")[2] == name), None)
    return value


def members(value: Any, *path: str) -> list[dict[str, Any]]:
    """Return the objects of the list at a path. One object alone counts as a list of one."""
    found = member(value, *path)
    records = found if isinstance(found, list) else [] if found in (None, "") else [found]
    if not all(isinstance(record, dict) for record in records):
        raise InputError(f"{path[-1]!r} must be a list of objects")
    return records


def text_member(value: Any, *path: str) -> str:
    """Return the text at a path, which must be there."""
    found = member(value, *path)
    if isinstance(found, bool) or not isinstance(found, str | int) or found == "":
        raise InputError(f"a record has no {'/'.join(path)!r}: {brief(value)}")
    return " ".join(str(found).encode(errors="replace").decode().split())


def objects_with(value: Any, name: str) -> Iterator[dict[str, Any]]:
    """Yield the outermost objects that have a key, under any wrappers."""
    if member(value, name) is not None:
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            if isinstance(item, dict | list):
                yield from objects_with(item, name)


def brief(value: Any) -> str:
    """Show a value in a message, cut to a few words."""
    text = repr(value[:120] if isinstance(value, str | list) else value)
    return text if len(text) <= 100 else f"{text[:90]}..."


def as_list(value: Any, key: str | None = None) -> list[Any]:
    """Return a value that must be a list; ``key`` is where the document has it."""
    if not isinstance(value, list):
        raise InputError(f"{repr(key) if key else 'it'} must be a list, not {brief(value)}")
    return value
