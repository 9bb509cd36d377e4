"""Running a solver by its name, and the choice that ``auto`` makes."""

from __future__ import annotations

from ..core.bounds import Bounds, ContradictionError
from ..core.disjoint_cuts import count_disjoint_cuts
from ..core.solvers import SOLVERS
from ..errors import SolverError

LONG_TREE = 40  # from this size on, the distance bound is quicker than a relaxation's first rounds
COMPILE_DELAY = 1.0  # seconds in which a MIP may settle the matter before any compile starts


def run(
    bounds: Bounds,
    solver: str = "auto",
    *,
    formulation: str | None = None,
    threads: int = 1,
    seed: int = 0,
    plain: bool = False,
) -> None:
    """Work until the bounds meet or their clock has expired."""
    if bounds.upper >= LONG_TREE and not plain and not bounds.should_stop():
        bounds.prove(count_disjoint_cuts(bounds.problem), "disjoint cuts")
    if bounds.should_stop():
        return
    if solver == "auto" and (formulation is not None or plain):
        solver = "cpsat"
    elif solver == "auto":
        solver = "search"
        _use_mip_while_compiling(bounds, threads, seed)
    if SOLVERS[solver].is_mip:
        from .. import backends

        backends.run(
            bounds, solver, formulation=formulation, threads=threads, seed=seed, plain=plain
        )
    elif not bounds.should_stop():
        bounds.solvers.add(solver)
        SOLVERS[solver].load().run(bounds, threads, seed)


def _use_mip_while_compiling(bounds: Bounds, threads: int, seed: int) -> None:
    """CBC starts fastest, so it goes first; the search takes over once it is compiled."""
    from .. import search

    if search.is_compiled():
        return
    from .. import backends

    with search.compiler(bounds, COMPILE_DELAY), bounds.clock.ending_when(search.is_compiled):
        try:
            backends.run(bounds, "cbc", seed=seed)
        except ContradictionError:
            raise
        except SolverError as error:  # PuLP has no CBC for some platforms
            bounds.on_message(f"Going on with CP-SAT: {error}")
            backends.run(bounds, "cpsat", threads=max(1, threads - 1), seed=seed)
