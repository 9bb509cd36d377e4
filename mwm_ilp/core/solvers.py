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


def mip_solvers() -> list[str]:
    """Return the names of the solvers that take a model."""
    return [name for name, solver in SOLVERS.items() if solver.is_mip]
