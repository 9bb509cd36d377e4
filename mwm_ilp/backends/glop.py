"""A job's linear relaxation on OR-Tools' simplex code GLOP, which stops when the job does."""

from __future__ import annotations

import math
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.linear_solver import pywraplp

from .job import POLL_SECONDS, Job, LpRow, Outcome


class Relaxation:
    """A job's model without integrality. After more rows, it solves again from the last basis."""

    def __init__(self, job: Job) -> None:
        self._job, self._solver = job, pywraplp.Solver.CreateSolver("GLOP")
        self._solver.SetSolverSpecificParametersAsString(
            "use_dual_simplex:true use_preprocessing:false"
        )
        self._columns: list[pywraplp.Variable] = []
        objective = self._solver.Objective()
        for variable, cost in job.until_stopped(zip(job.variables, job.costs, strict=True)):
            lower = -math.inf if variable.lowBound is None else variable.lowBound
            upper = math.inf if variable.upBound is None else variable.upBound
            self._columns.append(self._solver.NumVar(lower, upper, ""))
            objective.SetCoefficient(self._columns[-1], cost)
        for row in job.rows():
            self.add(row)

    def add(self, row: LpRow) -> None:
        constraint = self._solver.Constraint(row.lower, row.upper)
        for column, coefficient in zip(row.columns, row.coefficients, strict=True):
            constraint.SetCoefficient(self._columns[column], coefficient)

    def solve(self) -> Outcome:
        with ThreadPoolExecutor(1, "glop") as pool:
            running = pool.submit(self._solver.Solve)
            try:
                while not (running.done() or self._job.should_stop()):
                    wait([running], POLL_SECONDS)
            finally:
                while not running.done():
                    self._solver.InterruptSolve()
                    wait([running], POLL_SECONDS)
        if running.result() == pywraplp.Solver.INFEASIBLE:
            return Outcome("infeasible", bound=math.inf)
        if running.result() != pywraplp.Solver.OPTIMAL:
            return Outcome("stopped")
        values = self._job.named([column.solution_value() for column in self._columns])
        objective = self._job.cost(values)
        return Outcome("optimal", values, objective, objective)
