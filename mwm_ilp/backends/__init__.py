"""The MIP solvers. Each is a module with ``solve(job) -> Outcome``, named in `core.solvers`."""

from .dispatch import require_solver, solve_model
from .driver import run
from .job import Outcome
from .root import lp_bound

__all__ = ["Outcome", "lp_bound", "require_solver", "run", "solve_model"]
