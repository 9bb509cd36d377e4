"""The options of an exact solve, checked once."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from . import methods
from .answers import versions
from .board import Board
from .errors import InputError

MAX_THREADS = 256
MAX_SEED = 2**31 - 1  # what both MIP solvers take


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


def default_threads() -> int:
    """Return 2, or 1 if this process has a single core."""
    affinity = getattr(os, "sched_getaffinity", None)
    return min(2, len(affinity(0)) if affinity else os.cpu_count() or 1)


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not among the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    """Return the value as an int, or refuse it."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)


def seconds_or_none(value: Any) -> float | None:
    """Return a time limit as a float, or refuse it."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"the time limit must be a number of seconds, 0 or more, not {value!r}")
    return float(value)
