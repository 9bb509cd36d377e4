"""A formulation and a MIP solver at work on a problem."""

from __future__ import annotations

import math
from contextlib import suppress

from ..core.bounds import Bounds, ContradictionError
from ..core.cuts import PartitionInequality
from ..core.problem import Problem
from ..errors import InputError, SolverError
from ..formulations import (
    FORMULATIONS,
    MAX_NONZEROS,
    BuildStopped,
    Model,
    build,
    require_fit,
)
from . import root
from .dispatch import exact_solver, require_solver, solve_job
from .job import Job, Values
from .pool import BORROWED_NONZEROS, CutPool

MAX_CPSAT_NONZEROS = MAX_NONZEROS // 2
"""CP-SAT needs about twice the memory that CBC does."""


def run(
    bounds: Bounds,
    solver: str,
    *,
    formulation: str | None = None,
    threads: int = 1,
    seed: int = 0,
    plain: bool = False,
) -> None:
    """Work until the bounds meet or their clock has expired. Any thread may call this.

    Parameters
    ----------
    formulation
        None picks one that suits the problem and is not too large.
    plain
        Solve the textbook model with the solver's defaults: no added rows and no warm start.

    Raises
    ------
    InputError
        If a name is unknown, or the formulation is too large for the problem.
    SolverError
        If the solver fails. The bounds keep what was found until then.
    """
    require_solver(solver)
    if bounds.should_stop():
        return
    solver = exact_solver(solver, bounds.problem.cost(bounds.best), bounds.on_message)
    bounds.solvers.add(solver)
    name = formulation or choose(bounds.problem, plain)
    _require_fit(name, bounds.problem, solver)
    with suppress(BuildStopped):
        driver = _Driver(bounds, solver, name, threads, seed)
        if plain:
            driver.solve_plain()
        else:
            driver.solve_strengthened()


def choose(problem: Problem, plain: bool = False) -> str:
    """Pick the formulation by the problem's structure, among those that fit either solver."""

    def within(name: str) -> bool:
        return FORMULATIONS[name].estimate(problem).nonzeros <= MAX_CPSAT_NONZEROS

    if plain:
        return "flow" if within("flow") else "cut"
    # Where a wavelength opens few links, the problem is close to Steiner's, and so is its best
    # model. With nearly all nodes terminal, partition inequalities do as much for less.
    rare = problem.num_edges <= 3 * problem.num_wavelengths
    selective = 3 * len(problem.terminals) <= 2 * problem.num_nodes
    if rare and selective and within("component-flow"):
        return "component-flow"
    return "cut"


def _require_fit(name: str, problem: Problem, solver: str) -> None:
    if solver == "cpsat" and name in FORMULATIONS:
        nonzeros = FORMULATIONS[name].estimate(problem).nonzeros
        if nonzeros > MAX_CPSAT_NONZEROS:
            cbc = "--solver cbc, " if nonzeros <= MAX_NONZEROS else ""
            raise InputError(
                f"the {name} model of this network would have {nonzeros:,} nonzeros, and CP-SAT's "
                f"limit is {MAX_CPSAT_NONZEROS:,}: use {cbc}--formulation cut or --solver search"
            )
    require_fit(name, problem)


