"""Settling a question about trees with the tree model, on CBC or CP-SAT."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress

from ...backends.dispatch import exact_solver, solve_job
from ...backends.job import Job, Values
from ...backends.root import whole
from ...core.cuts import terminal_cuts
from ...core.solvers import SOLVERS
from ...core.tree_problem import RootedTree
from ...errors import SolverError
from ...formulations import MAX_NONZEROS, BuildStopped, TreeModel
from ...formulations.tree.measures import add_lower_bound
from ..settings import Settings
from .tree_bounds import TreeBounds


def fits(bounds: TreeBounds) -> bool:
    """Tell whether the model is small enough to be built."""
    return TreeModel.estimate(bounds.problem.network).nonzeros <= MAX_NONZEROS


def solve_program(
    bounds: TreeBounds, settings: Settings, cuts: Iterable[frozenset[int]] = ()
) -> None:
    """Work until the bounds meet or their clock has expired. ``cuts`` tighten the model."""
    problem = bounds.problem
    if bounds.should_stop():
        return
    if not problem.network.connects(range(problem.network.num_wavelengths)):
        bounds.prove(math.inf, "connectivity")
        return
    solver = settings.solver
    if solver not in SOLVERS or not SOLVERS[solver].is_mip:
        # Where only arcs count, the LP is tight, which suits CBC.
        is_tight = problem.objective in ("links", "length") and not problem.minds_conversions
        solver = "cbc" if is_tight else "cpsat"
    if "cost" in problem.measures:
        largest = problem.limits.get("cost", min(bounds.upper, sum(problem.prices["cost"])))
        solver = exact_solver(solver, largest, settings.on_message)
    bounds.solvers.add(solver)
    with suppress(BuildStopped):
        model = TreeModel(problem.network, bounds.should_stop, problem)
        if not settings.plain:
            model.add_cuts([*terminal_cuts(problem.network), *cuts])
            add_lower_bound(model, int(bounds.lower))
        while not bounds.should_stop():
            _run_once(model, bounds, solver, settings)


def _run_once(model: TreeModel, bounds: TreeBounds, solver: str, settings: Settings) -> None:
    """Run the solver, and rule out the paths that only the rounding of lengths let pass."""
    source, refused = f"{solver} (tree)", list[RootedTree]()

    def examine(values: Values) -> None:
        if not bounds.offer(tree := model.tree(values), source):
            refused.append(tree)

    job = Job(
        lp=model.lp,
        clock=bounds.clock,
        start=None if bounds.best is None or settings.plain else model.assignment_of(bounds.best),
        threads=settings.threads,
        seed=settings.seed,
        cancelled=lambda: bounds.closed,
        on_solution=examine,
        on_bound=lambda bound: bounds.prove(whole(bound), source),
    )
    outcome = solve_job(job, solver)
    bounds.prove(math.inf if outcome.status == "infeasible" else whole(outcome.bound), source)
    too_far = [(t, v) for t in refused if (v := bounds.problem.out_of_reach(t)) is not None]
    if not (too_far or bounds.should_stop()):
        raise SolverError(f"{source} stopped early with no proof; try another --solver")
    for tree, node in too_far:
        model.paths.exclude(tree, node)
