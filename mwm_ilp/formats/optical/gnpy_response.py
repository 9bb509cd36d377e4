"""The lightpaths in GNPy's path responses, in JSON or in its CSV report."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ...errors import InputError
from ..cells import parse_number
from ..documents import brief, member, members, objects_with, text_member
from ..draft import at
from ..source import Source
from ..table.rows import read_table
from .spectrum import GHZ, channels_touched

_ANCHOR, _SLOT = 193_100 * GHZ, 6_250
_REPORT = ("responseid", "pass", "path", "spectrum")


class Lightpath(NamedTuple):
    """A served request: the uids along it, and the channels that it overlaps."""

    id: str
    route: list[str]
    channels: set[int]


def lightpaths(source: Source) -> Iterator[Lightpath]:
    """Yield the responses that hold spectrum."""
    return _from_json(source.json) if source.is_json else _from_report(source)


def _from_json(document: Any) -> Iterator[Lightpath]:
    holder = next(objects_with(document, "response"), None)
    if holder is None:
        raise InputError("this is no GNPy response file: it has no 'response' list")
    for response in members(holder, "response"):
        if member(response, "no-path") is not None:
            continue
        name = brief(member(response, "response-id"))
        with at(f"response {name}"):
            entries = members(response, "path-properties", "path-route-objects")
            hops = [member(entry, "path-route-object") or entry for entry in entries]
            route = [
                text_member(h, "num-unnum-hop", "node-id")
                for h in hops
                if member(h, "num-unnum-hop")
            ]
            labels = [label for hop in hops for label in members(hop, "label-hop")]
            path = _lightpath(name, route, ((member(x, "N"), member(x, "M")) for x in labels))
        yield path


def _from_report(source: Source) -> Iterator[Lightpath]:
    table = read_table(source, lambda keys: set(_REPORT) <= set(keys))
    if table is None:
        raise InputError("this is neither GNPy's response JSON nor its CSV report")
    columns = (table.column(table.keys.index(key)) for key in _REPORT)
    for name, verdict, route, spectrum in zip(*columns, strict=True):
        # A request that was not served has its reason here, such as NO_PATH.
        if re.fullmatch("[A-Za-z]+(?:_[A-Za-z]+)+", verdict):
            continue
        with at(f"response {name!r}"):
            numbers = re.findall("-?[0-9]+", spectrum)
            half = len(numbers) // 2
            if len(numbers) % 2:
                raise InputError(f"expected a spectrum such as [-284], [4], not {brief(spectrum)}")
            uids = [uid.strip() for uid in route.split(" | ") if uid.strip()]
            path = _lightpath(repr(name), uids, zip(numbers[:half], numbers[half:], strict=True))
        yield path


def _lightpath(name: str, route: list[str], labels: Iterable[tuple[Any, Any]]) -> Lightpath:
    """A label takes 193.1 THz + (N ± M) × 6.25 GHz."""
    channels: set[int] = set()
    distinct = {(parse_number(n, "N"), parse_number(m, "M")) for n, m in labels}
    if not route or not distinct:
        raise InputError("it has no route or no label-hop, so what it takes is unknown")
    for n, m in distinct:
        if n is None or m is None or m <= 0:
            raise InputError("a label-hop needs an N, and an M above 0")
        channels |= channels_touched(
            _ANCHOR + round((n - m) * _SLOT), _ANCHOR + round((n + m) * _SLOT)
        )
    return Lightpath(name, route, channels)
