"""Each of a planner's options, alone and mixed, against the enumeration of all trees."""

import random
from collections import Counter

import pytest

from mwm_ilp import solve
from tests.exact.planning.all_trees import OPTIONS, allowed_trees, asked, tiny
from tests.helpers import seeds


def agrees(seed, options, **settings):
    """Compare one solve with enumeration, and return its status."""
    instance = tiny(seed)
    keywords = asked(instance, options, seed)
    trees = list(allowed_trees(instance, keywords))
    result, case = solve(instance, threads=1, **keywords, **settings), (seed, keywords)
    if not trees:
        assert result.status == "infeasible" and (result.groups or result.reason), case
        return result.status
    measure = keywords.get("minimize", "cost" if "costs" in keywords else "wavelengths")
    optimum = min(tree[measure] for tree in trees)
    optimal = [tree for tree in trees if tree[measure] == optimum]
    assert (result.status, result.objective) == ("optimal", optimum), case
    assert result.conversions in {tree["conversions"] for tree in optimal}, case
    if then := keywords.get("then"):
        assert result.then["proven"], case
        assert result.then["value"] == pytest.approx(min(t[then] for t in optimal), 1e-6), case
    if "alternatives" in keywords:
        answers = [result, *result.alternatives]
        listed = [set(answer.wavelengths) - set(result.lit) for answer in answers]
        assert result.alternatives_complete and {r.objective for r in answers} == {optimum}, case
        assert all(any(known <= tree["set"] for known in listed) for tree in optimal), case
        assert not any(a <= b for i, a in enumerate(listed) for b in listed[i + 1 :]), case
    return result.status


def mixed(seed):
    rng = random.Random(seed)
    return rng.sample(OPTIONS, rng.randint(2, 7))


@pytest.mark.parametrize("option", OPTIONS)
def test_an_option_alone(option):
    statuses = Counter(agrees(seed, [option]) for seed in seeds(25))
    assert statuses["optimal"] >= 8


@pytest.mark.parametrize(
    ("settings", "count"),
    [
        ({}, 250),
        ({"solver": "cbc"}, 40),
        ({"solver": "cpsat", "presolve": False}, 40),
        ({"solver": "cbc", "formulation": "tree"}, 40),
        ({"solver": "cpsat", "formulation": "tree", "plain": True}, 40),
        ({"solver": "cbc", "formulation": "flow", "plain": True}, 25),
        ({"solver": "cpsat", "formulation": "component-flow"}, 25),
    ],
    ids=lambda value: "-".join(map(str, value.values())) if isinstance(value, dict) else "",
)
def test_options_mixed(settings, count):
    statuses = Counter(agrees(seed, mixed(seed), **settings) for seed in seeds(count))
    assert statuses["optimal"] > count / 3 and statuses["infeasible"]
