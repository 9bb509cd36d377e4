"""GNPy topologies, less the spectrum that a file of path responses has taken.

A node is a ROADM, or a transceiver that is not attached to one. A chain of fibres and amplifiers
from one node to the next is one direction of a link.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError
from ...instance import Link
from ...text import counted
from ..cells import as_name, parse_length, parse_position
from ..documents import member, members, objects_with, text_member
from ..draft import Draft, at
from ..options import Options
from ..parts import Parts
from ..source import Source
from .gnpy_response import Lightpath, lightpaths
from .spectrum import CHANNELS

OPTIONS = ("response",)

_METRES = {"km": 1000, "m": 1}

Record = dict[str, Any]


@dataclass
class _Chain:
    source: str
    target: str
    elements: list[str]
    taken: set[int] = field(default_factory=set)


def recognises(source: Source) -> bool:
    """``elements`` with ``connections``, or responses, which need their topology."""
    if not source.is_json or not ("connections" in source.text or "response" in source.text):
        return False
    return _topology(source.json) is not None or member(source.json, "response") is not None


def _topology(document: Any) -> Record | None:
    found = objects_with(document, "connections")
    return next((record for record in found if member(record, "elements") is not None), None)


def read(source: Source, options: Options) -> Draft:
    """Read a bare topology or, given responses, the channels 1 to 96 that they leave free."""
    topology = _topology(source.json)
    if topology is None:
        raise InputError(
            "no GNPy topology ('elements' and 'connections'); a file of responses goes with its "
            "topology, as in: TOPOLOGY.json --response RESPONSES.json"
        )
    elements = _elements(topology)
    following = _following(topology, elements)
    node_of = _nodes(elements, following)
    draft = Draft(
        Parts(),
        name=str(as_name(member(topology, "network_name") or "")),
        bare=options.response is None,
    )
    for uid, node in node_of.items():
        place = member(elements[uid], "metadata", "location")
        if uid == node:
            position = parse_position(member(place, "longitude"), member(place, "latitude"))
            draft.add_node(uid, position=position)
        else:
            draft.aliases[uid] = node
    chains = list(_chains(node_of, following, draft.notes))
    if options.response is None:
        draft.notes.append("a GNPy topology does not tell what is free; --response FILE does")
    else:
        responses = Source.open(options.response, options.encoding)
        with responses.blamed():
            _take(lightpaths(responses), chains, node_of)
    parallel: Counter[tuple[str, str]] = Counter()
    for chain in chains:
        free = () if draft.bare else tuple(k for k in CHANNELS if k not in chain.taken)
        parallel[chain.source, chain.target] += 1
        arc = Link(chain.source, chain.target, free, _length(chain, elements))
        draft.add_arc(arc, fibre=parallel[chain.source, chain.target])
    return draft


def _elements(topology: Record) -> dict[str, Record]:
    elements: dict[str, Record] = {}
    for element in members(topology, "elements"):
        uid = text_member(element, "uid")
        if elements.setdefault(uid, element) != element:
            raise InputError(f"two elements have the uid {uid!r}")
    return elements


def _following(topology: Record, elements: dict[str, Record]) -> dict[str, list[str]]:
    following: dict[str, dict[str, None]] = {uid: {} for uid in elements}
    for connection in members(topology, "connections"):
        ends = text_member(connection, "from_node"), text_member(connection, "to_node")
        for uid in ends:
            if uid not in elements:
                raise InputError(f"a connection names {uid!r}, which is no element's uid")
        following[ends[0]][ends[1]] = None
    return {uid: list(targets) for uid, targets in following.items()}


def _nodes(elements: dict[str, Record], following: dict[str, list[str]]) -> dict[str, str]:
    """Map each ROADM and transceiver to the node that it stands for."""
    kind = {uid: text_member(e, "type").rpartition(":")[2].lower() for uid, e in elements.items()}
    node_of = {uid: uid for uid in elements if kind[uid] in ("roadm", "transceiver")}
    for uid, targets in following.items():
        for target in targets:
            for one, other in ((uid, target), (target, uid)):
                if (kind[one], kind[other]) == ("transceiver", "roadm"):
                    node_of[one] = other
    return node_of


def _chains(
    node_of: dict[str, str], following: dict[str, list[str]], notes: list[str]
) -> Iterator[_Chain]:
    seen: set[str] = set()
    loose = []
    for start, node in node_of.items():
        for uid in following[start]:
            passed = []
            while uid not in node_of and following[uid]:
                if uid in seen or len(following[uid]) > 1:
                    raise InputError(f"lines split or join at {uid!r}, which is not a ROADM")
                seen.add(uid)
                passed.append(uid)
                uid = following[uid][0]
            if uid not in node_of:
                loose.append(uid)
            elif node_of[uid] != node:
                yield _Chain(node, node_of[uid], passed)
    if loose:
        notes.append(f"left out {counted(len(loose), 'line')} with a loose end, first {loose[0]}")


def _length(chain: _Chain, elements: dict[str, Record]) -> float | None:
    """Sum the chain's fibres, in km; None if one of them has no length."""
    metres = []
    for uid in chain.elements:
        with at(f"element {uid!r}"):
            length = parse_length(member(elements[uid], "params", "length"))
            unit = str(member(elements[uid], "params", "length_units") or "km").lower()
            if unit not in _METRES:
                raise InputError(f"length_units must be km or m, not {unit!r}")
        if length is not None:
            metres.append(length * _METRES[unit])
        elif "fiber" in text_member(elements[uid], "type").lower():
            return None
    return round(sum(metres) / 1000, 6) if metres else None


def _take(paths: Iterator[Lightpath], chains: list[_Chain], node_of: dict[str, str]) -> None:
    """Take each lightpath's channels on its fibres, and on the fibres back."""
    between: dict[tuple[str, str], list[_Chain]] = {}
    rank: dict[str, int] = {}
    for chain in chains:
        parallel = between.setdefault((chain.source, chain.target), [])
        rank |= dict.fromkeys(chain.elements, len(parallel))
        parallel.append(chain)
    for path in paths:
        for u, v, passed in _legs(path, node_of):
            if (u, v) not in between:
                raise InputError(f"response {path.id} runs from {u!r} to {v!r}, and no link does")
            # GNPy's automatic design adds amplifiers and splits fibres, so uids may be unknown.
            ranks = {rank[uid] for uid in passed if uid in rank}
            for parallel in (between[u, v], between.get((v, u), [])):
                for i, chain in enumerate(parallel):
                    if i in ranks or not ranks:
                        chain.taken |= path.channels


def _legs(path: Lightpath, node_of: dict[str, str]) -> list[tuple[str, str, list[str]]]:
    for uid in path.route[:1] + path.route[-1:]:
        if uid not in node_of:
            raise InputError(f"response {path.id} ends at {uid!r}: is it for another topology?")
    legs = []
    last, passed = node_of[path.route[0]], []
    for uid in path.route:
        if uid not in node_of:
            passed.append(uid)
        elif node_of[uid] != last:
            legs.append((last, node_of[uid], passed))
            last, passed = node_of[uid], []
    return legs
