"""A made-up load on a real topology: which channels of each link are still free."""

from __future__ import annotations

import os
import random
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from numbers import Real
from typing import Any

from ..core.problem import components_of
from ..errors import InputError
from ..formats.inputs import as_instance
from ..formats.reading import read
from ..formats.source import bundled_names
from ..instance import Instance, Link, Node, Terminals
from ..support.arguments import one_of, whole_number
from .limits import MAX_OFFERS, require_size
from .topologies import from_topohub

MAX_HOPS = 4


def build(
    topology: Any = None,
    *,
    channels: int = 40,
    free: float = 0.1,
    traffic: str = "independent",
    terminals: Terminals | None = None,
    num_terminals: int | None = None,
    seed: int = 0,
) -> Instance:
    """Load a topology until about the share ``free`` of its channels is left.

    Each link keeps at least one free channel, and any wavelengths that it had are replaced. The
    terminals are the ones given, else ``num_terminals`` drawn from the largest connected part,
    else the topology's own, else ten drawn ones.
    """
    channels = whole_number("channels", channels, 1, MAX_OFFERS)
    if not isinstance(free, Real) or not 0 < float(free) <= 1:
        raise InputError(f"free must be a share above 0 and at most 1 (0.1 is 10%), not {free!r}")
    one_of("traffic", traffic, TRAFFIC)
    if terminals is not None and num_terminals is not None:
        raise InputError("give the terminals or their number, not both")
    network = open_topology(topology).with_terminals(terminals)
    if not network.links:
        raise InputError(f"{network.name or 'the topology'} has no links to load")
    require_size(len(network.links), len(network.links) * channels)

    rng = random.Random(seed)
    left = TRAFFIC[traffic](network, channels, float(free), rng)
    links = tuple(
        Link(link.source, link.target, tuple(sorted(offered)), link.length)
        for link, offered in zip(network.links, left, strict=True)
    )
    chosen = _terminals(network, num_terminals, rng)
    name = f"{network.name or 'wdm'}-{traffic}-w{channels}-f{100 * free:g}-t{len(chosen)}-s{seed}"
    network = replace(network, costs=(), cost_fault="")  # of its former load
    if network.slot_width:
        network = replace(network, slot_width=None, frequencies=())
    return replace(network, links=links, terminals=chosen, name=name, bare=False, notes=())


def open_topology(topology: Any) -> Instance:
    """Accept a file, a topohub or bundled name, an instance or a graph."""
    if topology is None:
        raise InputError("wdm needs a topology: a file, or a topohub name such as Geant2012")
    if not isinstance(topology, str | os.PathLike):
        return as_instance(topology)
    if isinstance(topology, str) and not os.path.exists(topology):
        try:
            return from_topohub(topology)
        except InputError:
            if topology not in bundled_names():
                raise
    return read(topology)


def _independent(
    network: Instance, channels: int, free: float, rng: random.Random
) -> list[set[int]]:
    """Leave each channel of each link free with the same probability."""
    return [
        {w for w in range(1, channels + 1) if rng.random() < free} or {rng.randint(1, channels)}
        for _ in network.links
    ]


def _lightpaths(
    network: Instance, channels: int, free: float, rng: random.Random
) -> list[set[int]]:
    """Set up short lightpaths, each on a random channel that is free all along its route.

    Busy links fill up first, and a channel that is free on neighbouring links is soon taken, so
    the optimum is larger than under an independent load of the same size.
    """
    left = [set(range(1, channels + 1)) for _ in network.links]
    routes_from = _router(network)
    excess = len(left) * channels - max(len(left), round(free * len(left) * channels))
    sources = list(dict.fromkeys(end for link in network.links for end in link[:2]))
    while excess > 0 and sources:
        place = rng.randrange(len(sources))
        routes = routes_from(sources[place])
        if not routes:
            sources.pop(place)
            continue
        route = rng.choice(routes)
        common = set.intersection(*(left[i] for i in route))
        if not common or any(len(left[i]) == 1 for i in route):
            routes.remove(route)  # nothing is ever released, so it stays blocked
            continue
        w = rng.choice(sorted(common))
        for i in route:
            left[i].remove(w)
        excess -= len(route)
    return left


def _router(network: Instance) -> Callable[[Node], list[list[int]]]:
    """Return a cached look-up of a node's fewest-hop routes, as lists of link numbers."""
    around: dict[Node, list[tuple[Node, int]]] = {node: [] for node in network.nodes}
    for i, link in enumerate(network.links):
        around[link.source].append((link.target, i))
        around[link.target].append((link.source, i))

    @cache
    def routes_from(source: Node) -> list[list[int]]:
        routes: dict[Node, list[int]] = {source: []}
        queue = [source]
        for node in queue:
            for neighbour, i in around[node] if len(routes[node]) < MAX_HOPS else ():
                if neighbour not in routes:
                    routes[neighbour] = [*routes[node], i]
                    queue.append(neighbour)
        return list(routes.values())[1:]

    return routes_from


def _terminals(network: Instance, count: int | None, rng: random.Random) -> tuple[Node, ...]:
    if count is None and network.terminals:
        return network.terminals
    number = {node: i for i, node in enumerate(network.nodes)}
    parts = components_of((number[link.source], number[link.target]) for link in network.links)
    largest = max(map(sorted, parts), key=len)
    size = (
        min(10, len(largest))
        if count is None
        else whole_number("num_terminals", count, 1, len(largest))
    )
    return tuple(network.nodes[i] for i in sorted(rng.sample(largest, size)))


TRAFFIC = {"independent": _independent, "lightpath": _lightpaths}
