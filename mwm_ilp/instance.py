"""A network and its terminals, in the user's own names."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from .errors import InputError
from .naming import Finder, natural_key

if TYPE_CHECKING:
    import networkx as nx

Node: TypeAlias = Hashable
Wavelength: TypeAlias = Hashable
Terminals: TypeAlias = Iterable[Node] | str


class Link(NamedTuple):
    """An undirected link. Any one of its wavelengths opens it; with none it is closed.

    Parallel links become one, with the union of their wavelengths and the least of their
    lengths. Where their lengths differ, ``parts`` keeps the originals.
    """

    source: Node
    target: Node
    wavelengths: tuple[Wavelength, ...] = ()
    length: float | None = None
    parts: tuple[Link, ...] = ()

    def length_on(self, wavelength: Wavelength) -> float | None:
        """Return the length of the shortest parallel link that offers the wavelength."""
        if not self.parts:
            return self.length
        return _least(part.length for part in self.parts if wavelength in part.wavelengths)


class Role(NamedTuple):
    """How a reader took one part of a file, as in ``("column", "From", "source")``."""

    kind: str
    name: str
    role: str


@dataclass(frozen=True, repr=False)
class Instance:
    """An immutable network with terminals. Make one with `build`, `from_graph` or ``read``.

    Attributes
    ----------
    nodes, links, terminals
        Without repeats, self-loops or parallel links, in the order given.
    names, positions
        Display names and (x, y) coordinates of the nodes that have them.
    bare
        The source is a topology alone: it does not tell which wavelengths are free.
    notes
        What the reader had to assume or leave out, as sentences for the user.
    roles
        How the reader took each part of the file: its format, columns, attributes and so on.
    link_ids
        The links that the user has given an id, before parallel ones were united, each with it.
    frequencies
        Pairs of a numbered channel and its centre in THz, where the file's grid is known.
    """

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    terminals: tuple[Node, ...] = ()
    name: str = ""
    names: Mapping[Node, str] = field(default_factory=dict)
    positions: Mapping[Node, tuple[float, float]] = field(default_factory=dict)
    bare: bool = False
    notes: tuple[str, ...] = field(default=(), compare=False)
    # Plain defaults live on the class, so a pickle from before these attributes has them too.
    roles: tuple[Role, ...] = field(default=(), compare=False)
    link_ids: tuple[tuple[Link, Hashable], ...] = field(default=(), compare=False)
    frequencies: tuple[tuple[Wavelength, float], ...] = field(default=(), compare=False)

    @classmethod
    def build(
        cls,
        nodes: Iterable[Node],
        links: Iterable[Link],
        terminals: Terminals | None = None,
        **details: Any,
    ) -> Instance:
        """Unite parallel links, drop self-loops and add the nodes that only links mention.

        ``details`` are the other attributes, by name.
        """
        number = {node: i for i, node in enumerate(dict.fromkeys(nodes))}
        parallel: dict[tuple[int, int], list[Link]] = {}
        for link in links:
            u = number.setdefault(link.source, len(number))
            v = number.setdefault(link.target, len(number))
            if u != v:
                parallel.setdefault((u, v) if u < v else (v, u), []).append(link)
        instance = cls(tuple(number), tuple(map(_unite, parallel.values())), **details)
        return instance.with_terminals(terminals)

    @classmethod
    def from_graph(cls, graph: nx.Graph, terminals: Terminals | None = None) -> Instance:
        """Copy an undirected networkx graph whose edges have the attribute ``wavelengths``.

        Also read: an edge's ``length``, a node's ``name`` and ``pos``, and the graph's ``name``
        and ``terminals``.
        """
        if graph.is_directed():
            raise InputError("the graph is directed, and links are not: pass a Graph or MultiGraph")
        edges = list(graph.edges(data=True))
        bare = bool(edges) and all("wavelengths" not in data for _, _, data in edges)
        nodes = graph.nodes(data=True)
        return cls.build(
            graph,
            (_link_of_edge(u, v, data, bare) for u, v, data in edges),
            graph.graph.get("terminals") if terminals is None else terminals,
            name=str(graph.graph.get("name", "")),
            names={v: str(data["name"]) for v, data in nodes if data.get("name") is not None},
            positions={v: xy for v, data in nodes if (xy := _position(data.get("pos")))},
            bare=bare,
        )

    def to_graph(self) -> nx.Graph:
        """Return a new networkx graph with the attributes that `from_graph` reads."""
        import networkx as nx

        graph = nx.Graph(name=self.name, terminals=list(self.terminals))
        graph.add_nodes_from(self.nodes)
        nx.set_node_attributes(graph, dict(self.names), "name")
        nx.set_node_attributes(graph, dict(self.positions), "pos")
        for link in self.links:
            data: dict[str, Any] = {} if self.bare else {"wavelengths": list(link.wavelengths)}
            if link.length is not None:
                data["length"] = link.length
            graph.add_edge(link.source, link.target, **data)
        return graph

    def with_terminals(self, terminals: Terminals | None) -> Instance:
        """Return a copy with these terminals, found by id and then by name.

        ``"all"`` means every node, and None keeps the present terminals.
        """
        if terminals is None:
            return self
        if isinstance(terminals, str) and terminals == "all":
            return replace(self, terminals=self.nodes)
        if isinstance(terminals, str) or not isinstance(terminals, Iterable):
            raise InputError(f'terminals must be a list of nodes or "all", not {terminals!r}')
        finder = Finder("terminal", self.nodes, self.names)
        return replace(self, terminals=tuple(dict.fromkeys(map(finder.find, terminals))))

    @cached_property
    def wavelengths(self) -> tuple[Wavelength, ...]:
        """Every wavelength that some link offers, in natural order."""
        found = dict.fromkeys(w for link in self.links for w in link.wavelengths)
        return tuple(sorted(found, key=natural_key))

    def label(self, node: Node) -> str:
        """Return what a person calls the node: its name, or else its id."""
        return self.names.get(node) or str(node)

    def link_id(self, u: Node, v: Node, wavelength: Wavelength) -> Hashable | None:
        """Return the user's id of the shortest link from u to v that offers the wavelength."""
        between = self._ids_between.get(frozenset((u, v)), ())
        return next((name for link, name in between if wavelength in link.wavelengths), None)

    @cached_property
    def _ids_between(self) -> dict[frozenset[Node], list[tuple[Link, Hashable]]]:
        between: dict[frozenset[Node], list[tuple[Link, Hashable]]] = {}
        for pair in sorted(self.link_ids, key=lambda p: (p[0].length is None, p[0].length)):
            between.setdefault(frozenset(pair[0][:2]), []).append(pair)
        return between

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.nodes)} nodes, {len(self.links)} links, "
            f"{len(self.wavelengths)} wavelengths, {len(self.terminals)} terminals>"
        )


