"""Networks given in Python: graphs, DataFrames and links made by hand."""

import json
import pickle
import subprocess
import sys
from enum import Enum
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import mwm_ilp
from mwm_ilp import InputError, Instance, approximate, read, solve
from mwm_ilp.formats import limits
from mwm_ilp.formats.writing import to_text
from mwm_ilp.instance import Link
from tests.helpers import optimum, random_instance, seeds

MASKS = {
    "booleans": lambda bits: [bit == "1" for bit in bits],
    "integers": lambda bits: tuple(map(int, bits)),
    "NumPy booleans": lambda bits: np.array(list(bits)) == "1",
    "a list of NumPy booleans": lambda bits: list(np.array(list(bits)) == "1"),
    "NumPy integers": lambda bits: np.array(list(bits), dtype=np.uint8),
    "NumPy floats": lambda bits: np.array(list(bits), dtype=float),
    "by channel": lambda bits: {k: bit == "1" for k, bit in enumerate(bits, 1)},
    "bits": str,
}


def path(*values, key="wavelengths", kind=nx.Graph):
    return kind([(i, i + 1, {key: value}) for i, value in enumerate(values)])


def by_hand(*values):
    return Instance.build([], [Link(i, i + 1, value) for i, value in enumerate(values)], "all")


@pytest.mark.parametrize("make", [lambda *v: read(path(*v), "all"), by_hand])
@pytest.mark.parametrize("mask", MASKS.values(), ids=MASKS)
def test_masks_name_the_free_channels(mask, make):
    instance = make(*map(mask, ["1000", "0100", "0011"]))
    assert repr([link.wavelengths for link in instance.links]) == "[(1,), (2,), (3, 4)]"
    assert solve(make(mask("0000"))).status == "infeasible"


@pytest.mark.parametrize("make", [lambda *v: read(path(*v)), by_hand])
@pytest.mark.parametrize("values", [[(3, True)], [(5, 6), (np.False_,)], [{True}, {7}]])
def test_a_boolean_is_never_a_wavelength(values, make):
    with pytest.raises(InputError, match=r"\] is no mask, though 'wavelengths' holds masks"):
        make(*values)


def test_channels_0_and_1_stay_names():
    for instance in (read(path([0, 1], [1], [0])), by_hand((0, 1), (1,), (0,))):
        assert (instance.wavelengths, instance.notes) == ((0, 1), ())


def test_any_hashable_values_are_names():
    band, site = Enum("Band", "C L"), frozenset("xy")
    graph = nx.Graph()
    graph.add_edge(site, 2.0, wavelengths=iter([band.C, (1, 2)]), length=Fraction(1, 3))
    graph.add_edge(2.0, True, wavelengths={"1-8"}, distance="far", source="survey")
    graph.add_edge(True, "z", wavelengths=range(2))
    graph.nodes["z"].update({"label": 0, "id": 9, "pos": np.array([1, 2]), 5: np.zeros(3)})
    instance = Instance.from_graph(graph, [True, site])
    assert instance.links == (
        Link(site, 2.0, (band.C, (1, 2)), Fraction(1, 3)),
        Link(2.0, True, ("1-8",)),
        Link(True, "z", (0, 1)),
    )
    assert (instance.names, instance.positions) == ({}, {"z": (1, 2)})


@pytest.mark.parametrize(
    ("value", "cause"),
    [(40, "must be a list"), (None, "must be a list"), ([[1]], "cannot name"), ([np.nan], "nan")],
)
def test_a_faulty_value_names_its_link(value, cause):
    with pytest.raises(InputError, match=f"link 1 - 2: .*{cause}"):
        read(path([5], value))


def test_a_graph_of_ours_comes_back_quietly():
    for seed in seeds(30):
        instance = random_instance(seed)
        again = Instance.from_graph(instance.to_graph())
        assert (again.to_graph().adj, again.notes) == (instance.to_graph().adj, ())


def test_a_graph_of_ours_keeps_the_frequencies():
    """Without them, the channel 193 would be taken to lie at 193 THz."""
    centres = ((193, 195.0), (194, 193.1))
    instance = Instance.build("ab", [Link("a", "b", (193, 194))], "all", frequencies=centres)
    result = solve(instance.to_graph(), forbid="193.0-193.3")
    assert (result.forbid, result.instance.frequencies, result.notes) == ([194], centres, [])


PARALLEL = Instance.build("ab", [Link("a", "b", (1, 2), 5), Link("a", "b", (2, 3), 50)], "all")


