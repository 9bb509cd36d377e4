"""The linear relaxation, and the cuts that it violates."""

from __future__ import annotations

from ..board import Clock
from ..formulations import BuildStopped, Model
from .job import Job, Outcome


def lp_bound(model: Model, clock: Clock | None = None) -> Outcome:
    """Solve the model's linear relaxation."""
    from .glop import Relaxation

    try:
        return Relaxation(Job(lp=model.lp, clock=clock or Clock())).solve()
    except BuildStopped:
        return Outcome("stopped")
