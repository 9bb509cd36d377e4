"""One graph in every form that we read."""

import json

import networkx as nx
import pytest

from mwm_ilp import read


def _as_text(graph):
    """GraphML holds neither lists nor dictionaries, so people store them with ``str``."""
    copy = graph.copy()
    for *_, data in copy.edges(data=True):
        data.update({k: str(v) for k, v in data.items() if isinstance(v, list | dict)})
    return copy


WRITERS = {
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(_as_text(graph))),
    "edge-list": lambda graph: "\n".join(nx.generate_edgelist(graph)),
    "object": None,
}


@pytest.fixture(params=WRITERS)
def path(request, load):
    """Read a path 0, 1, 2, ... whose links have the given attributes."""

    def make(*links, **options):
        graph = nx.Graph([(i, i + 1, data) for i, data in enumerate(links)])
        write = WRITERS[request.param]
        return load(write(graph), **options) if write else read(graph, **options)

    return make
