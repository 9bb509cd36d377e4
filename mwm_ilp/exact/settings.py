"""The options of an exact solve, checked once."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from ..core.bounds import Bounds
from ..core.checked_results import versions
from ..core.problem import Problem
from ..core.solvers import SOLVERS, may_search, mip_solvers
from ..errors import InputError
from ..presolve import Reduction, Simplified, simplify
from ..support.arguments import one_of
from ..support.clock import Clock
from . import methods


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to prove an optimum, and whom to tell on the way."""

    solver: str
    formulation: str | None
    threads: int
    seed: int
    presolve: bool
    plain: bool
    on_bounds: Callable[[Any, Any], None]
    on_message: Callable[[str], None]

    def __post_init__(self) -> None:
        one_of("solver", self.solver, ["auto", *SOLVERS])
        if self.formulation is not None:
            from ..formulations import FORMULATIONS

            one_of("formulation", self.formulation, FORMULATIONS)
        takes_models = self.solver == "auto" or SOLVERS[self.solver].is_mip
        if not takes_models and (self.plain or self.formulation not in (None, "cut")):
            model = "plain" if self.plain else self.formulation
            others = " or ".join(mip_solvers())
            raise InputError(f"the {self.solver} has no {model} model: use the solver {others}")

    @property
    def may_search(self) -> bool:
        return may_search(self.solver, self.formulation)

    def reduced(self, problem: Problem, clock: Clock) -> Simplified:
        """Presolve a problem, if that is wanted. No reduction keeps the distances of a reach."""
        if self.presolve and problem.reach is None:
            return simplify(problem, clock.expired)
        return Simplified([Reduction.identity(problem)])

    def run(self, bounds: Bounds) -> None:
        """Work until the bounds meet or their clock has expired."""
        methods.run(
            bounds,
            self.solver,
            formulation=self.formulation,
            threads=self.threads,
            seed=self.seed,
            plain=self.plain,
            presolve=self.presolve,
        )

    def record(
        self, found_by: str | None, proved_by: str | None, ran: Collection[str] = ()
    ) -> dict[str, Any]:
        """Return what a result says about its solver, and about those that ``ran``."""
        involved = [solver for name, solver in SOLVERS.items() if name in (self.solver, *ran)]
        return {
            "name": self.solver,
            "formulation": self.formulation,
            "found_by": found_by,
            "proved_by": proved_by,
            "presolve": self.presolve,
            "plain": self.plain,
            "seed": self.seed,
            "threads": self.threads,
            "versions": versions(*(solver.package for solver in involved)),
        }
