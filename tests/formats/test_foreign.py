"""Formats that are refused by name, and files that only look a little like them."""

import json
import pickle

import networkx as nx
import pytest

from mwm_ilp import InputError
from mwm_ilp.formats.foreign import FOREIGN

GRAPH = nx.path_graph("abc")
PORTS = {"src": "netconf:10.0.0.1:830/1", "dst": "netconf:10.0.0.2:830/4"}
END = {"device_id": {"device_uuid": {"uuid": "P"}}}
SAMPLES = [
    ("TeraFlowSDN", {"optical_links": [{"link_endpoint_ids": [END, END]}]}),
    ("TeraFlowSDN", {"devices": [END], "links": [{"link_endpoint_ids": [END, END]}]}),
    ("ONOS", {"devices": [{"uri": "a"}], "links": [{"src": "a/1", "dst": "b/1"}]}),
    ("ONOS", {"links": [PORTS]}),
    ("ONOS", {"links": [{"src": {"port": "1", "device": "of:1"}, "state": "ACTIVE"}]}),
    ("ONOS", {"devices": {}, "links": {"of:1/1-of:2/1": {"basic": {}}}}),
    ("T-API", {"tapi-common:context": {"uuid": "c"}}),
    ("T-API", {"context": {"tapi-topology:topology-context": {}}}),
    ("T-API", {"uuid": "t", "node": [], "link": [{"node-edge-point": []}]}),
    ("T-API", '<context xmlns="urn:onf:otcc:yang:tapi-common"><uuid>c</uuid></context>'),
    ("Net2Plan", '<network version="6"><layer><link originNodeId="2"/></layer></network>'),
    ("GEXF", "\n".join(nx.generate_gexf(GRAPH))),
    ("XGMML", '<graph label="g"><node id="1"/></graph>'),
    ("Cytoscape", nx.cytoscape_data(GRAPH)),
    ("adjacency", nx.adjacency_data(GRAPH)),
    ("JSON Graph Format", {"graph": {"nodes": {}, "edges": []}}),
    ("GeoJSON", {"type": "FeatureCollection", "features": []}),
    ("KML", "<kml><Document/></kml>"),
    ("draw.io", "<mxfile><diagram/></mxfile>"),
    ("DOT", '// net\nstrict graph "" {\na -- b [wavelengths="1,2"];\n}'),
    ("Pajek", "\n".join(nx.generate_pajek(GRAPH))),
    ("DIMACS", "c a graph\np edge 2 1\ne 1 2\n"),
    ("Matrix Market", "%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 5\n"),
    ("pickle", pickle.dumps(GRAPH)),
]


@pytest.mark.parametrize(("name", "content"), SAMPLES, ids=[name for name, _ in SAMPLES])
def test_the_error_names_the_format(load, name, content):
    with pytest.raises(InputError, match=f"network: this is .*{name}.* does not read: ."):
        load(json.dumps(content) if isinstance(content, dict) else content)


def test_every_foreign_format_has_a_sample():
    assert all(any(name in kind.name for name, _ in SAMPLES) for kind in FOREIGN)


@pytest.mark.parametrize(
    "text",
    [
        '{"links": [{"src": "Frankfurt/Main", "dst": "Bonn"}]}',
        '{"graph": {"edges": 1, "name": "tapi-common:context"}, "edges": [{"from": 1, "to": 2}]}',
        "p q 5\n",
        "graph,source,target\ng,a,b\n",
    ],
)
def test_a_likeness_is_not_enough(load, text):
    assert len(load(text).links) == 1
