"""Attributes that cannot change the answer, and so are left out without a note."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..draft import Draft
from ..table.headers import has_role
from ..table.rows import header_key
from ..table.words import OF_A_SITE, as_word, is_warning
from .records import GRAPH, LINK, NODE, Record, Records

_REMARKS = (
    "comments?|notes?|remarks?|desc|description|title|alias|name|label|uid|uuid|url|owner|operator"
    "|vendor|author|creator|licen[cs]e|citation|references?|.*version|date.*|.*date|created.*"
    "|updated.*|modified.*|timestamp|year"
)
_LOOKS = ".*graphics|style|colou?r|fill|shape|size|width|height|r|g|b|z|font.*|icon|geometry|points"
_PLACES = "city|country.*|region|address|location|site|population|geo.*"
# The Internet Topology Zoo describes each network's owner and sources.
_ZOO = (
    "access|backbone|classification|commercial|customer|developed|ix|last(?:access|processed)|layer"
    "|provenance|source|testbed|transit|type"
)
_PATTERNS = {
    GRAPH: f"{_REMARKS}|{_LOOKS}|{_PLACES}|{_ZOO}|id|network|multigraph|hierarchic|seed|crs"
    "|demands|stats|(?:node|edge)default|(?:num|n)(?:nodes|links|edges)",
    NODE: f"{_REMARKS}|{_LOOKS}|{_PLACES}|type|internal|hyperedge|degree|isgroup|gid|index",
    # A capacity is no list of what is free, and topohub's ECMP loads are of packet traffic.
    LINK: f"{_REMARKS}|{_LOOKS}|key|index|link(?:label|note|type|speed.*)|capacity|bandwidth"
    "|ecmp.*|(?:source|target|src|dst)port|(?:num|n|total)(?:slots|channels|wavelengths)",
}


def ignore_irrelevant(records: Records, draft: Draft) -> None:
    """Claim the attributes that are remarks, looks and the like."""
    for kind, pattern in _PATTERNS.items():
        for name in draft.parts.unclaimed(kind):
            key = header_key(name)
            as_column = kind == LINK and has_role(key, "remark", "description", "date", "quantity")
            usual = as_column or re.fullmatch(pattern, key)
            if usual and not _may_matter(records, draft, kind, name):
                draft.parts.ignore(kind, [name])


def _may_matter(records: Records, draft: Draft, kind: str, name: str) -> bool:
    """Tell whether an attribute that is usually irrelevant says more in this graph."""
    if kind == GRAPH:  # in the Zoo a source is a web address, and in a request it is the sender
        source = records.graph[name]
        return name == "source" and isinstance(source, str | int) and source in draft.nodes
    if kind == NODE:
        return name == "type" and not OF_A_SITE.isdisjoint(_said(records.nodes, name))
    if has_role(header_key(name), "remark"):
        return any(map(is_warning, _said(records.links, name)))
    # A weight is often the length and, if nothing else is, a label may well be the wavelength.
    return name == "weight" or (draft.bare and name in ("label", "color", "colour"))


def _said(records: Iterable[Record], name: str) -> set[str]:
    return {as_word(text) for record in records if isinstance(text := record.get(name), str)}
