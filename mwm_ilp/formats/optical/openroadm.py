"""OpenROADM topologies in JSON or XML, as TransportPCE keeps them.

A node is a ROADM. Spectrum is stored at its degrees, and a link offers what both of its end
degrees have free.
"""

from __future__ import annotations

import math
import re
from typing import Any

from ...errors import InputError
from ...instance import Link
from ..cells import parse_length
from ..documents import brief, member, members, objects_with, text_member, xml_as_json
from ..draft import Draft, at
from ..options import Options
from ..parts import FileParts
from ..source import Source
from .grid import Grid
from .openroadm_spectrum import Degrees
from .records import Record, Remarks, account, identity, word
from .spectrum import Spectrum

OPTIONS = ("width",)

_NETWORK = "openroadm-topology"
_OTHER_LAYERS = ("clli-network", "openroadm-network", "otn-topology")
_PART = re.compile(r"-(DEG|SRG)[0-9]+$")
_TERMINAL_EQUIPMENT = "xponder tpdr muxpdr switch regen regenuni extpluggable"
_INNER_LINKS = (
    "expresslink addlink droplink turnbacklink xponderinput xponderoutput regeninput regenoutput "
    "otnlink"
)
_WORKING = {
    "operational-state": ("", "inservice"),
    "administrative-state": ("", "inservice"),
    "lifecycle-state": ("", "deployed", "deployedaugmented", "deployedupdating"),
}
_STATES = dict.fromkeys(_WORKING, "in service or not")


def recognises(source: Source) -> bool:
    """An IETF network model, under any wrappers."""
    if source.is_xml:
        return source.xml.find(".//network-id") is not None
    if not (source.is_json and "network-id" in source.text):
        return False
    return any(member(network, "node") for network in objects_with(source.json, "network-id"))


def read(source: Source, options: Options) -> Draft:
    """Read the ROADMs and the ROADM-TO-ROADM links of the network ``openroadm-topology``."""
    draft, remarks = Draft(FileParts()), Remarks()
    grid = Grid(draft, options.width)
    network = _topology(xml_as_json(source.xml) if source.is_xml else source.json, draft.parts)
    degrees = _degrees(network, draft)
    spectra = Degrees(degrees, draft.parts, remarks)
    free: dict[str, Spectrum] = {}
    for name, degree in degrees.items():
        with at(f"node {name!r}"):
            if state := _fault(degree):
                remarks.add(f"links are closed for being out of service ({state})", "degree", name)
            free[name] = Spectrum() if state else spectra.free(name)
    lines = []
    for record in members(network, "link"):
        with at(f"link {brief(member(record, 'link-id'))}"):
            if not (ends := _line_ends(record, degrees, draft.parts)):
                continue
            lines.append(record)
            id = text_member(record, "link-id") if member(record, "link-id") else None
            name = id or " to ".join(ends)
            offered = free[ends[0]] & free[ends[1]]
            along = _equipment_along(record, degrees[ends[0]], degrees[ends[1]])
            if state := _fault(record, *along):
                remarks.add(f"the line is out of service ({state}) and closed", "link", name)
                offered = Spectrum()
            u, v = (_roadm(degrees[end], end) for end in ends)
            arc = Link(u, v, (), _length(record, name, remarks))
            grid.add_arc(arc, offered, fibre=frozenset(ends), id=id)
    draft.notes += remarks.notes()
    grid.finish()
    _account_for_attributes(list(degrees.values()), lines, draft.parts)
    return draft


def _topology(document: Any, parts: FileParts) -> Record:
    networks = list(objects_with(document, "network-id"))
    ids = [str(member(network, "network-id")) for network in networks]
    typed = ("network-types", "openroadm-common-network", _NETWORK)
    chosen = [i for i, id in enumerate(ids) if id == _NETWORK] or [
        i for i, network in enumerate(networks) if member(network, *typed) is not None
    ]
    if not chosen:
        raise InputError(f"no network has the id {_NETWORK!r}; found {brief(ids)}")
    first = networks[chosen[0]]
    if any(networks[i] != first for i in chosen):
        raise InputError(f"{len(chosen)} different networks are an {_NETWORK}: keep one of them")
    parts.found("network", ids)
    parts.use("network", ids[chosen[0]], "the topology")
    parts.ignore("network", _OTHER_LAYERS)
    return first


def _degrees(network: Record, draft: Draft) -> dict[str, Record]:
    """Add the ROADMs to the draft, and return their degrees by id."""
    degrees: dict[str, Record] = {}
    for record in members(network, "node"):
        name = text_member(record, "node-id")
        kind = identity(member(record, "node-type")) or _kind_by_appearance(record, name)
        draft.parts.found("node type", [kind])
        if word(kind) in _TERMINAL_EQUIPMENT.split():
            draft.parts.ignore("node type", [kind])
        elif word(kind) in ("degree", "deg", "srg"):
            draft.parts.use("node type", kind, "part of a ROADM")
            with at(f"node {name!r}"):
                draft.nodes[_roadm(record, name)] = None
                if word(kind) != "srg" and degrees.setdefault(name, record) != record:
                    raise InputError("it stands twice, with different contents")
    return degrees


