"""The nodes of a GNPy topology, and the lines of fibres and amplifiers between them.

A node is a ROADM, or a transceiver that is not attached to one. A line is one direction of a link.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...errors import InputError
from ...support.text import counted
from ..cells import parse_length
from ..documents import member, members, text_member
from ..draft import at
from .records import Record, Remarks, identity, word
from .spectrum import Range

FIBRES = ("fiber", "ramanfiber")

_METRES = {"km": 1000, "m": 1}
_SPLIT = re.compile(r"_\([0-9]+/[0-9]+\)$")


@dataclass(eq=False)
class Line:
    """The uids from one node to the next. ``pair`` tells parallel fibre pairs apart."""

    source: str
    target: str
    elements: list[str]
    length: float | None
    pair: int = 0
    taken: list[Range] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.source} to {self.target}"


class Topology:
    """The elements of a topology by uid, their kinds, and the nodes and lines that they form."""

    def __init__(self, record: Record, remarks: Remarks) -> None:
        self._remarks = remarks
        self.elements = _elements(record)
        self.kind = {uid: word(text_member(e, "type")) for uid, e in self.elements.items()}
        self._following = _following(record, self.elements)
        self.node_of = self._nodes()
        self.notes: list[str] = []
        self.lines = list(self._lines())
        self._between: dict[tuple[str, str], list[Line]] = {}
        self._line_of: dict[str, Line] = {}
        for line in self.lines:
            self._between.setdefault((line.source, line.target), []).append(line)
            self._line_of |= dict.fromkeys(line.elements, line)
        paired = set()
        for (u, v), forth in self._between.items():
            if (v, u) not in paired:
                paired.add((u, v))
                _pair(forth, self._between.get((v, u), []))

    def _nodes(self) -> dict[str, str]:
        """Map each ROADM and transceiver to the node that it stands for."""
        node_of = {uid: uid for uid, kind in self.kind.items() if kind in ("roadm", "transceiver")}
        for uid, targets in self._following.items():
            for target in targets:
                for one, other in ((uid, target), (target, uid)):
                    if (self.kind[one], self.kind[other]) == ("transceiver", "roadm"):
                        if node_of[one] not in (one, other):
                            remark = "two ROADMs share a transceiver, which is no link,"
                            self._remarks.add(remark, "transceiver", one)
                        node_of[one] = other
        return node_of

    def adds_or_drops(self, one: str, other: str) -> bool:
        """Tell whether a connection leads from a transceiver to a ROADM, or the other way."""
        kinds = {self.kind.get(one), self.kind.get(other)}
        return kinds == {"roadm", "transceiver"} and other in self._following[one]

    def _lines(self) -> Iterator[Line]:
        node_of, following = self.node_of, self._following
        seen: set[str] = set()
        loose = []
        for start, node in node_of.items():
            for uid in following[start]:
                if self.adds_or_drops(start, uid):
                    continue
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
                    yield Line(node, node_of[uid], passed, self._length(passed))
        fed = {uid for targets in following.values() for uid in targets}
        loose += [uid for uid in self.elements if uid not in fed and uid not in node_of]
        if loose:
            lines = counted(len(loose), "line")
            self.notes.append(f"left out {lines} with a loose end, first {loose[0]}")

    def _length(self, uids: list[str]) -> float | None:
        """Sum the fibres, in km; None if one of them has no length."""
        lengths = []
        for uid in uids:
            with at(f"element {uid!r}"):
                length = metres(member(self.elements[uid], "params"), "length")
            if length is not None:
                lengths.append(length)
            elif "fiber" in self.kind[uid]:
                return None
        return round(sum(lengths) / 1000, 6) if lengths else None

    def name(self, line: Line) -> str | None:
        """Return the uid of a line's first fibre."""
        return next((uid for uid in line.elements if self.kind[uid] in FIBRES), None)

    def lines_along(self, u: str, v: str, passed: list[str], response: str) -> list[Line]:
        """Return the line on which a route runs from u to v, and the line back."""
        if (u, v) not in self._between:
            raise InputError(f"response {response} runs from {u!r} to {v!r}, and no link does")
        forth, back = self._between[u, v], self._between.get((v, u), [])
        # Automatic design adds amplifiers, and splits a long fibre into name_(1/2) and name_(2/2).
        named = (self._line_of.get(x) or self._line_of.get(_SPLIT.sub("", x)) for x in passed)
        line = next((line for line in named if line in forth), None)
        if line is not None:
            return [line, *([other for other in back if other.pair == line.pair] or back[:1])]
        if len(forth) > 1 or (passed and forth[0].elements):
            self._remarks.add(
                "a route names none of the fibres between two of its nodes, and was charged to all",
                "response",
                response,
                "is it for another topology?",
            )
        return forth + back


def metres(record: object, name: str) -> float | None:
    """Read a length from a record that has ``length_units``."""
    length = parse_length(member(record, name))
    unit = identity(member(record, "length_units") or "km").lower()
    if unit not in _METRES:
        raise InputError(f"length_units must be km or m, not {unit!r}")
    return None if length is None else length * _METRES[unit]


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


def _pair(forth: list[Line], back: list[Line]) -> None:
    """Give a line back the number of a line forth of equal length, and the rest theirs in order."""
    waiting: dict[float | None, list[int]] = {}
    for number, line in reversed(list(enumerate(forth))):
        line.pair = number
        waiting.setdefault(line.length, []).append(number)
    rest = []
    for line in back:
        if waiting.get(line.length):
            line.pair = waiting[line.length].pop()
        else:
            rest.append(line)
    spare = sorted(number for numbers in waiting.values() for number in numbers)
    for i, line in enumerate(rest):
        line.pair = spare[i] if i < len(spare) else len(forth) + i
