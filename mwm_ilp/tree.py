"""From a set of wavelengths to a tree."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx

from .instance import Instance, Wavelength


def build_tree(instance: Instance, wavelengths: Iterable[Wavelength]) -> nx.Graph:
    """Return a tree over wavelengths that connect the terminals; every leaf is a terminal."""
    chosen = set(wavelengths)
    opened = nx.Graph()
    opened.add_nodes_from(instance.terminals)
    for link in instance.links:
        if not chosen.isdisjoint(link.wavelengths):
            w = next(w for w in link.wavelengths if w in chosen)
            opened.add_edge(link.source, link.target, wavelength=w)
    parent = dict(nx.bfs_predecessors(opened, instance.terminals[0]))
    tree = nx.Graph()
    tree.add_node(instance.terminals[0])
    reached = set(tree)
    for node in instance.terminals:
        while node not in reached:
            reached.add(node)
            tree.add_edge(parent[node], node, **opened[parent[node]][node])
            node = parent[node]
    return tree
