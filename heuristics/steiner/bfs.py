"""Mehlhorn's 2-approximation, by one breadth-first search that never spells out G_AB."""

from __future__ import annotations

from ..errors import ShouldStop, poll
from ..network import Cover, Edge
from ..supernodes import Supernodes


def connect(auxiliary: Cover, should_stop: ShouldStop) -> list[Edge]:
    """Expand a minimum spanning tree of the terminals' distances into paths.

    Each vertex joins the region of its nearest terminal. The hubs at a node form a clique, of
    which only the edges to the hub that got there first can be needed: any other edge is the
    longest of a triangle with two of those.
    """
    hubs, hubs_at = auxiliary.hubs, auxiliary.hubs_at
    count = len(auxiliary.terminals)
    rest = len(hubs) - count
    region, depth = [*range(count), *[-1] * rest], [0] * len(hubs)
    parent = [-1] * len(hubs)
    entered = [False] * auxiliary.num_nodes
    regions = Supernodes(count, range(count))
    bridges: list[Edge] = []
    layer = list(range(count))
    while layer and len(regions.terminals) > 1:
        poll(should_stop)
        following = []
        short: list[Edge] = []
        long: list[Edge] = []
        for a in layer:
            own, below = region[a], depth[a] + 1
            for v in hubs[a]:
                if entered[v]:
                    continue
                entered[v] = True
                for b in hubs_at[v]:
                    if region[b] < 0:
                        region[b], depth[b], parent[b] = own, below, a
                        following.append(b)
                    elif region[b] != own:
                        (long if depth[b] == below else short).append((a, b))
        # Bridges turn up in order of length, so Kruskal's algorithm can keep pace.
        for a, b in short + long:
            if regions.of[region[a]] != regions.of[region[b]]:
                regions.compress((region[a], region[b]))
                bridges.append((a, b))
        layer = following
    edges = list(bridges)
    for a in (end for bridge in bridges for end in bridge):
        while (above := parent[a]) >= 0:
            edges.append((a, above))
            parent[a], a = -1, above
    return edges
