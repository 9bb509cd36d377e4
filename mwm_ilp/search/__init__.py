"""The compiled search. Numba is imported only when it is about to run."""

from __future__ import annotations

from ..board import Board
from . import cache
from .compiling import Compiler, warm_up

ANNOUNCEMENT = (
    "Compiling the search, once; it takes under a minute. 'mwm compile' does it ahead of time."
)


def is_compiled() -> bool:
    """Tell whether `run` can start at once."""
    return cache.is_filled()


def prepare() -> None:
    """Compile the kernels in this process, or load them, so that no later solve pays for it."""
    warm_up()


def compiler(board: Board, delay: float = 0.0) -> Compiler:
    """Return a context in which the kernels compile, and the board's user is told so."""
    return Compiler(lambda: board.on_message(ANNOUNCEMENT), delay)


def run(board: Board, threads: int = 1, seed: int = 0) -> None:
    """Work on the board until it is closed or its clock has expired, compiling if need be."""
    if not is_compiled():
        with compiler(board) as compiling:
            compiling.wait(board.should_stop)
    if not board.should_stop():
        from . import levels

        levels.run(board, threads, seed)
