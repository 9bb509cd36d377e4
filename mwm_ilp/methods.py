"""The exact methods by name, and the choice that ``auto`` makes."""

from __future__ import annotations

from itertools import combinations

from .board import Board

SOLVERS = ("auto", "cbc", "cpsat", "search")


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
    if board.should_stop():
        return
    if solver in ("cbc", "cpsat") or formulation is not None or plain:
        from . import backends

        name = "cbc" if solver == "cbc" else "cpsat"
        backends.run(board, name, formulation=formulation, threads=threads, seed=seed, plain=plain)
        return
    while not board.should_stop():
        for chosen in combinations(range(board.problem.num_wavelengths), board.lower):
            if board.offer(chosen, "enumeration") or board.should_stop():
                return
        board.prove(board.lower + 1, "enumeration")
