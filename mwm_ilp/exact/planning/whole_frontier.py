"""Settling the trade-off: good trees for every number of wavelengths first, and proofs after."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from ... import search
from ...core.bounds import Bounds
from ...core.restricting import set_problem
from ...core.tree_problem import RootedTree, wavelengths_of
from ..settings import Settings
from ..warm_start import start_cheaply
from .best_tree import minimise
from .frontier import ANY, Frontier
from .growing import trees_over
from .searching import Searching, is_for_search, while_compiling

TRIES = 1  # trees that are grown over each set of the sketch
SKETCH_SHARE = 1 / 4  # of a time limit
END_SHARE = 1 / 5  # of the time that is left; the bounds of the ends hold for every gap


def settle(frontier: Frontier, settings: Settings) -> None:
    """Work until no gap is left, the clock has expired, or only too large models remain."""
    with frontier.clock.share(SKETCH_SHARE):
        _sketch(frontier, random.Random(settings.seed))
    if frontier.gaps() and is_for_search(frontier.problem, settings):
        work = partial(_close_gaps, frontier)
        while_compiling(work, settings, frontier.clock, lambda: not frontier.gaps())
        if not search.is_compiled():
            return
        if frontier.clock.remaining() == math.inf:  # no gap's turn will be cut short
            _search_briefly(frontier, settings)
    _close_gaps(frontier, settings)


def _close_gaps(frontier: Frontier, settings: Settings) -> None:
    """Give each gap a turn, with its share of the time. The two ends are first, and get more."""
    clock, turns = frontier.clock, Counter[float]()
    too_large: set[float] = set()
    while not clock.expired() and (gaps := [k for k in frontier.gaps() if k not in too_large]):
        first_end = min((k - 1 for k, _ in frontier.trees), default=ANY)
        most = min(gaps, key=lambda k: (turns[k], k != first_end, k != ANY, k))
        share = 1 / sum(turns[k] == turns[most] for k in gaps)
        turns[most] += 1
        with clock.share(max(share, END_SHARE) if most in (first_end, ANY) else share):
            is_first = most == first_end
            bounds = (
                frontier.fewest_wavelengths() if is_first else frontier.fewest_conversions(most)
            )
            minimise(bounds, settings)
            if not bounds.should_stop():
                too_large.add(most)


def _search_briefly(frontier: Frontier, settings: Settings) -> None:
    """Improve each step, from the most wavelengths down, so that Ctrl-C finds good trees."""
    most = ANY
    while frontier.upper(most) < math.inf and not frontier.clock.expired():
        if not (bounds := frontier.fewest_conversions(most)).closed:
            Searching(bounds, settings).run_briefly()
        most = max(k for k, _ in frontier.trees if k <= most) - 1


def _sketch(frontier: Frontier, rng: random.Random) -> None:
    """Grow trees over a small set, and over ever more of what a free tree leans on."""
    problem, clock = frontier.problem, frontier.clock
    prices = problem.prices["wavelengths"]
    free = _grown(frontier, range(len(prices)), rng)
    small = Bounds(set_problem(problem, "wavelengths"), clock)
    if small.problem.reach is None:
        start_cheaply(small)
    chosen = {*small.best, *(w for w, price in enumerate(prices) if price == 0)}
    _grown(frontier, chosen, rng)
    for w, _ in Counter(w for _, w in free.values()).most_common():
        if w not in chosen and not clock.expired():
            chosen.add(w)
            chosen = wavelengths_of(_grown(frontier, chosen, rng)) or chosen


def _grown(frontier: Frontier, wavelengths: Collection[int], rng: random.Random) -> RootedTree:
    """Offer some trees, and return the best, even if it has too many wavelengths."""
    unlimited, trees = replace(frontier.problem, limits={}), []
    for tree in trees_over(unlimited, wavelengths, TRIES, rng):
        frontier.offer(tree)
        trees.append(tree)
        if frontier.clock.expired():
            break
    return min(filter(unlimited.allows, trees), key=unlimited.value, default={})
