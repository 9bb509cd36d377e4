"""Attributes mean the same in JSON, GML, GraphML, edge lists and networkx graphs."""

import json

import networkx as nx
import pytest

from mwm_ilp import InputError, read, solve


def free(instance):
    return [link.wavelengths for link in instance.links]


@pytest.mark.parametrize(
    "mask",
    [
        lambda bits: list(map(int, bits)),
        lambda bits: list(map(float, bits)),
        lambda bits: [bit == "1" for bit in bits],
        str,
    ],
)
@pytest.mark.parametrize("key", ["wavelengths", "freeSlots", "available"])
def test_masks(path, mask, key):
    instance = path(*({key: mask(bits)} for bits in ("1000", "0100", "0011", "0000")))
    assert free(instance) == [(1,), (2,), (3, 4), ()]
    assert "masks of 4 flags" in instance.notes[0]


def test_flags_by_channel(path):
    instance = path({"wavelengths": {"C21": True, "C22": False}}, {"wavelengths": {"C22": True}})
    assert free(instance) == [("C21",), ("C22",)]


def test_bits_without_quotes_in_gml(load):
    edges = (
        "edge [ source 0 target 1 wavelengths 0010 ] edge [ source 1 target 2 wavelengths 1000 ]"
    )
    assert free(load(f"graph [ {edges} ]")) == [(3,), (1,)]


def test_a_mask_of_what_is_occupied(path):
    assert free(path({"occupied": [1, 0, 1]}, {"occupied": [0, 0, 1]})) == [(2,), (1, 2)]
    assert free(path({"slots": [1, 0, 1]}, columns="occupied=slots")) == [(2,)]


def test_a_mask_that_does_not_say_what_its_flags_mean_is_not_guessed(path):
    with pytest.raises(InputError, match="Its links have 'slots'"):
        solve(path({"slots": [1, 0, 1]}), "all")


def test_lists_of_what_is_occupied_need_the_number_of_channels(path):
    links = {"used_channels": [2, 3]}, {"used_channels": []}
    assert free(path(*links, channels=4)) == [(1, 4), (1, 2, 3, 4)]
    assert (path(*links).bare, "give --channels N" in path(*links).notes[0]) == (True, True)
    with pytest.raises(InputError, match="row 1: 3 is not one of the channels 1 to 2"):
        path(*links, channels=2)


def test_what_is_occupied_comes_off_what_is_installed(path):
    instance = path({"wavelengths": [4, 5, 6], "occupied": [4, 6]}, {"wavelengths": [4, 7]})
    assert (free(instance), "taken off" in instance.notes[0]) == ([(5,), (4, 7)], True)


def test_a_list_as_text_is_no_label(path):
    assert free(path({"x": "1-3"}, {"x": "3, 7"}, columns="wavelengths=x")) == [(1, 2, 3), (3, 7)]
    assert free(path({"free_channels": "1-3"})) == [(1, 2, 3)]


def test_a_count_of_channels_is_no_wavelength(path):
    assert path({"channels": 96, "free": 12}, {"channels": 96, "free": 40}).bare


def test_an_option_names_the_attributes(path):
    links = {"Label": "red", "weight": 2.5}, {"Label": "blue", "weight": 4}
    assert "'label', 'weight' were not understood" in path(*links).notes[0]
    instance = path(*links, columns="wavelengths=Label,length=weight")
    assert [link[2:4] for link in instance.links] == [(("red",), 2.5), (("blue",), 4)]
    assert instance.notes == ()


def test_each_attribute_is_used_irrelevant_or_reported(path):
    instance = path({"wavelengths": [5], "name": "L1", "owner": "us", "zebra": 14})
    roles = {name: role for kind, name, role in instance.roles if kind == "link attribute"}
    assert roles == {
        "wavelengths": "wavelengths",
        "name": "id",
        "owner": "irrelevant",
        "zebra": "left out",
    }
    assert (len(instance.notes), instance.link_id(1, 0, 5)) == (1, "L1")


def test_costs_are_read(load):
    graph = {
        "graph": {"costs": [[1, 3]]},
        "edges": [{"source": 1, "target": 2, "wavelengths": [1]}],
    }
    instance = load(json.dumps(graph))
    assert (instance.costs, instance.notes) == (((1, 3),), ())


def test_opposite_arcs_with_keys_of_their_own_are_one_link():
    graph = nx.MultiDiGraph()
    graph.add_edge("a", "b", "fibre 1", wavelengths=[4, 5])
    graph.add_edge("b", "a", "fibre 2", wavelengths=[5, 6])
    assert (free(read(graph)), read(graph).link_ids) == ([(5,)], ())


def test_an_id_pairs_the_directions_of_parallel_links(load):
    arcs = [(1, 2, "x", [4]), (2, 1, "x", [5]), (1, 2, "y", [5]), (2, 1, "y", [4])]
    edges = [dict(zip(("source", "target", "id", "wavelengths"), arc, strict=True)) for arc in arcs]
    assert free(load(json.dumps({"directed": True, "edges": edges}))) == [()]


def test_opposite_links_that_differ_are_announced_unless_the_file_is_undirected(load):
    edges = [{"from": 1, "to": 2, "wavelengths": [4, 5]}, {"from": 2, "to": 1, "wavelengths": [5]}]
    assert "--directed keeps" in load(json.dumps({"edges": edges})).notes[0]
    assert load(json.dumps({"directed": False, "edges": edges})).notes == ()
    assert free(load(json.dumps({"edges": edges}), directed=True)) == [(5,)]


def test_a_gml_edge_outside_its_graph_is_not_dropped(load):
    with pytest.raises(InputError, match="outside 'graph"):
        load("graph [ node [ id 0 ] node [ id 1 ] ] edge [ source 0 target 1 ]")
