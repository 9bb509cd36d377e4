"""Our greedy: take the wavelength that joins most, again and again."""

from __future__ import annotations

import heapq
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from mwm_names import counted

from .answer import Answer
from .cleanup import without_redundant
from .errors import ShouldStop, Stopped, never, poll
from .named import Terminals
from .network import Network
from .reduction import solve_ab
from .run import Run
from .steiner import steiner_method
from .supernodes import Supernodes

if TYPE_CHECKING:
    import networkx as nx

# How many joins of other nodes one join of two targets is worth, in the two passes.
WORTH_OF_TERMINALS = 4
WORTH_OF_ROUTE = 10


class Pass(NamedTuple):
    """The wavelengths taken, the groups of terminals after each, and those that stay."""

    taken: list[int]
    terminals_left: list[int]
    kept: list[int]


def greedy(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Take whole wavelengths by how much they join, then drop those that became redundant.

    One pass aims at the terminals. That is blind where they lie far apart, so a second aims at
    all nodes along a short route between them, and the better pass wins. There is no guarantee.
    The option ``cleanup`` finds nothing more to drop.
    """
    run = Run("greedy", graph, terminals, should_stop)

    def choose() -> list[int]:
        best = best_pass(run.network, run.should_stop)
        for w, left in zip(best.taken, best.terminals_left, strict=True):
            text = f"Take wavelength {run.wavelengths[w]}. {counted(left, 'terminal')} left."
            run.note("pick", text, run.network.hubs_of[w], terminals_left=left)
        if dropped := sorted(set(best.taken).difference(best.kept)):
            run.note_set("drop", "The others can do without {}.", dropped)
        return run.network.whole(best.kept)

    return run.answer(choose, cleanup)


def best_pass(network: Network, should_stop: ShouldStop) -> Pass:
    """Return the better of the two passes, or the first if the second is stopped."""
    best = _pass(network, network.terminals, WORTH_OF_TERMINALS, should_stop)
    if len(best.kept) > 1 and len(network.terminals) < network.num_nodes:
        with suppress(Stopped):
            other = _pass(network, _route(network, should_stop), WORTH_OF_ROUTE, should_stop)
            best = other if len(other.kept) < len(best.kept) else best
    return best


def _route(network: Network, should_stop: ShouldStop) -> set[int]:
    """Return the nodes of a tree with few changes of wavelength."""
    first = len(network.terminals)
    edges = solve_ab(network, steiner_method("bfs"), should_stop)
    hubs = sorted({a - first for edge in edges for a in edge if a >= first})
    return {node for u, v, _ in network.tree(hubs) for node in (u, v)}


def _pass(network: Network, targets: Collection[int], worth: int, should_stop: ShouldStop) -> Pass:
    """Run the greedy lazily: only the wavelength whose last score leads is scored afresh."""
    aimed = Supernodes(network.num_nodes, targets)
    real = Supernodes(network.num_nodes, network.terminals)
    hubs = [network.hubs[own.start : own.stop] for own in network.hubs_of]

    def key(w: int) -> tuple[int, int]:
        poll(should_stop)
        return -_score(hubs[w], aimed, worth), w

    queue = sorted(map(key, range(len(hubs))))
    taken, terminals_left = [], []
    while len(real.terminals) > 1:
        fresh = key(heapq.heappop(queue)[1])
        if queue and fresh > queue[0]:
            heapq.heappush(queue, fresh)
            continue
        for hub in hubs[fresh[1]]:
            aimed.compress(hub)
            real.compress(hub)
        taken.append(fresh[1])
        terminals_left.append(len(real.terminals))
    return Pass(taken, terminals_left, without_redundant(network, taken, should_stop))


def _score(hubs: Sequence[Sequence[int]], groups: Supernodes, worth: int) -> int:
    """Count the joins of supernodes that the hubs make; one of two targets counts ``worth``.

    The joins are only tried, in a small forest of their own: making and undoing them in
    `Supernodes` doubles the greedy's time.
    """
    group, targets = groups.of, groups.terminals
    parent: dict[int, int] = {}
    score = 0
    for hub in hubs:
        root = -1
        for v in hub:
            v = group[v]
            while v in parent:
                # Halving the path keeps this near-linear on long chains.
                above = parent[v]
                parent[v] = v = parent.get(above, above)
            if root < 0:
                root = v
            elif v != root:
                if v in targets:
                    score += worth if root in targets else 1
                    root, v = v, root
                else:
                    score += 1
                parent[v] = root
    return score
