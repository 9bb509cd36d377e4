"""A formulation and a MIP solver at work on a board."""

from __future__ import annotations

from contextlib import suppress

from ..core.cuts import PartitionInequality
from ..core.problem import Problem
from ..core.progress import Board, ContradictionError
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
from .dispatch import require_solver, solve_job
from .job import Job, Values
from .pool import CutPool

MAX_CPSAT_NONZEROS = MAX_NONZEROS // 2
"""CP-SAT needs about twice the memory that CBC does."""


def run(
    board: Board,
    solver: str,
    *,
    formulation: str | None = None,
    threads: int = 1,
    seed: int = 0,
    plain: bool = False,
) -> None:
    """Work on the board until it is closed or its clock has expired. Any thread may call this.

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
        If the solver fails. The board keeps what was found until then.
    """
    require_solver(solver)
    if board.should_stop():
        return
    board.solvers.add(solver)
    name = formulation or choose(board.problem, plain)
    _require_fit(name, board.problem, solver)
    with suppress(BuildStopped):
        driver = _Driver(board, solver, name, threads, seed)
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
    rare = sum(map(len, problem.edges)) <= 3 * problem.num_wavelengths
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
    """Runs the solver, again after each new row or better tree, until the board is closed."""

    def __init__(self, board: Board, solver: str, name: str, threads: int, seed: int) -> None:
        self._board, self._solver, self._name = board, solver, name
        self._threads, self._seed = threads, seed
        self._source = f"{solver} ({name})"
        self._pool = CutPool(board, seed)
        self._last_solution: list[int] = []

    def solve_plain(self) -> None:
        model = self._build([])
        while not self._board.should_stop():
            model = self._with_new_cuts(model) if model.lazy else model
            if not self._solve(model, self._job(model)):
                self._give_up()

    def solve_strengthened(self) -> None:
        board = self._board
        # Component-flow has a tight LP of its own, and needs the rounds mainly for their trees.
        rounds = 20 if self._name == "component-flow" else 60
        self._pool.borrow()
        bound, partitions = root.tighten(board, self._pool, rounds)
        with suppress(BuildStopped):
            self._finish(self._build(partitions), bound, rounds)
        board.prove(bound, root.SOURCE)

    def _finish(self, model: Model, bound: int, rounds: int) -> None:
        """Alternate local search, which gets more patient each time, with the solver."""
        board, pool = self._board, self._pool
        steps = min(2 * board.upper**3, 1000)
        one_step = model.lazy or self._solver == "cbc"
        while not board.should_stop():
            if bound < board.upper:
                pool.borrow()
                pool.explore(rounds, steps, self._last_solution)
                steps = min(2 * steps, 5000)
            model = self._with_new_cuts(model)
            if not self._solve(model, self._warm_job(model, one_step)):
                if not one_step:
                    self._give_up()
                one_step = False  # the solver dropped the start, and took a step that was none

    def _build(self, partitions: list[PartitionInequality]) -> Model:
        model = build(self._name, self._board.problem, should_stop=self._board.should_stop)
        model.add_partitions(partitions)
        return model

    def _with_new_cuts(self, model: Model) -> Model:
        """Add the pool's cuts, and start afresh when the old ones take too much room."""
        if sum(map(len, model.cuts)) > MAX_NONZEROS:
            model = self._build(model.partitions)
        model.add_cuts(self._pool.newest())
        return model

    def _job(self, model: Model) -> Job:
        board = self._board

        def examine(values: Values) -> None:
            self._last_solution = model.chosen(values)
            self._pool.examine(self._last_solution, self._source, draws=10)

        return Job(
            lp=model.lp,
            clock=board.clock,
            threads=self._threads,
            seed=self._seed,
            cancelled=lambda: board.closed,
            on_solution=examine,
            on_bound=lambda bound: board.prove(root.whole(bound), self._source),
        )

    def _warm_job(self, model: Model, one_step: bool) -> Job:
        """Start from the incumbent, and start again if another method improves on it.

        With ``one_step`` the solver hands over each improvement at once. A lazy model needs that
        to gain rows, and CBC shows no solution while it runs.
        """
        board, best = self._board, self._board.best
        job = self._job(model)
        job.start, job.first_improvement, job.tuned = model.assignment(best), one_step, True
        job.cancelled = lambda: (
            board.closed or (board.best != best and board.found_by != self._source)
        )
        return job

    def _solve(self, model: Model, job: Job) -> bool:
        """Run the solver once, and tell whether that got us anywhere."""
        board = self._board
        before = board.upper, len(self._pool.cuts)
        outcome = solve_job(job, self._solver)
        if outcome.status == "infeasible":
            raise ContradictionError(
                f"internal error: {self._source} finds no solution, "
                f"but {board.upper} wavelengths connect the terminals"
            )
        job.on_bound(outcome.bound)
        return board.should_stop() or before != (board.upper, len(self._pool.cuts))

    def _give_up(self) -> None:
        raise SolverError(f"{self._source} stopped early with no proof; try another --solver")
