"""Both packages put names in one order, and list them in one way."""

import networkx as nx

import heuristics
from mwm_ilp import Instance
from mwm_names import joined


def test_the_approximations_order_wavelengths_as_an_instance_does():
    ordered = [2, 2.5, 10, "blue", "ch2", "ch10", "red"]
    graph = nx.Graph(terminals=[0, len(ordered)])
    graph.add_edges_from((i, i + 1, {"wavelengths": [w]}) for i, w in enumerate(ordered[::-1]))
    assert heuristics.greedy(graph).wavelengths == ordered
    assert list(Instance.from_graph(graph).wavelengths) == ordered


def test_a_long_list_counts_what_it_leaves_out():
    assert joined("abc", 3) == joined("abc", None) == "a, b, c"
    assert joined("abc", 2, "; ") == "a; b and 1 more"
