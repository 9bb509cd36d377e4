"""Asking the exact solver whether a given number of wavelengths will do."""

from __future__ import annotations

from collections.abc import Iterable

from ...core.bounds import Bounds
from ...core.problem import Problem
from ...presolve import presolve
from ...support.clock import Clock
from ..settings import Settings


class OutOfTime(Exception):
    """The clock expired before a question was settled."""


def require_time(clock: Clock) -> None:
    """Raise `OutOfTime` if the clock has expired."""
    if clock.expired():
        raise OutOfTime


def solution_of_size(
    problem: Problem, size: int, cuts: Iterable[Iterable[int]], settings: Settings, clock: Clock
) -> list[int] | None:
    """Return ``size`` wavelengths that connect the terminals, or None; fewer are known to fail."""
    if not problem.connects(range(problem.num_wavelengths)):
        return None
    reduction = presolve(problem, should_stop=clock.expired)
    fixed, number = set(reduction.fixed), {w: i for i, w in enumerate(reduction.origin)}
    if len(fixed) > size:
        return None
    bounds = Bounds(reduction.problem, clock)
    bounds.cut_off(size - len(fixed) + 1)
    bounds.prove(size - len(fixed), "the optimum")
    bounds.on_message = settings.on_message
    unhit = filter(fixed.isdisjoint, cuts)
    bounds.cuts = list(dict.fromkeys(frozenset(number[w] for w in c if w in number) for c in unhit))
    settings.run(bounds)
    if len(bounds.best) + len(fixed) == size:
        return reduction.lift(bounds.best)
    if not bounds.closed:
        raise OutOfTime
    return None
