"""A network and its terminals, in the user's own names."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from .errors import InputError
from .support.names import Finder, natural_key

if TYPE_CHECKING:
    import networkx as nx

Node: TypeAlias = Hashable
Wavelength: TypeAlias = Hashable
Terminals: TypeAlias = Iterable[Node] | str

LEFT_OUT = "left out"  # the role of a part of a file that was not understood


class Link(NamedTuple):
    """An undirected link. Any one of its wavelengths opens it; with none it is closed.

    Parallel links become one, with the union of their wavelengths and the least of their
    lengths.

    Attributes
    ----------
    source, target
        The ids of its two ends, in either order.
    wavelengths
        The names of the wavelengths that are free on it.
    length
        Its length, or None.
    parts
        The parallel links that it stands for, if their lengths differ.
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
    """An immutable network with terminals. Make one with `read`, `build` or `from_graph`.

    Attributes
    ----------
    nodes, links, terminals
        Tuples in the order given, without repeats, self-loops or parallel links.
    name
        The network's name.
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
        Pairs of a channel or renamed slot and its centre in THz, where the file's grid is known.
    costs
        Pairs of a wavelength and what it costs, where the file tells that.
    cost_fault
        Why the costs that the file has cannot be used. It is an error once they are minimised.
    slot_width
        In GHz, if the wavelengths are slots of the flexible grid, which overlap their neighbours.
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
    costs: tuple[tuple[Wavelength, float], ...] = ()
    cost_fault: str = field(default="", compare=False)
    slot_width: float | None = field(default=None, compare=False)

    @classmethod
    def build(
        cls,
        nodes: Iterable[Node],
        links: Iterable[Link],
        terminals: Terminals | None = None,
        **details: Any,
    ) -> Instance:
        """Make an instance from node ids and `Link` objects.

        Parallel links are united, self-loops are dropped, and nodes that only links mention are
        added. A link's wavelengths may be a mask, as in a graph. ``details`` are the other
        attributes, such as ``name``.
        """
        links = list(links)
        if isinstance(details.get("costs"), Mapping):
            details["costs"] = tuple(details["costs"].items())
        if _may_hold_masks(links):
            from .formats.graph.objects import with_named_wavelengths

            notes = list(details.get("notes", ()))
            links = with_named_wavelengths(links, notes)
            details["notes"] = tuple(notes)
        return assemble(nodes, links, cls, **details).with_terminals(terminals)

    @classmethod
    def from_graph(
        cls,
        graph: nx.Graph,
        terminals: Terminals | None = None,
        *,
        wavelengths: str | None = None,
        length: str | None = None,
    ) -> Instance:
        """Copy a networkx graph of any class. It is read as its node-link file would be.

        Parameters
        ----------
        graph
            Its edges have ``wavelengths``, as lists of names or as masks, and perhaps ``length``.
            Also read: a node's ``name`` and ``pos``, and the graph's ``name``, ``terminals`` and
            ``costs``. In a directed graph, a link keeps what is free both ways.
        terminals
            Ids or names of nodes, or ``"all"``. They replace the graph's own.
        wavelengths, length
            The edge attributes that hold these, if they have other names.
        """
        from .formats.reading import read

        named = {"wavelengths": wavelengths, "length": length}
        columns = {role: name for role, name in named.items() if name is not None}
        instance = read(graph, terminals, columns=columns or None)
        return cls(**{f.name: getattr(instance, f.name) for f in fields(Instance)})

    def to_graph(self) -> nx.Graph:
        """Return a new networkx graph with the attributes that `from_graph` reads."""
        import networkx as nx

        graph = nx.Graph(name=self.name, terminals=list(self.terminals))
        if self.costs:
            graph.graph["costs"] = [list(pair) for pair in self.costs]
        if self.frequencies:
            graph.graph["frequencies"] = [list(pair) for pair in self.frequencies]
        if self.slot_width:
            graph.graph["slot_width_ghz"] = self.slot_width
        graph.add_nodes_from(self.nodes)
        nx.set_node_attributes(graph, dict(self.names), "name")
        nx.set_node_attributes(graph, dict(self.positions), "pos")
        for link in self.links:
            data: dict[str, Any] = {} if self.bare else {"wavelengths": list(link.wavelengths)}
            if link.length is not None:
                data["length"] = link.length
            if link.parts and not self.bare:
                data["parallel_links"] = [
                    {"wavelengths": list(part.wavelengths), "length": part.length}
                    for part in link.parts
                ]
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


def assemble(
    nodes: Iterable[Node], links: Iterable[Link], kind: type[Instance] = Instance, **details: Any
) -> Instance:
    """Do the work of `Instance.build` for links whose wavelengths are known to be names."""
    number = {node: i for i, node in enumerate(dict.fromkeys(nodes))}
    parallel: dict[tuple[int, int], list[Link]] = {}
    for link in links:
        u = number.setdefault(link.source, len(number))
        v = number.setdefault(link.target, len(number))
        if u != v:
            parallel.setdefault((u, v) if u < v else (v, u), []).append(link)
    return kind(tuple(number), tuple(map(unite, parallel.values())), **details)


def _may_hold_masks(links: list[Link]) -> bool:
    """Tell whether the links have anything but tuples of names."""
    lists = [link.wavelengths for link in links]
    if not set(map(type, lists)) <= {tuple}:
        return True
    if {kind.__name__ for kind in set(map(type, chain.from_iterable(lists)))} & {"bool", "bool_"}:
        return True
    flags = all(w in (0, 1) for w in chain.from_iterable(lists))
    return flags and any(len(set(names)) < len(names) for names in lists)


def unite(parallel: list[Link]) -> Link:
    """Return the one link that stands for parallel ones."""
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
