"""Each tree search alone, with no local search or other method to hide a wrong answer."""

import math

import numpy as np
import pytest

from mwm_ilp.core.problem import Problem
from mwm_ilp.search.arrays import graph_of, hub_graph_of, terminal_cuts
from mwm_ilp.search.kernels import counting
from mwm_ilp.search.kernels.jit import EXHAUSTED, FOUND, FULL, PAUSED
from mwm_ilp.search.kernels.relaxation import ROWS
from mwm_ilp.search.root import Root
from mwm_ilp.search.trees import CountingSearch, CuttingSearch, HubSearch, Subproblem
from tests.helpers import seeds
from tests.search.networks import medium, priced, scattered, small

METHODS = ["counting", "first rows", "all rows", "hubs"]


def tightened(graph):
    root = Root(graph, 0)
    list(root.tighten())
    return root


def started(problem, method):
    graph = graph_of(problem)
    if method == "counting":
        return CountingSearch(graph, 40, 0), CountingSearch.whole(graph, terminal_cuts(graph, 1024))
    if method == "hubs":
        hubs = hub_graph_of(problem)
        return HubSearch(hubs, 40, 0), HubSearch.whole(hubs)
    root = tightened(graph)
    content = root.all_rows if method == "all rows" else root.first_rows
    return CuttingSearch(graph, 40 * graph.cost.max(), 0), content


def decide(tree, content, k, budget=10**9):
    """Return a set within the budget k that the tree finds, or None; split at every pause."""
    waiting = [Subproblem(k, content)]
    while waiting:
        tree.load(waiting.pop())
        while (outcome := tree.advance(budget)) == PAUSED:
            waiting += filter(None, [tree.split()])
        if outcome == FOUND:
            return set(tree.solution())
        assert outcome == EXHAUSTED
    return None


def assert_decides(problem, optimum, tree, content, budget):
    if optimum > 1:
        assert decide(tree, content, optimum - 1, budget) is None
    for k in (optimum, optimum + 2):
        found = decide(tree, content, k, budget)
        assert found is not None and problem.cost(found) <= k and problem.connects(found)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("width", [0, 70, 200])
def test_a_tree_agrees_with_enumeration(method, width):
    for seed in seeds(120):
        problem, optima = small(seed)
        problem = scattered(problem, width, seed)
        assert_decides(problem, len(optima[0]), *started(problem, method), [1, 10**9][seed % 2])


@pytest.mark.parametrize("method", ["first rows", "all rows"])
def test_branch_and_cut_agrees_with_enumeration_under_costs(method):
    for seed in seeds(150):
        problem, optimum = priced(seed)
        assert math.ceil(tightened(graph_of(problem)).bound) <= optimum, seed
        assert_decides(problem, optimum, *started(problem, method), [1, 10**9][seed % 2])


@pytest.mark.parametrize("method", METHODS)
def test_a_tree_agrees_with_cbc_on_many_wavelengths(method):
    decided = 0
    for seed in seeds(24):
        problem, optimum = medium(seed)
        within_reach = {"all rows": True, "hubs": problem.num_wavelengths <= 70}
        if within_reach.get(method, optimum <= 7):
            assert_decides(problem, optimum, *started(problem, method), 50_000)
            decided += 1
    assert decided >= 8


@pytest.mark.parametrize("method", METHODS)
def test_no_optimal_set_is_lost(method):
    """With all wavelengths of one optimum kept and the others halved, the optimum stays."""
    for seed in seeds(60):
        problem, optima = small(seed)
        for best in optima[:4]:
            kept = [e if w in best or w % 2 else [] for w, e in enumerate(problem.edges)]
            rest = Problem(problem.num_nodes, problem.terminals, kept)
            assert decide(*started(rest, method), len(best)) is not None, seed


def test_every_root_row_holds_for_every_optimum():
    partitions = 0
    for seed in seeds(200):
        problem, optima = small(seed)
        root = tightened(graph_of(problem))
        assert math.ceil(root.bound) <= len(optima[0]), seed
        lp = root.all_rows[0]
        for i in range(lp.tally[ROWS]):
            entries = slice(lp.start[i], lp.start[i + 1])
            row = dict(zip(lp.wavelength[lp.column[entries]], lp.coefficient[entries], strict=True))
            assert all(sum(row.get(w, 0) for w in best) >= lp.demand[i] for best in optima), seed
            partitions += lp.demand[i] > 1
    assert partitions > 50


@pytest.mark.parametrize("choices", [1, 3, 7])
@pytest.mark.parametrize("length", [1, 9, 35])
def test_rounding_spares_an_optimum_that_the_bound_meets_exactly(length, choices):
    edges = [[(v, v + 1)] for v in range(length) for _ in range(choices)]
    problem = Problem(length + 1, (0, length), edges)
    assert math.ceil(tightened(graph_of(problem)).bound) == length
    assert_decides(problem, length, *started(problem, "all rows"), 10**9)


def test_counting_stays_right_when_its_pool_overflows():
    overflows = 0
    for seed in seeds(24):
        problem, optimum = medium(seed)
        if 2 <= optimum <= 5:
            tree, content = started(problem, "counting")
            decide(tree, content, optimum - 1)
            overflows += len(tree.known_cuts()) > 12
            tree, content = started(problem, "counting")
            tree.arrays = tree.arrays._replace(cuts=np.zeros_like(tree.arrays.cuts[:12]))
            tree._advance = counting.advance.bound(tree.arrays)
            assert_decides(problem, optimum, tree, content, 50_000)
    assert overflows


def test_a_stack_that_is_too_shallow_says_so_instead_of_refuting():
    problem = Problem(7, (0, 6), [[(v, v + 1)] for v in range(6)])
    graph = graph_of(problem)
    tree = CuttingSearch(graph, 3, 0)
    tree.load(Subproblem(6, tightened(graph).all_rows))
    assert tree.advance(10**9) == FULL
