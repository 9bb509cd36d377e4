import random

import networkx as nx
import pytest

from mwm_ilp.core import tree_check
from mwm_ilp.core.checked_results import checked_result, infeasible_result
from mwm_ilp.errors import SolverError
from mwm_ilp.instance import Instance, Link
from mwm_ilp.support.clock import Clock
from tests.helpers import connects, random_instance, seeds

# A triangle a, b, c with the tail c - d - e.
LINKS = [("a", "b", (1, 2)), ("b", "c", (2,)), ("a", "c", (3,)), ("c", "d", (2,)), ("d", "e", (4,))]
NET = Instance.build([], [Link(*link) for link in LINKS], ["a", "d"])
PATH = [("a", "b", 2), ("c", "b", 2), ("c", "d", 2)]


def kinds(links, **claims):
    return sorted(fault.kind for fault in tree_check.faults(NET, links, **claims))


def test_a_valid_tree_has_no_fault():
    assert kinds(PATH, wavelengths=[2]) == []
    assert kinds([*PATH, ("d", "e", 4)]) == []


@pytest.mark.parametrize(
    ("links", "claims", "expected"),
    [
        (PATH[:2], {}, ["missing-terminal"]),
        ([], {}, ["missing-terminal", "missing-terminal"]),
        ([PATH[0], PATH[2]], {}, ["disconnected"]),
        ([*PATH, ("a", "c", 3)], {}, ["cycle"]),
        ([*PATH, ("b", "a", 1)], {}, ["repeated-link"]),
        ([*PATH, ("d", "z", 2)], {}, ["unknown-node"]),
        ([*PATH, ("b", "e", 2)], {}, ["unknown-link"]),
        ([*PATH, ("d", "d", 2)], {}, ["cycle", "unknown-link"]),
        ([*PATH, ("d", "e", 9)], {}, ["unknown-wavelength"]),
        ([*PATH, ("d", "e", 2)], {}, ["wavelength-not-free"]),
        ([*PATH, ("d", "e", None)], {}, ["no-wavelength"]),
        (PATH, {"wavelengths": [2, 2]}, ["wrong-count"]),
        (PATH, {"wavelengths": [1]}, ["unlisted-wavelength", "unused-wavelength"]),
        (PATH, {"wavelengths": [2, 9]}, ["unknown-wavelength", "unused-wavelength"]),
        (PATH, {"forbid": [2]}, ["forbidden-wavelength"]),
    ],
)
def test_each_fault_is_named(links, claims, expected):
    assert kinds(links, **claims) == expected


def test_every_fault_is_listed_with_its_place():
    links = [("a", "b", 4), ("b", "c", 2), ("c", "a", 3)]
    assert [fault.message for fault in tree_check.faults(NET, links)] == [
        "wavelength 4 is not free on link a - b",
        "link c - a closes a cycle",
        "terminal d is missing from the tree",
    ]


def test_one_terminal_needs_no_link_but_must_be_in_any_tree():
    alone = NET.with_terminals(["e"])
    assert tree_check.faults(alone, []) == []
    assert [fault.kind for fault in tree_check.faults(alone, PATH)] == ["missing-terminal"]


def test_sets_are_judged_as_a_graph_search_judges_them():
    for seed in seeds(100):
        instance = random_instance(seed)
        chosen = instance.wavelengths[: 1 + seed % len(instance.wavelengths)]
        assert (not tree_check.set_faults(instance, chosen)) == connects(instance, chosen)


def test_links_are_judged_as_networkx_judges_them():
    pieces = set()
    for seed in seeds(300):
        instance, rng = random_instance(seed), random.Random(seed)
        some = rng.sample(instance.links, rng.randint(1, len(instance.links)))
        graph = nx.Graph(link[:2] for link in some)
        found = tree_check.faults(instance, [(u, v, free[0]) for u, v, free, *_ in some])
        wrong = {
            "cycle": not nx.is_forest(graph),
            "disconnected": not nx.is_connected(graph),
            "missing-terminal": not set(graph) >= set(instance.terminals),
        }
        assert {fault.kind for fault in found} == set(filter(wrong.get, wrong)), seed
        pieces.add(nx.number_connected_components(graph))
    assert pieces >= {1, 2, 3}


def test_a_wrong_answer_never_becomes_a_result():
    with pytest.raises(SolverError, match="terminal d is missing"):
        checked_result(NET, [1], Clock())
    with pytest.raises(SolverError, match="wavelength 2 is forbidden"):
        checked_result(NET, [2], Clock(), forbid=[2])
    with pytest.raises(SolverError, match="lower bound of 2"):
        checked_result(NET, [2], Clock(), lower_bound=2)
    with pytest.raises(SolverError, match="unconnectable"):
        infeasible_result(NET, Clock())


def test_optimal_needs_a_bound_that_meets_the_tree():
    far = NET.with_terminals(["a", "e"])
    assert checked_result(far, [2, 4], Clock()).status == "feasible"
    assert checked_result(far, [2, 4], Clock(), lower_bound=2).status == "optimal"
    paid_for = checked_result(NET, [], Clock(), lit=[2])
    assert (paid_for.status, paid_for.objective) == ("optimal", 0)
