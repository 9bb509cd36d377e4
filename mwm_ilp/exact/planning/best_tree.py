"""The best tree for any question: relax it to sets, grow trees over those, and close the gap.

The relaxations go to the solver that the user chose, and conversions to the compiled search unless
that is a MIP solver. Most often the gap closes, and the tree model is never built.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from ... import search
from ...core.bounds import Bounds
from ...core.problem import Problem
from ...core.restricting import set_problem
from ..settings import Settings
from .covered_hubs import without_covered_hubs
from .growing import trees_over
from .searching import Searching, is_for_search, while_compiling
from .tree_bounds import TreeBounds

GROWN = "tree growing"
TRIES = 20  # trees that are grown over one set
LATE_TRIES = 3  # trees that are tried, even after the time limit, while none is allowed
BRIEFLY = 1 / 3  # of the time that is left
RELAXING = 1 / 2  # of the time that is left, where the search can go on afterwards


def minimise(bounds: TreeBounds, settings: Settings) -> None:
    """Work until the bounds meet, their clock has expired, or only too large a model is left."""
    problem = bounds.problem
    is_due = not settings.plain and (bounds.best is None or not problem.limits)
    if is_due or len(problem.network.terminals) == 1:
        offer_trees(bounds, range(problem.network.num_wavelengths), settings.seed, tries=1)
    if bounds.should_stop():
        return
    if is_for_search(problem, settings):
        while_compiling(partial(minimise, bounds), settings, bounds.clock, lambda: bounds.closed)
        if search.is_compiled():
            _by_search(bounds, settings)
    elif not settings.plain and settings.formulation != "tree":
        for measure in problem.measures:
            if wavelengths := _relax(bounds, measure, settings):
                _by_program_within(bounds, wavelengths, settings)
    if not bounds.should_stop():
        _by_program(bounds, settings)


def _by_search(bounds: TreeBounds, settings: Settings) -> None:
    """A short run settles most questions. The relaxations follow, and then the long run."""
    *limited, objective = bounds.problem.measures
    for measure in limited:
        _relax(bounds, measure, settings)
    if not bounds.should_stop():
        searching = Searching(bounds, settings)
        # On the way to the fewest wavelengths, the search proves no bound until it ends.
        with bounds.clock.share(1 if objective == "conversions" else BRIEFLY):
            searching.run_briefly()
        with bounds.clock.share(RELAXING):
            _relax(bounds, objective, settings)
        searching.try_optimal_sets()
        searching.run()


def _by_program(bounds: TreeBounds, settings: Settings) -> None:
    from .tree_program import fits, solve_program

    problem, rest = bounds.problem, bounds
    if settings.presolve and problem.measures == ["conversions"] and not problem.lengths:
        network = without_covered_hubs(problem.network, range(problem.network.num_wavelengths))
        rest = bounds.better_in(replace(problem, network=network))
    if fits(rest):
        solve_program(rest, settings)
        bounds.prove(rest.lower, rest.proved_by)
    else:
        settings.on_message("The tree model of this network is too large to close the gap.")


def _by_program_within(bounds: TreeBounds, wavelengths: set[int], settings: Settings) -> None:
    """Look for a better tree with the model of a few wavelengths, which is small."""
    problem = bounds.problem
    if not bounds.should_stop() and len(wavelengths) < problem.network.num_wavelengths / 2:
        from .tree_program import fits, solve_program

        if fits(part := bounds.better_in(problem.within(wavelengths))):
            solve_program(part, settings)


def offer_trees(
    bounds: TreeBounds,
    wavelengths: Collection[int],
    seed: int,
    source: str = GROWN,
    tries: int = TRIES,
) -> None:
    """Offer what the heuristics make of a set of wavelengths."""
    trees = trees_over(bounds.problem, wavelengths, tries, random.Random(seed))
    for count, tree in enumerate(trees, start=1):
        bounds.offer(tree, source)
        has_tried = bounds.best is not None or count >= LATE_TRIES
        if bounds.closed or (has_tried and bounds.clock.expired()):
            return


def _is_worth_relaxing(bounds: TreeBounds, measure: str) -> bool:
    problem = bounds.problem
    if measure in ("links", "length"):
        return False
    if measure != problem.objective:
        return bounds.best is None  # a tree shows that the limit can be met
    # Hubs know nothing of limits, so once is enough for a whole trade-off.
    return not (measure == "conversions" and problem.limits and measure in bounds.least)


def _relax(bounds: TreeBounds, measure: str, settings: Settings) -> set[int]:
    """Bound a measure by the best set of wavelengths or hubs, if that can tell anything new.

    Offer some trees over that set, and return its wavelengths.
    """
    problem = bounds.problem
    if not _is_worth_relaxing(bounds, measure) or bounds.should_stop():
        return set()
    origin = list(range(problem.network.num_wavelengths))
    relaxed, price, shift = problem, measure, 0
    if measure == "conversions":
        (relaxed, origin), price, shift = problem.by_hubs(), "hubs", 1
    sets = set_problem(relaxed, price)
    if not sets.connects(range(sets.num_wavelengths)):
        bounds.prove(math.inf, "connectivity")
        return set()

    def report(least: int, source: str) -> None:
        bounds.least[measure] = max(least - shift, bounds.least.get(measure, 0))
        if measure == problem.objective:
            bounds.prove(least - shift, source)
        elif least - shift > problem.limits[measure]:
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
        return set()
    chosen += [w for w, paid in enumerate(relaxed.prices[price]) if paid == 0]
    if relaxed is not problem:
        grower = replace(relaxed, objective=measure, converters=problem.converters)
        for tree in trees_over(grower, chosen, TRIES, random.Random(settings.seed)):
            bounds.offer({v: (u, origin[h]) for v, (u, h) in tree.items()}, GROWN)
            if bounds.should_stop():
                return set()
    wavelengths = {origin[w] for w in chosen}
    offer_trees(bounds, wavelengths, settings.seed)
    return wavelengths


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
