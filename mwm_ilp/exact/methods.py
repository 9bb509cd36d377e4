"""Running a solver by its name, and the choice that ``auto`` makes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from ..core.bounds import Bounds, ContradictionError
from ..core.disjoint_cuts import count_disjoint_cuts
from ..core.restricting import restricted
from ..core.solvers import SOLVERS
from ..errors import SolverError
from ..presolve.rules import compact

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
    presolve: bool = True,
) -> None:
    """Work until the bounds meet or their clock has expired."""
    if len(bounds.best) >= LONG_TREE and not plain and not bounds.should_stop():
        bounds.prove(count_disjoint_cuts(bounds.problem), "disjoint cuts")
    if bounds.should_stop():
        return
    run_mip = partial(_run_mip, seed=seed, presolve=presolve and not plain)
    if solver == "auto" and (formulation is not None or plain):
        solver = "cpsat"
    elif solver == "auto":
        solver = "search"
        _use_mip_while_compiling(bounds, run_mip, threads)
    if SOLVERS[solver].is_mip:
        run_mip = partial(run_mip, solver=solver, formulation=formulation, plain=plain)
        if bounds.is_kept or bounds.scheduler is not None:
            from . import model_cases

            model_cases.run(bounds, solver, run_mip, threads, seed)
        else:
            run_mip(bounds, threads=threads)
    elif not bounds.should_stop():
        bounds.solvers.add(solver)
        SOLVERS[solver].load().run(bounds, threads, seed)


def _run_mip(bounds: Bounds, solver: str, *, seed: int, presolve: bool, **options: Any) -> None:
    """Where the problem is like Steiner's, the solver gets what the hub graph leaves of it."""
    from .. import backends

    if not (presolve and bounds.problem.is_steiner_like):
        backends.run(bounds, solver, seed=seed, **options)
        return
    from ..search.hub_bounds import HubBounds

    hubs = HubBounds(bounds, seed)
    hubs.rows()
    hopeless = hubs.hopeless_wavelengths().difference(bounds.best)
    if bounds.should_stop():
        return
    with _without(hopeless, bounds) as rest:
        if not rest.should_stop():
            rest.rows = HubBounds(rest, seed).rows()
            backends.run(rest, solver, seed=seed, **options)


@contextmanager
def _without(wavelengths: set[int], bounds: Bounds) -> Iterator[Bounds]:
    """Give the bounds of the problem without wavelengths that no better set needs."""
    smaller, kept = compact(restricted(bounds.problem, (), wavelengths))
    number = {w: i for i, w in enumerate(kept)}
    rest = Bounds(smaller, bounds.clock)
    rest.offer((number[w] for w in bounds.best), bounds.found_by)
    rest.cut_off(bounds.upper)
    rest.prove(bounds.lower, bounds.proved_by)
    rest.cuts = [frozenset(number[w] for w in cut if w in number) for cut in bounds.cuts]
    rest.solvers, rest.on_message = bounds.solvers, bounds.on_message

    def pass_on() -> None:
        bounds.offer((kept[w] for w in rest.best), rest.found_by)
        bounds.prove(rest.lower, rest.proved_by)

    rest.on_change = pass_on
    pass_on()
    yield rest


def _use_mip_while_compiling(bounds: Bounds, run_mip: partial[None], threads: int) -> None:
    """CBC starts fastest, so it goes first; the search takes over once it is compiled."""
    from .. import search

    if search.is_compiled():
        return
    with (
        search.compiler(bounds.on_message, COMPILE_DELAY),
        bounds.clock.ending_when(search.is_compiled),
    ):
        try:
            run_mip(bounds, "cbc")
        except ContradictionError:
            raise
        except SolverError as error:  # PuLP has no CBC for some platforms
            bounds.on_message(f"Going on with CP-SAT: {error}")
            run_mip(bounds, "cpsat", threads=max(1, threads - 1))
