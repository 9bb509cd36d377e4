"""What every algorithm owes its caller, and what each greedy does step by step."""

import copy
import os
import random
import subprocess
import sys
from itertools import count

import networkx as nx
import pytest

import heuristics
from heuristics import ALGORITHMS, TIES, fast, greedy, li, mwm_a, mwm_ab, mwm_general
from mwm_ilp.core.problem import Problem
from mwm_ilp.instance import Instance
from tests.helpers import ROOT, connects, seeds
from tests.heuristics.support import (
    assert_valid,
    components,
    connected_wavelengths,
    general,
    network,
    optimum,
    steps,
)

each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
GENERAL = [ALGORITHMS[name] for name in ("mwm-general", "li", "greedy", "local-search")]


def ring(n, seed=None):
    """Figure 2, with the terminals 0 and 2."""
    names = list(range(n))
    random.Random(seed).shuffle(names)
    return network([(v, (v + 1) % n, [names[v]]) for v in range(n)], [0, 2])


def is_minimal(graph, wavelengths):
    instance = Instance.from_graph(graph)
    return not any(connects(instance, set(wavelengths) - {w}) for w in wavelengths)


@pytest.mark.parametrize("n", [4, 5, 6, 9, 40])
def test_the_ring_costs_li_n_minus_2_with_the_worst_ties(n):
    for seed in range(10):
        assert li(ring(n, seed), ties="worst").value == n - 2
        assert li(ring(n, seed), ties="best").value == 2
        assert mwm_ab(ring(n, seed)).value == 2


def test_first_last_and_random_ties_differ():
    graph = network([(v, (v + 1) % 9, [v]) for v in range(9)], [0, 2])
    assert li(graph, ties="first").wavelengths == [0, 1]
    assert li(graph, ties="last").wavelengths == [2, 3, 4, 5, 6, 7, 8]
    traces = [li(graph, ties="random", seed=seed).trace for seed in (0, 0, 1)]
    assert traces[0] == traces[1] != traces[2]


def test_a_wavelength_that_leads_nowhere_is_in_the_trace_but_not_counted():
    answer = li(network([("a", "dead end", [1]), ("a", "x", [2]), ("x", "b", [3])], "ab"))
    assert [step.wavelengths for step in steps(answer, "pick")] == [(1,), (2,), (3,)]
    assert answer.wavelengths == [2, 3]
    assert answer.trace[-1].details == {"taken": 3}


def test_published_algorithms_keep_a_redundant_wavelength_unless_asked():
    # Wavelength 0 covers most terminals, but 1 and 2 are needed anyway and then suffice.
    links = [(0, 1, [0, 1]), (1, 2, [0, 2]), (2, 3, [0, 2]), (1, "x", [1]), ("x", 4, [1])]
    graph = network([*links, (3, "y", [2]), ("y", 5, [2])], range(6))
    for algorithm in (li, mwm_a, mwm_general):
        assert algorithm(graph).wavelengths == [0, 1, 2]
        cleaned = algorithm(graph, cleanup=True)
        assert cleaned.wavelengths == [1, 2]
        assert steps(cleaned, "cleanup")[0].wavelengths == (0,)


def test_li_and_construct_always_take_a_wavelength_that_covers_most_terminals():
    for seed in seeds(100):
        graph = connected_wavelengths(
            seed, b=False, most_nodes=24, most_wavelengths=20, most_terminals=12
        )
        nodes_of = {w: nodes for w, (nodes,) in components(graph).items()}
        for taken in (
            steps(li(graph, ties=TIES[seed % 5]), "pick"),
            steps(mwm_a(graph), "construct"),
        ):
            joined = nx.utils.UnionFind(graph)
            for step in taken:
                terminals = {joined[t] for t in graph.graph["terminals"]}
                covered = {
                    w: len({joined[v] for v in own} & terminals) for w, own in nodes_of.items()
                }
                assert (
                    step.details["covered"] == covered[step.wavelengths[0]] == max(covered.values())
                )
                joined.union(*nodes_of[step.wavelengths[0]])


@pytest.mark.parametrize("algorithm", GENERAL)
def test_trees_are_valid_and_cleanup_leaves_a_minimal_subset(algorithm):
    for seed in seeds(60):
        graph = general(seed, max_nodes=16)
        plain, cleaned = algorithm(graph), algorithm(graph, cleanup=True)
        assert_valid(graph, plain)
        assert_valid(graph, cleaned)
        assert set(cleaned.wavelengths) <= set(plain.wavelengths)
        assert is_minimal(graph, cleaned.wavelengths)
        if algorithm in (greedy, heuristics.local_search):
            assert cleaned.wavelengths == plain.wavelengths


def test_the_greedy_follows_a_route_where_terminals_are_far_apart():
    decoys = [((w, i), (w, i + 1), [w]) for w in "xy" for i in range(6)]
    detour = [("a", ("x", 0), ["p"]), (("x", 6), ("y", 0), ["q"]), (("y", 6), "b", ["r"])]
    assert (
        greedy(network([*decoys, *detour, ("a", 1, [7]), (1, 2, [8]), (2, "b", [9])], "ab")).value
        == 3
    )


