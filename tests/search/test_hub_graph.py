"""Each method of the hub graph alone, for any costs, against enumeration."""

import random
from functools import cache
from itertools import combinations

import pytest

from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.problem import Problem
from mwm_ilp.exact import methods
from mwm_ilp.search import neighbourhoods
from mwm_ilp.search.arrays import hub_graph_of
from mwm_ilp.search.hub_bounds import HubBounds
from mwm_ilp.search.kernels import regrowing, subsets
from mwm_ilp.search.kernels.jit import FOUND
from mwm_ilp.search.trees import HubSearch
from tests.helpers import seeds
from tests.search.test_trees import decide


@cache
def hubbed(seed, one_hub=False):
    """A problem of short paths, some of which share a wavelength, and all its minimal solutions."""
    rng = random.Random(seed)
    nodes, count = rng.randint(5, 9), rng.randint(8, 11)
    while True:
        edges = []
        for _ in range(count):
            several = not one_hub and rng.random() < 0.3
            paths = [rng.sample(range(nodes), rng.choice([2, 2, 3])) for _ in range(1 + several)]
            edges.append(
                sorted({tuple(sorted(p[i : i + 2])) for p in paths for i in (0, len(p) - 2)})
            )
        costs = [rng.randint(1, [1, 4, 1000][seed % 3]) for _ in edges] if seed % 3 else None
        problem = Problem(nodes, tuple(rng.sample(range(nodes), rng.randint(2, 5))), edges, costs)
        if problem.connects(range(count)):
            break
    minimal = []
    for size in range(1, nodes):
        for chosen in map(set, combinations(range(count), size)):
            if not any(map(chosen.issuperset, minimal)) and problem.connects(chosen):
                minimal.append(chosen)
    return problem, sorted(minimal, key=problem.cost)


def test_the_tree_finds_the_optimum_and_nothing_below_it():
    for seed in seeds(200):
        problem, solutions = hubbed(seed)
        hubs, optimum = hub_graph_of(problem), problem.cost(solutions[0])
        tree, whole = HubSearch(hubs, 0, seed), HubSearch.whole(hubs)
        assert 1 <= tree.bound(3) <= optimum, seed
        assert decide(tree, whole, optimum - 1, budget=1) is None, seed
        found = decide(tree, whole, optimum, budget=1)
        assert problem.connects(found) and problem.cost(found) == optimum, seed


def test_the_table_of_subsets_is_exact_with_one_hub_a_wavelength():
    for seed in seeds(100):
        problem, solutions = hubbed(seed, one_hub=True)
        table = subsets.new_state(hub_graph_of(problem))
        while subsets.advance(table, 100) != FOUND:
            pass
        chosen = set(table.chosen[: table.state["size"][0]].tolist())
        assert problem.connects(chosen), seed
        assert table.state["cost"][0] == problem.cost(chosen) == problem.cost(solutions[0]), seed


def test_regrowing_reaches_the_optimum_from_the_dearest_solution():
    for seed in seeds(100):
        problem, solutions = hubbed(seed, one_hub=True)
        search = regrowing.new_state(hub_graph_of(problem), list(solutions[-1]), seed)
        optimum = problem.cost(solutions[0])
        assert regrowing.advance(search, optimum, 10**8) == FOUND, seed
        chosen = search.chosen[: search.state["size"][0]].tolist()
        assert problem.connects(chosen) and problem.cost(chosen) == optimum, seed


def test_freeing_regions_reaches_the_optimum_from_the_dearest_solution(monkeypatch):
    monkeypatch.setattr(neighbourhoods, "FIRST_SIZE", 1)
    for seed in seeds(100):
        problem, solutions = hubbed(seed)
        best = solutions[-1]
        regions = neighbourhoods.Neighbourhoods(hub_graph_of(problem), seed)
        while better := regions.improve(sorted(best), problem.cost(best) - 1, 10**6):
            assert problem.connects(better) and problem.cost(better) < problem.cost(best), seed
            best = better
        assert problem.cost(best) == problem.cost(solutions[0]), seed


@pytest.fixture(params=[(True, 200), (False, 30)], ids=["compiled", "interpreted"])
def either_way(request):
    """The seeds for one way to run the kernels."""
    is_compiled, count = request.param
    if not is_compiled:
        request.getfixturevalue("uncompiled")
    return seeds(count)


def test_every_solution_meets_the_rows_of_dual_ascent(either_way):
    tight = 0
    for seed in either_way:
        problem, solutions = hubbed(seed)
        rows = HubBounds(Bounds(problem), seed).rows()
        tight += any(row.needed == min(map(problem.cost, solutions)) for row in rows)
        for charges, needed in rows:
            assert all(sum(c for w, c in charges if w in s) >= needed for s in solutions), seed
            assert all(c <= problem.cost([w]) for w, c in charges), seed
    assert tight > len(either_way) / 3


def test_no_wavelength_of_a_better_set_is_hopeless(either_way, monkeypatch):
    """No set is taken, so the optimal ones stay better than the best."""
    monkeypatch.setattr(Bounds, "offer", lambda *_: True)
    tried = 0
    for seed in either_way:
        problem, solutions = hubbed(seed)
        bounds = Bounds(problem)
        bounds.cut_off(problem.cost(solutions[0]) + 1)
        if bounds.upper > problem.cost(solutions[0]):
            hopeless = HubBounds(bounds, seed).hopeless_wavelengths()
            better = [s for s in solutions if problem.cost(s) < bounds.upper]
            assert all(map(hopeless.isdisjoint, better)), seed
            tried += len(hopeless)
    assert tried > len(either_way) / 2


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
def test_a_mip_solver_finishes_what_the_hub_graph_leaves(solver, monkeypatch):
    monkeypatch.setattr("mwm_ilp.search.hub_bounds.ROUNDS", 1)
    monkeypatch.setattr("mwm_ilp.search.hub_bounds.WORK", 0)
    reached = 0
    for seed in seeds(150):
        problem, solutions = hubbed(seed)
        bounds = Bounds(problem)
        methods.run(bounds, solver)
        assert bounds.lower == bounds.upper == problem.cost(solutions[0]), seed
        reached += problem.is_steiner_like and solver in bounds.solvers
    assert reached >= 3