def _kind_by_appearance(record: Record, name: str) -> str:
    if part := _PART.search(name):
        return "SRG" if part[1] == "SRG" else "DEGREE"
    if member(record, "degree-attributes") is not None:
        return "DEGREE"
    return "XPONDER" if "XPDR" in name or "XPONDER" in name else "none"


def _roadm(record: Record, name: str) -> str:
    for support in members(record, "supporting-node"):
        if member(support, "network-ref") == "openroadm-network":
            return _PART.sub("", text_member(support, "node-ref"))
    return _PART.sub("", name)


def _line_ends(
    link: Record, degrees: dict[str, Record], parts: FileParts
) -> tuple[str, str] | None:
    """Return the degrees that a link joins, or None if it is no fibre between ROADMs."""
    kind = identity(member(link, "link-type"))
    if word(kind) not in ("roadmtoroadm", ""):
        parts.found("link type", [kind])
        if word(kind) in _INNER_LINKS.split():
            parts.ignore("link type", [kind])
        return None
    ends = text_member(link, "source", "source-node"), text_member(link, "destination", "dest-node")
    if unknown := [end for end in ends if end not in degrees]:
        if not kind:
            return None
        raise InputError(f"its end {unknown[0]!r} is no degree of the topology")
    parts.use("link type", kind or "none", "one direction of a link")
    return ends


def _fault(*records: Any) -> str:
    """Return the first state that keeps one of the records from carrying light."""
    for record in records:
        for name, working in _WORKING.items():
            if word(state := member(record, name)) not in working:
                return identity(state)
    return ""


def _sections(link: Record, kind: str) -> list[Record]:
    """Return the spans, or the amplifiers (``ila``), of an amplified link."""
    sections = members(link, "OMS-attributes", "amplified-link", "amplified-link")
    return [found for section in sections for found in members(section, "section-element", kind)]


def _equipment_along(link: Record, source: Record, target: Record) -> list[Record]:
    ends = (
        (source, member(link, "source", "source-tp")),
        (target, member(link, "destination", "dest-tp")),
    )
    ports = [
        port
        for degree, name in ends
        for port in members(degree, "termination-point")
        if name and member(port, "tp-id") == name
    ]
    return ports + _sections(link, "span") + _sections(link, "ila")


def _length(link: Record, name: str, remarks: Remarks) -> float | None:
    """Return km. The model gives ``link-length`` in km, and TransportPCE its fibres' in metres."""
    stated = parse_length(member(link, "link-length"))
    spans = _sections(link, "span") or members(link, "OMS-attributes", "span")
    fibres = [members(span, "link-concatenation") for span in spans]
    if not any(fibres):
        fibres = [members(link, "link-concatenation")]
    # A span that lists no fibre is of unknown length, like a fibre without one.
    metres = [
        parse_length(member(fibre, "SRLG-length")) for span in fibres for fibre in span or [{}]
    ]
    total = sum(filter(None, metres)) / 1000
    if stated:
        if total and None not in metres and not math.isclose(stated, total, rel_tol=0.01):
            remarks.add("link-length was believed over a different SRLG-length", "link", name)
        return stated
    if total and None in metres:
        remarks.add("the length is unknown, since a span has no SRLG-length,", "link", name)
        return None
    if 0 < total < 1:
        remark = "SRLG-length was read as metres, which makes less than 1 km"
        remarks.add(remark, "link", name, "link-length takes km")
    return total or None


def _account_for_attributes(degrees: list[Record], links: list[Record], parts: FileParts) -> None:
    account(
        parts,
        "degree attribute",
        degrees + [member(degree, "degree-attributes") for degree in degrees],
        _STATES
        | dict.fromkeys(("degree-attributes", "avail-freq-maps"), "free spectrum")
        | dict.fromkeys(("node-id", "node-type", "supporting-node"), "which ROADM")
        | {"available-wavelengths": "free spectrum", "termination-point": "the ports' states"},
        "node-subtype degree-number max-wavelengths ingress-span-loss-aging-margin "
        "eol-max-load-pIn egress-average-channel-power supported-operational-modes type-variety",
    )
    account(
        parts,
        "link attribute",
        links,
        _STATES
        | dict.fromkeys(("link-length", "link-concatenation", "OMS-attributes"), "length")
        | {"link-id": "id", "link-type": "type", "source": "source", "destination": "target"},
        "opposite-link clfi link-latency TE-metric future-SRLGs administrative-group amplified "
        "supporting-link SRLG-Id due-dates",
    )
