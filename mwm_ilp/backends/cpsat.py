"""CP-SAT, given a translation of the PuLP model.

CP-SAT has only integers, so continuous variables become integer. That loses nothing in our
models: once y is fixed, routing along a tree gives whole flows.
"""

from __future__ import annotations

import math
import queue
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from typing import Any

from ortools.sat.python import cp_model

from ..errors import SolverError
from .job import POLL_SECONDS, Job, Outcome

MAX_COPIED_VARIABLES = 150_000
"""Each worker has its own copy of the model, so a large model gets fewer workers."""


def solve(job: Job) -> Outcome:
    """Run CP-SAT in a thread of its own, while this one relays its news and watches the clock."""
    model, solver, relay = translate(job), _solver(job), _Relay(job)
    solver.best_bound_callback = relay.on_bound
    if job.on_log:
        solver.log_callback = partial(relay.post, job.on_log)
    with ThreadPoolExecutor(1, "cpsat") as pool:
        running = pool.submit(solver.solve, model, relay)
        running.add_done_callback(lambda _: relay.post(lambda _: None, None))
        try:
            while not (running.done() or job.should_stop()):
                relay.deliver(POLL_SECONDS)
        finally:
            relay.stopping |= not running.done()
            _stop(solver, running)
    relay.deliver(0)
    return _outcome(job, solver, running.result(), relay)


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
    proto.objective.vars.extend(list(paid))
    proto.objective.coeffs.extend(_integers(list(paid.values())))
    proto.objective.offset = job.objective.constant
    if job.ceiling < math.inf:
        proto.objective.domain.extend(_domain(-math.inf, job.ceiling - job.objective.constant))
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
        raise ValueError("CP-SAT needs whole coefficients")
    return integers


def _solver(job: Job) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    affordable = MAX_COPIED_VARIABLES // max(1, len(job.variables))
    parameters.num_workers = max(1, min(job.threads, affordable))
    parameters.random_seed = job.seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    parameters.log_search_progress = job.on_log is not None
    parameters.log_to_stdout = False
    if job.tuned:
        _tune(parameters, len(job.variables))
    return solver


def _tune(parameters: Any, variables: int) -> None:
    """Let the LP use every row, and skip the preparation that our own has made idle."""
    parameters.linearization_level = 2
    parameters.cut_level = 0
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    if variables > 2000:
        # A large flow model gives no bound until its whole LP is solved.
        parameters.add_lp_constraints_lazily = False
        parameters.root_lp_iterations = 1_000_000
    if parameters.num_workers > 1:
        # Every worker is to prove; by default one of two would only look for solutions.
        parameters.subsolvers.extend(["max_lp", "core", "pseudo_costs", "reduced_costs"])
        parameters.num_full_subsolvers = min(parameters.num_workers, 4)


class _Relay(cp_model.CpSolverSolutionCallback):
    """Carries calls from CP-SAT's threads to ours, where an exception can be raised safely.

    Attributes
    ----------
    stopping, bound
        Whether the search has been asked to stop, and the best bound from before that.
    """

    def __init__(self, job: Job) -> None:
        super().__init__()
        self.stopping = False
        self.bound = -math.inf
        self._job = job
        self._calls: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._to_beat = -math.inf
        if job.first_improvement:
            self._to_beat = math.inf if job.start is None else job.cost(job.start)

    def on_solution_callback(self) -> None:
        self.post(self._job.on_solution, self._job.named(self.response_proto.solution))
        if self.objective_value < self._to_beat:
            self.stopping = True
            self.stop_search()

    def on_bound(self, bound: float) -> None:
        if not self.stopping:
            self.bound = max(self.bound, bound)
            self.post(self._job.on_bound, bound)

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


def _outcome(job: Job, solver: cp_model.CpSolver, status: Any, relay: _Relay) -> Outcome:
    """CP-SAT has said OPTIMAL after a stop request, so from then on we take only its solution."""
    if status == cp_model.MODEL_INVALID:
        raise SolverError(f"internal error: CP-SAT rejects the model: {solver.solution_info()}")
    if status == cp_model.INFEASIBLE and not relay.stopping:
        return Outcome("infeasible", bound=math.inf)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome("stopped", bound=relay.bound)
    values = job.named(solver.response_proto.solution)
    objective = job.cost(values)
    bound = relay.bound if relay.stopping else solver.best_objective_bound
    return Outcome("optimal" if bound > objective - 0.5 else "stopped", values, objective, bound)
