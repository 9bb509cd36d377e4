"""OpenROADM topologies in JSON or XML, as TransportPCE keeps them.

A node is a ROADM. Spectrum is stored at its degrees, and a link offers what both of its end
degrees have free.
"""

from __future__ import annotations

import base64
import re
from functools import lru_cache
from typing import Any

from ...errors import InputError
from ...instance import Link
from ...text import counted
from ..cells import parse_count, parse_length, parse_number
from ..documents import brief, member, members, objects_with, text_member, xml_as_json
from ..draft import Draft, at
from ..options import Options
from ..parts import Parts
from ..source import Source
from .spectrum import CHANNELS, GHZ, THZ, band, channels_within

_NETWORK = "openroadm-topology"
_PART = re.compile(r"-(DEG|SRG)[0-9]+$")

Record = dict[str, Any]


def recognises(source: Source) -> bool:
    """An IETF network model, under any wrappers."""
    if source.is_xml:
        return source.xml.find(".//network-id") is not None
    if not (source.is_json and "network-id" in source.text):
        return False
    return any(member(network, "node") for network in objects_with(source.json, "network-id"))


def read(source: Source, options: Options) -> Draft:
    """Read the ROADMs and the ROADM-TO-ROADM links of the network ``openroadm-topology``."""
    network = _topology(xml_as_json(source.xml) if source.is_xml else source.json)
    draft = Draft(Parts())
    roadm_of: dict[str, str] = {}
    free: dict[str, frozenset[int]] = {}
    remarks: dict[str, list[str]] = {}
    for record in members(network, "node"):
        name = text_member(record, "node-id")
        kind = _enumeration(record, "node-type") or ((part := _PART.search(name)) and part[1])
        if kind not in ("DEGREE", "DEG", "SRG"):
            continue
        with at(f"node {name!r}"):
            roadm_of[name] = _roadm(record, name)
            draft.nodes[roadm_of[name]] = None
            if kind != "SRG":
                free[name], remark = _spectrum(record)
                remarks.setdefault(remark, []).append(name)
    for record in members(network, "link"):
        with at(f"link {brief(member(record, 'link-id'))}"):
            _add_link(record, roadm_of, free, draft)
    draft.notes += [
        f"{remark} at {counted(len(names), 'degree')}, first {names[0]}"
        for remark, names in remarks.items()
        if remark
    ]
    return draft


def _topology(document: Any) -> Record:
    networks = list(objects_with(document, "network-id"))
    ids = [member(network, "network-id") for network in networks]
    if _NETWORK not in ids:
        raise InputError(f"no network has the id {_NETWORK!r}; found {brief(ids)}")
    return networks[ids.index(_NETWORK)]


def _enumeration(record: Record, name: str) -> str:
    return str(member(record, name) or "").rpartition(":")[2].strip().upper()


def _roadm(record: Record, name: str) -> str:
    for support in members(record, "supporting-node"):
        if member(support, "network-ref") == "openroadm-network":
            return _PART.sub("", text_member(support, "node-ref"))
    return _PART.sub("", name)


def _in_service(record: Record) -> bool:
    states = (_enumeration(record, name) for name in ("operational-state", "administrative-state"))
    return all(state in ("", "INSERVICE") for state in states)


def _add_link(
    record: Record, roadm_of: dict[str, str], free: dict[str, frozenset[int]], draft: Draft
) -> None:
    kind = _enumeration(record, "link-type")
    if kind not in ("ROADM-TO-ROADM", ""):
        return
    ends = (
        text_member(record, "source", "source-node"),
        text_member(record, "destination", "dest-node"),
    )
    if unknown := [end for end in ends if end not in free]:
        if not kind:
            return
        raise InputError(f"its end {unknown[0]!r} is no degree of the topology")
    offered = free[ends[0]] & free[ends[1]]
    if not _in_service(record):
        offered = frozenset()
        draft.notes.append(f"the link from {ends[0]} to {ends[1]} is out of service: closed")
    spans = members(record, "OMS-attributes", "span", "link-concatenation")
    metres = sum(parse_length(member(span, "SRLG-length")) or 0 for span in spans)
    arc = Link(roadm_of[ends[0]], roadm_of[ends[1]], tuple(sorted(offered)), metres / 1000 or None)
    draft.add_arc(arc, fibre=frozenset(ends))


def _spectrum(degree: Record) -> tuple[frozenset[int], str]:
    """Return a degree's free channels, and what there is to remark on."""
    if not _in_service(degree):
        return frozenset(), "links are closed for being out of service"
    for entry in members(degree, "degree-attributes", "avail-freq-maps"):
        if _enumeration(entry, "map-name") == "CBAND" and member(entry, "freq-map"):
            return _from_map(entry)
    if listed := members(degree, "degree-attributes", "available-wavelengths"):
        return frozenset().union(*map(_from_wavelength, listed)), ""
    return frozenset(), "links are closed for lack of a cband frequency map"


def _from_map(entry: Record) -> tuple[frozenset[int], str]:
    try:
        bits = base64.b64decode("".join(str(member(entry, "freq-map")).split()), validate=True)
    except ValueError:
        raise InputError("its freq-map is not valid base64") from None
    start = _megahertz(entry, "start-edge-freq", 191.325, THZ)
    step = _megahertz(entry, "freq-map-granularity", 6.25, GHZ)
    effective = parse_number(member(entry, "effective-bits"), "effective-bits")
    disagrees = effective is not None and not 0 <= 8 * len(bits) - effective < 8
    remark = "effective-bits disagrees with the map and was ignored" if disagrees else ""
    return _free_channels(bits, start, step), remark


@lru_cache(maxsize=64)
def _free_channels(bits: bytes, start: int, step: int) -> frozenset[int]:
    """Slot i is bit i mod 8 of byte i div 8, least significant first, and 1 is free."""
    slots = int.from_bytes(bits, "little")

    def is_free(low: int, high: int) -> bool:
        first, beyond = (low - start) // step, -((start - high) // step)
        mask = (1 << (beyond - first)) - 1
        return first >= 0 and (slots >> first) & mask == mask

    return frozenset(k for k in CHANNELS if is_free(*band(k)))


def _from_wavelength(entry: Record) -> set[int]:
    """Older models list wavelengths. Their ``index`` changed its meaning, so frequency wins."""
    if member(entry, "frequency") is None:
        index = parse_count(text_member(entry, "index"), "a wavelength's index")
        if index not in CHANNELS:
            raise InputError(f"the wavelength index {index} has no frequency and is not 1 to 96")
        return {index}
    centre = _megahertz(entry, "frequency", 0, THZ)
    # A width below the grid's is that of the signal, not of its channel.
    width = max(_megahertz(entry, "width", 50, GHZ), 50 * GHZ)
    return channels_within(centre - width // 2, centre + width // 2)


def _megahertz(entry: Record, name: str, default: float, unit: int) -> int:
    given = parse_number(member(entry, name), name)
    value = round((default if given is None else given) * unit)
    if value <= 0:
        raise InputError(f"{name} must be above 0")
    return value
