"""The options of an exact solve, checked once."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import methods
from .answers import versions
from .arguments import MAX_SEED, MAX_THREADS, default_threads, one_of, seconds_or_none, whole_number
from .board import Board
from .errors import InputError

__all__ = [
    "MAX_SEED",
    "MAX_THREADS",
    "Settings",
    "default_threads",
    "seconds_or_none",
    "whole_number",
]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to prove an optimum, and whom to tell on the way."""

    solver: str
    formulation: str | None
    threads: int
    seed: int
    presolve: bool
    plain: bool
    on_bounds: Callable[[int, int], None]
    on_message: Callable[[str], None]

    def __post_init__(self) -> None:
        one_of("solver", self.solver, methods.SOLVERS)
        if self.formulation is not None:
            from .formulations import FORMULATIONS

            one_of("formulation", self.formulation, FORMULATIONS)
        if self.solver == "search" and (self.plain or self.formulation not in (None, "cut")):
            model = "plain" if self.plain else self.formulation
            raise InputError(f"the search has no {model} model: use the solver cbc or cpsat")

    def run(self, board: Board) -> None:
        """Work on the board until it is closed or its clock has expired."""
        methods.run(
            board,
            self.solver,
            formulation=None if self.solver == "search" else self.formulation,
            threads=self.threads,
            seed=self.seed,
            plain=self.plain,
        )

    def record(self, found_by: str | None, proved_by: str | None) -> dict[str, Any]:
        """Return what a result says about its solver."""
        involved = f"{self.solver} {found_by} {proved_by}".lower().replace("-", "")
        packages = {"cbc": "pulp", "cpsat": "ortools", "search": "numba"}
        return {
            "name": self.solver,
            "formulation": self.formulation,
            "found_by": found_by,
            "proved_by": proved_by,
            "presolve": self.presolve,
            "plain": self.plain,
            "seed": self.seed,
            "threads": self.threads,
            "versions": versions(*(packages[name] for name in packages if name in involved)),
        }
