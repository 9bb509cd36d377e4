"""The trade-off between wavelengths and conversions, against the enumeration of all trees."""

import json
import random
import threading
from collections import Counter

import pytest

from mwm_ilp import Instance, Link, tradeoff
from tests.exact.planning.all_trees import OPTIONS, allowed_trees, asked, tiny
from tests.helpers import seeds

CONDITIONS = [o for o in OPTIONS if o not in ("cost", "conversions", "then", "alternatives")]


def two_ways():
    """From 0 to 4: two wavelengths that take turns, or three in a row."""
    turns = [(0, 1, 1), (1, 2, 2), (2, 3, 1), (3, 4, 2)]
    row = [(0, 5, 3), (5, 6, 4), (6, 4, 5)]
    return Instance.build(range(7), [Link(u, v, (w,)) for u, v, w in turns + row], [0, 4])


def pairs(front):
    return [(point.num_wavelengths, point.conversions) for point in front.points]


def undominated(trees):
    every = {(tree["wavelengths"], tree["conversions"]) for tree in trees}
    return sorted(
        p for p in every if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in every)
    )


def is_true(front, truth):
    """Whatever a trade-off claims, finished or not, holds."""
    for point in front.points:
        assert point.lower_bound <= min(c for k, c in truth if k <= point.num_wavelengths)
        assert not point.proven or (point.num_wavelengths, point.conversions) in truth
        assert point.result.conversions == point.conversions
    return not front.complete or (pairs(front) == truth and all(p.proven for p in front.points))


@pytest.mark.parametrize(("solver", "count"), [("auto", 200), ("cbc", 25), ("cpsat", 25)])
def test_every_condition(solver, count):
    sizes = Counter()
    for seed in seeds(count):
        instance, rng, seen = tiny(seed), random.Random(seed), []
        keywords = asked(instance, rng.sample(CONDITIONS, rng.randint(0, 4)), seed)
        truth = undominated(allowed_trees(instance, keywords))
        front = tradeoff(instance, solver=solver, threads=1, on_progress=seen.append, **keywords)
        assert front.complete and all(is_true(f, truth) for f in [*seen, front]), (seed, keywords)
        assert truth or front.refusal.status == "infeasible", (seed, keywords)
        sizes[len(truth)] += 1
    assert sizes[0] and sizes[1]


def test_the_document_has_the_points_and_the_question():
    document = json.loads(json.dumps(tradeoff(two_ways(), source=0, max_hops=4).to_dict()))
    points = [(p["num_wavelengths"], p["conversions"], p["proven"]) for p in document["points"]]
    assert document["complete"] and points == [(2, 3, True), (3, 2, True)]
    assert document["points"][1]["tree"][0] == {"source": 0, "target": 5, "wavelength": 3}
    assert document["question"] == {"source": 0, "max_hops": 4}


def test_lit_wavelengths_are_not_counted():
    assert pairs(tradeoff(two_ways(), lit=[1, 2, 3])) == [(0, 3), (2, 2)]


def test_an_impossible_limit_gives_the_reason():
    front = tradeoff(two_ways(), max_wavelengths=1)
    assert front.complete and not front.points
    assert (
        front.to_dict()["reason"] == "every tree needs at least 2 wavelengths, and the limit is 1"
    )


def test_one_terminal_needs_nothing():
    front = tradeoff(two_ways(), [3])
    assert front.complete and pairs(front) == [(0, 0)]


def test_a_cancelled_run_keeps_its_points():
    cancel = threading.Event()
    front = tradeoff(two_ways(), cancel=cancel, on_progress=lambda _: cancel.set())
    assert front.interrupted and front.points and not front.complete
    assert is_true(front, [(2, 3), (3, 2)])
