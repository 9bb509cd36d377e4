"""Attributes that cannot change the answer, and so are left out without a note."""

from __future__ import annotations

import re

from ..parts import Parts
from ..table.headers import has_role
from ..table.rows import header_key
from .records import GRAPH, LINK, NODE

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


def ignore_irrelevant(parts: Parts, but: tuple[str, ...] = ()) -> None:
    """Claim the attributes that are remarks, looks and the like, except some of the links'."""
    for kind, pattern in _PATTERNS.items():
        for name in parts.unclaimed(kind):
            key = header_key(name)
            as_column = kind == LINK and has_role(key, "remark", "description", "date", "quantity")
            if (as_column or re.fullmatch(pattern, key)) and (kind != LINK or name not in but):
                parts.ignore(kind, [name])