def test_the_fast_entries_agree_with_the_named_ones():
    for seed in seeds(60):
        graph = general(seed, max_nodes=20)
        instance = Instance.from_graph(graph)
        problem = Problem.from_instance(instance)
        numbers = fast.Network.from_components(
            problem.num_nodes, problem.terminals, problem.components
        )
        assert problem.connects(fast.greedy(numbers))
        assert is_minimal(graph, [instance.wavelengths[w] for w in fast.greedy(numbers)])
        for k in (None, 2):
            found = fast.mwm_general(numbers, k=k)
            assert problem.connects(found)
            assert len(found) <= mwm_general(graph, k=k).guarantee.bound(optimum(graph))
        assert problem.connects(fast.quick_mwm_general(numbers, lambda: False, k=2))
        assert fast.greedy(numbers, lambda: True) is None
        assert fast.mwm_general(numbers, lambda: True) is None


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, {}) for name in ALGORITHMS]
    + [("mwm-general", {"steiner": steiner}) for steiner in heuristics.STEINER_METHODS[1:]],
)
def test_a_stop_at_any_moment_leaves_a_valid_tree_and_no_guarantee(name, options):
    graph = (
        ring(9, 0) if name in ("mwm-ab", "mwm-a") else general(11, max_nodes=30, max_wavelengths=25)
    )
    polls = count()
    ALGORITHMS[name](graph, should_stop=lambda: next(polls) < 0, cleanup=True, **options)
    total = next(polls)
    assert total > 0
    for moment in {0, 1, total // 7, total // 3, total // 2, total - 1}:
        asked = iter([False] * moment + [True])
        answer = ALGORITHMS[name](graph, should_stop=asked.__next__, cleanup=True, **options)
        assert_valid(graph, answer)
        assert answer.stopped
        assert answer.guarantee is None


@pytest.mark.parametrize(
    ("algorithm", "links", "assumption"),
    [
        (mwm_ab, [("a", "x", ["red"]), ("x", "y", [1]), ("y", "b", ["red"])], "A"),
        (mwm_a, [("a", "x", ["red"]), ("x", "y", [1]), ("y", "b", ["red"])], "A"),
        (mwm_ab, [("a", "x", [1, "red"]), ("x", "b", ["red"])], "B"),
    ],
)
def test_a_failed_assumption_names_the_wavelength_and_the_way_out(algorithm, links, assumption):
    with pytest.raises(
        heuristics.AssumptionError, match=r"wavelength 'red'.*mwm-general"
    ) as caught:
        algorithm(network(links, "ab"))
    assert (caught.value.assumption, caught.value.wavelength) == (assumption, "red")


@each_algorithm
def test_loops_parallel_links_closed_links_and_strays(algorithm):
    graph = nx.MultiGraph()
    graph.add_node("alone")
    links = [(1, 1, ["loop"]), (1, "1", []), (1, "1", {"x"}), ("1", (2,), (2.5, 2.5)), (8, 9, [0])]
    graph.add_edges_from((u, v, {"wavelengths": wavelengths}) for u, v, wavelengths in links)
    before = copy.deepcopy(graph)
    assert algorithm(graph, [1, (2,), 1]).wavelengths == [2.5, "x"]
    one = algorithm(graph, ["alone"], cleanup=True)
    assert (one.wavelengths, list(one.tree)) == ([], ["alone"])
    assert nx.utils.graphs_equal(graph, before)
    with pytest.raises(heuristics.DisconnectedError, match="1 to 8"):
        algorithm(graph, [1, 8])


@pytest.mark.parametrize(
    ("graph", "terminals", "message"),
    [
        (nx.DiGraph([(0, 1)]), [0], "directed"),
        (nx.path_graph(2), [0], "must be a list, not None"),
        (network([(0, 1, "red")], []), [0], "must be a list, not 'red'"),
        (network([(0, 1, [[1]])], []), [0], "is no wavelength"),
        (network([(0, 1, [1])], []), None, "no terminals"),
        (network([(0, 1, [1])], []), "01", "list of nodes"),
        (network([(0, 1, [1])], []), [0, 7], "7 is not a node"),
    ],
)
def test_bad_input(graph, terminals, message):
    with pytest.raises(heuristics.HeuristicError, match=message):
        greedy(graph, terminals)


SCRIPT = """
import random, sys, networkx as nx, heuristics
rng = random.Random(3)
nodes = [v if v % 3 else f"n{v}" if v % 2 else ("t", v) for v in range(30)]
graph = nx.Graph()
for i in [*range(30), *range(30)]:
    names = {rng.choice([w, f"ch{w}"]) for w in rng.sample(range(14), 2)}
    graph.add_edge(nodes[i], nodes[i - 1 if len(graph.edges) < 30 else i - 4], wavelengths=names)
runs = [("mwm-general", {"steiner": steiner}) for steiner in heuristics.STEINER_METHODS]
runs += [("li", {"ties": "random"}), ("greedy", {}), ("local-search", {"effort": 0.02})]
for name, options in runs:
    print(heuristics.ALGORITHMS[name](graph, set(nodes[::5]), **options).trace)
assert not {"mwm_ilp", "numba"} & set(sys.modules)
"""


def test_runs_do_not_depend_on_the_hash_seed_nor_on_the_solver_package():
    outputs = [
        subprocess.check_output(
            [sys.executable, "-c", SCRIPT],
            cwd=ROOT,
            env=os.environ | {"PYTHONHASHSEED": seed, "PYTHONIOENCODING": "utf-8"},
        )
        for seed in ("1", "2")
    ]
    assert outputs[0] == outputs[1]
    assert outputs[0].count(b"The tree uses") == 7
