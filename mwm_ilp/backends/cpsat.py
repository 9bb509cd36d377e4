"""CP-SAT, given a translation of the PuLP model.

CP-SAT has only integers, so continuous variables become integer. That loses nothing in our
models: once y is fixed, routing along a tree gives whole flows.
"""

from __future__ import annotations

import math
import os
import queue
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from typing import Any

from ortools.sat.python import cp_model

from ..errors import SolverError
from .job import POLL_SECONDS, Job, Outcome


def solve(job: Job) -> Outcome:
    """Run CP-SAT in a thread of its own, while this one relays its news and watches the clock."""
    model, solver, relay = translate(job), _solver(job), _Relay(job)
    solver.best_bound_callback = partial(relay.post, job.on_bound)
    if job.on_log:
        solver.log_callback = partial(relay.post, job.on_log)
    with ThreadPoolExecutor(1, "cpsat") as pool:
        running = pool.submit(solver.solve, model, relay)
        running.add_done_callback(lambda _: relay.post(lambda _: None, None))
        try:
            while not (running.done() or job.should_stop()):
                relay.deliver(POLL_SECONDS)
            cut_short = job.should_stop()
        finally:
            _stop(solver, running)
    relay.deliver(0)
    return _outcome(job, solver, running.result(), cut_short)


def translate(job: Job) -> cp_model.CpModel:
    """Write the PuLP model, and the start as a hint, into CP-SAT's message."""
    model = cp_model.CpModel()
    proto = model.proto
    for variable in job.until_stopped(job.variables):
        if variable.lowBound is None or variable.upBound is None:
            raise ValueError(f"CP-SAT needs finite bounds on {variable.name}")
        proto.variables.add().domain.extend(_domain(variable.lowBound, variable.upBound))
    for row in job.rows():
        linear = proto.constraints.add().linear
        linear.vars.extend(row.columns)
        linear.coeffs.extend(_integers(row.coefficients))
        linear.domain.extend(_domain(row.lower, row.upper))
    paid = {j: cost for j, cost in enumerate(job.costs) if cost}
    whole = all(c == int(c) and abs(c) < 2**31 for c in paid.values())
    objective: Any = proto.objective if whole else proto.floating_point_objective
    objective.vars.extend(list(paid))
    objective.coeffs.extend([int(c) if whole else float(c) for c in paid.values()])
    objective.offset = job.objective.constant
    if job.start is not None:
        proto.solution_hint.vars.extend(range(len(job.variables)))
        proto.solution_hint.values.extend([round(job.start[v.name]) for v in job.variables])
    return model


def _domain(lower: float, upper: float) -> list[int]:
    return [
        cp_model.INT_MIN if lower == -math.inf else math.ceil(lower),
        cp_model.INT_MAX if upper == math.inf else math.floor(upper),
    ]


def _integers(coefficients: list[float]) -> list[int]:
    integers = list(map(int, coefficients))
    if integers != coefficients:
        raise ValueError("CP-SAT needs whole coefficients in every constraint")
    return integers


def _solver(job: Job) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = job.threads
    parameters.random_seed = job.seed % 2**31
    parameters.max_time_in_seconds = job.clock.remaining()
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    parameters.log_search_progress = job.on_log is not None
    parameters.log_to_stdout = False
    if job.tuned:
        parameters.merge_text_format(os.environ.get("SATOPT", ""))
    return solver


class _Relay(cp_model.CpSolverSolutionCallback):
    """Carries calls from CP-SAT's threads to ours, where an exception can be raised safely."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job
        self._calls: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()

    def on_solution_callback(self) -> None:
        self.post(self._job.on_solution, self._job.named(self.response_proto.solution))

    def post(self, function: Callable[[Any], None], argument: Any) -> None:
        self._calls.put(partial(function, argument))

    def deliver(self, patience: float) -> None:
        """Make the calls that are waiting, after waiting that long for the first."""
        with suppress(queue.Empty):
            self._calls.get(timeout=patience)()
        for _ in range(self._calls.qsize()):
            self._calls.get()()


def _stop(solver: cp_model.CpSolver, running: Future[Any]) -> None:
    # A request that comes before the search has begun is lost, so repeat it.
    while not running.done():
        solver.stop_search()
        wait([running], POLL_SECONDS)


def _outcome(job: Job, solver: cp_model.CpSolver, status: Any, cut_short: bool) -> Outcome:
    """CP-SAT has said OPTIMAL after a stop request, so the bound must meet the objective too."""
    if status == cp_model.MODEL_INVALID:
        raise SolverError(f"internal error: CP-SAT rejects the model: {solver.solution_info()}")
    if status == cp_model.INFEASIBLE and not cut_short:
        return Outcome("infeasible", bound=math.inf)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome("stopped")
    values = job.named(solver.response_proto.solution)
    objective, bound = job.cost(values), solver.best_objective_bound
    proven = status == cp_model.OPTIMAL and math.isclose(
        bound, objective, abs_tol=1e-6, rel_tol=1e-7
    )
    return Outcome("optimal" if proven else "stopped", values, objective, bound)
