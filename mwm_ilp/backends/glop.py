"""Linear relaxations, solved by OR-Tools' simplex code GLOP."""

from __future__ import annotations

import math
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.linear_solver import pywraplp

from .job import POLL_SECONDS, Job, LpRow, Outcome


class Relaxation:
    """A job's model without integrality. After more rows, it solves again from the last basis."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.SetSolverSpecificParametersAsString(
            "use_dual_simplex: true use_preprocessing: false"
        )
        self._columns = [
            self._solver.NumVar(
                -math.inf if variable.lowBound is None else variable.lowBound,
                math.inf if variable.upBound is None else variable.upBound,
                "",
            )
            for variable in job.until_stopped(job.variables)
        ]
        objective = self._solver.Objective()
        for column, cost in zip(self._columns, job.costs, strict=True):
            objective.SetCoefficient(column, cost)
        for row in job.rows():
            self.add(row)

    def add(self, row: LpRow) -> None:
        constraint = self._solver.Constraint(row.lower, row.upper)
        for j, coefficient in zip(row.columns, row.coefficients, strict=True):
            constraint.SetCoefficient(self._columns[j], coefficient)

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
        values = self._job.named(column.solution_value() for column in self._columns)
        objective = self._job.cost(values)
        return Outcome("optimal", values, objective, objective)
