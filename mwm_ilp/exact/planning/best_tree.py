"""The best tree for any question: relax it to sets, grow trees over those, and close the gap.

The relaxations go to the solver that the user chose. Most often a tree meets their bound, and the
tree model is never built.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Collection
from dataclasses import replace

from ...core.bounds import Bounds
from ...core.problem import Problem
from ..question import set_problem
from ..settings import Settings
from .growing import trees_over
from .tree_bounds import TreeBounds

GROWN = "tree growing"
TRIES = 20  # trees that are grown over one set


def minimise(bounds: TreeBounds, settings: Settings) -> None:
    """Work until the bounds meet, their clock has expired, or only too large a model is left."""
    problem = bounds.problem
    if not settings.plain or len(problem.network.terminals) == 1:
        offer_trees(bounds, range(problem.network.num_wavelengths), settings.seed, tries=1)
    if not settings.plain and settings.formulation != "tree":
        for measure in problem.measures:
            is_due = measure == problem.objective or bounds.best is None
            if is_due and measure not in ("links", "length") and not bounds.should_stop():
                _relax(bounds, measure, settings)
    if bounds.should_stop():
        return
    from .tree_program import fits, solve_program

    if fits(bounds):
        solve_program(bounds, settings)
    else:
        settings.on_message("The tree model of this network is too large, so the gap stays open.")


def offer_trees(
    bounds: TreeBounds,
    wavelengths: Collection[int],
    seed: int,
    source: str = GROWN,
    tries: int = TRIES,
) -> None:
    """Offer what the heuristics make of a set of wavelengths."""
    for tree in trees_over(bounds.problem, wavelengths, tries, random.Random(seed)):
        bounds.offer(tree, source)
        if bounds.closed or (bounds.best is not None and bounds.clock.expired()):
            return


def _relax(bounds: TreeBounds, measure: str, settings: Settings) -> None:
    """Bound a measure by the best set of wavelengths or hubs, and look for trees over that set."""
    problem = bounds.problem
    origin = list(range(problem.network.num_wavelengths))
    relaxed, price, shift = problem, measure, 0
    if measure == "conversions":
        (relaxed, origin), price, shift = problem.by_hubs(), "hubs", 1
    sets = set_problem(relaxed, price)
    if not sets.connects(range(sets.num_wavelengths)):
        bounds.prove(math.inf, "connectivity")
        return

    def report(least: int, source: str) -> None:
        if measure == problem.objective:
            bounds.prove(least - shift, source)
            return
        bounds.least[measure] = least - shift
        if least - shift > problem.limits[measure]:
            bounds.prove(math.inf, source)

    if measure == problem.objective:
        chosen = _best_set(
            sets, bounds, settings, report, bounds.lower + shift, bounds.upper + shift
        )
    else:
        chosen = _best_set(
            sets, bounds, settings, report, problem.limits[measure] + shift, math.inf
        )
    if bounds.closed:
        return
    chosen += [w for w, paid in enumerate(relaxed.prices[price]) if paid == 0]
    if relaxed is not problem:
        grower = replace(relaxed, objective=measure, converters=problem.converters)
        for tree in trees_over(grower, chosen, TRIES, random.Random(settings.seed)):
            bounds.offer({v: (u, origin[h]) for v, (u, h) in tree.items()}, GROWN)
            if bounds.should_stop():
                return
    wavelengths = {origin[w] for w in chosen}
    offer_trees(bounds, wavelengths, settings.seed)
    if not bounds.should_stop() and len(wavelengths) < problem.network.num_wavelengths / 2:
        from .tree_program import fits, solve_program

        if fits(part := bounds.better_in(problem.within(wavelengths))):
            solve_program(part, settings)


def _best_set(
    problem: Problem,
    trees: TreeBounds,
    settings: Settings,
    report: Callable[[int, str], None],
    enough: float,
    too_much: float,
) -> list[int]:
    """Return the best set that is found, and ``report`` each lower bound on the way.

    The work ends with a set that costs ``enough`` or less, or once each must cost ``too_much``.
    """
    reduction = settings.reduced(problem, trees.clock)
    bounds, offset = Bounds(reduction.problem, trees.clock), reduction.offset
    bounds.solvers, bounds.on_message = trees.solvers, settings.on_message
    bounds.on_change = lambda: report(bounds.lower + offset, bounds.proved_by)
    bounds.on_change()
    if too_much < math.inf:
        bounds.cut_off(int(too_much) - offset)
    with trees.clock.ending_when(lambda: bounds.upper + offset <= enough):
        settings.run(bounds)
    return reduction.lift(bounds.best)
