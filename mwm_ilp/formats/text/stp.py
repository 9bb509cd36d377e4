"""Steiner tree instances of SteinLib (``.stp``) and PACE 2018 (``.gr``).

Each link gets a wavelength of its own, so the fewest wavelengths are the fewest links. The link's
weight is that wavelength's cost.
"""

from __future__ import annotations

import re

from ...errors import InputError
from ...instance import Link
from ...support.text import counted
from .. import limits
from ..cells import parse_count, parse_name, parse_number, parse_position
from ..documents import brief
from ..draft import Draft, at
from ..options import Options
from ..parts import FileParts
from ..source import Source

Section = list[tuple[int, list[str]]]

_USED = {
    "graph": "nodes and links",
    "terminals": "terminals",
    "comment": "name",
    "coordinates": "positions",
}
# These help to solve the problem or record an answer. Any other section may change the problem.
_IRRELEVANT = ("tree decomposition", "tree", "solution", "solutions", "finalsolution", "run")
_HINT = "the problem solved is the plain Steiner tree"
_UNCOMMENTED = re.compile(r'(?:"[^"]*+"|[^#])*+')


def recognises(source: Source) -> bool:
    """SteinLib's magic number, or a first section."""
    first = r"33D32945|SECTION\s++(?:Graph|Comments?|Terminals)\b"
    return source.starts_with(rf"(?i)(?:\s++|#.*+|c .*+)*+(?:{first})")


def read(source: Source, options: Options) -> Draft:
    """Read the sections Graph, Terminals, Coordinates and Comment, and report any other."""
    draft = Draft(FileParts())
    sections = _sections(source, draft.parts)
    if "graph" not in sections:
        raise InputError("there is no SECTION Graph")
    _read_graph(sections["graph"], draft)
    draft.terminals = _terminals(sections.get("terminals", []), draft.notes)
    for _, (keyword, *values) in sections.get("comment", []):
        if keyword == "name":
            draft.name = " ".join(values).strip('"')
    for _, (keyword, *values) in sections.get("coordinates", []):
        if keyword == "dd" and len(values) == 3 and (position := parse_position(*values[1:])):
            draft.positions[parse_name(values[0])] = position
    return draft


def _sections(source: Source, parts: FileParts) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    name = None
    for number, line in source.lines():
        if "#" in line:
            line = _UNCOMMENTED.findall(line)[0]
        keyword, *values = line.split(None, 5)
        keyword = keyword.lower()
        if keyword == "section":
            title = " ".join(values)
            name = "comment" if title.lower() == "comments" else title.lower()
            sections.setdefault(name, [])
            parts.found("section", [title], _HINT)
            if name in _USED:
                parts.use("section", title, _USED[name])
            elif name in _IRRELEVANT:
                parts.ignore("section", [title])
        elif keyword in ("end", "eof"):
            name = None
        elif name in _USED:
            sections[name].append((number, [keyword, *values]))
            limits.LINKS.check(len(sections[name]) - 2)  # less the lines with the counts
        elif name is None and keyword not in ("33d32945", "c"):
            parts.found("line", [line], "it stands outside every section")
    if name in ("graph", "terminals"):
        raise InputError(f"the file ends too early: SECTION {name.title()} has no END")
    return sections


def _read_graph(section: Section, draft: Draft) -> None:
    declared = 0
    weights: list[tuple[int, int, str]] = []  # a line, its wavelength and its weight
    wavelength_of: dict[frozenset[int], int] = {}
    for number, (keyword, *values) in section:
        with at(f"line {number}"):
            if keyword == "nodes" and len(values) == 1 and not draft.nodes:
                limits.NODES.check(count := parse_count(values[0], "the count of nodes"))
                draft.nodes = dict.fromkeys(range(1, count + 1))
            elif keyword in ("edges", "arcs") and len(values) == 1:
                declared += parse_count(values[0], "the count of links")
            elif keyword in ("e", "a") and len(values) in (2, 3):
                u, v = (_node(text, draft) for text in values[:2])
                own = wavelength_of.setdefault(frozenset((u, v)), len(wavelength_of) + 1)
                (draft.add_link if keyword == "e" else draft.add_arc)(Link(u, v, (own,)))
                weights.append((number, own, "".join(values[2:])))
            elif keyword in ("hoplimit", "obstacles"):
                draft.parts.found("keyword", [keyword], _HINT)
            elif keyword != "c":
                line = " ".join([keyword.upper(), *values])
                raise InputError(f"expected 'E u v weight', not {brief(line)}")
    if declared and declared != len(weights):
        raise InputError(f"SECTION Graph declares {declared:,} links, but lists {len(weights):,}")
    if any(weight for _, _, weight in weights):
        _read_weights(weights, draft, any(line[0] == "a" for _, line in section))


def _read_weights(weights: list[tuple[int, int, str]], draft: Draft, has_arcs: bool) -> None:
    """Of parallel links the lightest counts. Only what is no number at all spoils the file."""
    costs: dict[int, float] = {}
    fault = ""
    for number, own, text in weights:
        weight: float | None
        if text.isdecimal() and len(text) < 19:  # most are, and large files have many
            weight = int(text)
        else:
            with at(f"line {number}"):
                weight = parse_number(text, "a weight")
        if weight is None or weight < 0:
            fault = fault or f"line {number}: the weight is {'negative' if weight else 'missing'}"
        elif costs.setdefault(own, weight) != weight:
            costs[own] = min(costs[own], weight)
            if has_arcs:
                fault = fault or (
                    f"line {number}: the arcs between two nodes differ in weight, and a cost is "
                    "the same both ways"
                )
    if fault:
        draft.refuse_costs(fault)
    else:
        draft.costs = list(costs.items())


def _node(text: str, draft: Draft) -> int:
    if (node := parse_count(text, "a node")) not in draft.nodes:
        raise InputError(f"the node {node} is not one of the {len(draft.nodes)} of 'Nodes', from 1")
    return node


def _terminals(section: Section, notes: list[str]) -> list[str] | InputError:
    """Return the terminals, or what is wrong with them: the user may give others."""
    listed, roots, declared, prizes = [], [], None, 0
    for number, (keyword, *values) in section:
        if keyword == "terminals" and values:
            declared = values[0]
        elif keyword in ("t", "tp") and values:
            listed.append(values[0])
            prizes += keyword == "tp" or len(values) > 1
        elif keyword in ("root", "rootp") and values:
            roots.append(values[0])
        elif keyword != "c":
            return InputError(f"line {number}: expected 'T node', not {brief(keyword)}")
    if declared is not None and declared.partition(".")[0] != str(len(listed)):
        return InputError(f"SECTION Terminals declares {declared}, but lists {len(listed)}")
    if prizes:
        notes.append(
            f"the prizes of {counted(prizes, 'node')} are left out: a node with a prize is a "
            "terminal that the tree must reach"
        )
    return roots + listed
