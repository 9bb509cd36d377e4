"""Every formulation on every solver, against enumeration; stopping; sharing a bounds."""

import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from mwm_ilp import InputError, backends, formulations, solve
from mwm_ilp.backends import driver
from mwm_ilp.backends.job import Outcome
from mwm_ilp.core.bounds import Bounds, ContradictionError
from mwm_ilp.core.problem import Problem
from mwm_ilp.core.solvers import mip_solvers
from mwm_ilp.formulations import FORMULATIONS, build
from mwm_ilp.support.clock import Clock
from tests.backends.support import every_solver, hard_problem, leaves_nothing, ring
from tests.helpers import optimum, random_instance, seeds

every_formulation = pytest.mark.parametrize("formulation", FORMULATIONS)


@every_solver
@every_formulation
@pytest.mark.parametrize(
    "options",
    [
        {"plain": True},
        {"presolve": False, "warm_start": None},
        {"presolve": True, "warm_start": None, "threads": 2},
        {"presolve": False},
        {"presolve": True},
    ],
    ids=str,
)
def test_agrees_with_enumeration(solver, formulation, options):
    for seed in seeds(5):
        instance = random_instance(f"{seed} {solver} {formulation} {options}", 16, 12)
        options = {"threads": 1, "seed": seed} | options
        result = solve(instance, solver=solver, formulation=formulation, **options)
        assert (result.status, result.objective) == ("optimal", optimum(instance))


@every_solver
@every_formulation
def test_solver_finds_and_proves_without_help_from_the_root(solver, formulation, monkeypatch):
    monkeypatch.setattr(driver.root, "tighten", lambda *arguments: (0, []))
    monkeypatch.setattr(driver.CutPool, "explore", lambda *arguments: None)
    for seed in seeds(6):
        instance = random_instance(seed, 20, 13)
        bounds = Bounds(Problem.from_instance(instance))
        backends.run(bounds, solver, formulation=formulation)
        assert bounds.lower == bounds.upper == optimum(instance)


@every_solver
def test_the_chosen_solver_has_the_last_word(solver):
    bounds = Bounds(ring(8))
    backends.run(bounds, solver, formulation="flow")
    assert (bounds.lower, bounds.proved_by) == (7, f"{solver} (flow)")


@every_solver
def test_plain_cut_leaves_rows_that_prove_the_optimum(solver):
    for seed in seeds(4):
        instance = random_instance(seed)
        bounds = Bounds(Problem.from_instance(instance))
        backends.run(bounds, solver, formulation="cut", plain=True)
        model = build("cut", bounds.problem, cuts=bounds.cuts)
        assert backends.solve_model(model.lp, solver).objective == pytest.approx(optimum(instance))


@every_solver
def test_known_cuts_are_used_and_added_to(solver, monkeypatch):
    bounds, seen = Bounds(ring(6)), []
    bounds.cuts.append(given := frozenset({0, 2, 4}))
    monkeypatch.setattr(driver, "solve_job", spy(seen))
    backends.run(bounds, solver, formulation="flow")
    rows = [{v.name for v in row} for row in seen[0].lp.constraints()]
    assert {f"y_{w}" for w in given} in rows
    assert len(bounds.cuts) > 1
    assert not any(bounds.problem.connects(set(range(6)) - cut) for cut in bounds.cuts)


def spy(jobs, real=driver.solve_job):
    return lambda job, solver: jobs.append(job) or real(job, solver)


def test_plain_has_no_cuts_start_or_tuning(monkeypatch):
    monkeypatch.setattr(driver, "solve_job", spy(jobs := []))
    backends.run(Bounds(ring(6)), "cpsat", formulation="flow", plain=True)
    [job] = jobs
    assert (job.start, job.tuned, job.lp.numConstraints()) == (None, False, 6 + 6)


@every_solver
@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("reason", ["limit", "interrupt", "closed"])
def test_stops_and_leaves_nothing(solver, plain, reason, tmp_path, monkeypatch):
    """Each reason arises in another thread, just after the solver has started."""
    bounds = Bounds(hard_problem())
    stop = {
        "limit": lambda: setattr(bounds.clock, "_limit", 0),
        "interrupt": lambda: setattr(bounds.clock, "interrupted", True),
        "closed": lambda: monkeypatch.setattr(Bounds, "closed", True),
    }[reason]
    real, timer = driver.solve_job, threading.Timer(0.1, stop)

    def solve_job(job, solver):
        if not timer.ident:
            timer.start()
        return real(job, solver)

    monkeypatch.setattr(driver, "solve_job", solve_job)
    monkeypatch.setattr(driver.root, "tighten", lambda *arguments: (0, []))
    monkeypatch.setattr(driver.CutPool, "explore", lambda *arguments: None)
    with leaves_nothing(tmp_path, monkeypatch):
        backends.run(bounds, solver, formulation="flow", plain=plain)
    assert bounds.problem.connects(bounds.best)
    assert bounds.lower < bounds.upper


