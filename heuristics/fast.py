"""Warm starts for a solver that already holds the network in numbers.

These skip networkx, names and traces. The terminals must be connectable.
"""

from __future__ import annotations

from contextlib import suppress

from . import greedy_search
from .compression import quick_stage
from .errors import ShouldStop, Stopped, never
from .network import Network
from .reduction import attempt, attempts
from .steiner import steiner_method

__all__ = ["Network", "greedy", "mwm_general", "quick_mwm_general"]


def greedy(network: Network, should_stop: ShouldStop = never) -> list[int] | None:
    """Return the wavelengths of our greedy, or None if it is stopped before it has any."""
    with suppress(Stopped):
        return greedy_search.best_pass(network, should_stop).kept
    return None


def mwm_general(
    network: Network, should_stop: ShouldStop = never, *, k: int | None = None
) -> list[int] | None:
    """Return the wavelengths of MWM-General, or None if it is stopped before it has any."""
    found = []
    with suppress(Stopped):
        for tried in attempts(network, k, steiner_method("bfs"), should_stop):
            found.append(tried.wavelengths)
    return min(found, key=len, default=None)


def quick_mwm_general(network: Network, should_stop: ShouldStop, k: int) -> list[int] | None:
    """Like `mwm_general` for one K, in about linear time; see `quick_stage`."""
    with suppress(Stopped):
        stage = quick_stage(network, k, should_stop)
        return attempt(network, stage, steiner_method("bfs"), should_stop).wavelengths
    return None
