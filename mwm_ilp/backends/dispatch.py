"""Any PuLP model on any of the solvers."""

from __future__ import annotations

import pulp

from ..core.solvers import SOLVERS, mip_solvers
from ..formulations import BuildStopped
from ..support.arguments import one_of
from ..support.clock import Clock
from .job import Job, Outcome, Values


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
    one_of("MIP solver", solver, mip_solvers())


def solve_job(job: Job, solver: str) -> Outcome:
    """Run a solver, which is imported only now."""
    require_solver(solver)
    try:
        return SOLVERS[solver].load().solve(job)
    except BuildStopped:
        return Outcome("stopped")
