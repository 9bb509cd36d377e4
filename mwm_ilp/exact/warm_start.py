"""The default warm start: the cheap algorithms, each offered to the bounds."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial

from ..core.bounds import Bounds
from ..core.problem import Problem
from ..support.garbage_collection import collector_paused

# MWM-General takes a pass for each K that behaves differently. Above this many edges that would
# cost more than most proofs, so it gets one quick pass with the K that does best on backbones.
MOST_EDGES_FOR_BEST_K = 500
FIXED_K = 3


@collector_paused()
def start_cheaply(bounds: Bounds) -> dict[str, int]:
    """Offer the bounds what the cheap algorithms find, and return each one's value."""
    from heuristics import fast

    problem, values = bounds.problem, {}
    network = fast.Network.from_components(problem.num_nodes, problem.terminals, problem.components)
    small = _is_small(problem)
    algorithms: dict[str, Callable[..., list[int] | None]] = {
        "greedy": fast.greedy,
        "mwm-general": fast.mwm_general if small else partial(fast.quick_mwm_general, k=FIXED_K),
    }
    half = bounds.clock.remaining() / 2  # of a time limit is kept for the lower bound

    def should_stop() -> bool:
        return bounds.clock.remaining() < half or bounds.clock.expired()

    for name, algorithm in algorithms.items():
        if (chosen := algorithm(network, should_stop)) is not None:
            values[name] = len(chosen)
            bounds.offer(chosen, name)
    return values


def remarks_on(names: Collection[str], problem: Problem, presolved: bool) -> dict[str, str]:
    """Say how the published algorithm was run, where ``approx`` would run it otherwise."""
    ways = [] if _is_small(problem) else [f"one pass with K = {FIXED_K}"]
    ways += ["after presolve"] if presolved else []
    return {"mwm-general": ", ".join(ways)} if ways and "mwm-general" in names else {}


def _is_small(problem: Problem) -> bool:
    return sum(map(len, problem.edges)) <= MOST_EDGES_FOR_BEST_K
