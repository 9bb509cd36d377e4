"""What a solver is given, and what it gives back."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias, TypeVar

import pulp

from ..formulations import until_stopped
from ..support.clock import Clock

T = TypeVar("T")
Values: TypeAlias = Mapping[str, float]

POLL_SECONDS = 0.02


class Outcome(NamedTuple):
    """The end of a solver's run.

    Attributes
    ----------
    status
        ``optimal`` and ``infeasible`` come only from a finished search; else ``stopped``.
    values, objective
        The best solution by variable name, and its value; None if there is none.
    bound
        No solution has a smaller objective.
    """

    status: Literal["optimal", "infeasible", "stopped"]
    values: Values | None = None
    objective: float | None = None
    bound: float = -math.inf


class LpRow(NamedTuple):
    """lower ≤ Σ coefficients[i] · variable number columns[i] ≤ upper."""

    columns: list[int]
    coefficients: list[float]
    lower: float
    upper: float


@dataclass(kw_only=True)
class Job:
    """One run of a solver on a minimising PuLP model.

    The ``on_`` functions are called while the solver runs, in the thread that started it.

    Attributes
    ----------
    start
        A value for every variable, by name.
    ceiling
        Solutions above it are of no interest, and a solver may call a model infeasible that has no
        others. Its bounds are then true only up to the ceiling.
    cancelled
        A reason to stop, besides the clock.
    first_improvement
        Stop at the first solution that is better than the start, if there is one.
    tuned
        Use the settings that suit our strengthened models, and not the solver's defaults.
    """

    lp: pulp.LpProblem
    clock: Clock = field(default_factory=Clock)
    start: Values | None = None
    ceiling: float = math.inf
    threads: int = 1
    seed: int = 0
    first_improvement: bool = False
    tuned: bool = False
    cancelled: Callable[[], bool] = lambda: False
    on_solution: Callable[[Values], None] = lambda values: None
    on_bound: Callable[[float], None] = lambda bound: None
    on_log: Callable[[str], None] | None = None

    def __post_init__(self) -> None:
        if self.lp.sense != pulp.LpMinimize:
            raise ValueError("the model must minimise")
        self.variables: list[pulp.LpVariable] = self.lp.variables()
        self.objective = pulp.LpAffineExpression(self.lp.objective)
        self.costs = [self.objective.get(variable, 0) for variable in self.variables]

    def should_stop(self) -> bool:
        return self.clock.expired() or self.cancelled()

    def until_stopped(self, items: Iterable[T]) -> Iterator[T]:
        """Yield the items, but raise `BuildStopped` when it is time to stop."""
        return until_stopped(items, self.should_stop)

    def rows(self) -> Iterator[LpRow]:
        """Yield the constraints over positions in ``variables``."""
        column = {variable.name: j for j, variable in enumerate(self.variables)}
        for row in self.until_stopped(self.lp.constraints()):
            lower, upper = row.getLb(), row.getUb()
            yield LpRow(
                [column[variable.name] for variable in row],
                list(row.values()),
                -math.inf if lower is None else lower,
                math.inf if upper is None else upper,
            )

    def named(self, values: Iterable[float]) -> dict[str, float]:
        """Name the values of ``variables``."""
        return {v.name: value for v, value in zip(self.variables, values, strict=True)}

    def cost(self, values: Values) -> float:
        return self.objective.constant + sum(c * values[v.name] for v, c in self.objective.items())
