"""The links of a graph: what each offers, its id, and which arcs are two directions of one."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...instance import Link
from ..cells import as_name
from ..draft import Draft
from ..options import Options
from .as_table import closed_links, link_lengths
from .offers import free_wavelengths
from .records import LINK, Records, is_true

_IDS = ("id", "link_id", "linkid", "uid", "uuid", "name")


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
    for link, id, is_arc, fibre, is_down in zip(links, ids, directed, fibres, down, strict=True):
        if is_down:
            draft.leave_out(link, is_arc, fibre)
        elif is_arc:
            draft.add_arc(link, fibre, id)
        else:
            draft.add_link(link, id)
    if usual is None and not any(directed) and not is_true(records.graph.get("multigraph")):
        _note_opposites(links, down, draft)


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
