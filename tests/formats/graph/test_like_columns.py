"""Statuses, units and words mean on a graph's links what they mean in a table's columns."""

import json

import networkx as nx
import numpy as np
import pytest

from mwm_ilp import InputError, read


def free(instance):
    return [link.wavelengths for link in instance.links]


@pytest.mark.parametrize(
    ("key", "good", "bad"),
    [
        ("status", "up", "DOWN"),
        ("operState", "inService", "outOfService"),
        ("active", True, False),
        ("failed", 0, 1),
        ("available", True, False),
    ],
)
def test_a_link_that_is_down_is_closed(path, key, good, bad):
    instance = path({"wavelengths": [4, 5], key: good}, {"wavelengths": [5, 6], key: bad})
    assert (free(instance), instance.notes) == ([(4, 5), ()], ())


def test_a_channel_that_is_taken_is_not_free(path):
    links = [{"wavelength": 21, "status": word} for word in ("Allocated", "Available", "Active")]
    assert free(path(*links)) == [(), (21,), ()]


def test_an_unknown_status_must_be_declared_or_ignored(path):
    links = {"wavelengths": [4, 5], "status": "up"}, {"wavelengths": [5, 6], "status": "Planned"}
    with pytest.raises(InputError, match=r"row 2.*\['up', 'Planned'\].*status:Planned="):
        path(*links)
    assert free(path(*links, columns="status:Planned=down")) == [(4, 5), ()]
    assert free(path(*links, columns="ignore=status")) == [(4, 5), (5, 6)]


def test_one_direction_that_is_down_closes_the_link():
    arcs = [("a", "b", {"status": "up"}), ("b", "a", {"status": "down"}), ("b", "c", {})]
    graph = nx.DiGraph(arcs)
    assert (read(graph).nodes, [link[:2] for link in read(graph).links]) == (
        ("a", "b", "c"),
        [("b", "c")],
    )
    nx.set_edge_attributes(graph, [4, 5], "wavelengths")
    assert free(read(graph)) == [(), (4, 5)]


@pytest.mark.parametrize(
    ("links", "options"),
    [
        ([{"length": 5, "length_unit": "km"}, {"length": 300, "length_unit": "m"}], {}),
        ([{"length": "5 km"}, {"length": "300 m"}], {}),
        ([{"length_m": 5000}, {"length_m": 300}], {}),
        ([{"lengthInKm": 5}, {"lengthInKm": 0.3}], {}),
        ([{"length": 5}, {"distance": 0.3}], {}),
        ([{"weight": 5000}, {"weight": 300}], {"columns": "length=weight,unit=m"}),
    ],
)
def test_lengths_end_in_km(path, links, options):
    instance = path(*links, **options)
    assert ([link.length for link in instance.links], instance.notes) == ([5, 0.3], ())


def test_a_unit_for_the_whole_graph(load):
    edges = [{"source": 1, "target": 2, "length": 300}]
    instance = load(json.dumps({"graph": {"length_unit": "m"}, "edges": edges}))
    assert (instance.links[0].length, instance.notes) == (0.3, ())


def test_an_unknown_unit_is_an_error(path):
    with pytest.raises(InputError, match="'furlong' is no known unit"):
        path({"length": 5, "length_unit": "furlong"})


def test_a_weight_is_not_the_length_unless_it_is_named(path):
    instance = path({"wavelengths": [4], "weight": 7})
    assert (instance.links[0].length, "makes it the length" in instance.notes[0]) == (None, True)


def test_options_name_a_mask_and_the_id(path):
    instance = path(
        {"s": [1, 0], "duct": "A"}, {"s": [0, 1], "duct": "B"}, columns="mask=s,id=duct"
    )
    assert (free(instance), instance.link_id(1, 2, 2)) == ([(1,), (2,)], "B")


def test_parallel_edges_are_fibres_if_they_have_lists_and_lightpaths_if_not():
    def left(*taken):
        graph = nx.MultiDiGraph([(*ends, {"x": w}) for w in taken for ends in ("ab", "ba")])
        return read(graph, columns="occupied=x", channels=4).wavelengths

    assert (left([1, 2], [2, 3]), left(1, 2)) == ((1, 3, 4), (3, 4))


@pytest.fixture(params=[nx.generate_gml, nx.generate_graphml])
def text_path(request, load):
    def make(*links, **options):
        graph = nx.Graph([(i, i + 1, data) for i, data in enumerate(links)])
        return load("\n".join(request.param(graph)), **options)

    return make


def test_words_in_place_of_a_list(text_path):
    links = [{"wavelengths": text} for text in ("2-3", "full", "all")]
    assert free(text_path(*links, channels=3)) == [(2, 3), (), (1, 2, 3)]
    assert "may mean none" in text_path({"wavelengths": "2-3"}, {"wavelengths": "0"}).notes[0]


def test_counts_are_not_wavelengths(text_path):
    links = [{"free_wavelengths": n, "used": 96 - n} for n in (12, 40, 12)]
    with pytest.raises(InputError, match="holds counts of channels"):
        text_path(*links)
    assert "not as a count" in text_path({"wavelengths": 40}, {"wavelengths": 80}).notes[0]


def test_words_beside_lists_in_any_notation(path):
    links = [{"free_channels": value} for value in ("full", "2-3", [5, 6])]
    assert free(path(*links)) == [(), (2, 3), (5, 6)]


@pytest.mark.parametrize(("flag", "first"), [(False, ()), (True, (4, 5))])
def test_a_link_that_lacks_a_flag_is_not_closed(path, flag, first):
    instance = path({"wavelengths": [4, 5], "enabled": flag}, {"wavelengths": [5, 6]})
    assert free(instance) == [first, (5, 6)]


@pytest.mark.parametrize("names", [["full"], ["all"], ["1-8"], [(1, 8), (12, 20)]])
def test_an_unlikely_name_in_a_list_is_noted(names):
    instance = read(nx.Graph([(0, 1, {"wavelengths": names})]))
    assert (free(instance), len(instance.notes)) == ([tuple(names)], 1)


def test_terminals_are_marked_as_in_a_table_of_sites():
    graph = nx.path_graph(7)
    marks = ["Yes", "x", np.True_, 1.0, "no", False, "sink"]
    nx.set_node_attributes(graph, dict(enumerate(marks)), "terminal")
    assert read(graph).terminals == (0, 1, 2, 3)
    assert "'sink' does not say whether 6 is a terminal" in read(graph).notes[0]


@pytest.mark.parametrize(
    ("part", "key", "harmless", "telling"),
    [
        (lambda graph: graph.graph, "source", "a survey", 0),
        (lambda graph: graph.nodes[1], "type", "ROADM", "ILA"),
        (lambda graph: graph.edges[0, 1], "comment", "new", "Down"),
    ],
)
def test_a_usual_attribute_is_reported_where_it_says_more(part, key, harmless, telling):
    graph = nx.path_graph(3)
    part(graph)[key] = harmless
    assert read(graph).notes == ()
    part(graph)[key] = telling
    assert repr(key) in read(graph).notes[0]


def test_lists_that_numpy_has_printed(text_path):
    assert free(text_path({"wavelengths": "array([3, 4])"})) == [(3, 4)]
    with pytest.raises(InputError, match="is no list of channels"):
        text_path({"wavelengths": "[ 2  3  4 ... 94 95 96]"})
