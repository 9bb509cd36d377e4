"""Good solutions to start from."""

from __future__ import annotations

from .board import Board


def start_cheaply(board: Board, seed: int) -> dict[str, int]:
    """Offer the board what the cheap algorithms find, and return each one's value."""
    problem = board.problem
    by_size = sorted(range(problem.num_wavelengths), key=lambda w: -len(problem.edges[w]))
    chosen = problem.without_redundant(by_size)
    board.offer(chosen, "greedy")
    return {"greedy": len(chosen)}
