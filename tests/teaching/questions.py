"""Tiny networks with a planner's options, and their optima by enumeration."""

import random

from mwm_ilp.instance import Instance, Link
from tests.exact.planning.all_trees import OPTIONS, allowed_trees, asked, tiny

STATED = [option for option in OPTIONS if option != "alternatives"]
ABOUT_SETS = ["cost", "source", "avoid", "avoid_link", "forbid", "lit"]


def question(seed, choices=STATED):
    """Return a network, keywords, and the optimum of the last objective or else None."""
    rng, instance = random.Random(seed), tiny(seed)
    keywords = asked(instance, rng.sample(choices, rng.randint(1, 5)), seed)
    trees = list(allowed_trees(instance, keywords))
    first = keywords.get("minimize", "cost" if "costs" in keywords else "wavelengths")
    best = min(trees, key=lambda t: (t[first], t[keywords.get("then", first)]), default=None)
    return instance, keywords, best and best[keywords.get("then", first)]


def detour():
    """From s to t: red and blue over m in 2 hops and 3.5 km, or green alone in 3 hops and 6 km."""
    links = [Link("s", "m", ("red",), 1.25), Link("m", "t", ("blue",), 2.25)]
    links += [Link(u, v, ("green",), 2) for u, v in ("sp", "pq", "qt")]
    return Instance.build("smtpq", links, ["t", "s"], name="detour")


COSTS = {"red": 0.5, "blue": 1, "green": 2.5}
