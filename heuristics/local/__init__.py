"""Our local search."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from numbers import Real
from typing import TYPE_CHECKING

from mwm_names import counted

from ..answer import Answer
from ..cleanup import without_redundant
from ..errors import HeuristicError, ShouldStop, Stopped, never, poll
from ..greedy_search import best_pass
from ..named import Terminals
from ..network import Network
from ..run import Run
from ..supernodes import Supernodes
from .bit_graph import BitGraph, Budget, Spent, united
from .rerouting import reroute
from .weighting import WeightingSearch

if TYPE_CHECKING:
    import networkx as nx

WORK = 2_000_000  # links visited: about a second
WEIGHTING_SHARE = 0.5  # of the work; the rest goes to rerouting where cuts abound
SEPARATING_SHARE = 0.7  # of the work so far; cuts abound if finding them took more
MOST_WAVELENGTHS = 2048  # in a bitset


def local_search(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    seed: int = 0,
    effort: float = 1.0,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Improve on the greedy by swapping wavelengths. There is no guarantee.

    Parameters
    ----------
    seed, effort
        The search is bounded by its work, not by the clock, so these two fix its outcome.
        The work grows in proportion to ``effort``.
    """
    if not (isinstance(effort, Real) and 0 <= effort < math.inf):
        raise HeuristicError(f"the effort must be a finite number ≥ 0, not {effort!r}")
    run = Run("local-search", graph, terminals, should_stop)

    def choose() -> list[int]:
        network = run.network
        best = best_pass(network, run.should_stop).kept
        run.note_set("improve", f"The greedy takes {counted(len(best), 'wavelength')}: {{}}.", best)
        with suppress(Stopped):
            for better in _improve(network, best, random.Random(seed), effort, run.should_stop):
                best = better
                run.note_set("improve", f"Swaps lead to {len(best)}: {{}}.", sorted(best))
        return network.whole(without_redundant(network, best, run.should_stop))

    return run.answer(choose, cleanup)


def _improve(
    network: Network, start: list[int], rng: random.Random, effort: float, should_stop: ShouldStop
) -> Iterator[list[int]]:
    """Yield ever smaller connecting sets, in the network's numbers."""
    if len(start) <= 1:
        return
    # With very many wavelengths, most of the start stays fixed and only some others compete.
    free, fixed = start[-MOST_WAVELENGTHS // 2 :], start[: -MOST_WAVELENGTHS // 2]
    groups = Supernodes(network.num_nodes, network.terminals)
    for h in network.whole(fixed):
        groups.compress(network.hubs[h])
    pool = free + _challengers(network, start, groups)[: MOST_WAVELENGTHS - len(free)]
    poll(should_stop)
    links = (
        (u, v, 1 << bit)
        for bit, w in enumerate(pool)
        for u, v, _ in network.links(network.hubs_of[w])
    )
    graph = BitGraph(groups.terminals, united(links, groups), Budget(should_stop), groups)
    for found in _search(graph, range(len(free)), len(pool), rng, effort * WORK):
        yield fixed + [pool[bit] for bit in found]


def _challengers(network: Network, start: list[int], groups: Supernodes) -> list[int]:
    """Return the wavelengths outside the start, those that join most first."""

    def joins(w: int) -> int:
        return sum(len({groups.of[v] for v in network.hubs[h]}) - 1 for h in network.hubs_of[w])

    return sorted(sorted(set(range(len(network.hubs_of))) - set(start)), key=joins, reverse=True)


def _search(
    graph: BitGraph, best: Sequence[int], num_wavelengths: int, rng: random.Random, work: float
) -> Iterator[list[int]]:
    """Spend half of the work on weighting, and half on whichever search suits the network."""
    weighting = WeightingSearch(graph, num_wavelengths, rng)
    for share in (WEIGHTING_SHARE, 1):
        graph.budget.limit = share * work
        cuts_abound = weighting.separating > SEPARATING_SHARE * graph.budget.used
        search = reroute(graph, best, rng) if cuts_abound else weighting.improve(best)
        with suppress(Spent):
            for best in search:
                yield list(best)
            return
