"""SNDlib networks, in XML or native text. Demands are neither links nor terminals."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...instance import Link
from ...support.names import Finder
from ..cells import parse_position, tidy
from ..documents import brief
from ..draft import Draft, at
from ..options import Options
from ..parts import FileParts
from ..source import Source

_NODE = re.compile(r"([^\s()]++)\s*+(?:\(\s*+([^\s()]++)\s++([^\s()]++)\s*+\))?")
_LINK = re.compile(r"([^\s()]++)\s*+\(\s*+([^\s()]++)\s++([^\s()]++)\s*+\).*")
_SECTION = re.compile(r"(\w++)\s*+\(\s*+(\))?")
# The traffic, and the capacities that could be installed at a cost, say nothing of wavelengths.
_IRRELEVANT_SECTIONS = ("META", "DEMANDS", "ADMISSIBLE_PATHS")
_MODULES = ("setupCost", "routingCost", "preInstalledModule", "additionalModules")
_IRRELEVANT_ELEMENTS = ("meta", "demands", *_MODULES)
_USED_ELEMENTS = {
    **dict.fromkeys(("networkStructure", "nodes", "node", "links", "link"), "the network"),
    **{"coordinates": "positions", "source": "source", "target": "target"},
}

# A link's place in the file, its id, and its ends.
Entry = tuple[str, str | None, str, str]


def recognises(source: Source) -> bool:
    """The native first line or first section, or XML with a ``networkStructure``."""
    if source.is_xml:
        return source.xml.find("networkStructure") is not None
    return source.starts_with(r"(?i)(?:\s++|#.*+)*+(?:\?SNDlib|NODES\s*+\()")


def read(source: Source, options: Options) -> Draft:
    """Read nodes with their coordinates, and links."""
    draft = Draft(FileParts(), bare=True)
    ends = list(_from_xml(source.xml, draft) if source.is_xml else _from_text(source, draft))
    finder = Finder("node", draft.nodes)
    for place, id, u, v in ends:
        with at(place):
            draft.add_link(Link(finder.find(u), finder.find(v)), id)
    return draft


def _from_xml(root: Element, draft: Draft) -> Iterator[Entry]:
    for path in ("*", "networkStructure/*", "networkStructure/*/*", "networkStructure/*/*/*"):
        draft.parts.found("element", (element.tag for element in root.iterfind(path)))
    draft.parts.ignore("element", _IRRELEVANT_ELEMENTS)
    draft.parts.use_found("element", _USED_ELEMENTS)
    for node in root.iterfind("networkStructure/nodes/node"):
        if not (name := tidy(node.get("id", ""))):
            raise InputError("a <node> has no id")
        position = parse_position(node.findtext("coordinates/x"), node.findtext("coordinates/y"))
        draft.add_node(name, position=position)
    for link in root.iterfind("networkStructure/links/link"):
        u, v = (tidy(link.findtext(end, "")) for end in ("source", "target"))
        yield f"link {link.get('id')!r}", link.get("id"), u, v


def _from_text(source: Source, draft: Draft) -> Iterator[Entry]:
    section, seen, depth = None, set(), 0
    for number, line in source.lines():
        line = line.partition("#")[0].strip()
        if section is None:
            if opened := _SECTION.fullmatch(line):
                section = None if opened[2] else opened[1].upper()
                seen.add(opened[1].upper())
                draft.parts.found("section", [opened[1].upper()])
                depth = 1
            elif not line.startswith("?"):
                draft.parts.found("line", [line], "it stands outside every section")
        elif section not in ("NODES", "LINKS"):
            depth += line.count("(") - line.count(")")
            section = section if depth > 0 else None
        elif line == ")":
            section = None
        elif section == "NODES" and (node := _NODE.fullmatch(line)):
            with at(f"line {number}"):
                draft.add_node(tidy(node[1]), position=parse_position(node[2], node[3]))
        elif section == "LINKS" and (link := _LINK.fullmatch(line)):
            yield f"line {number}", link[1], link[2], link[3]
        else:
            form = "name ( x y )" if section == "NODES" else "id ( source target ) ..."
            raise InputError(f"line {number}: expected '{form}', not {brief(line)}")
    if section in ("NODES", "LINKS"):
        raise InputError(f"the file ends too early: the section {section} is never closed")
    if missing := {"NODES", "LINKS"} - seen:
        raise InputError(f"there is no section {max(missing)}")
    draft.parts.use_found("section", {"NODES": "nodes and positions", "LINKS": "links"})
    draft.parts.ignore("section", _IRRELEVANT_SECTIONS)
