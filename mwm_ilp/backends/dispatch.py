"""Any PuLP model on any of the solvers."""

from __future__ import annotations

from collections.abc import Callable

import pulp

from ..core.solvers import SOLVERS, mip_solvers
from ..formulations import BuildStopped
from ..support.arguments import one_of
from ..support.clock import Clock
from .job import Job, Outcome, Values

LARGEST_FOR_CBC = 10**7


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


def exact_solver(solver: str, largest: float, tell: Callable[[str], None]) -> str:
    """Return the solver, or CP-SAT if sums of costs get too large for CBC to tell apart."""
    if solver != "cbc" or largest <= LARGEST_FOR_CBC:
        return solver
    tell("These costs have too many digits for CBC's floating point, so CP-SAT takes over.")
    return "cpsat"


def require_solver(solver: str) -> None:
    one_of("MIP solver", solver, mip_solvers())


def solve_job(job: Job, solver: str) -> Outcome:
    """Run a solver, which is imported only now."""
    require_solver(solver)
    try:
        return SOLVERS[solver].load().solve(job)
    except BuildStopped:
        return Outcome("stopped")
