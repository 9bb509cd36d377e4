"""The whole search: levels, contests, threads and local search."""

import threading

import pytest

from mwm_ilp import search
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.search import attempts, levels, racers, workers
from mwm_ilp.search.arrays import Forms
from mwm_ilp.search.kernels import rerouting, swapping, weighting
from mwm_ilp.search.local_search import LocalSearch
from mwm_ilp.search.trees import TreeSearch
from tests.helpers import seeds
from tests.search.networks import medium, priced, scattered, small


@pytest.fixture
def restless(monkeypatch):
    """Make threads start, trees split and methods compete even on tiny problems."""
    monkeypatch.setattr(workers, "ALONE", 2_000)
    for name in ("SHORTEST_SLICE", "LONGEST_SLICE"):
        monkeypatch.setattr(attempts, name, 2_000)
    monkeypatch.setattr(levels, "ALWAYS_COUNT", 1)
    for name in ("DEAR", "DEAR_NEAR_THE_END", "TELLING"):
        monkeypatch.setattr(levels, name, 0)
    monkeypatch.setattr(racers, "LONGEST_HEAD_START", 0)


def solved(problem, threads=1, seed=0):
    bounds = Bounds(problem)
    search.run(bounds, threads, seed)
    assert bounds.closed and problem.connects(bounds.best)
    return bounds


@pytest.mark.parametrize("threads", [1, 2])
def test_the_search_agrees_with_enumeration(threads, restless):
    for seed in seeds(150):
        problem, optima = small(seed)
        problem = scattered(problem, [0, 70, 200][seed % 3], seed)
        assert solved(problem, threads).upper == len(optima[0]), seed


@pytest.mark.parametrize("threads", [1, 2])
def test_the_search_agrees_with_cbc(threads):
    for seed in seeds(24):
        problem, optimum = medium(seed)
        assert solved(problem, threads).upper == optimum, seed


@pytest.mark.parametrize("threads", [2, 3])
def test_threads_that_share_a_tree_lose_no_part_of_it(threads, restless, monkeypatch):
    splits, split = [], TreeSearch.split
    monkeypatch.setattr(
        TreeSearch, "split", lambda tree: splits.append(part := split(tree)) or part
    )
    monkeypatch.setattr(LocalSearch, "advance", lambda *_: threading.Event().wait(1e-4))
    running = threading.active_count()
    for seed in seeds(24):
        problem, optimum = medium(seed)
        assert solved(problem, threads).upper == optimum, seed
    assert any(splits)
    assert threading.active_count() == running


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("alone", [False, True])
def test_the_search_agrees_with_enumeration_under_costs(threads, alone, restless, monkeypatch):
    if alone:  # branch-and-cut has to find each better set itself, and resume after it
        monkeypatch.setattr(LocalSearch, "advance", lambda *_: None)
        monkeypatch.setattr(levels, "rivals_of", lambda *_: [])
    for seed in seeds(100):
        problem, optimum = priced(seed)
        assert solved(problem, threads).upper == optimum, seed


def test_weighting_alone_finds_the_cheapest_set():
    missed = 0
    for seed in seeds(100):
        problem, optimum = priced(seed)
        bounds, forms = Bounds(problem), Forms(problem)
        improver = LocalSearch(bounds, forms, 0)
        improver.rota = [weighting]
        for _ in range(20):
            improver.advance(forms.cuts, 50_000)
        missed += bounds.upper > optimum
    assert missed <= len(seeds(100)) // 20


def test_one_thread_and_one_seed_give_one_answer():
    for seed in seeds(12):
        problem, _ = medium(seed)
        assert solved(problem, seed=5).best == solved(problem, seed=5).best


@pytest.mark.parametrize("kernel", [weighting, rerouting, swapping])
def test_each_local_search_alone_finds_good_sets(kernel):
    for seed in seeds(24):
        problem, optimum = medium(seed)
        bounds, forms = Bounds(problem), Forms(problem)
        improver, cuts = LocalSearch(bounds, forms, 0), forms.cuts
        improver.rota = [kernel]
        for _ in range(100):
            if bounds.upper > optimum:
                improver.advance(cuts, 10**6)
        assert optimum <= bounds.upper <= optimum + 2, seed
        assert problem.connects(bounds.best)


def test_a_failure_in_another_thread_reaches_the_caller(restless, monkeypatch):
    failed, advance = threading.Event(), LocalSearch.advance

    def fail_off_the_calling_thread(*arguments):
        if threading.current_thread().name != "mwm-search":
            return advance(*arguments)
        failed.set()
        raise MemoryError

    count = workers.Workers._count
    monkeypatch.setattr(LocalSearch, "advance", fail_off_the_calling_thread)
    monkeypatch.setattr(
        workers.Workers, "_count", lambda own, by, _: (count(own, by, 10**9), failed.wait(10))
    )
    with pytest.raises(MemoryError):
        search.run(Bounds(medium(0)[0]), threads=2)


def test_counting_that_turns_dear_far_from_the_end_gives_way(monkeypatch):
    monkeypatch.setattr(levels, "COUNTING_TRIAL", 1)
    monkeypatch.setattr(attempts, "SHORTEST_SLICE", 1)
    monkeypatch.setattr(levels, "rivals_of", lambda *_: [])
    roots, root = [], levels.Root
    monkeypatch.setattr(levels, "Root", lambda *arguments: roots.append(1) or root(*arguments))
    small_optima = [pair for pair in map(medium, seeds(24)) if pair[1] <= levels.ALWAYS_COUNT]
    assert all(solved(problem).upper == optimum for problem, optimum in small_optima)
    assert roots


def test_counting_takes_over_where_branch_and_cut_stalls(monkeypatch):
    problem, optima = next(pair for pair in map(small, seeds(50)) if len(pair[1][0]) > 2)
    bounds, forms = Bounds(problem), Forms(problem)
    with workers.Workers(bounds, forms, [], 1, 0) as running:
        plan = levels.Levels(bounds, forms, running, 0)
        plan.leader = plan.contender(plan.counting.method._replace(name="stalled"))
        refute = plan.refute
        monkeypatch.setattr(
            plan, "refute", lambda c, *rest: c is plan.counting and refute(c, *rest)
        )
        assert plan.refute_in_time(len(optima[0]) - 1)
    assert plan.leader is plan.counting and bounds.lower == len(optima[0])
