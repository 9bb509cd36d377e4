import random
from dataclasses import replace
from itertools import combinations, count

import pytest

from mwm_ilp import InputError, read, solve
from mwm_ilp.core.problem import Problem
from mwm_ilp.exact.planning import optima, over_sets
from mwm_ilp.exact.planning.oracle import solution_of_size
from mwm_ilp.exact.settings import Settings
from mwm_ilp.instance import Instance, Link
from mwm_ilp.support.clock import Clock
from tests.exact.planning.brute import measured_instance, shortest
from tests.helpers import connects, optimal_sets, random_instance, seeds


def conditions(instance, seed):
    rng = random.Random(seed)
    some = rng.sample(instance.wavelengths, rng.randint(0, min(3, len(instance.wavelengths))))
    split = rng.randint(0, len(some))
    return {"forbid": some[:split], "lit": some[split:]}


def best_new_sets(instance, forbid, lit):
    rest = [w for w in instance.wavelengths if w not in forbid and w not in lit]
    for size in range(len(rest) + 1):
        if found := {
            frozenset(s) for s in combinations(rest, size) if connects(instance, [*s, *lit])
        }:
            return found
    return set()


def new_sets(result):
    return [frozenset(r.wavelengths).difference(r.lit) for r in (result, *result.alternatives)]


def test_forbid_lit_and_alternatives_agree_with_enumeration():
    for seed in seeds(200):
        instance = random_instance(seed)
        asked = conditions(instance, seed)
        expected, result = (
            best_new_sets(instance, **asked),
            solve(instance, alternatives=999, **asked),
        )
        if not expected:
            assert result.status == "infeasible" and len(result.groups) > 1
            continue
        assert (result.status, result.objective) == ("optimal", len(next(iter(expected))))
        assert sorted(new_sets(result), key=sorted) == sorted(expected, key=sorted)
        assert result.alternatives_complete


@pytest.mark.parametrize(("solver", "instances"), [("auto", 60), ("cpsat", 6), ("cbc", 4)])
def test_cases_that_the_solver_rules_out_hold_no_optimal_set(monkeypatch, solver, instances):
    monkeypatch.setattr(optima, "SMALL", 0)
    for seed in seeds(instances):
        instance = random_instance(seed, max_nodes=16, max_wavelengths=12)
        result = solve(instance, solver=solver, alternatives=999, threads=1)
        assert sorted(new_sets(result), key=sorted) == sorted(optimal_sets(instance), key=sorted)


@pytest.mark.parametrize(("listed", "instances"), [(over_sets.LISTED, 150), (0, 30)])
@pytest.mark.parametrize("measure", ["links", "length"])
def test_then_finds_the_shortest_of_all_optimal_trees(monkeypatch, measure, listed, instances):
    monkeypatch.setattr(over_sets, "LISTED", listed)
    for seed in seeds(instances):
        instance = measured_instance(seed, max_nodes=9, max_wavelengths=8)
        asked = conditions(instance, seed)
        if not (sets := best_new_sets(instance, **asked)):
            continue
        result = solve(instance, then=measure, alternatives=2, threads=1, **asked)
        lengths = {s: shortest(instance, [*s, *asked["lit"]], measure) for s in sets}
        assert result.status == "optimal" and result.then["proven"]
        assert result.then["value"] == pytest.approx(min(lengths.values()))
        assert len(set(new_sets(result))) == min(3, len(sets))
        for answer, chosen in zip([result, *result.alternatives], new_sets(result), strict=True):
            size = answer.tree.size("length" if measure == "length" else None)
            assert size == pytest.approx(lengths[chosen])


@pytest.mark.parametrize("measure", ["links", "length"])
def test_then_is_exact_where_the_tree_itself_is_the_hard_part(measure):
    for seed in seeds(25):
        rng = random.Random(seed)
        pairs = [(t, v) for t in range(8) for v in rng.sample(range(8, 15), 3)]
        pairs += [(v, v + 1) for v in range(8, 14)]
        links = [Link(u, v, (1,), rng.uniform(9, 11)) for u, v in pairs]
        instance = Instance.build([], links, range(8))
        value = solve(instance, then=measure).then["value"]
        assert value == pytest.approx(shortest(instance, [1], measure))


def test_a_dominated_wavelength_can_give_the_shortest_tree():
    links = [Link("a", "b", (1,), 5), Link("b", "c", (1,), 5), Link("a", "c", (2,), 3)]
    result = solve(Instance.build([], links, ["a", "c"]), then="length", alternatives=5)
    assert (result.wavelengths, result.length) == ([2], 3)
    assert [(r.wavelengths, r.length) for r in result.alternatives] == [([1], 10)]


def test_a_shortened_list_is_not_called_complete():
    instance = Instance.build([], [Link("a", "b", (1, 2, 3, 4))], "all")
    result = solve(instance, alternatives=2)
    assert (len(result.alternatives), result.alternatives_complete) == (2, False)


def test_claims_stay_true_wherever_the_clock_runs_out(monkeypatch):
    instance = measured_instance(11, max_nodes=9)
    instance = replace(instance, terminals=instance.nodes[:4])
    full, outcomes = solve(instance, then="length", alternatives=99), set()
    for allowed in range(10**6):
        calls = count()
        monkeypatch.setattr(Clock, "remaining", lambda _, c=calls, n=allowed: 99.0 * (next(c) < n))
        result = solve(instance, then="length", alternatives=99, threads=1)
        outcomes.add((result.then["proven"], result.alternatives_complete))
        assert result.lower_bound <= full.objective <= result.objective
        if result.then["proven"]:
            assert result.length == pytest.approx(full.length)
        if result.alternatives_complete:
            assert set(new_sets(result)) == set(new_sets(full))
            break
    assert outcomes >= {(False, False), (True, True)}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"forbid": [7]}, "unknown wavelength 7"),
        ({"lit": "12"}, "must be a list"),
        ({"forbid": [1], "lit": [1]}, "both forbidden and lit"),
        ({"then": "hops"}, "links, length"),
        ({"then": "length"}, "link a - b has no length"),
        ({"alternatives": -1}, "alternatives must be"),
    ],
)
def test_unanswerable_questions_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(Instance.build([], [Link("a", "b", (1, 2))], "all"), **options)


@pytest.mark.parametrize("solver", ["auto", "search", "cbc", "cpsat"])
def test_the_oracle_tells_the_optimum_from_one_less(solver):
    problem = Problem.from_instance(read("geant2012"))
    quiet = {"on_bounds": print, "on_message": print, "presolve": True, "plain": False}
    settings = Settings(solver=solver, formulation=None, threads=1, seed=0, **quiet)
    found = solution_of_size(problem, 7, [], settings, Clock())
    assert len(found) == 7 and problem.connects(found)
    for size in (4, 6):
        assert solution_of_size(problem, size, [], settings, Clock()) is None
