"""Our greedy."""

from __future__ import annotations

import heapq
from typing import TYPE_CHECKING

from .answer import Answer
from .cleanup import without_redundant
from .errors import ShouldStop, never, poll
from .groups import Groups
from .named import Terminals
from .network import Network
from .run import Run

if TYPE_CHECKING:
    import networkx as nx


def greedy(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Take the wavelength that joins most, again and again, then drop what is redundant."""
    run = Run("greedy", graph, terminals, should_stop)
    return run.answer(lambda: run.network.whole(choose(run.network, run.should_stop)), cleanup)


def choose(network: Network, should_stop: ShouldStop) -> list[int]:
    """Return a minimal connecting set."""
    groups = Groups(network.num_nodes, network.terminals)
    queue = [(-network.num_nodes, w) for w in range(len(network.hubs_of))]
    taken = []
    while len(groups.terminals) > 1:
        poll(should_stop)
        _, w = heapq.heappop(queue)
        gain = sum(len({groups.of[v] for v in network.hubs[h]}) - 1 for h in network.hubs_of[w])
        if queue and (-gain, w) > queue[0]:
            heapq.heappush(queue, (-gain, w))
            continue
        taken.append(w)
        for h in network.hubs_of[w]:
            groups.compress(network.hubs[h])
    return without_redundant(network, taken, should_stop)
