"""Node-link JSON, GML, GraphML, SNDlib, edge lists, Steiner files and label matrices."""

import gzip
import json

import networkx as nx
import pytest

from mwm_ilp import InputError, Instance, read
from mwm_ilp.formats.reading import read_all
from mwm_ilp.formats.text import mlst
from tests.helpers import optimum


def edge(u, v, *wavelengths, **more):
    return {"source": u, "target": v, "wavelengths": wavelengths, **more}


def document(*edges, **more):
    return json.dumps({"edges": edges, **more})


@pytest.mark.parametrize("key", ["edges", "links"])
def test_json_as_networkx_writes_it(load, key):
    graph = nx.MultiGraph(name="mixed", terminals=[(0, 1), "1"])
    graph.add_node("alone", name="Alone", pos=(1, 2))
    graph.add_edge((0, 1), 1, wavelengths=[1], length=3)
    graph.add_edge((0, 1), 1, wavelengths=["1"], length=4)
    graph.add_edge(1, "1", wavelengths=[])
    graph.add_edge(1, 1, wavelengths=[9])
    assert load(json.dumps(nx.node_link_data(graph, edges=key))) == Instance.from_graph(graph)


def test_whole_floats_are_integers_except_among_frequencies(load):
    assert repr(load(document(edge(1.0, 2, 4.0), edge(1, 3, 4))).wavelengths) == "(4,)"
    assert repr(load(document(edge(1, 2, 193.0, 193.1))).wavelengths) == "(193.0, 193.1)"


def test_directions_are_intersected_and_then_pairs_united(load, offers):
    arcs = [edge("a", "b", 1, 2, key=0), edge("b", "a", 2, 3, key=0), edge("b", "c", 5)]
    arcs += [edge("a", "b", 3, 4, key=1), edge("b", "a", 1, 4, key=1)]
    instance = load(document(*arcs, directed=True))
    assert offers(instance) == {("a", "b"): {2, 4}, ("b", "c"): {5}}
    assert "free both ways" in instance.notes[0]
    assert "one-way" in instance.notes[1]


def test_simulator_json_is_bare(load):
    links = [{"src": u, "dst": 1 - u, "length": 80, "slots": 320} for u in (0, 1)]
    instance = load(json.dumps({"nodes": [{"id": 0}, {"id": 1}], "links": links}))
    assert (instance.bare, [link[:4] for link in instance.links]) == (True, [(0, 1, (), 80)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("hello", "not recognised"),
        ('{"edges": [', "line 1.*ends too early"),
        ('{"edges": [],\n}', "comma"),
        ('{"edges": [], "edges": [1]}', "stands twice"),
        ('{"status": "optimal", "tree": []}', "a result, not a network"),
        (document(edge(1, 2, 1), format=2), "later mwm-ilp"),
        (document(edge(1, 2, 1), {"source": 2, "target": 3}), "link 2 - 3: it has no"),
        (document({"source": 1, "target": 2, "wavelengths": "12"}), "must be a list"),
        (document(edge(True, 2, 1)), "True cannot be a name"),
        (document(edge("\ud800", 2, 1)), "cannot be a name"),
        (document(edge(1, 2, 1, length=-1)), "negative"),
        (document(edge("Bonn", "Kiell"), nodes=["Bonn", "Kiel"]), "link 1 of 1.*nearest: 'Kiel'"),
        (document(nodes=[{"id": 1}, {"id": 1}]), "declared twice"),
        ("graph [ node [ id 0 ]", "ends too early"),
        ("graph [\n node [ id ] ]", "line 2"),
        ("<graphml><graph></graphml>", "not valid XML.*line 1"),
        ("?SNDlib\nNODES (\n a\n)\nLINKS (\n L ( a b )\n)", "line 6: unknown node 'b'"),
        ("3\n2\n1 2 5\n", "says 2 links, but 1 follow"),
        ("2\n1\n1 3 5\n", "the node 3 is not one of 1 to 2"),
        ("SECTION Graph\nNodes 2\nEdges 2\nE 1 2 1\nEND", "declares 2 links"),
        ("SECTION Graph\nNodes 2\nE 1 3 1\nEND", "line 3: the node 3"),
        ("4 2\n0 1 2\n1 1\n", "cut short"),
        ("3 2\n0 7\n1\n", "label 7 is above 2"),
        (gzip.compress(b"3 2\n0 1\n1\n", mtime=0)[:-9], "damaged"),
        (b"\xd0\xcf\x11\xe0rest", r"\.xls"),
    ],
)
def test_message_names_the_file_and_the_cause(load, text, cause):
    with pytest.raises(InputError, match=f"network: .*(?:{cause})"):
        load(text)


