"""The compiled warm starts, against their definitions and the package ``heuristics``."""

import random
from dataclasses import replace

import pytest

import mwm_ilp
from heuristics import fast
from mwm_ilp import search
from mwm_ilp.core.problem import Problem
from mwm_ilp.search.arrays import graph_of
from mwm_ilp.search.kernels import starts
from tests.helpers import random_instance, seeds


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    search.prepare()


def run(problem, k=starts.EVERY_K, kernel=starts.run):
    """The sets of the greedy and of MWM-General, checked."""
    state = starts.new_state(graph_of(problem))
    kernel(state, k)
    sets = [row[row >= 0].tolist() for row in state.chosen]
    for chosen, value in zip(sets, state.value, strict=True):
        assert problem.connects(chosen) and problem.cost(set(chosen)) == value
    return sets


def one_hub_each(problem):
    stars = [[tuple(sorted((hub[0], v))) for v in hub[1:]] for c in problem.components for hub in c]
    return replace(problem, edges=stars)


def test_the_sets_connect_and_the_greedy_keeps_nothing_redundant():
    for seed in seeds(300):
        problem, rng = Problem.from_instance(random_instance(seed, 30, 20)), random.Random(seed)
        greedy, _ = run(problem, rng.randrange(4))
        assert not any(problem.connects(set(greedy) - {w}) for w in greedy), seed


def test_the_machine_code_agrees_with_its_source():
    """In Python an index out of range raises, where machine code would go on."""
    for seed in seeds(25):
        problem = Problem.from_instance(random_instance(seed))
        assert run(problem, seed % 3) == run(problem, seed % 3, starts.run.python), seed


def test_every_k_is_as_good_as_the_best_single_one():
    for seed in seeds(100):
        problem = Problem.from_instance(random_instance(seed, 24, 8))
        each = [len(run(problem, k)[1]) for k in range(1, 13)]
        assert len(run(problem)[1]) == min(each), seed


def test_between_two_terminals_under_assumption_a_mwm_general_finds_a_shortest_path():
    for seed in seeds(100):
        problem = one_hub_each(Problem.from_instance(random_instance(seed, 40, 40)))
        problem = replace(problem, terminals=problem.terminals[:2])
        reached, distance = {problem.terminals[0]}, 0
        while problem.terminals[1] not in reached:
            reached |= {v for (hub,) in problem.components if reached & set(hub) for v in hub}
            distance += 1
        assert len(run(problem)[1]) == distance, seed


def test_on_the_whole_the_values_are_those_of_the_python_algorithms():
    ours, theirs = [0, 0], [0, 0]
    for seed in seeds(150):
        problem = Problem.from_instance(random_instance(seed, 40, 30))
        network = fast.Network.from_components(
            problem.num_nodes, problem.terminals, problem.components
        )
        published = fast.greedy(network), fast.mwm_general(network)
        for i, chosen in enumerate(run(problem)):
            ours[i] += len(chosen)
            theirs[i] += len(published[i])
    assert ours == pytest.approx(theirs, rel=0.02)


def test_a_default_solve_reports_both_without_the_python_algorithms(monkeypatch):
    monkeypatch.delattr(fast, "Network")
    result = mwm_ilp.solve(mwm_ilp.read("geant2012"))
    assert list(result.warm_starts) == ["greedy", "mwm-general"]
    assert min(result.warm_starts.values()) >= result.objective
