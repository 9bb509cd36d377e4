"""The greedy of Li, Du, Hu, Ruan and Jia (2000), as the appendix of Wan and Liang gives it."""

from __future__ import annotations

import random
from typing import TYPE_CHECKING

from mwm_names import counted

from .answer import Answer
from .construction import compress_greedily
from .errors import HeuristicError, ShouldStop, never, poll
from .named import Terminals
from .network import Cover
from .run import Run

if TYPE_CHECKING:
    import networkx as nx

TIES = ("first", "last", "random", "best", "worst")


def li(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    ties: str = "first",
    seed: int = 0,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Compress the wavelength that covers most terminals, until one terminal is left.

    There is no guarantee: on a ring of n nodes, bad ties cost n − 2 wavelengths against 2.
    Where assumption A fails, each component competes as a wavelength of its own.

    Parameters
    ----------
    ties
        Which of several equal wavelengths to take: the ``first`` or ``last`` in sorted order,
        a ``random`` one, or the one whose two nearest terminals are closest
        (``best``) or farthest (``worst``).
    seed
        The seed of ``random`` ties.
    """
    if ties not in TIES:
        raise HeuristicError(f"unknown tie-breaking {ties!r}; choose from {', '.join(TIES)}")
    run = Run("li", graph, terminals, should_stop)

    def choose() -> list[int]:
        rank = _ranks(run.network, ties, seed, run.should_stop)
        picks, _ = compress_greedily(run.network, run.should_stop, least=1, rank=rank)
        for hub, covered, left in picks:
            text = (
                f"Wavelength {run.wavelength(hub)} covers {counted(covered, 'terminal')}, and "
                f"none covers more: compress it. {counted(left, 'terminal')} left."
            )
            run.note("pick", text, [hub], covered=covered, terminals_left=left)
        return [pick.hub for pick in picks]

    return run.answer(choose, cleanup)


def _ranks(cover: Cover, ties: str, seed: int, should_stop: ShouldStop) -> list[int]:
    if ties in ("best", "worst"):
        ranks = _detours(cover, should_stop)
    else:
        ranks = list(range(len(cover.hubs)))
    if ties == "random":
        random.Random(seed).shuffle(ranks)
    return [-rank for rank in ranks] if ties in ("last", "worst") else ranks


def _detours(cover: Cover, should_stop: ShouldStop) -> list[int]:
    """Return for each hub the sum of its distances in G_AB to its two nearest terminals."""
    detour = [0] * len(cover.hubs)
    near_hub: list[list[int]] = [[] for _ in cover.hubs]
    near_node: list[list[int]] = [[] for _ in range(cover.num_nodes)]
    layer, distance = [(t, t) for t in cover.terminals], 0
    while layer:
        poll(should_stop)
        following, distance = [], distance + 1
        for node, source in layer:
            if not _admit(near_node[node], source):
                continue
            for h in cover.hubs_at[node]:
                if _admit(near_hub[h], source):
                    detour[h] += distance
                    following += [(v, source) for v in cover.hubs[h]]
        layer = following
    return detour


def _admit(nearest: list[int], source: int) -> bool:
    """Add a terminal to a list of the two nearest; tell whether there was room for it."""
    if len(nearest) == 2 or source in nearest:
        return False
    nearest.append(source)
    return True
