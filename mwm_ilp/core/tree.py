"""From a set of wavelengths to a short tree."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import TypeAlias

import networkx as nx

from ..instance import Instance, Link, Wavelength
from .conversions import fewest_conversions

Arc: TypeAlias = tuple[int, float, Link]  # the far end, the weight, and the link as it is used
Parents: TypeAlias = dict[int, Arc]  # each node of a tree but the root, with its way up


def build_tree(
    instance: Instance, wavelengths: Iterable[Wavelength], *, by_length: bool = True
) -> nx.Graph:
    """Return a short tree over the wavelengths; every leaf is a terminal.

    Short means by ``length`` where the links have one, else by their number. The tree is the
    shortest for two terminals and when every node is one, and within twice the shortest
    otherwise. A terminal that the wavelengths do not reach is left out.

    Returns
    -------
    networkx.Graph
        Its edges have ``wavelength`` and, where known, ``length``.
    """
    arcs, terminals = opened_network(instance, wavelengths, by_length)
    return as_graph(instance, short_tree(arcs, terminals))


def opened_network(
    instance: Instance, wavelengths: Iterable[Wavelength], by_length: bool
) -> tuple[list[list[Arc]], list[int]]:
    """Return each node's arcs over the wavelengths, and the terminals; nodes are numbers.

    A link keeps the wavelengths on which it is shortest, in the order given.
    """
    number = {node: i for i, node in enumerate(instance.nodes)}
    rank = {w: i for i, w in enumerate(dict.fromkeys(wavelengths))}
    closed = set(rank).isdisjoint
    links = [_narrowed(link, rank) for link in instance.links if not closed(link.wavelengths)]
    arcs: list[list[Arc]] = [[] for _ in number]
    for link, weight in zip(links, _weights(links, by_length), strict=True):
        u, v = number[link.source], number[link.target]
        arcs[u].append((v, weight, link))
        arcs[v].append((u, weight, link))
    return arcs, [number[t] for t in instance.terminals]


def short_tree(arcs: Sequence[Sequence[Arc]], terminals: Sequence[int]) -> Parents:
    """Return a short tree that hangs from the first terminal."""
    parents = _grow(arcs, terminals)
    if len(terminals) > 2 and not set(terminals).issuperset(parents):
        return _respan(arcs, terminals, parents)
    return parents


def pruned(parents: Parents, terminals: Iterable[int]) -> Parents:
    """Drop the branches that hold no terminal."""
    needed = set(terminals)
    for node in reversed(parents):
        if node in needed:
            needed.add(parents[node][0])
    return {node: arc for node, arc in parents.items() if node in needed}


def as_graph(instance: Instance, parents: Parents) -> nx.Graph:
    """Return the tree in the instance's own names, with few conversions.

    Only wavelengths that are some link's first choice are used.
    """
    used = list(dict.fromkeys(link.wavelengths[0] for _, _, link in parents.values()))
    number = {w: i for i, w in enumerate(used)}
    chosen = fewest_conversions(
        {
            v: (u, [number[w] for w in link.wavelengths if w in number])
            for v, (u, _, link) in parents.items()
        }
    )
    tree = nx.Graph()
    tree.add_node(instance.terminals[0])
    for v, (u, _, link) in parents.items():
        length = {} if link.length is None else {"length": link.length}
        tree.add_edge(instance.nodes[u], instance.nodes[v], wavelength=used[chosen[v]], **length)
    return tree


def _narrowed(link: Link, rank: dict[Wavelength, int]) -> Link:
    if len(link.wavelengths) == 1 and not link.parts:
        return link
    usable = sorted(rank.keys() & link.wavelengths, key=rank.__getitem__)
    if link.parts:
        usable.sort(key=lambda w: math.inf if (length := link.length_on(w)) is None else length)
        usable = [w for w in usable if link.length_on(w) == link.length_on(usable[0])]
    return Link(link.source, link.target, tuple(usable), link.length_on(usable[0]))


def _weights(links: Sequence[Link], by_length: bool) -> list[float]:
    """A link with no length counts as the mean of those that have one."""
    known = [float(link.length) for link in links if link.length is not None]
    if not (by_length and known):
        return [1.0] * len(links)
    usual = sum(known) / len(known)
    return [usual if link.length is None else float(link.length) for link in links]


def _grow(arcs: Sequence[Sequence[Arc]], terminals: Sequence[int]) -> Parents:
    """Keep joining the terminal nearest to the tree (Takahashi and Matsuyama, 1980).

    One run of Dijkstra's algorithm serves throughout: nodes that join restart at distance 0.
    Parents come before their children in the answer.
    """
    root, waiting = terminals[0], set(terminals[1:])
    distance, way_up, parents = {root: 0.0}, Parents(), Parents()
    queue = [(0.0, root)]
    while queue and waiting:
        here, node = heappop(queue)
        if here > distance[node]:
            continue
        if node in waiting:
            path = []
            while node != root and node not in parents:
                path.append(node)
                node = way_up[node][0]
            for node in reversed(path):
                parents[node], distance[node] = way_up[node], 0.0
                waiting.discard(node)
                heappush(queue, (0.0, node))
            continue
        for other, weight, link in arcs[node]:
            if other not in distance or here + weight < distance[other]:
                distance[other], way_up[other] = here + weight, (node, weight, link)
                heappush(queue, (here + weight, other))
    return parents


def _respan(arcs: Sequence[Sequence[Arc]], terminals: Sequence[int], parents: Parents) -> Parents:
    """Take the minimum spanning tree of a tree's nodes, less the branches with no terminal."""
    nodes = [terminals[0], *parents]
    inside: list[list[Arc]] = [[] for _ in arcs]
    for node in nodes:
        inside[node] = [arc for arc in arcs[node] if arc[0] in parents]
    return pruned(_grow(inside, nodes), terminals)
