"""Settling the trade-off: good trees for every number of wavelengths first, and proofs after."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from ...core.bounds import Bounds
from ...core.tree_problem import RootedTree, wavelengths_of
from ..question import set_problem
from ..settings import Settings
from ..warm_start import start_cheaply
from .best_tree import minimise
from .frontier import ANY, Frontier
from .growing import trees_over

TRIES = 3  # trees that are grown over each set of the sketch


def settle(frontier: Frontier, settings: Settings) -> None:
    """Work until no gap is left, the clock has expired, or only too large models remain."""
    _sketch(frontier, random.Random(settings.seed))
    minimise(frontier.fewest_wavelengths(), settings)
    tried = {min((k - 1 for k, _ in frontier.trees), default=ANY)}
    while not frontier.clock.expired() and (gaps := set(frontier.gaps()) - tried):
        most = ANY if ANY in gaps else min(gaps)  # the bound with no limit holds for every limit
        tried.add(most)
        minimise(frontier.fewest_conversions(most), settings)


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
