"""From a set of wavelengths to a short tree."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import TypeAlias

import networkx as nx

from .instance import Instance, Link, Node, Wavelength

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
    number = {node: i for i, node in enumerate(instance.nodes)}
    links = opened_links(instance, wavelengths)
    arcs: list[list[Arc]] = [[] for _ in number]
    for link, weight in zip(links, _weights(links, by_length), strict=True):
        u, v = number[link.source], number[link.target]
        arcs[u].append((v, weight, link))
        arcs[v].append((u, weight, link))
    terminals = [number[t] for t in instance.terminals]
    parents = _grow(arcs, terminals)
    if len(terminals) > 2 and len(parents) >= len(terminals):
        parents = _respan(arcs, terminals, parents)
    tree = nx.Graph()
    tree.add_node(instance.terminals[0])
    for v, (u, _, link) in parents.items():
        add_link(tree, instance.nodes[u], instance.nodes[v], link)
    return tree


def opened_links(instance: Instance, wavelengths: Iterable[Wavelength]) -> list[Link]:
    """Return the links that the wavelengths open, each with the one to use and its length.

    That is the wavelength on which the link is shortest, and among equals the earliest given.
    """
    rank = {w: i for i, w in enumerate(dict.fromkeys(wavelengths))}
    closed = set(rank).isdisjoint
    return [_narrowed(link, rank) for link in instance.links if not closed(link.wavelengths)]


def add_link(tree: nx.Graph, u: Node, v: Node, link: Link) -> None:
    """Add one of `opened_links` to a tree."""
    if link.length is None:
        tree.add_edge(u, v, wavelength=link.wavelengths[0])
    else:
        tree.add_edge(u, v, wavelength=link.wavelengths[0], length=link.length)


def _narrowed(link: Link, rank: dict[Wavelength, int]) -> Link:
    if len(link.wavelengths) == 1:
        return link
    usable = sorted(rank.keys() & link.wavelengths, key=rank.__getitem__)
    if link.parts:
        usable.sort(key=lambda w: math.inf if (length := link.length_on(w)) is None else length)
    return Link(link.source, link.target, (usable[0],), link.length_on(usable[0]))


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
    spanning, needed = _grow(inside, nodes), set(terminals)
    for node in reversed(spanning):
        if node in needed:
            needed.add(spanning[node][0])
    return {node: arc for node, arc in spanning.items() if node in needed}
