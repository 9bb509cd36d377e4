"""The 2-approximation of networkx, on G_AB spelled out."""

from __future__ import annotations

from itertools import count
from typing import Any

import networkx as nx
from networkx.algorithms.approximation import steiner_tree

from ..auxiliary import edges_of, essentials
from ..errors import ShouldStop, poll
from ..network import Cover, Edge


def connect(auxiliary: Cover, should_stop: ShouldStop) -> list[Edge]:
    """Call ``steiner_tree`` on the terminals' component; it fails on any other."""
    reads = count()

    class UnitWeight(dict):
        """networkx has no way to stop, but it keeps asking edges for their weight."""

        def get(self, key: Any, default: Any = None) -> Any:
            if not next(reads) % 4096:
                poll(should_stop)
            return default

    class UnitWeightGraph(nx.Graph):
        edge_attr_dict_factory = UnitWeight

    auxiliary, former = essentials(auxiliary)
    graph = UnitWeightGraph()
    graph.add_edges_from(edges_of(auxiliary, "the Steiner step bfs has the same ρ", should_stop))
    tree = steiner_tree(graph, range(len(auxiliary.terminals)), method="mehlhorn")
    return [(former[a], former[b]) for a, b in tree.edges]
