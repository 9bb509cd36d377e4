import networkx as nx
import pytest

from mwm_ilp.core import tree_check
from mwm_ilp.core.tree import build_tree
from mwm_ilp.instance import Instance, Link
from tests.exact.planning.brute import measured_instance, shortest
from tests.helpers import seeds


def edges(tree):
    return {"".join(sorted((u, v))): w for u, v, w in tree.edges(data="wavelength")}


def triangle(ab, bc, ac):
    links = [Link("a", "b", (1,), ab), Link("b", "c", (1,), bc), Link("a", "c", (1,), ac)]
    return Instance.build([], links, ["a", "c"])


def test_length_decides_where_given_and_else_the_number_of_links():
    assert edges(build_tree(triangle(1, 1, 5), [1])) == {"ab": 1, "bc": 1}
    assert edges(build_tree(triangle(None, None, None), [1])) == {"ac": 1}
    assert edges(build_tree(triangle(1, 1, 5), [1], by_length=False)) == {"ac": 1}


def test_a_link_without_length_is_not_free():
    assert edges(build_tree(triangle(None, None, 5), [1])) == {"ac": 1}


def test_a_parallel_link_is_as_long_as_the_fibre_that_carries_the_wavelength():
    links = [*triangle(2, 2, 9).links, Link("a", "c", (2,), 1)]
    instance = Instance.build([], links, ["a", "c"])
    assert edges(build_tree(instance, [1])) == {"ab": 1, "bc": 1}
    assert dict(build_tree(instance, [1, 2]).edges["a", "c"]) == {"wavelength": 2, "length": 1}


def test_trees_are_valid_pruned_and_as_short_as_promised():
    for seed in seeds(150):
        instance = measured_instance(seed, max_nodes=9)
        tree = build_tree(instance, instance.wavelengths)
        assert tree_check.faults(instance, tree.edges(data="wavelength")) == []
        assert nx.is_tree(tree)
        assert {v for v, degree in tree.degree if degree == 1} <= set(instance.terminals)
        best, length = shortest(instance, instance.wavelengths, "length"), tree.size("length")
        if len(instance.terminals) in (2, len(instance.nodes)):
            assert length == pytest.approx(best)
        assert length <= 2 * best + 1e-9
