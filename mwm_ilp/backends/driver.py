"""A formulation and a MIP solver at work on a board."""

from __future__ import annotations

import math

from ..board import Board
from ..cuts import terminal_cuts
from ..formulations import BuildStopped, build
from .dispatch import solve_job
from .job import Job


def run(
    board: Board,
    solver: str,
    *,
    formulation: str | None = None,
    threads: int = 1,
    seed: int = 0,
    plain: bool = False,
) -> None:
    """Work on the board until it is closed or its clock has expired."""
    problem = board.problem
    try:
        model = build(formulation or "flow", problem, should_stop=board.should_stop)
        while not board.should_stop():
            job = Job(lp=model.lp, clock=board.clock, threads=threads, seed=seed)
            outcome = solve_job(job, solver)
            if outcome.values is None:
                return
            chosen = model.chosen(outcome.values)
            if not board.offer(chosen, solver):
                for w in range(problem.num_wavelengths):
                    if not problem.connects([*chosen, w]):
                        chosen.append(w)
                board.cuts.append(frozenset(range(problem.num_wavelengths)) - set(chosen))
                model.add_cuts(board.cuts)
            if outcome.bound > 0:
                board.prove(math.ceil(outcome.bound - 1e-4), solver)
    except BuildStopped:
        return
