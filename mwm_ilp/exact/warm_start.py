"""The default warm start: the cheap algorithms, each offered to the bounds."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial

from .. import search
from ..core.bounds import Bounds
from ..core.problem import Problem
from ..support.garbage_collection import collector_paused

# MWM-General takes a pass for each K that behaves differently. Above this many edges that would
# cost more than most proofs, so it gets one quick pass with the K that does best on backbones.
MOST_EDGES_FOR_BEST_K = 500
FIXED_K = 3

MOST_KERNEL_STEPS = 100_000_000  # edges times wavelengths or terminals; a fraction of a second


@collector_paused()
def start_cheaply(bounds: Bounds, may_use_kernels: bool = False) -> dict[str, int]:
    """Offer the bounds what the cheap algorithms find, and return each one's value."""
    return _as_kernels(bounds) if may_use_kernels and _suits_kernels(bounds) else _in_python(bounds)


def _in_python(bounds: Bounds) -> dict[str, int]:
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
            values[name] = problem.cost(chosen)
            bounds.offer(chosen, name)
    return values


def _suits_kernels(bounds: Bounds) -> bool:
    """Tell whether the kernels are at hand, and soon done: nothing can stop them halfway."""
    problem = bounds.problem
    steps = problem.num_edges * max(problem.num_wavelengths, len(problem.terminals))
    return not bounds.should_stop() and steps <= MOST_KERNEL_STEPS and search.is_compiled()


def _as_kernels(bounds: Bounds) -> dict[str, int]:
    from ..search.arrays import graph_of
    from ..search.kernels import starts

    state = starts.new_state(graph_of(bounds.problem))
    starts.run(state, starts.EVERY_K if _is_small(bounds.problem) else FIXED_K)
    values = dict(zip(starts.NAMES, state.value.tolist(), strict=True))
    for name, row in zip(starts.NAMES, state.chosen, strict=True):
        if values[name] < bounds.upper:
            bounds.offer(row[row >= 0].tolist(), name)
    return values


def remarks_on(names: Collection[str], problem: Problem, presolved: bool) -> dict[str, str]:
    """Say how the published algorithm was run, where ``approx`` would run it otherwise."""
    ways = [] if _is_small(problem) else [f"one pass with K = {FIXED_K}"]
    ways += ["after presolve"] if presolved else []
    return {"mwm-general": ", ".join(ways)} if ways and "mwm-general" in names else {}


def _is_small(problem: Problem) -> bool:
    return problem.num_edges <= MOST_EDGES_FOR_BEST_K
