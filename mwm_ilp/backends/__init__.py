"""The MIP solvers. A new one is a module with ``solve(job) -> Outcome``, named in `SOLVERS`."""

from .dispatch import SOLVERS, solve_model
from .driver import run
from .job import Outcome
from .root import lp_bound

__all__ = ["SOLVERS", "Outcome", "lp_bound", "run", "solve_model"]
