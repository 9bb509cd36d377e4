"""The auxiliary graph G_AB, with the Steiner tree that a multicast tree becomes in it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

import networkx as nx

from ..instance import Wavelength
from ..result import Result
from ..support.text import counted
from .scene import Scene
from .styles import Style


def auxiliary_scene(graph: nx.Graph, result: Result, styles: Mapping[Wavelength, Style]) -> Scene:
    """Show G_AB with the wavelengths of a result."""
    number = {node: i for i, node in enumerate(graph)}
    terminals = graph.graph["terminals"]
    hubs = [node for node, kind in graph.nodes(data="kind") if kind == "wavelength"]
    used = _hubs_used(graph, hubs, result)
    steiner_tree = nx.bfs_edges(graph.subgraph([*terminals, *used]).copy(), terminals[0])
    subtitle = (
        f"G_AB: {counted(len(terminals), 'terminal')}, {counted(len(hubs), 'wavelength node')}"
    )
    if len({w for _, w, _ in hubs}) < len(hubs):
        subtitle += "; w (j) is component j of wavelength w"
    return Scene(
        title=(result.instance and result.instance.name) or "Network",
        subtitle=subtitle,
        names=[label for _, label in graph.nodes(data="label")],
        terminals={number[t] for t in terminals},
        links=[(number[a], number[b]) for a, b in graph.edges],
        tree={(number[a], number[b]): None for a, b in steiner_tree},
        boxes={number[hub]: styles[hub[1]] if hub in used else None for hub in hubs},
    )


def _hubs_used(graph: nx.Graph, hubs: list[tuple], result: Result) -> dict[Hashable, None]:
    """Return the components of wavelengths that hold a link of the result's tree."""
    hub_of = {(hub[1], node): hub for hub in hubs for node in graph.nodes[hub]["covers"]}
    return dict.fromkeys(hub_of[w, u] for u, _, w in result.tree.edges(data="wavelength"))
