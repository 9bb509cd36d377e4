"""The one registry of solvers. Each is imported only when it is about to run."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType
from typing import NamedTuple


class Solver(NamedTuple):
    """Where a solver is, and the package whose version a result records.

    The module of a MIP solver has ``solve(job)``, which is given a PuLP model. That of any other
    has ``run(bounds, threads, seed)``.
    """

    module: str
    package: str
    is_mip: bool = True

    def load(self) -> ModuleType:
        return import_module(self.module)


SOLVERS = {
    "cbc": Solver("mwm_ilp.backends.cbc", "pulp"),
    "cpsat": Solver("mwm_ilp.backends.cpsat", "ortools"),
    "search": Solver("mwm_ilp.search", "numba", is_mip=False),
}


def load_mip_solvers(name: str) -> None:
    """Import the MIP solver of this name, or each for ``auto``, so that no timed solve has to."""
    for wanted in mip_solvers():
        if name in (wanted, "auto"):
            SOLVERS[wanted].load()
            import_module("mwm_ilp.backends.glop")  # which solves the relaxations of all


def mip_solvers() -> list[str]:
    """Return the names of the solvers that take a model."""
    return [name for name, solver in SOLVERS.items() if solver.is_mip]


def may_search(solver: str, formulation: str | None) -> bool:
    """Tell whether the proof is left to the search, once that is compiled."""
    return solver == "search" or (solver == "auto" and formulation is None)
