"""Building and solving the textbook models of an instance, all under one clock."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from .. import backends, formulations
from ..approximation.running import approximate
from ..core.bounds import Bounds
from ..core.checked_results import infeasible_result
from ..core.problem import Problem
from ..errors import InputError
from ..exact.solving import solve
from ..formulations import Model
from ..instance import Instance
from ..result import Result
from ..support.arguments import checked_seed, checked_threads, seconds_or_none
from ..support.clock import Clock
from ..support.interrupts import interruptible

TIME_LIMIT = 60.0


class InfeasibleError(InputError):
    """The terminals cannot be connected; ``answer`` lists their groups."""

    def __init__(self, result: Result) -> None:
        super().__init__(
            f"the terminals fall into {len(result.groups)} groups that cannot be connected, so "
            "no model has a solution; solve lists the groups"
        )
        self.answer = result


class Share(Clock):
    """A share of the time that another clock has left. It ends at the other's Ctrl-C too."""

    def __init__(self, whole: Clock, share: float) -> None:
        super().__init__(whole.remaining() * share)
        self._whole = whole

    def remaining(self) -> float:
        self.interrupted |= self._whole.interrupted
        return super().remaining()


@dataclass(frozen=True)
class TextbookModels:
    """A feasible instance without presolve, so that every model speaks of all of the network."""

    instance: Instance
    clock: Clock
    solver: str
    threads: int
    seed: int
    problem: Problem

    def require_fit(self, formulation: str) -> None:
        """Refuse an unknown or too large model. Only another formulation is a way out here."""
        formulations.require_fit(formulation, self.problem, or_search=False)

    def load_solver(self) -> None:
        """Import the solver now, so that the first model to be timed does not pay for it."""
        for module in (self.solver, "glop"):
            import_module(f".{module}", backends.__name__)

    def optimum(self, share: float) -> Result:
        """Solve by the fastest means, in a share of the time left."""
        limit = self._limit(share)
        result = solve(self.instance, time_limit=limit, threads=self.threads, seed=self.seed)
        self.clock.interrupted |= result.interrupted
        return result

    def approximation(self, algorithm: str, share: float, **options: Any) -> Result:
        """Run an approximation, in a share of the time left."""
        limit = self._limit(share)
        result = approximate(self.instance, algorithm, time_limit=limit, seed=self.seed, **options)
        self.clock.interrupted |= result.interrupted
        return result

    def numbers(self, result: Result) -> list[int]:
        """Return the numbers of a result's wavelengths."""
        used = set(result.wavelengths)
        return [i for i, w in enumerate(self.instance.wavelengths) if w in used]

    def run(self, formulation: str, share: float, start: Result | None = None) -> Bounds:
        """Solve the textbook model, so that its own rows make the whole proof."""
        bounds = Bounds(self.problem, Share(self.clock, share))
        if start is not None:
            bounds.offer(self.numbers(start), "start")
        if not bounds.should_stop():
            backends.run(
                bounds,
                self.solver,
                formulation=formulation,
                threads=self.threads,
                seed=self.seed,
                plain=True,
            )
        return bounds

    def model(self, formulation: str, bounds: Bounds | None = None) -> Model:
        """Build the textbook model; a lazy one gets the rows that a run has generated."""
        lazy = formulations.FORMULATIONS[formulation].lazy
        cuts = bounds.cuts if bounds is not None and lazy else ()
        return formulations.build(formulation, self.problem, cuts=cuts)

    def relax(self, model: Model, share: float) -> backends.Outcome | None:
        """Solve the LP relaxation, or return None if time runs out. A lazy model gains rows."""
        outcome = backends.lp_bound(model, Share(self.clock, share))
        return outcome if outcome.status == "optimal" else None

    def _limit(self, share: float) -> float | None:
        seconds = self.clock.remaining() * share
        return seconds if math.isfinite(seconds) else None


@contextmanager
def textbook_models(
    instance: Instance,
    time_limit: float | None,
    threads: int | None,
    seed: int,
    solver: str = "cbc",
) -> Iterator[TextbookModels]:
    """Check the options and the instance. Within the block, Ctrl-C ends the solving early."""
    backends.require_solver(solver)
    threads, seed = checked_threads(threads), checked_seed(seed)
    clock = Clock(seconds_or_none(time_limit))
    problem = Problem.from_instance(instance)
    if not problem.connects(range(problem.num_wavelengths)):
        raise InfeasibleError(infeasible_result(instance, clock))
    with interruptible(clock):
        yield TextbookModels(instance, clock, solver, threads, seed, problem)
