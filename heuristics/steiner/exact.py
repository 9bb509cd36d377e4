"""A minimum Steiner tree, in time that grows as 3 to the power of the number of terminals."""

from __future__ import annotations

from itertools import pairwise

from ..auxiliary import essentials
from ..errors import LimitError, ShouldStop
from ..network import Cover, Edge
from .subtrees import Subtrees

MAX_TERMINALS = 13


def connect(auxiliary: Cover, should_stop: ShouldStop) -> list[Edge]:
    """Solve the Dreyfus-Wagner recursion for all terminals."""
    count = len(auxiliary.terminals)
    if count > MAX_TERMINALS:
        raise LimitError(
            f"the exact Steiner step takes at most {MAX_TERMINALS} terminals, and G_AB has "
            f"{count}; use robins-zelikovsky or bfs, or mwm solve for the optimum itself"
        )
    auxiliary, former = essentials(auxiliary)
    segments = Subtrees(auxiliary, 2 ** (count - 1), should_stop).tree(tuple(range(count)))
    return [(former[a], former[b]) for segment in segments for a, b in pairwise(segment.path)]