def as_instance(network: Instance | nx.Graph, terminals: Terminals | None = None) -> Instance:
    """Accept either form of network that the public functions take."""
    if isinstance(network, Instance):
        return network.with_terminals(terminals)
    if not hasattr(network, "is_directed"):
        raise InputError(
            f"expected an Instance or a networkx graph, not {type(network).__name__}; "
            "mwm_ilp.read() opens a file"
        )
    return Instance.from_graph(network, terminals)


def as_solvable(network: Instance | nx.Graph, terminals: Terminals | None = None) -> Instance:
    """Like `as_instance`, for jobs that need wavelengths and terminals."""
    instance = as_instance(network, terminals)
    what = instance.name or "the network"
    if instance.bare:
        raise InputError(
            f"{what} is a bare topology: it carries no wavelengths. Give each link a "
            "'wavelengths' list (mwm convert writes a table to fill in), or make up a load "
            "with mwm generate wdm"
        )
    if not instance.terminals:
        raise InputError(f"{what} has no terminals: give --terminals a,b,c or --terminals all")
    return instance


def _unite(parallel: list[Link]) -> Link:
    first = parallel[0]
    if len(parallel) == 1 and len(set(first.wavelengths)) == len(first.wavelengths):
        return first
    parts = tuple(part for link in parallel for part in link.parts or (link,))
    lengths = {part.length for part in parts}
    wavelengths = tuple(dict.fromkeys(w for part in parts for w in part.wavelengths))
    kept = parts if len(lengths) > 1 else ()
    return Link(first.source, first.target, wavelengths, _least(lengths), kept)


def _least(lengths: Iterable[float | None]) -> float | None:
    return min((length for length in lengths if length is not None), default=None)


def _link_of_edge(u: Node, v: Node, data: Mapping[str, Any], bare: bool) -> Link:
    if not bare and "wavelengths" not in data:
        raise InputError(f"link {u!r} - {v!r} has no 'wavelengths'; an empty list closes a link")
    offered = data.get("wavelengths", ())
    listed = isinstance(offered, Iterable) and not isinstance(offered, str | bytes | Mapping)
    if not listed:
        raise InputError(f"link {u!r} - {v!r}: 'wavelengths' must be a list, not {offered!r}")
    wavelengths = tuple(offered)
    for w in wavelengths:
        if w is None or not isinstance(w, Hashable) or w != w:
            raise InputError(f"link {u!r} - {v!r}: {w!r} cannot name a wavelength")
    length: Any = data.get("length")
    if length is not None and not (isinstance(length, Real) and 0 <= float(length) < math.inf):
        raise InputError(f"link {u!r} - {v!r}: 'length' must be a number ≥ 0, not {length!r}")
    return Link(u, v, wavelengths, data.get("length"))


def _position(value: Any) -> tuple[float, float] | None:
    """Coordinates only serve pictures, so anything that is not a finite pair counts as none."""
    try:
        x, y = map(float, value)
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if math.isfinite(x) and math.isfinite(y) else None