def test_gml_with_repeated_labels_and_parallel_links(samples):
    instance = read(samples / "network.gml", ["Köln"])
    assert [link[:2] for link in instance.links] == [(0, 1), (1, 2)]
    assert (len(instance.nodes), instance.bare, instance.positions) == (4, True, {0: (6.96, 50.94)})
    with pytest.raises(InputError, match="ambiguous: give one of the ids 1, 2"):
        read(samples / "network.gml", ["Hub"])


def test_gml_as_networkx_writes_it(load, offers):
    graph = nx.Graph(terminals=[1, 3])
    graph.add_edges_from([(1, 2, {"wavelengths": [5]}), (2, 3, {"wavelengths": [5, "red"]})])
    graph.add_edge(3, 4, wavelengths=[])
    instance = load("\n".join(nx.generate_gml(graph)))
    assert offers(instance) == {(1, 2): {5}, (2, 3): {5, "red"}, (3, 4): set()}
    assert instance.terminals == (1, 3)


def test_graphml_goes_by_attribute_names_and_defaults(samples, offers):
    instance = read(samples / "network.graphml", ["Bonn"])
    assert offers(instance) == {(0, 1): {1, 2, 3}, (1, "007"): {9}}
    assert instance.terminals == (1,)


def test_directed_graphml(load, offers):
    graph = nx.DiGraph([("a", "b", {"wavelengths": "1-3"}), ("b", "a", {"wavelengths": "3 4"})])
    assert offers(load("\n".join(nx.generate_graphml(graph)))) == {("a", "b"): {3}}


def test_xml_declares_its_encoding(samples, load):
    text = (samples / "sndlib.xml").read_text("utf-8").replace("Köln", "Омск")
    assert load(text.replace("UTF-8", "koi8-r").encode("koi8-r")).nodes[0] == "Омск"


@pytest.mark.parametrize("name", ["sndlib.txt", "sndlib.xml"])
def test_sndlib_demands_are_not_links(samples, name):
    instance = read(samples / name)
    assert [link[:2] for link in instance.links] == [("Köln", "Bonn"), ("Bonn", "Trier")]
    assert (instance.bare, instance.terminals, instance.positions["Bonn"]) == (
        True,
        (),
        (7.1, 50.73),
    )


def test_edge_list(samples, load):
    instance = read(samples / "edges.txt")
    assert (instance.nodes, [link.length for link in instance.links]) == ((1, 2, 3, 4), [100, 20.5])
    assert load("2 3 1\n1 2 1\n").bare  # and not a label matrix of two nodes


def test_steiner_file(samples, load):
    instance = read(samples / "steiner.gr")
    assert (instance.terminals, optimum(instance), instance.notes) == ((1, 3), 2, ())
    text = (samples / "steiner.gr").read_text().lower().replace("e 1 2 1", "e 1 2 9")
    assert load("33D32945 STP File\n" + text).costs[0] == (1, 9)


def test_label_matrices(samples, load, offers):
    first, second = read_all(samples / "matrices.txt")
    assert (offers(first), first.terminals) == ({(0, 1): {0}, (0, 2): {1}}, (0, 1, 2))
    assert offers(second) == {(0, 2): {1}, (1, 2): {1}}
    for spacing in (" ", "\n"):
        packed = gzip.compress(spacing.join("32012211").encode())
        assert load(packed, index=1).links == second.links


def test_one_index_builds_one_instance(samples, monkeypatch):
    built, original = [], mlst.read
    monkeypatch.setattr(mlst, "read", lambda s, o: built.append(o.index) or original(s, o))
    assert len(read_all(samples / "matrices.txt")) == 2
    assert read(samples / "matrices.txt", index=1).notes == ()
    assert "--index takes 0 to 1" in read(samples / "matrices.txt").notes[0]
    assert built == [1, 0]


@pytest.mark.parametrize("index", [-1, 2, "0"])
def test_index_out_of_range(samples, index):
    with pytest.raises(InputError, match="from 0 to 1"):
        read(samples / "matrices.txt", index=index)


def test_format_overrides_detection(load):
    text = "3 2\n0 1\n1 1\n1 0\n"
    assert load(text).bare
    assert load(text, format="mlst", index=0).wavelengths == (0, 1)
    with pytest.raises(InputError, match="unknown format 'dot'"):
        load(text, format="dot")
