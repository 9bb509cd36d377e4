"""The lightpaths in GNPy's path responses, in JSON or in its CSV report."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...errors import InputError
from ..cells import parse_number
from ..documents import brief, member, members, objects_with, text_member
from ..draft import at
from ..parts import FileParts
from ..source import Source
from ..table.rows import read_table
from .records import Record, account
from .spectrum import ANCHOR, STEP, Range, band

_REPORT = ("responseid", "pass", "path", "spectrum")


class Lightpath(NamedTuple):
    """A served request: the uids along it, its slots, and the slots stated after each uid."""

    id: str
    route: list[str]
    slots: set[Range]
    slots_after: dict[str, list[Range]]


def lightpaths(source: Source, parts: FileParts) -> Iterator[Lightpath]:
    """Yield the responses that hold spectrum."""
    for path in _from_json(source.json, parts) if source.is_json else _from_report(source):
        if not path.route or not path.slots:
            raise InputError(
                f"response {path.id}: it has no route or no label-hop, so what it takes is unknown"
            )
        yield path


def _from_json(document: Any, parts: FileParts) -> Iterator[Lightpath]:
    holders = list(objects_with(document, "response"))
    if not holders:
        raise InputError("this is no GNPy response file: it has no 'response' list")
    responses = [response for holder in holders for response in members(holder, "response")]
    used = {"response-id": "id", "path-properties": "spectrum taken", "no-path": "takes nothing"}
    account(parts, "response attribute", responses, used, "path-constraints")
    for response in responses:
        if member(response, "no-path") is None:
            name = brief(member(response, "response-id"))
            with at(f"response {name}"):
                path = _route(name, members(response, "path-properties", "path-route-objects"))
            yield path


def _route(name: str, entries: list[Record]) -> Lightpath:
    """Nearly all of a response file is hops, so a label that repeats is not read again."""
    path = Lightpath(name, [], set(), {})
    label: Any = None
    slots: list[Range] = []
    for entry in entries:
        hop = entry.get("path-route-object") or member(entry, "path-route-object") or entry
        for key, value in hop.items() if isinstance(hop, dict) else ():
            if not value:
                continue
            if key.endswith("num-unnum-hop"):
                path.route.append(text_member(hop, "num-unnum-hop", "node-id"))
            elif key.endswith("label-hop"):
                if value != label:
                    label = value
                    slots = [_slot(x) for x in members(hop, "label-hop")]
                    path.slots.update(slots)
                path.slots_after.setdefault(path.route[-1] if path.route else "", []).extend(slots)
    return path


def _from_report(source: Source) -> Iterator[Lightpath]:
    table = read_table(source, lambda keys: set(_REPORT) <= set(keys))
    if table is None:
        raise InputError("this is neither GNPy's response JSON nor its CSV report")
    for name, verdict, route, spectrum in zip(*map(table.under, _REPORT), strict=True):
        # A request that was not served has its reason here, such as NO_PATH.
        if re.fullmatch("[A-Za-z]+(?:_[A-Za-z]+)+", verdict):
            continue
        with at(f"response {name!r}"):
            slots = {slot for label in spectrum.split("|") for slot in _listed_slots(label)}
        uids = [uid for uid in " ".join(route.split()).split(" | ") if uid]
        yield Lightpath(repr(name), uids, slots, {})


def _listed_slots(label: str) -> list[Range]:
    """Read every N and then every M, as in ``[-284, -260], [4, 6]``."""
    numbers = re.findall(r"-?[0-9]+(?:\.[0-9]+)?", re.sub("[−–]", "-", label))
    if len(numbers) % 2:
        raise InputError(f"expected a spectrum such as [-284], [4], not {brief(label)}")
    half = len(numbers) // 2
    return [_slot({"N": n, "M": m}) for n, m in zip(numbers[:half], numbers[half:], strict=True)]


def _slot(label: Record) -> Range:
    """A label takes 193.1 THz + (N ± M) × 6.25 GHz."""
    n, m = (parse_number(member(label, name), name) for name in "NM")
    if n is None or m is None or m <= 0 or n % 1 or m % 1:
        raise InputError("a label-hop needs a whole N, and a whole M above 0")
    low, high = ANCHOR + int(n - m) * STEP, ANCHOR + int(n + m) * STEP
    return band(low, high, f"the label N = {n:g}, M = {m:g}").ranges[0]
