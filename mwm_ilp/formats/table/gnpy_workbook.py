"""GNPy's workbook, whose sheet ``Links`` lists spans, and ``Nodes`` also lists amplifier sites.

The rules are those of ``gnpy/tools/convert.py``: a site that is not marked ``ROADM`` is in line if
it has two spans, and a span with no distance is 80 km long.
"""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import replace

from ...errors import InputError
from ...instance import Link, Node
from ...support.names import Finder
from ...support.text import counted
from ..cells import parse_name, parse_position
from ..draft import Draft, at
from .link_columns import LinkTable
from .rows import Table, sheet_table
from .words import TOTAL

_DEFAULT_KM = 80
_PHYSICAL = ("fibertype", "lineicatt", "conin", "conout", "pmd", "cableid")
_OTHER_SHEETS = ("Eqpt", "Roadms", "Service")
_TYPES = frozenset({"ROADM", "ILA", "FUSED"})

Span = tuple[Link, Hashable]


def find_sites(links: Table) -> Table | None:
    """Return the sheet ``Nodes``, if the workbook is GNPy's and not just like it in its headers."""
    sheet = next((s for s in links.sheets if s.title.lower() == "nodes"), None)
    if sheet is None or not {"nodea", "nodez"} <= set(links.keys):
        return None
    if (sites := sheet_table(sheet, lambda keys: "city" in keys)) is None:
        return None
    typed = _TYPES & set(map(str.upper, sites.under("type")))
    return sites if typed or _has_sides(links) else None


def _has_sides(links: Table) -> bool:
    """GNPy's template has the titles east and west over its columns."""
    titles = [cell for _, cells in links.above[-2:] for cell in cells]
    return any(re.match(r"east\b", title) for title in titles)


def with_one_header(links: Table) -> Table:
    """Make one header of two rows, where the ends are named a row above the other columns."""
    if not links.rows or not any(cell.startswith("Distance") for cell in links.rows[0][1]):
        return links
    ends = [links.keys.index(key) for key in ("nodea", "nodez")]
    header = [links.header[i] if i in ends else cell for i, cell in enumerate(links.rows[0][1])]
    return replace(links, header=header, rows=links.rows[1:])


def claim_columns(links: LinkTable) -> None:
    """Set aside the columns that describe the fibre's physics."""
    links.roles |= {i: "ignore" for i, k in enumerate(links.open_keys()) if k in _PHYSICAL}


def join_spans(draft: Draft, sites: Table, links: Table) -> None:
    """Replace each chain of spans by one link, with what is free on all of them."""
    assert sites.sheet is not None
    draft.parts.use("sheet", sites.sheet.title, "GNPy's sites")
    for sheet in links.sheets:
        if sheet.title in _OTHER_SHEETS:
            draft.parts.use("sheet", sheet.title, "GNPy's equipment or requests, left out")
    spans = [(link, draft.ids.get(i)) for i, link in enumerate(draft.links)]
    if draft.bare and (unmeasured := [link for link, _ in spans if link.length is None]):
        draft.notes.append(
            f"with no distance, so {_DEFAULT_KM} km as in GNPy: {draft.listed(unmeasured)}"
        )
        spans = [(s._replace(length=_DEFAULT_KM) if s.length is None else s, i) for s, i in spans]
    at_site: dict[Node, list[int]] = {}
    for i, (link, _) in enumerate(spans):
        for site in link[:2]:
            at_site.setdefault(site, []).append(i)
    in_line = _read_sites(draft, sites, at_site)
    draft.links, draft.ids = [], {}
    left = set(range(len(spans)))
    for i, (link, _) in enumerate(spans):
        start = next((site for site in link[:2] if site not in in_line), None)
        if i in left and start is not None:
            chain, site = [i], _far_end(link, start)
            while site in in_line:
                chain.append(next(j for j in at_site[site] if j != chain[-1]))
                site = _far_end(spans[chain[-1]][0], site)
            left.difference_update(chain)
            draft.add_link(*_joined(start, site, [spans[j] for j in chain]))
    if left:
        raise InputError(
            f"the site {spans[min(left)][0].source!r} is on a ring with no ROADM: mark one as "
            "ROADM in the column Type of the sheet Nodes"
        )


def _read_sites(draft: Draft, sites: Table, at_site: dict[Node, list[int]]) -> set[Node]:
    """Add the ROADMs to the draft, and return the sites that are in line."""
    finder = Finder("site", at_site)
    in_line, unmarked, promoted = set(), [], []
    columns = map(sites.under, ("city", "type", "longitude", "latitude"))
    for (number, _), city, kind, x, y in zip(sites.rows, *columns, strict=True):
        if not city or (TOTAL.fullmatch(city) and not finder.knows(city)):
            continue
        with at(f"sheet 'Nodes', row {number}"):
            site = parse_name(city)
            site = finder.find(site) if finder.knows(site) else site
            kind = kind.upper()
            # A table of free channels is a planner's own, where a blank type need not mean ILA.
            passive = kind in ("ILA", "FUSED") or (draft.bare and kind != "ROADM")
            if passive and len(at_site.get(site, ())) == 2:
                in_line.add(site)
                unmarked += [site] if kind not in _TYPES else []
            else:
                draft.add_node(site, position=parse_position(x, y))
                promoted += [site] if kind in ("ILA", "FUSED") else []
    if unmarked:
        draft.notes.append(
            f"{counted(len(unmarked), 'site')} with two spans and no known type, first "
            f"{unmarked[0]!r}, went for amplifiers, as in GNPy; the type ROADM keeps one as a node"
        )
    if promoted:
        draft.notes.append(f"{promoted[0]!r} does not have two spans, so it counts as a ROADM")
    return in_line


def _far_end(link: Link, site: Node) -> Node:
    return link.target if link.source == site else link.source


def _joined(source: Node, target: Node, chain: list[Span]) -> Span:
    spans = [span for span, _ in chain]
    common = set.intersection(*(set(span.wavelengths) for span in spans))
    lengths = [span.length for span in spans if span.length is not None]
    length = round(sum(lengths), 9) if len(lengths) == len(spans) else None
    ids = list(dict.fromkeys(id for _, id in chain if id is not None))
    id = " + ".join(map(str, ids)) if len(ids) > 1 else next(iter(ids), None)
    return Link(source, target, tuple(w for w in spans[0].wavelengths if w in common), length), id
