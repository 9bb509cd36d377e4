"""Our local search."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .answer import Answer
from .errors import ShouldStop, never
from .greedy_search import best_pass
from .named import Terminals
from .run import Run

if TYPE_CHECKING:
    import networkx as nx


def local_search(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    seed: int = 0,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Start from the greedy set."""
    run = Run("local-search", graph, terminals, should_stop)
    return run.answer(lambda: run.network.whole(best_pass(run.network, run.should_stop).kept), cleanup)
