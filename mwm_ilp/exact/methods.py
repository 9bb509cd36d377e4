"""Running a solver by its name, and the choice that ``auto`` makes."""

from __future__ import annotations

from ..core.disjoint_cuts import count_disjoint_cuts
from ..core.progress import Board, ContradictionError
from ..core.solvers import SOLVERS
from ..errors import SolverError

LONG_TREE = 40  # from this size on, the distance bound is quicker than a relaxation's first rounds
COMPILE_DELAY = 1.0  # seconds in which a MIP may settle the matter before any compile starts


def run(
    board: Board,
    solver: str = "auto",
    *,
    formulation: str | None = None,
    threads: int = 1,
    seed: int = 0,
    plain: bool = False,
) -> None:
    """Work on the board until it is closed or its clock has expired."""
    if board.upper >= LONG_TREE and not plain and not board.should_stop():
        board.prove(count_disjoint_cuts(board.problem), "disjoint cuts")
    if board.should_stop():
        return
    if solver == "auto" and (formulation is not None or plain):
        solver = "cpsat"
    elif solver == "auto":
        solver = "search"
        _use_mip_while_compiling(board, threads, seed)
    if SOLVERS[solver].is_mip:
        from .. import backends

        backends.run(
            board, solver, formulation=formulation, threads=threads, seed=seed, plain=plain
        )
    elif not board.should_stop():
        board.solvers.add(solver)
        SOLVERS[solver].load().run(board, threads, seed)


def _use_mip_while_compiling(board: Board, threads: int, seed: int) -> None:
    """CBC starts fastest, so it goes first; the search takes over once it is compiled."""
    from .. import search

    if search.is_compiled():
        return
    from .. import backends

    with search.compiler(board, COMPILE_DELAY), board.clock.ending_when(search.is_compiled):
        try:
            backends.run(board, "cbc", seed=seed)
        except ContradictionError:
            raise
        except SolverError as error:  # PuLP has no CBC for some platforms
            board.on_message(f"Going on with CP-SAT: {error}")
            backends.run(board, "cpsat", threads=max(1, threads - 1), seed=seed)
