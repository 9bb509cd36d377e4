"""A network while it is being read, and the rules that hold in every format."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from ..errors import InputError
from ..instance import Instance, Link, Node, Wavelength, assemble
from ..support.text import counted
from . import limits
from .parts import FileParts
from .spelling import note_lookalikes


@dataclass
class Draft:
    """What a reader has found so far.

    ``parts`` has no default: a reader must account for all that its file holds.
    ``ids`` are the user's own names for links, by position in ``links``.
    ``terminals`` is the file's own entry, unchecked: the caller may yet override it. So a
    fault in it is kept there, not raised. ``aliases`` are other names by which to find a terminal.
    A network that is not ``from_file`` is in memory already, so no limit applies to it, and
    its names keep their types.
    """

    parts: FileParts
    name: str = ""
    nodes: dict[Node, None] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)
    ids: dict[int, Hashable] = field(default_factory=dict)
    frequencies: dict[Wavelength, float] = field(default_factory=dict)
    slot_width: float | None = None
    costs: list[tuple[Wavelength, float]] = field(default_factory=list)
    cost_fault: str = ""
    names: dict[Node, str] = field(default_factory=dict)
    positions: dict[Node, tuple[float, float]] = field(default_factory=dict)
    terminals: Any = None
    aliases: dict[Node, Node] = field(default_factory=dict)
    bare: bool = False
    from_file: bool = True
    notes: list[str] = field(default_factory=list)
    _fibres: dict[Hashable, dict[Node, list[tuple[Link, Hashable]]]] = field(default_factory=dict)
    _down: dict[Hashable, Link] = field(default_factory=dict)
    _records: int = 0
    _offers: int = 0

    def add_node(
        self, node: Node, name: str | None = None, position: tuple[float, float] | None = None
    ) -> None:
        """Declare a node, once."""
        if node in self.nodes:
            raise InputError(f"the node {node!r} is declared twice")
        if self.from_file:
            limits.NODES.check(len(self.nodes) + 1)
        self.nodes[node] = None
        if name is not None:
            self.names[node] = name
        if position is not None:
            self.positions[node] = position

    def add_link(self, link: Link, id: Hashable = None) -> None:
        """Add an undirected link, and the user's id for it."""
        self._count(link)
        self._keep(link, id)

    def _keep(self, link: Link, id: Hashable) -> None:
        if id is not None:
            self.ids[len(self.links)] = id
        self.links.append(link)

    def add_arc(self, arc: Link, fibre: Hashable = None, id: Hashable = None) -> None:
        """Add one direction of a link. Parallel fibre pairs are told apart by ``fibre``."""
        self._count(arc)
        pair = (frozenset((arc.source, arc.target)), fibre)
        self._fibres.setdefault(pair, {}).setdefault(arc.source, []).append((arc, id))

    def leave_out(self, link: Link, is_arc: bool = False, fibre: Hashable = None) -> None:
        """Record a link that is down in a bare topology, which cannot close one.

        A fibre pair goes as a whole if one of its directions has no arc that is up.
        """
        pair = (frozenset(link[:2]), fibre)
        self._down.setdefault(pair if is_arc else len(self._down), link)
        if is_arc:
            self._fibres.setdefault(pair, {}).setdefault(link.source, [])

    def _count(self, link: Link) -> None:
        if not self.from_file:
            return
        self._records += 1
        self._offers += len(link.wavelengths)
        if self._records > limits.LINKS.most or self._offers > limits.WAVELENGTHS.most:
            limits.LINKS.check(self._records)
            limits.OFFERS.check(self._offers)
            limits.WAVELENGTHS.check(len(link.wavelengths))

    def finish(self) -> Instance:
        """Return the network, with no terminals yet."""
        links = self.links
        offered = dict.fromkeys(chain.from_iterable(link.wavelengths for link in links))
        if self.from_file:
            limits.WAVELENGTHS.check(len(offered))
            if not self.nodes and not links:
                raise InputError("the file holds no nodes and no links")
        floats = [w for w in offered if isinstance(w, float)]
        if floats and self.from_file:
            # Channel 4.0 is channel 4, but among frequencies 193.0 stays as it is.
            whole = all(w.is_integer() for w in floats)
            spelling = {w: w for w in offered} | {w: int(w) for w in floats if whole}
            links = [renamed(link, spelling) for link in links]
        note_lookalikes(offered, "wavelength", self.notes)
        return assemble(
            self.nodes,
            links,
            name=self.name,
            names=self.names,
            positions=self.positions,
            bare=self.bare,
            notes=(*self.notes, *self.parts.notes()),
            roles=self.parts.roles(),
            link_ids=tuple((links[i], id) for i, id in self.ids.items()),
            frequencies=tuple(self.frequencies.items()),
            slot_width=self.slot_width,
            costs=tuple(self.named_costs(w for link in links for w in link.wavelengths)),
            cost_fault=self.cost_fault,
        )

    def named_costs(self, offered: Iterable[Wavelength]) -> Iterator[tuple[Wavelength, float]]:
        """Return the costs under the names that the links use: a key in JSON is always text."""
        spelling = {w: w for w in offered} if self.costs else {}
        if any(name not in spelling for name, _ in self.costs):
            spelling = {str(w): w for w in spelling} | spelling
        return ((spelling.get(name, name), cost) for name, cost in self.costs)

    def refuse_costs(self, fault: str) -> None:
        """Leave faulty costs out. The network is still good for any other objective."""
        self.costs, self.cost_fault = [], fault
        self.notes.append(f"the costs cannot be used: {fault}")

    def pair_directions(self) -> None:
        """Turn the arcs into links, each with what both its directions have free."""
        one_way, unequal = [], []
        for directions in self._fibres.values():
            if not all(directions.values()):
                continue
            forth, *others = directions.values()
            first = forth[0][0]
            if not others:
                one_way += [first] if first.source != first.target else []
                for arc, id in forth:
                    self._keep(arc, id)
                continue
            ahead, back = ({w for a, _ in arcs for w in a.wavelengths} for arcs in (forth, *others))
            if ahead != back:
                unequal.append(first)
            for arc, id in forth:
                length = others[0][0][0].length if arc.length is None else arc.length
                both_ways = tuple(w for w in arc.wavelengths if w in back)
                self._keep(Link(arc.source, arc.target, both_ways, length), id)
        if self._down:
            self.notes.append(f"down, and so left out: {self.listed(list(self._down.values()))}")
        self._fibres.clear()
        self._down.clear()
        if unequal:
            self.notes.append(
                f"the two directions differ on {self.listed(unequal)}; "
                "only what is free both ways is kept"
            )
        if one_way:
            self.notes.append(f"one-way, but kept as undirected: {self.listed(one_way)}")

    def listed(self, links: Sequence[Link]) -> str:
        """Count links for a note, and name the first few."""
        ends = ([self.names.get(v) or str(v) for v in link[:2]] for link in links[:3])
        more = ", ..." if len(links) > 3 else ""
        return f"{counted(len(links), 'link')} ({', '.join(map(' - '.join, ends))}{more})"


def renamed(link: Link, spelling: dict[Wavelength, Wavelength]) -> Link:
    """Return the link with other names for its wavelengths."""
    return link._replace(wavelengths=tuple(spelling.get(w, w) for w in link.wavelengths))


class at:
    """Put a place in the file before the input errors of a block.

    Readers enter one for each line, and a class is several times quicker than a generator.
    """

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            raise InputError(f"{self._place}: {error}") from None
