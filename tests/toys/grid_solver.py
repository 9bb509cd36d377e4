"""A toy MIP solver: it tries every whole point within the variables' bounds, the cheapest first."""

import math
from itertools import product

from mwm_ilp.backends.job import Outcome


def solve(job):
    """Hand a solution to ``job.on_solution``, and return it with a true bound."""
    rows = list(job.rows())
    points = product(*(range(v.lowBound, v.upBound + 1) for v in job.variables))
    for point in job.until_stopped(sorted(points, key=lambda p: job.cost(job.named(p)))):
        if all(holds(row, point) for row in rows):
            values = job.named(point)
            job.on_solution(values)
            return Outcome("optimal", values, job.cost(values), job.cost(values))
    return Outcome("infeasible", bound=math.inf)


def holds(row, point):
    total = sum(c * point[j] for j, c in zip(row.columns, row.coefficients, strict=True))
    return row.lower <= total <= row.upper
