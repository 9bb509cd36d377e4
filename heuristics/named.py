"""Between a networkx graph and the network in numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

from mwm_names import natural_key

from .errors import AssumptionError, DisconnectedError, HeuristicError
from .network import Edge, Link, Network

if TYPE_CHECKING:
    import networkx as nx

Terminals: TypeAlias = Iterable[Hashable] | None


class NamedNetwork:
    """A graph's `Network`, with the names of its nodes and wavelengths.

    Numbers follow the graph's order of nodes and the sorted wavelengths, never a hash order.
    """

    def __init__(self, graph: nx.Graph, terminals: Terminals = None) -> None:
        if graph.is_directed():
            raise HeuristicError("the graph is directed: pass a Graph or a MultiGraph")
        self._graph = graph
        self.nodes: list[Hashable] = list(graph)
        number = {node: v for v, node in enumerate(self.nodes)}
        edges = _edges_by_wavelength(graph, number)
        self.wavelengths: list[Hashable] = sorted(edges, key=natural_key)
        split = [_components(edges[w]) for w in self.wavelengths]
        self.network = Network.from_components(
            len(number),
            _terminal_numbers(graph, terminals, number),
            [[nodes for nodes, _ in components] for components in split],
            [links for components in split for _, links in components],
        )

    def label(self, v: int) -> str:
        """Return what a person calls a node: its attribute ``name``, or else its id."""
        name = self._graph.nodes[self.nodes[v]].get("name")
        return str(self.nodes[v] if name is None else name)

    def names(self, wavelengths: Iterable[int]) -> tuple[Hashable, ...]:
        """Return the names of wavelengths, without repeats."""
        return tuple(self.wavelengths[w] for w in dict.fromkeys(wavelengths))

    def links(self, links: Iterable[Link]) -> tuple[tuple[Hashable, Hashable, Hashable], ...]:
        """Return links in the caller's names."""
        return tuple((self.nodes[u], self.nodes[v], self.wavelengths[w]) for u, v, w in links)

    def hub_key(self, h: int) -> tuple[str, Hashable, int]:
        """Return a hub's node in G_AB."""
        w = self.network.wavelength_of[h]
        return "wavelength", self.wavelengths[w], h - self.network.hubs_of[w].start

    def require_connected(self) -> None:
        """Raise `DisconnectedError` unless a multicast tree exists."""
        _, reached = self.network.reach()
        for t in self.network.terminals:
            if t not in reached:
                first = self.label(self.network.terminals[0])
                raise DisconnectedError(f"no wavelengths connect {first} to {self.label(t)}")

    def require_a(self, algorithm: str) -> None:
        """Raise `AssumptionError` unless every wavelength is connected."""
        for name, hubs in zip(self.wavelengths, self.network.hubs_of, strict=True):
            if len(hubs) > 1:
                u, v = (self.label(self.network.hubs[h][0]) for h in hubs[:2])
                raise AssumptionError(
                    f"{algorithm} needs assumption A, that every wavelength is connected, but "
                    f"wavelength {name!r} has {len(hubs)} components (it does not join {u} to "
                    f"{v}); mwm-general needs no assumption",
                    "A",
                    name,
                )

    def require_b(self, algorithm: str) -> None:
        """Given assumption A, raise `AssumptionError` if a wavelength covers two terminals."""
        terminals = set(self.network.terminals)
        for name, hub in zip(self.wavelengths, self.network.hubs, strict=True):
            covered = [self.label(v) for v in hub if v in terminals]
            if len(covered) > 1:
                raise AssumptionError(
                    f"{algorithm} needs assumption B, that no wavelength covers two terminals, "
                    f"but wavelength {name!r} covers {covered[0]} and {covered[1]}; mwm-a needs "
                    "only assumption A, and mwm-general needs none",
                    "B",
                    name,
                )


def _edges_by_wavelength(
    graph: nx.Graph, number: Mapping[Hashable, int]
) -> dict[Hashable, list[Edge]]:
    edges: dict[Hashable, list[Edge]] = {}
    for a, b, offered in graph.edges(data="wavelengths"):
        if isinstance(offered, str | bytes | Mapping) or not isinstance(offered, Iterable):
            raise HeuristicError(
                f"link {a!r} - {b!r}: 'wavelengths' must be a list, not {offered!r}"
            )
        edge = number[a], number[b]
        for w in offered if edge[0] != edge[1] else ():
            try:
                edges.setdefault(w, []).append(edge)
            except TypeError:
                raise HeuristicError(f"link {a!r} - {b!r}: {w!r} is no wavelength") from None
    return edges


def _terminal_numbers(
    graph: nx.Graph, terminals: Terminals, number: Mapping[Hashable, int]
) -> list[int]:
    given = graph.graph.get("terminals", ()) if terminals is None else terminals
    if isinstance(given, str) and given == "all":
        given = graph
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise HeuristicError(f'terminals must be a list of nodes or "all", not {given!r}')
    nodes = list(given)
    if not nodes:
        raise HeuristicError('no terminals: pass a list of nodes, or "all"')
    for node in nodes:
        if node not in graph:
            raise HeuristicError(f"terminal {node!r} is not a node of the graph")
    return [number[node] for node in nodes]


def _components(edges: Sequence[Edge]) -> list[tuple[list[int], list[Edge]]]:
    """Return the nodes and a breadth-first tree of each connected component."""
    neighbours: dict[int, list[int]] = {}
    for u, v in edges:
        neighbours.setdefault(u, []).append(v)
        neighbours.setdefault(v, []).append(u)
    seen: set[int] = set()
    components = []
    for root in neighbours:
        if root in seen:
            continue
        seen.add(root)
        nodes, tree = [root], []
        for u in nodes:
            for v in neighbours[u]:
                if v not in seen:
                    seen.add(v)
                    nodes.append(v)
                    tree.append((u, v))
        components.append((nodes, tree))
    return components