@every_solver
@every_formulation
def test_a_stop_is_heeded_wherever_it_falls(solver, formulation):
    class Countdown(Clock):
        def remaining(self):
            self.looks -= 1
            return float(self.looks > 0)

    instance = random_instance(3, 20, 13)
    best = optimum(instance)
    for looks in (2**power for power in range(10)):
        bounds = Bounds(Problem.from_instance(instance), Countdown())
        bounds.clock.looks = looks
        backends.run(bounds, solver, formulation=formulation)
        assert bounds.lower <= best <= bounds.upper
        assert bounds.clock.looks > -150


@every_solver
def test_bounds_and_trees_are_reported_while_it_runs(solver):
    bounds = Bounds(hard_problem(), Clock(120))
    first = bounds.lower, bounds.upper

    def stop_once_both_have_moved():
        bounds.clock.interrupted = bounds.lower > first[0] and bounds.upper < first[1]

    bounds.on_change = stop_once_both_have_moved
    backends.run(bounds, solver, formulation="flow")
    assert bounds.clock.interrupted


def test_two_solvers_race_on_one_problem_and_leave_signals_alone():
    instance = random_instance(5, 24, 14)
    bounds, handler = Bounds(Problem.from_instance(instance)), signal.getsignal(signal.SIGINT)
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda solver: backends.run(bounds, solver), mip_solvers()))
    assert bounds.lower == bounds.upper == optimum(instance)
    assert signal.getsignal(signal.SIGINT) is handler
    with pytest.raises(KeyboardInterrupt):  # the C-level handler is Python's still
        signal.raise_signal(signal.SIGINT)
        time.sleep(5)


@every_solver
@every_formulation
def test_one_thread_and_one_seed_give_one_tree(solver, formulation):
    instance = random_instance(11, 24, 20)
    options = {"solver": solver, "formulation": formulation, "threads": 1, "warm_start": None}
    first, second = (solve(instance, seed=4, **options).to_dict()["tree"] for _ in range(2))
    assert first == second


@pytest.mark.parametrize("outcome", [Outcome("stopped", bound=9), Outcome("infeasible")])
def test_a_bound_above_a_checked_tree_is_an_internal_error(outcome, monkeypatch):
    monkeypatch.setattr(driver, "solve_job", lambda job, solver: outcome)
    with pytest.raises(ContradictionError, match="internal error"):
        backends.run(Bounds(ring(6)), "cpsat", formulation="flow")


@every_solver
def test_a_dropped_start_loses_nothing(solver, monkeypatch):
    real = driver.solve_job

    def without_start(job, solver):
        job.start = None
        return real(job, solver)

    monkeypatch.setattr(driver, "solve_job", without_start)
    for seed in seeds(4):
        instance = random_instance(seed, 20, 13)
        bounds = Bounds(Problem.from_instance(instance))
        backends.run(bounds, solver, formulation="flow")
        assert bounds.lower == bounds.upper == optimum(instance)


@every_solver
@every_formulation
def test_bounds_whose_cutoff_is_below_their_incumbent(solver, formulation, monkeypatch):
    monkeypatch.setattr(driver.root, "tighten", lambda *arguments: (0, []))
    bounds = Bounds(ring(6))
    bounds.cut_off(2)
    backends.run(bounds, solver, formulation=formulation)
    assert (bounds.lower, len(bounds.best)) == (2, 5)


@pytest.mark.parametrize("plain", [False, True])
def test_only_a_named_formulation_is_refused_for_size(plain, monkeypatch):
    for module in (formulations, driver):
        monkeypatch.setattr(module, "MAX_NONZEROS", 30)
    monkeypatch.setattr(driver, "MAX_CPSAT_NONZEROS", 25)
    with pytest.raises(InputError, match=r"28 nonzeros.*limit is 25: use --solver cbc"):
        backends.run(Bounds(ring(4)), "cpsat", formulation="flow", plain=plain)
    with pytest.raises(InputError, match="use --formulation cut"):
        backends.run(Bounds(ring(6)), "cbc", formulation="flow", plain=plain)
    backends.run(bounds := Bounds(ring(6)), "cbc", plain=plain)
    assert bounds.lower == 5


def test_lp_bounds_of_a_ring_by_hand():
    """Six terminals on a ring, a wavelength a link; the optimum is 5.

    In flow, a unit pays 1/5 for each link, and the terminals are 1 + 1 + 2 + 2 + 3 links away.
    In cut, any two links are a cut, so every y is 1/2.
    The tree model pays at least that, and its halves of both directions can share a y.
    """
    values = {name: backends.lp_bound(build(name, ring(6))).objective for name in FORMULATIONS}
    assert 3 - 1e-6 <= values.pop("tree") <= 5 + 1e-6
    assert values == pytest.approx({"flow": 9 / 5, "component-flow": 5, "cut": 3})
