"""The auxiliary graph G_AB (section 4.1)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .errors import LimitError, ShouldStop, never, poll
from .named import NamedNetwork, Terminals
from .network import Cover, Edge

if TYPE_CHECKING:
    import networkx as nx

MAX_EDGES = 2_000_000


def implicit(cover: Cover) -> Cover:
    """Return G_AB without its edges, of which there can be quadratically many.

    The vertices are the hubs of the result: first {t} for each terminal t, then the cover's
    own. Two are adjacent when they share a node.
    """
    hubs = [*([t] for t in cover.terminals), *cover.hubs]
    return Cover(cover.num_nodes, cover.terminals, hubs)


def essentials(auxiliary: Cover) -> tuple[Cover, list[int]]:
    """Return the terminals' component of an `implicit` G_AB, and its vertices' former numbers.

    Of hubs with the same nodes only one stays, as a Steiner tree never needs two.
    """
    first: dict[frozenset[int], int] = {}
    for h in sorted(auxiliary.reach()[0]):
        first.setdefault(frozenset(auxiliary.hubs[h]), h)
    former = list(first.values())
    hubs = [auxiliary.hubs[h] for h in former]
    return Cover(auxiliary.num_nodes, auxiliary.terminals, hubs), former


def edges_of(auxiliary: Cover, advice: str, should_stop: ShouldStop = never) -> Iterator[Edge]:
    """Spell out the edges of an `implicit` G_AB, once for each node that their ends share."""
    count = sum(len(hubs) * (len(hubs) - 1) // 2 for hubs in auxiliary.hubs_at)
    if count > MAX_EDGES:
        raise LimitError(
            f"G_AB joins wavelengths {count:,} times, and the limit is {MAX_EDGES:,}; {advice}"
        )
    for hubs in auxiliary.hubs_at:
        for i, a in enumerate(hubs):
            poll(should_stop)
            yield from ((a, b) for b in hubs[i + 1 :])


def auxiliary_graph(graph: nx.Graph, terminals: Terminals = None) -> nx.Graph:
    """Return G_AB, on which MWM is a Steiner tree problem with unit weights.

    A terminal t becomes the node ``("terminal", t)`` and a wavelength w the node
    ``("wavelength", w, 0)``. Where assumption A fails, component j of w becomes
    ``("wavelength", w, j)``, as in step 4 of MWM-General. Wavelengths that cover a common node
    are adjacent, and so are a terminal and each wavelength that covers it.

    Each node has the attributes ``kind`` (the first part of its id), ``label`` and ``covers``
    (nodes of the network). The graph's attribute ``terminals`` lists the terminal nodes.

    Raises
    ------
    LimitError
        If G_AB would have millions of edges.
    """
    import networkx as nx

    named = NamedNetwork(graph, terminals)
    network = named.network
    auxiliary = implicit(network)
    edges = edges_of(auxiliary, "use a smaller network")
    keys: list[tuple] = [("terminal", named.nodes[t]) for t in network.terminals]
    labels = [named.label(t) for t in network.terminals]
    result = nx.Graph(terminals=list(keys))
    for name, hubs in zip(named.wavelengths, network.hubs_of, strict=True):
        keys += map(named.hub_key, hubs)
        labels += [f"{name} ({j + 1})" if len(hubs) > 1 else str(name) for j in range(len(hubs))]
    for key, label, hub in zip(keys, labels, auxiliary.hubs, strict=True):
        result.add_node(key, kind=key[0], label=label, covers=[named.nodes[v] for v in hub])
    result.add_edges_from((keys[a], keys[b]) for a, b in edges)
    return result
