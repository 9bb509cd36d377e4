"""The links of a graph: what each offers, its id, and which arcs are two directions of one."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...instance import Link, unite
from ..cells import as_name, as_tuples
from ..draft import Draft
from ..options import Options
from .as_table import as_length, closed_links, link_lengths
from .offers import free_wavelengths
from .records import LINK, Records, is_true

_IDS = ("id", "link_id", "linkid", "uid", "uuid", "name")
_PARALLEL = "parallel_links"


def read_links(records: Records, draft: Draft, options: Options) -> None:
    """Add the links to the draft, and claim the attributes that were read."""
    listed, offers = free_wavelengths(records, options.channels)
    draft.bare = bool(records.links) and offers is None
    closed = closed_links(records, listed)
    lengths = link_lengths(records)
    rows = zip(records.ends, offers or [()] * len(closed), closed, lengths, strict=True)
    links = [Link(u, v, () if shut else free, length) for (u, v), free, shut, length in rows]
    ids = _ids(records)
    usual = records.graph.get("directed")
    directed = [options.directed or is_true(usual)] * len(links)
    if "directed" in records.link_keys and not options.directed:
        directed = [is_true(link.get("directed", usual)) for link in records.links]
        draft.parts.use(LINK, "directed", "directed")
    fibres = _fibres(records, ids) if any(directed) else range(len(links))
    down = [draft.bare and shut for shut in closed]
    if any(down):
        draft.nodes |= dict.fromkeys(v for link in links for v in link[:2])
    edges = zip(_parallel(records, links, draft), ids, directed, fibres, down, strict=True)
    for parallel, id, is_arc, fibre, is_down in edges:
        for link in parallel:
            if is_down:
                draft.leave_out(link, is_arc, fibre)
            elif is_arc:
                draft.add_arc(link, fibre, id)
            else:
                draft.add_link(link, id)
    if usual is None and not any(directed) and not is_true(records.graph.get("multigraph")):
        _note_opposites(links, down, draft)


def _parallel(records: Records, links: list[Link], draft: Draft) -> list[list[Link]]:
    """Return the links that each edge stands for, as `Instance.to_graph` lists them."""
    if _PARALLEL not in records.parts.unclaimed(LINK):
        return [[link] for link in links]
    records.parts.use(LINK, _PARALLEL, "parallel links")
    stated = zip(links, records.column(_PARALLEL), strict=True)
    found = [[link] if parts is None else _fitting_parts(link, parts) for link, parts in stated]
    if unfit := [link for link, parts in zip(links, found, strict=True) if not parts]:
        draft.notes.append(
            f"{_PARALLEL!r} does not fit the wavelengths and length of {draft.listed(unfit)}, and "
            "was left out there"
        )
    return [parts or [link] for link, parts in zip(links, found, strict=True)]


def _fitting_parts(link: Link, stated: Any) -> list[Link]:
    """An edge may have been edited. Its parts lose what it has lost, and count if they agree."""
    free, parts = set(link.wavelengths), []
    with suppress(InputError, LookupError, TypeError):
        for part in stated:
            offered = tuple(w for w in map(as_tuples, part["wavelengths"]) if w in free)
            parts.append(link._replace(wavelengths=offered, length=as_length(part["length"])))
        whole = unite(parts)
        if set(whole.wavelengths) == free and whole.length == link.length:
            return parts
    return []


def _ids(records: Records) -> list[Hashable]:
    """Return the user's own name for each link, or None."""
    usual = (key for key in _IDS if key in records.parts.unclaimed(LINK))
    if (key := records.named.get("id") or next(usual, None)) is None:
        return [None] * len(records.links)
    records.parts.use(LINK, key, "id")
    return [_id(value) for value in records.column(key)]


def _id(value: Any) -> Hashable:
    value = value.item() if hasattr(value, "dtype") and not value.shape else value
    with suppress(InputError):
        return as_name(list(value) if isinstance(value, tuple) else value) if value != "" else None
    return None


def _fibres(records: Records, ids: Sequence[Hashable]) -> list[Hashable]:
    """Pair opposite arcs by their key, or else their id. Any others are one pair."""
    arcs = [
        (u, v, str(link.get("key", 0 if id is None else id)))
        for (u, v), link, id in zip(records.ends, records.links, ids, strict=True)
    ]
    known = set(arcs)
    return [key if (v, u, key) in known else None for u, v, key in arcs]


def _note_opposites(links: Sequence[Link], down: list[bool], draft: Draft) -> None:
    """Speak up where a file that does not say whether it is directed looks as if it were.

    It does if no arc stands twice and most have an opposite. Others list parallel links.
    """
    place = {link[:2]: i for i, link in enumerate(links)}
    if len(place) < len(links) or 2 * sum((v, u) in place for u, v in place) < len(links):
        return
    differing = [
        link
        for i, link in enumerate(links)
        if (j := place.get((link.target, link.source), i)) > i
        and (set(links[j].wavelengths) != set(link.wavelengths) or down[j] != down[i])
    ]
    if differing:
        draft.notes.append(
            f"opposite links differ, and were united: {draft.listed(differing)}; if they are the "
            "two directions of one link, --directed keeps what is free both ways"
        )
