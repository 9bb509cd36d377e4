"""Any PuLP model on any of the solvers."""

from __future__ import annotations

from importlib import import_module

import pulp

from ..board import Clock
from ..errors import InputError
from ..formulations import BuildStopped
from .job import Job, Outcome, Values

SOLVERS = ("cbc", "cpsat")


def solve_model(
    lp: pulp.LpProblem,
    solver: str,
    clock: Clock | None = None,
    *,
    start: Values | None = None,
    threads: int = 1,
    seed: int = 0,
) -> Outcome:
    """Minimise a PuLP model, and return within about a second of the clock's end.

    ``start`` gives every variable a value, by name. CP-SAT takes every variable as an integer;
    it needs finite bounds, and whole coefficients.
    """
    job = Job(lp=lp, clock=clock or Clock(), start=start, threads=threads, seed=seed)
    return solve_job(job, solver)


def require_solver(solver: str) -> None:
    if solver not in SOLVERS:
        raise InputError(f"unknown MIP solver {solver!r}; choose from {', '.join(SOLVERS)}")


def solve_job(job: Job, solver: str) -> Outcome:
    """Run a solver, which is imported only now."""
    require_solver(solver)
    try:
        return import_module(f".{solver}", __package__).solve(job)
    except BuildStopped:
        return Outcome("stopped")
