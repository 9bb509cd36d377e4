"""A search that is written down after every slice and taken up again loses no solution."""

import json
import random
from dataclasses import replace

import pytest

from mwm_ilp.core.bounds import Bounds
from mwm_ilp.search.arrays import graph_of, hub_graph_of, terminal_cuts
from mwm_ilp.search.attempts import Attempt, Worker
from mwm_ilp.search.cases import Method, case_of, subproblem_of
from mwm_ilp.search.paths import PathSearch, as_path
from mwm_ilp.search.trees import CountingSearch, CuttingSearch, HubSearch, Subproblem
from tests.helpers import seeds
from tests.search import test_paths
from tests.search.networks import medium, small
from tests.search.test_trees import tightened

METHODS = ["counting", "first rows", "all rows", "hubs", "path"]


def method_for(name, problem):
    graph = graph_of(problem)
    if name == "counting":
        return Method(
            name, CountingSearch, graph, CountingSearch.whole(graph, terminal_cuts(graph, 99))
        )
    if name == "hubs":
        return Method(name, HubSearch, hubs := hub_graph_of(problem), HubSearch.whole(hubs))
    if name == "path":
        return Method(name, PathSearch, *as_path(problem, graph))
    root = tightened(graph)
    return Method(
        name, CuttingSearch, graph, root.all_rows if name == "all rows" else root.first_rows
    )


def problems(name):
    """Problems with their optima, that take the method some branching."""
    if name == "path":
        yield from (test_paths.small(seed) for seed in seeds(120))
        return
    yield from ((problem, len(optima[0])) for problem, optima in map(small, seeds(40)))
    for problem, optimum in map(medium, seeds(24)):
        highest = {"counting": 5, "first rows": 4}.get(name, optimum)
        if optimum <= highest and (name != "hubs" or problem.num_wavelengths <= 70):
            yield problem, optimum


def in_pieces(problem, method, k, rng):
    """Search level k with new workers time and again. Return the bounds and the most cases."""
    bounds, saved, most, patience = Bounds(problem), None, 0, 1
    bounds.best, bounds.upper = tuple(range(problem.num_wavelengths)), k + 1
    while True:
        attempt = Attempt(bounds, method, k, saved)
        workers = [Worker(rng.randrange(99)) for _ in range(rng.randint(1, 3))]
        for _ in range(patience := patience + 1 + patience // 3):
            if not attempt.is_over:
                attempt.step(rng.choice(workers), len(workers))
        if (saved := json.loads(json.dumps(attempt.record(workers)))) is None:
            return bounds, most
        most = max(most, len(saved["cases"]))


@pytest.mark.parametrize("name", METHODS)
def test_the_optimum_is_found_and_nothing_below_it(name, monkeypatch):
    monkeypatch.setattr("mwm_ilp.search.attempts.SHORTEST_SLICE", 1)
    monkeypatch.setattr("mwm_ilp.search.attempts.LONGEST_SLICE", 1)
    rng, branched = random.Random(0), 0
    for number, (problem, optimum) in enumerate(problems(name)):
        problem = replace(problem, edges=[*problem.edges, []])  # so that taking all is no optimum
        method = method_for(name, problem)
        found, most = in_pieces(problem, method, optimum, rng)
        assert found.upper == optimum >= found.lower, number
        if optimum > 1:
            refuted, more = in_pieces(problem, method, optimum - 1, rng)
            assert refuted.lower == optimum, number
            branched += max(most, more) > 2
    assert branched >= 3


@pytest.mark.parametrize("name", METHODS)
def test_no_number_out_of_range_reaches_a_kernel(name):
    problem, _ = test_paths.small(20)
    method = method_for(name, problem)
    case = case_of(method, Subproblem(3, method.whole))
    for key in case.keys() - {"tally"}:
        for wrong in (-1, 10**6):
            with pytest.raises(ValueError, match=r"out of range|reshape"):
                subproblem_of(
                    method, 3, case | {key: [*case[key][1:], wrong]}, problem.num_wavelengths
                )
