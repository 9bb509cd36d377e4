"""A job's linear relaxation on GLOP, which stops when the job does."""

from __future__ import annotations

import math
from concurrent.futures import ThreadPoolExecutor, wait

from ..support.glop import LinearProgram
from .job import POLL_SECONDS, Job, LpRow, Outcome


class Relaxation:
    """A job's model without integrality. After more rows, it solves again from the last basis."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._lp = LinearProgram(
            (
                -math.inf if variable.lowBound is None else variable.lowBound,
                math.inf if variable.upBound is None else variable.upBound,
                cost,
            )
            for variable, cost in job.until_stopped(zip(job.variables, job.costs, strict=True))
        )
        for row in job.rows():
            self.add(row)

    def add(self, row: LpRow) -> None:
        self._lp.add_row(zip(row.columns, row.coefficients, strict=True), row.lower, row.upper)

    def solve(self) -> Outcome:
        with ThreadPoolExecutor(1, "glop") as pool:
            running = pool.submit(self._lp.solve)
            try:
                while not (running.done() or self._job.should_stop()):
                    wait([running], POLL_SECONDS)
            finally:
                while not running.done():
                    self._lp.interrupt()
                    wait([running], POLL_SECONDS)
        if running.result() == "infeasible":
            return Outcome("infeasible", bound=math.inf)
        if running.result() == "stopped":
            return Outcome("stopped")
        values = self._job.named(self._lp.values())
        objective = self._job.cost(values)
        return Outcome("optimal", values, objective, objective)
