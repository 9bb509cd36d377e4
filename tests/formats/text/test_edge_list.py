"""Edge lists as networkx writes them."""

import networkx as nx
import numpy as np
import pytest

from mwm_ilp import InputError, Instance, read, solve

PATH = {("a", "b"): {1, 2}, ("b", "c"): {3}}


@pytest.fixture
def written(tmp_path):
    def write(edges, writer=nx.write_edgelist, **options):
        writer(edges if isinstance(edges, nx.Graph) else nx.Graph(edges), tmp_path / "e", **options)
        return tmp_path / "e"

    return write


def path(kind=list, **more):
    return [(*pair, {"wavelengths": kind(sorted(free)), **more}) for pair, free in PATH.items()]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";", "|"])
@pytest.mark.parametrize(
    "kind",
    [
        *(list, tuple, set, frozenset, np.array),
        lambda free: list(np.array(free)),
        lambda free: np.array(free, dtype=np.int16),
        lambda free: range(free[0], free[-1] + 1),
        lambda free: {k: k in free for k in (1, 2, 3)},
    ],
)
def test_dictionaries(written, offers, kind, delimiter):
    instance = read(written(path(kind, length=np.float64(2.5)), delimiter=delimiter))
    assert (offers(instance), instance.links[0].length, instance.notes) == (PATH, 2.5, ())


def test_masks_in_dictionaries(written, offers):
    assert offers(read(written(path(lambda free: np.isin([1, 2, 3], free))))) == PATH


def test_tuples_as_nodes_and_names_with_spaces(written):
    grid = nx.grid_2d_graph(2, 2)
    nx.set_edge_attributes(grid, ["it's", "a, b"], "wavelengths")
    assert set(read(written(grid)).links) == set(Instance.from_graph(grid).links)
    cities = [("New York", "Boston", {"wavelengths": [1]})]
    assert read(written(cities, delimiter=";")).nodes == ("New York", "Boston")
    with pytest.raises(InputError, match="line 1: 'New York Boston' is not two nodes"):
        read(written(cities))


@pytest.mark.parametrize("delimiter", [" ", "\t"])
@pytest.mark.parametrize("data", [["wavelengths", "length"], ["length", "wavelengths"]])
def test_chosen_values(written, offers, data, delimiter):
    file = written(path(length=80), data=data, delimiter=delimiter)
    column = data.index("length") + 3
    assert offers(read(file)) == PATH
    assert f"'{column}' was not understood" in read(file).notes[0]
    assert read(file, columns={"length": column}).links[0].length == 80


def test_bare_lists(written):
    for file in (written(path(), data=False), written(list(PATH))):
        assert (read(file).bare, read(file).nodes, read(file).notes) == (True, ("a", "b", "c"), ())


def test_a_weight_is_a_length_unless_it_is_named(written, offers):
    file = written(
        [("a", "b", {"weight": 7}), ("b", "c", {"weight": 2})], nx.write_weighted_edgelist
    )
    assert [link.length for link in read(file).links] == [7, 2]
    assert "--columns wavelengths=3" in read(file).notes[0]
    assert offers(read(file, columns="wavelengths=3")) == {("a", "b"): {7}, ("b", "c"): {2}}


def test_counts_hold_when_the_third_column_is_named(load):
    instance = load("3 1\n1 2 5\n", columns="wavelengths=3")
    assert (instance.nodes, instance.wavelengths) == ((1, 2, 3), (5,))


def test_a_label_is_named_in_the_error_and_by_the_option(written):
    file = written([("a", "b", {"label": 4}), ("b", "c", {"label": "red"})])
    with pytest.raises(InputError, match="--columns wavelengths=label"):
        solve(read(file, "all"))
    assert read(file, columns="wavelengths=label").wavelengths == (4, "red")


def test_a_digraph_does_not_say_that_it_is_one(written, offers):
    file = written(nx.DiGraph([(1, 2, {"wavelengths": [5, 6]}), (2, 1, {"wavelengths": [6, 7]})]))
    assert "--directed keeps" in read(file).notes[0]
    assert offers(read(file, directed=True)) == {(1, 2): {6}}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("{'wavelengths': print(1)}", "line 2: cannot read"),
        ("{'wavelengths': [1 + 1]}", "line 2: cannot read"),
        ("{'wavelengths': <Slots object at 0x7f>}", "line 2: cannot read"),
        ("{'wavelengths': array([1, 2, ..., 9])}", "cut short"),
        ("{'wavelengths': range(99999999999)}", "the limit is"),
        ("{'wavelengths': [1, 2", "line 2: expected"),
        ("{}", "link 'b' - 'c': it has no 'wavelengths'"),
    ],
)
def test_only_plain_data_are_read(load, data, cause):
    with pytest.raises(InputError, match=cause):
        load(f"a b {{'wavelengths': [1]}}\nb c {data}\n")


def test_dictionaries_are_never_a_table(written):
    with pytest.raises(InputError, match="Give --format edge-list"):
        read(written(path()), format="table")


@pytest.mark.parametrize("text", ["source target\na b\n", "from to free\na b [1]\n", "u v\n1 2\n"])
def test_a_header_makes_a_table(load, text):
    assert len(load(text).nodes) == 2