class _Driver:
    """Runs the solver, again after each new row or better tree, until the bounds meet."""

    def __init__(self, bounds: Bounds, solver: str, name: str, threads: int, seed: int) -> None:
        self._bounds, self._solver, self._name = bounds, solver, name
        self._threads, self._seed = threads, seed
        self._source = f"{solver} ({name})"
        self._pool = CutPool(bounds, seed)
        self._last_solution: list[int] = []
        self._is_lazy = FORMULATIONS[name].lazy or bounds.problem.reach is not None

    def solve_plain(self) -> None:
        model = self._build([])
        while not self._bounds.should_stop():
            model = self._with_new_cuts(model) if self._is_lazy else model
            if not self._solve(model, self._job(model)):
                self._give_up()

    def solve_strengthened(self) -> None:
        bounds = self._bounds
        # Component-flow has a tight LP of its own, and needs the rounds mainly for their trees.
        rounds = 20 if self._name == "component-flow" else 60
        # With a checkpoint, the cuts are its own from earlier, and all were worth having.
        self._pool.borrow(MAX_NONZEROS // 4 if bounds.is_kept else BORROWED_NONZEROS)
        bound, partitions = root.tighten(bounds, self._pool, rounds)
        with suppress(BuildStopped):
            self._finish(self._build([*bounds.rows, *partitions]), bound, rounds)
        bounds.prove(bound, root.SOURCE)

    def _finish(self, model: Model, bound: int, rounds: int) -> None:
        """Alternate local search, which gets more patient each time, with the solver."""
        bounds, pool = self._bounds, self._pool
        steps = min(2 * len(bounds.best) ** 3, 1000)
        one_step = self._is_lazy or self._solver == "cbc"
        while not bounds.should_stop():
            if bound < bounds.upper:
                pool.borrow()
                pool.explore(rounds, steps, self._last_solution)
                steps = min(2 * steps, 5000)
            model = self._with_new_cuts(model)
            if not self._solve(model, self._warm_job(model, one_step)):
                if not one_step:
                    self._give_up()
                one_step = False  # the solver dropped the start, and took a step that was none

    def _build(self, partitions: list[PartitionInequality]) -> Model:
        model = build(self._name, self._bounds.problem, should_stop=self._bounds.should_stop)
        model.add_partitions(partitions)
        return model

    def _with_new_cuts(self, model: Model) -> Model:
        """Add the pool's cuts, and start afresh when the old ones take too much room."""
        if sum(map(len, model.cuts)) > MAX_NONZEROS:
            model = self._build(model.partitions)
        model.add_cuts(self._pool.newest())
        return model

    def _job(self, model: Model) -> Job:
        bounds = self._bounds

        def examine(values: Values) -> None:
            self._last_solution = model.chosen(values)
            self._pool.examine(self._last_solution, self._source, draws=10)

        return Job(
            lp=model.lp,
            clock=bounds.clock,
            threads=self._threads,
            seed=self._seed,
            cancelled=lambda: bounds.closed,
            on_solution=examine,
            on_bound=lambda bound: bounds.prove(root.whole(bound), self._source),
        )

    def _warm_job(self, model: Model, one_step: bool) -> Job:
        """Start from the incumbent, and start again if another method improves on it.

        With ``one_step`` the solver hands over each improvement at once. A lazy model needs that
        to gain rows, and CBC shows no solution while it runs.
        """
        bounds, best = self._bounds, self._bounds.best
        job = self._job(model)
        job.first_improvement, job.tuned = one_step, True
        if (upper := bounds.upper) == bounds.problem.cost(best):
            job.start = model.assignment(best)
        else:  # a better set is known elsewhere
            job.ceiling, prove = upper - 0.5, job.on_bound
            job.on_bound = lambda bound: prove(min(bound, upper))
        job.cancelled = lambda: (
            bounds.closed or (bounds.best != best and bounds.found_by != self._source)
        )
        return job

    def _solve(self, model: Model, job: Job) -> bool:
        """Run the solver once, and tell whether that got us anywhere."""
        bounds = self._bounds
        before = bounds.upper, len(self._pool.cuts)
        outcome = solve_job(job, self._solver)
        if outcome.status == "infeasible" and job.ceiling == math.inf:
            raise ContradictionError(
                f"internal error: {self._source} finds no solution, "
                f"but {len(bounds.best)} wavelengths connect the terminals"
            )
        job.on_bound(outcome.bound)
        return bounds.should_stop() or before != (bounds.upper, len(self._pool.cuts))

    def _give_up(self) -> None:
        raise SolverError(f"{self._source} stopped early with no proof; try another --solver")
