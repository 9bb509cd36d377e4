"""Long proofs on CBC and CP-SAT, with every case split until it is nearly trivial or not at all."""

# ruff: noqa: F811

import random
import time
from itertools import combinations
from types import SimpleNamespace

import pytest

from mwm_ilp import backends, read, search, solve
from mwm_ilp.backends import driver, pool
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.exact import methods, model_cases
from mwm_ilp.exact.question import Question
from mwm_ilp.search.cluster import lending, link
from tests.clusters import cluster, workers  # noqa: F401
from tests.exact.planning.all_trees import asked, tiny
from tests.helpers import random_instance, seeds
from tests.search.networks import medium, small
from tests.search.test_cluster import UnreliableLink

ROOT_CASE = {"picks": [], "barred": [], "splits": [0]}


def problems(count):
    """Yield plain ones, and ones with costs and a reach, each with all its solutions."""
    for seed in seeds(count):
        instance = tiny(seed) if seed % 2 else random_instance(seed, max_wavelengths=8)
        keywords = asked(instance, ["cost", "max_hops"], seed) if seed % 2 else {}
        problem = Question.checked(instance, **keywords).problem()
        everything = range(problem.num_wavelengths)
        subsets = (s for size in range(len(everything) + 1) for s in combinations(everything, size))
        if solutions := [set(s) for s in subsets if problem.connects(s)]:
            yield problem, solutions


def known_optima(count):
    yield from ((problem, min(map(problem.cost, sets))) for problem, sets in problems(count))
    yield from ((problem, len(optima[0])) for problem, optima in map(small, seeds(count // 2)))


@pytest.mark.parametrize("widest", [1, 64])
def test_a_split_puts_each_solution_in_one_case(monkeypatch, widest):
    monkeypatch.setattr(model_cases, "WIDEST", widest)
    for problem, solutions in problems(50):
        bounds = Bounds(problem)
        first = model_cases._split(bounds, ROOT_CASE)
        cases = [part for case in first for part in model_cases._split(bounds, case)]
        for solution in solutions:
            (own,) = (
                c for c in cases if solution >= {*c["picks"]} and not solution & {*c["barred"]}
            )
            rest = model_cases._problem_of(problem, own)
            assert rest.connects(solution.difference(own["picks"]))


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
def test_the_cases_alone_reach_the_optimum(monkeypatch, solver):
    """The whole problem gets no time, and nor does a case, at random."""
    solve_case, rng, outcomes = model_cases._solve, random.Random(0), set()

    def at_random(*arguments):
        monkeypatch.setattr(model_cases, "SECONDS", rng.choice([0, 600, 600]))
        outcomes.add(bool(left := solve_case(*arguments)))
        return left

    monkeypatch.setattr(model_cases, "_solve", at_random)
    monkeypatch.setattr(model_cases._Turns, "is_due", lambda _: False)
    monkeypatch.setattr(model_cases, "IMPROVING_SLICES", 0)
    for problem, best in [*known_optima(20), *map(medium, seeds(1))]:
        (bounds := Bounds(problem)).is_kept = True
        methods.run(bounds, solver)
        assert bounds.lower == bounds.upper == best
    assert outcomes == {True, False}


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
@pytest.mark.parametrize("formulation", ["cut", "flow"])
def test_a_solver_looks_only_below_a_set_that_is_known_elsewhere(monkeypatch, solver, formulation):
    monkeypatch.setattr(driver.root, "tighten", lambda *_: (0, []))
    monkeypatch.setattr(pool.CutPool, "explore", lambda *_: None)
    tried = 0
    for problem, best in known_optima(12):
        everything = tuple(w for w, edges in enumerate(problem.edges) if edges)
        for upper in range(max(best, 1), min(best + 2, problem.cost(everything))):
            bounds = Bounds(problem)
            bounds.best, bounds.upper = everything, upper
            driver.run(bounds, solver, formulation=formulation)
            assert bounds.lower == bounds.upper == best
            assert problem.cost(bounds.best) == best or upper == best
            tried += 1
    assert tried > 10


@pytest.mark.parametrize(("closes", "lengths"), [(True, [15, 15, 15]), (False, [15, 30, 60])])
def test_the_whole_model_gets_longer_turns_only_if_no_case_closes(closes, lengths):
    clock = SimpleNamespace(now=0, elapsed=lambda: clock.now)
    turns = model_cases._Turns(clock, waits=False)

    def waited():
        begun = clock.now
        while not turns.is_due():
            clock.now += 1
        return clock.now - begun

    for length in lengths:
        turns.begin()
        assert waited() == length
        turns.end(has_found=False)
        assert waited() >= length
        turns.has_closed_a_case = closes


def test_local_search_comes_before_the_cases(monkeypatch):
    search.prepare()
    monkeypatch.setattr(model_cases._Turns, "is_due", lambda _: False)
    monkeypatch.setattr(model_cases, "IMPROVING_SLICES", 3)
    problem, best = next(pair for pair in map(medium, range(9)) if Bounds(pair[0]).upper > pair[1])
    (bounds := Bounds(problem)).is_kept = True
    bounds.prove(best, "the test")
    methods.run(bounds, "cbc")
    assert (bounds.upper, bounds.found_by, bounds.solvers) == (best, "search", set())


@pytest.fixture
def idle_client(monkeypatch):
    """This machine leaves the whole problem alone, so that the proof is the cluster's."""
    run_mip = backends.run

    def unless_whole(bounds, *arguments, **options):
        while bounds.scheduler is not None and not bounds.should_stop():
            time.sleep(0.002)
        run_mip(bounds, *arguments, **options)

    monkeypatch.setattr(backends, "run", unless_whole)


def test_lost_and_repeated_tasks_lose_no_case(idle_client, monkeypatch):
    monkeypatch.setattr(lending, "DaskLink", UnreliableLink)
    monkeypatch.setattr(model_cases, "WAIT_SECONDS", 0)
    monkeypatch.setattr(model_cases, "SCARCE_SECONDS", 0)
    for seed, (problem, best) in enumerate(known_optima(20)):
        (bounds := Bounds(problem)).scheduler = seed
        methods.run(bounds, "cpsat", presolve=False)
        assert bounds.lower == bounds.upper == best
    assert model_cases.NAME in UnreliableLink.methods


def test_real_workers_prove_it_and_the_checkpoint_keeps_it(
    idle_client, cluster, workers, monkeypatch, tmp_path
):
    monkeypatch.setattr(link, "DELAY", 0)
    options = {"solver": "cbc", "presolve": False, "checkpoint": tmp_path / "proof.json"}
    result = solve(
        read("geant2012"), scheduler=cluster.scheduler_address, time_limit=120, **options
    )
    assert (result.status, result.objective, result.solver["proved_by"]) == ("optimal", 7, "cbc")
    assert solve(read("geant2012"), time_limit=0, **options).status == "optimal"
