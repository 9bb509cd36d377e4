"""What a panel of a picture shows, apart from where and how it is drawn."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import networkx as nx

from ..core.problem import Edge, Problem
from ..core.sizes import sizes
from ..instance import Instance, Wavelength
from ..support.names import natural_key
from ..support.text import counted
from .conditions import Conditions
from .styles import Style, nth_style

if TYPE_CHECKING:
    from ..result import Result

_MOST_LINKS_WITH_OFFERS = 24
_LONGEST_OFFER = 12


@dataclass
class Scene:
    """A graph whose nodes are numbered by their place in ``names``.

    Attributes
    ----------
    details
        The lines between the title and the subtitle.
    links, closed
        The background: links that can be used, and links that offer no wavelength.
    offers
        In a small network, the wavelengths to write on each link of the background.
    tree
        The links in the foreground; those without a style are drawn in ink.
    boxes
        Nodes that are drawn as a box around their name, coloured if they have a style.
    groups
        The style of each terminal's group, where the terminals cannot be connected.
    marked
        The nodes that carry each of the `SYMBOLS`.
    avoided
        The links to avoid.
    key
        The entries of the legend.
    """

    title: str
    subtitle: str
    names: list[str]
    terminals: set[int]
    links: list[Edge]
    details: list[str] = field(default_factory=list)
    closed: list[Edge] = field(default_factory=list)
    coordinates: dict[int, tuple[float, float]] = field(default_factory=dict)
    offers: dict[Edge, str] = field(default_factory=dict)
    tree: dict[Edge, Style | None] = field(default_factory=dict)
    boxes: dict[int, Style | None] = field(default_factory=dict)
    groups: dict[int, Style] = field(default_factory=dict)
    marked: dict[str, list[int]] = field(default_factory=dict)
    avoided: list[Edge] = field(default_factory=list)
    key: list[tuple[Style, str]] = field(default_factory=list)


def network_scene(instance: Instance, conditions: Conditions) -> Scene:
    """Show the network with its terminals, and the conditions that have a place on it."""
    number, given = {node: i for i, node in enumerate(instance.nodes)}, conditions.question
    source = [given["source"]] if "source" in given else []
    marked = {
        "source": source,
        "converter": [v for v in given.get("converters", ()) if v not in source],
        "avoided": given.get("avoid", ()),
    }
    scene = Scene(
        title=instance.name or "Network",
        subtitle=sizes(instance),
        names=[instance.label(node) for node in instance.nodes],
        terminals={number[t] for t in conditions.terminals(instance)},
        links=[],
        details=list(filter(None, [conditions.text(instance)])),
        marked={name: [number[v] for v in nodes] for name, nodes in marked.items()},
        coordinates={number[v]: xy for v, xy in instance.positions.items() if v in number},
    )
    small = len(instance.links) <= _MOST_LINKS_WITH_OFFERS
    for link in instance.links:
        edge = number[link.source], number[link.target]
        (scene.links if link.wavelengths or instance.bare else scene.closed).append(edge)
        if conditions.avoids(link):
            scene.avoided.append(edge)
        elif small and link.wavelengths:
            scene.offers[edge] = ", ".join(map(str, sorted(link.wavelengths, key=natural_key)))
    if any(len(text) > _LONGEST_OFFER for text in scene.offers.values()):
        scene.offers = {}
    return scene


def tree_scene(instance: Instance, result: Result, styles: Mapping[Wavelength, Style]) -> Scene:
    """Show a result on the network: its tree, or the groups that cannot reach each other."""
    conditions = Conditions.of(result)
    scene = network_scene(instance, conditions)
    if result.groups:
        _mark_groups(scene, instance, conditions)
        return scene
    number = {node: i for i, node in enumerate(instance.nodes)}
    links = list(result.tree.edges(data="wavelength"))
    scene.tree = {(number[u], number[v]): styles[w] for u, v, w in links}
    scene.marked["conversion"] = [number[v] for v in result.conversions_at]
    uses = Counter(w for _, _, w in links)
    centres = dict(instance.frequencies)
    for w, style in styles.items():
        if w in uses:
            known = [] if style.badge == str(w) else [str(w)]
            known += [f"{centres[w]:.10g} THz"] if w in centres else []
            name = f"{', '.join(known)}: " if known else ""
            lit = ", lit" if w in result.lit else ""
            scene.key.append((style, name + counted(uses[w], "link") + lit))
    return scene


def _mark_groups(scene: Scene, instance: Instance, conditions: Conditions) -> None:
    """Colour all that each group of terminals can reach, so that the gaps between them show."""
    links = tuple(link for link in instance.links if not conditions.bars(link))
    network = replace(instance, links=links, terminals=tuple(conditions.terminals(instance)))
    problem = Problem.from_instance(network)
    allowed = [i for i, w in enumerate(network.wavelengths) if w not in conditions.forbid]
    partition = problem.partition(allowed)
    members = Counter(partition.find(t) for t in problem.terminals)
    styles = {root: nth_style(i, str(i + 1)) for i, root in enumerate(members)}
    scene.groups = {t: styles[partition.find(t)] for t in problem.terminals}
    opened = ((edge, partition.find(edge[0])) for w in allowed for edge in problem.edges[w])
    scene.tree = {edge: styles[root] for edge, root in opened if root in styles}
    if len(scene.tree) > 3 * len(scene.names):
        forest = nx.minimum_spanning_edges(nx.Graph(list(scene.tree)), data=False)
        scene.tree = {(u, v): styles[partition.find(u)] for u, v in forest}
    scene.key = [
        (styles[root], f"group of {counted(n, 'terminal')}") for root, n in members.items()
    ]
