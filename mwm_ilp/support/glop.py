"""Linear programs, solved by OR-Tools' simplex code GLOP."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Literal

from ortools.linear_solver import pywraplp


class LinearProgram:
    """A minimisation that solves again from the last basis after its rows or bounds have changed.

    Each of ``columns`` is a lower bound, an upper bound and a cost. Columns and rows go by number.
    """

    def __init__(self, columns: Iterable[tuple[float, float, float]], scaling: bool = True) -> None:
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.SetSolverSpecificParametersAsString(
            f"use_dual_simplex:true use_preprocessing:false use_scaling:{str(scaling).lower()}"
        )
        self._columns: list[pywraplp.Variable] = []
        self._rows: list[pywraplp.Constraint] = []
        objective = self._solver.Objective()
        for lower, upper, cost in columns:
            self._columns.append(self._solver.NumVar(lower, upper, ""))
            objective.SetCoefficient(self._columns[-1], cost)

    def add_row(self, terms: Iterable[tuple[int, float]], lower: float, upper: float) -> int:
        """Bound a sum of pairs (column, coefficient), and return the row's number."""
        row = self._solver.Constraint(lower, upper)
        for column, coefficient in terms:
            row.SetCoefficient(self._columns[column], coefficient)
        self._rows.append(row)
        return len(self._rows) - 1

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self._columns[column].SetBounds(lower, upper)

    def solve(self, seconds: float = math.inf) -> Literal["optimal", "infeasible", "stopped"]:
        if seconds < math.inf:
            self._solver.SetTimeLimit(1 + int(1000 * seconds))
        if (status := self._solver.Solve()) == pywraplp.Solver.OPTIMAL:
            return "optimal"
        return "infeasible" if status == pywraplp.Solver.INFEASIBLE else "stopped"

    def interrupt(self) -> None:
        """End a solve that runs in another thread."""
        self._solver.InterruptSolve()

    def values(self) -> list[float]:
        return [column.solution_value() for column in self._columns]

    def dual(self, row: int) -> float:
        return self._rows[row].dual_value()
