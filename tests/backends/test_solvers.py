"""What CBC and CP-SAT have in common, and CP-SAT's own traps."""

import math
import re
import subprocess
import sys
import warnings
from pathlib import Path

import pulp
import pytest
from ortools.sat.python import cp_model

from mwm_ilp import InputError, backends, solve
from mwm_ilp.backends import cbc, cpsat
from mwm_ilp.backends.dispatch import solve_job
from mwm_ilp.backends.job import Job
from mwm_ilp.backends.root import whole
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.cuts import terminal_cuts
from mwm_ilp.core.problem import Problem
from mwm_ilp.formulations import FORMULATIONS, build
from mwm_ilp.instance import Instance, Link
from mwm_ilp.support.clock import Clock
from tests.backends.support import every_solver, hard_problem, ring
from tests.helpers import random_instance

ACCEPTED = {
    "cbc": r"MIPStart provided solution with cost (\d+)",
    "cpsat": r"hint is complete and is feasible\. Its objective value is (\d+)",
}


def knapsack():
    """Minimise 3a + 5b − 7 with 2a + 3b ≥ 7 and a − b ≤ 0: a = 1 and b = 2 give 6."""
    lp = pulp.LpProblem("knapsack")
    a, b = (lp.add_variable(name, -2, 9, pulp.LpInteger) for name in "ab")
    lp += 3 * a + 5 * b - 7
    lp += 2 * a + 3 * b >= 7
    lp += a - b <= 0
    lp += a >= 0
    return lp, a


@every_solver
def test_solves_any_model(solver):
    outcome = backends.solve_model(knapsack()[0], solver)
    assert outcome == ("optimal", {"a": 1, "b": 2}, 6, 6)


@every_solver
def test_infeasible_model(solver):
    lp, a = knapsack()
    lp += a >= 10
    assert backends.solve_model(lp, solver) == ("infeasible", None, None, math.inf)


@every_solver
def test_a_side_that_is_not_whole_lets_no_further_integer_in(solver):
    lp, a = knapsack()
    lp += a >= 1.5
    assert backends.solve_model(lp, solver).values == {"a": 2, "b": 2}
    lp += a <= 1.9
    assert backends.solve_model(lp, solver).status == "infeasible"


@pytest.mark.parametrize(
    ("bound", "expected"), [(3, 3), (3.0001, 3), (3.01, 4), (-math.inf, 0), (math.inf, 0)]
)
def test_a_bound_is_rounded_up_only_beyond_the_solvers_tolerance(bound, expected):
    assert whole(bound) == expected


@every_solver
def test_no_time_gives_no_claim(solver):
    assert backends.solve_model(knapsack()[0], solver, Clock(0)) == backends.Outcome("stopped")


def test_unknown_solver():
    with pytest.raises(InputError, match="cbc, cpsat"):
        backends.solve_model(knapsack()[0], "gurobi")


@every_solver
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_the_log_shows_the_warm_start_accepted(solver, formulation):
    problem = Problem.from_instance(random_instance(5, 24, 14))
    model, log = build(formulation, problem, cuts=terminal_cuts(problem)), []
    start = range(problem.num_wavelengths - 1)  # so wasteful that no solver would find it itself
    assert problem.connects(start)
    job = Job(lp=model.lp, start=model.assignment(start), tuned=True, on_log=log.append)
    solve_job(job, solver)
    assert re.findall(ACCEPTED[solver], "\n".join(log)) == [str(len(start))]


@every_solver
def test_first_improvement_ends_the_run(solver):
    problem = hard_problem()
    model = build("cut", problem)
    start = model.assignment(range(problem.num_wavelengths))
    outcome = solve_job(Job(lp=model.lp, start=start, first_improvement=True), solver)
    assert outcome.status == "stopped"
    assert outcome.bound < outcome.objective < problem.num_wavelengths


@every_solver
def test_a_bound_arrives_while_the_solver_runs(solver):
    seen = []
    job = Job(
        lp=build("flow", hard_problem()).lp,
        clock=Clock(120),
        tuned=True,
        on_bound=seen.append,
        cancelled=lambda: max(seen, default=0) > 0,
    )
    outcome = solve_job(job, solver)
    assert outcome.status == "stopped"
    assert outcome.bound >= max(seen) > 0
    assert not job.clock.expired()


@every_solver
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_names_that_collide_in_pulp(solver, formulation):
    links = [Link("x+", "x-", ("w+",)), Link("x-", "x_", ("w-",)), Link("x_", "x ", ("w_", "w+"))]
    instance = Instance.build([], links, "all")
    result = solve(instance, solver=solver, formulation=formulation, plain=True)
    assert (result.status, set(result.wavelengths)) == ("optimal", {"w+", "w-"})


@every_solver
def test_prints_nothing_and_uses_no_call_that_pulp_4_drops(solver, capfd):
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*PuLP")
        for formulation in FORMULATIONS:
            backends.run(Bounds(ring(6)), solver, formulation=formulation)
    assert capfd.readouterr() == ("", "")


def test_the_cbc_that_runs_is_the_one_inside_pulp():
    """Other builds, such as that of PuLP's extra, have reported false bounds."""
    program = Path(cbc.executable())
    assert program.is_file() and program.is_relative_to(Path(pulp.__file__).parent)


def test_solves_without_highs_or_mathopt():
    """highspy can clash with OR-Tools, and MathOpt's HiGHS ignores lazy rows."""
    script = """
import sys
sys.modules["highspy"] = sys.modules["ortools.math_opt"] = None
from mwm_ilp import backends
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.problem import Problem
for solver in ("cbc", "cpsat"):
    bounds = Bounds(Problem(3, (0, 1, 2), [[(0, 1)], [(1, 2)], [(0, 2)]]))
    backends.run(bounds, solver)
    print(bounds.lower)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["2", "2"]


@pytest.mark.parametrize("after_stop", [False, True])
def test_cpsat_optimal_needs_a_bound_from_before_any_stop(after_stop, monkeypatch):
    class Liar(cp_model.CpSolver):
        best_objective_bound = 6 if after_stop else 4

        def solve(self, model, relay):
            self.best_bound_callback = None
            status = super().solve(model)
            relay.on_bound(4)
            relay.stopping = after_stop
            relay.on_bound(self.best_objective_bound)
            return status

    monkeypatch.setattr(cpsat.cp_model, "CpSolver", Liar)
    outcome = backends.solve_model(knapsack()[0], "cpsat")
    assert (outcome.status, outcome.objective, outcome.bound) == ("stopped", 6, 4)


def test_cpsat_infeasible_after_a_stop_is_not_believed(monkeypatch):
    def solve(_, model, relay):
        relay.stopping = True
        return cp_model.INFEASIBLE

    monkeypatch.setattr(cpsat.cp_model.CpSolver, "solve", solve)
    assert backends.solve_model(knapsack()[0], "cpsat") == backends.Outcome("stopped")


def test_cpsat_refuses_to_round_a_coefficient():
    lp, a = knapsack()
    lp += 0.5 * a <= 1
    with pytest.raises(ValueError, match="whole coefficients"):
        backends.solve_model(lp, "cpsat")