def test_a_graph_of_ours_keeps_the_lengths_of_parallel_links(load):
    graph = PARALLEL.to_graph()
    saved = load(json.dumps(nx.node_link_data(graph, edges="edges")))
    for again in read(graph), saved, read(graph.to_directed()):
        assert (again.links, again.notes) == (PARALLEL.links, ())
    assert solve(graph, forbid=[1, 2], source="a", max_length=10).status == "infeasible"
    graph.edges["a", "b"]["wavelengths"] = [3]
    (link,) = read(graph).links
    assert (link.wavelengths, link.length_on(3)) == ((3,), 50)


@pytest.mark.parametrize(
    "change",
    [{"length": 7}, {"wavelengths": [3, 4]}, {"parallel_links": 2}, {"parallel_links": [{}]}],
)
def test_parallel_links_that_do_not_fit_their_edge_are_noted(change):
    graph = PARALLEL.to_graph()
    (edge := graph.edges["a", "b"]).update(change)
    again = read(graph)
    assert again.links == (Link("a", "b", tuple(edge["wavelengths"]), edge["length"]),)
    assert "'parallel_links' does not fit" in again.notes[0]


def test_the_limits_of_files_do_not_apply(monkeypatch):
    monkeypatch.setattr(limits, "LINKS", limits.Limit(1, "links"))
    assert len(read(path([1], [2])).links) == 2
    assert Instance.from_graph(nx.Graph()).nodes == ()


def test_a_keyword_names_the_attributes():
    graph = path("Circle Line", 7, key="label")
    nx.set_edge_attributes(graph, 2.5, "weight")
    with pytest.raises(InputError, match=r"'label', 'weight'.*\(graph, wavelengths='label'\)") as e:
        solve(graph, "all")
    assert "--" not in str(e.value)
    instance = Instance.from_graph(graph, "all", wavelengths="label", length="weight")
    assert instance.links == (Link(0, 1, ("Circle Line",), 2.5), Link(1, 2, (7,), 2.5))
    assert instance == read(graph, "all", columns={"wavelengths": "label", "length": "weight"})
    with pytest.raises(InputError, match=r"'colour'; theirs are \['label', 'weight'\]"):
        Instance.from_graph(graph, wavelengths="colour")


def test_one_wavelength_a_link_needs_no_keyword():
    assert optimum(read(path(4, 4, "red", key="wavelength"), "all")) == 2


def test_a_graph_that_networkx_read_from_our_graphml(tmp_path):
    demo = read("demo")
    mwm_ilp.write(demo, tmp_path / "demo.graphml")
    again = read(nx.read_graphml(tmp_path / "demo.graphml"))
    assert (again.terminals, again.to_graph().adj) == (demo.terminals, demo.to_graph().adj)


def both_ways(kind):
    arcs = [("a", "b", [1, 2]), ("b", "a", [1]), ("b", "c", [2]), ("c", "b", [2])]
    if kind is not None:
        return kind([(u, v, {"wavelengths": free}) for u, v, free in arcs])
    frame = pytest.importorskip("pandas").DataFrame
    return frame({"from": ["a", "b"], "to": ["b", "c"], "wavelengths": [[1], [2]]})


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, None])
def test_every_public_function_takes_a_digraph_or_a_frame(kind, tmp_path):
    """United, the directions would need one wavelength."""
    network, ends = both_ways(kind), ["a", "c"]
    assert solve(network, ends, solver="cbc").objective == 2
    assert approximate(network, "greedy", terminals=ends).objective == 2
    assert not mwm_ilp.verify(network, [2], terminals=ends).valid
    proof = mwm_ilp.certify(network, terminals=ends, wavelengths=[1, 2])
    assert mwm_ilp.check_certificate(network, proof, terminals=ends) == 2
    assert mwm_ilp.describe(network, ends) == mwm_ilp.describe(read(network, ends))
    assert str(mwm_ilp.explain(network, terminals=ends)) == str(
        mwm_ilp.explain(read(network, ends))
    )
    assert len(mwm_ilp.generate("wdm", topology=network, num_terminals=2).links) == 2
    mwm_ilp.write(network, tmp_path / "network.json")
    assert read(tmp_path / "network.json").links == read(network).links


def test_other_objects_are_refused():
    with pytest.raises(InputError, match="DataFrame, not str"):
        solve("demo")


def test_a_pickle_from_before_roles_and_ids_loads():
    old = read("demo")
    for name in ("roles", "link_ids", "frequencies"):
        del vars(old)[name]
    assert to_text(pickle.loads(pickle.dumps(old))) == to_text(read("demo"))


def test_an_instance_needs_no_reader():
    code = (
        "import sys; from mwm_ilp import Link; from mwm_ilp.formats.inputs import *\n"
        "as_solvable(Instance.build([], [Link(1, 2, (0, 1))], 'all'))\n"
        "sys.exit('mwm_ilp.formats.reading' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
