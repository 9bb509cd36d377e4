"""Each rule alone against enumeration, with and without costs."""

import random
from dataclasses import replace
from functools import cache

import pytest

from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.problem import Problem
from mwm_ilp.core.restricting import restricted
from mwm_ilp.presolve import presolve, simplify
from mwm_ilp.presolve.dominance import dominated_wavelengths
from mwm_ilp.presolve.lone_links import bypassed_links, links_between_terminals
from mwm_ilp.presolve.node_model import NodeModel, suits_node_model
from mwm_ilp.presolve.regions import Regions
from mwm_ilp.presolve.rules import (
    essential_wavelengths,
    without_dead_ends,
)
from tests.helpers import seeds

TRIGGERS = 15  # a rule that applies to fewer of the problems has not been tested


def connects(problem, chosen):
    """A test that shares nothing with the product."""
    edges = [edge for w in chosen for edge in problem.edges[w]]
    seen = {problem.terminals[0]}
    while fresh := {v for edge in edges if not seen.isdisjoint(edge) for v in edge} - seen:
        seen |= fresh
    return seen.issuperset(problem.terminals)


def optima(problem):
    """The least cost, and every set that has it."""
    found = {}

    def extend(chosen, cost, first):
        if found and cost > min(found):
            return
        if connects(problem, chosen):
            found.setdefault(cost, set()).add(frozenset(chosen))
            return
        for w in range(first, problem.num_wavelengths):
            extend([*chosen, w], cost + (problem.costs[w] if problem.costs else 1), w + 1)

    extend([], 0, 0)
    return min(found), found[min(found)]


@cache
def solved(seed, weighted):
    """Lone links, mixed with wavelengths of one or several components; costs often tie."""
    rng = random.Random(seed)
    n = rng.randint(4, 8)
    pairs = [(rng.randrange(v), v) for v in range(1, n)]
    pairs += [tuple(sorted(rng.sample(range(n), 2))) for _ in range(rng.randint(1, 11 - n))]
    edges = [[pair] for pair in pairs]
    for w in rng.sample(range(len(edges)), rng.choice([0, 0, 1, 2, len(edges)])):
        edges[w] = sorted({*edges[w], *rng.sample(pairs, rng.randint(1, 2))})
    rng.shuffle(edges)
    terminals = tuple(rng.sample(range(n), rng.choice([2, 2, 3, 3, 4, n])))
    choices = rng.choice([[3], [1, 2], [1, 2, 3], range(1, 10), [1, 1, 2, 5, 20]])
    problem = Problem(
        n, terminals, edges, [rng.choice(choices) for _ in edges] if weighted else None
    )
    return problem, *optima(problem)


def problems(weighted):
    return ((seed, *solved(seed, weighted)) for seed in seeds(500))


both = pytest.mark.parametrize("weighted", [False, True])


@both
@pytest.mark.parametrize(
    "rule", [essential_wavelengths, links_between_terminals, lambda p: Regions(p).short_links()]
)
def test_one_optimum_holds_all_that_a_rule_takes(rule, weighted):
    applied = 0
    for seed, problem, _, sets in problems(weighted):
        taken = rule(problem)
        applied += bool(taken)
        assert len(set(taken)) == len(taken), seed
        assert any(best.issuperset(taken) for best in sets), seed
    assert applied >= TRIGGERS


@both
@pytest.mark.parametrize(
    "rule",
    [
        bypassed_links,
        lambda p: dominated_wavelengths(p, lambda: False),
        lambda p: Regions(p).long_links(),
    ],
)
def test_one_optimum_avoids_all_that_a_rule_drops(rule, weighted):
    applied = 0
    for seed, problem, _, sets in problems(weighted):
        dropped = rule(problem)
        applied += bool(dropped)
        assert any(best.isdisjoint(dropped) for best in sets), seed
    assert applied >= (3 if rule is bypassed_links else TRIGGERS)


@both
def test_dead_ends_and_renumbering_keep_every_optimum(weighted):
    for seed, problem, cost, sets in problems(weighted):
        smaller, kept = without_dead_ends(problem)
        least, found = optima(smaller)
        assert (least, {frozenset(kept[w] for w in s) for s in found}) == (cost, sets), seed


@both
def test_the_node_model_keeps_the_optimum(weighted):
    applied = 0
    for seed, problem, cost, sets in problems(weighted):
        if suits_node_model(problem):
            applied += 1
            model = NodeModel(problem)
            least, found = optima(model.problem)
            assert least + model.offset == cost, seed
            assert all(frozenset(model.lift(chosen)) in sets for chosen in found), seed
    assert applied >= (3 if weighted else TRIGGERS)


@both
def test_all_rules_together_keep_the_optimum_and_map_solutions_both_ways(weighted):
    for seed, problem, cost, sets in problems(weighted):
        simplified = simplify(problem)
        least, found = optima(simplified.problem)
        assert least + simplified.offset == cost, seed
        assert all(frozenset(simplified.lift(chosen)) in sets for chosen in found), seed
        assert all(connects(simplified.problem, simplified.project(s)) for s in sets), seed


def test_every_cheapest_set_survives_without_dominance():
    for seed, problem, _, sets in problems(weighted=True):
        reduction = presolve(problem, dominance=False)
        assert {frozenset(reduction.lift(s)) for s in optima(reduction.problem)[1]} == sets, seed


def test_a_restricted_problem_keeps_its_costs():
    problem = Problem(3, (0, 2), [[(0, 1)], [(1, 2)], [(0, 2)]], [2, 5, 1])
    assert optima(restricted(problem, taken=[0], barred=[2])) == (5, {frozenset([1])})


def test_the_incumbent_loses_its_dear_wavelengths_first():
    problem = Problem(3, (0, 2), [[(0, 2)], [(0, 1)], [(1, 2)]], [9, 2, 3])
    assert (Bounds(problem).best, Bounds(problem).upper) == ((1, 2), 5)
    assert Bounds(replace(problem, costs=None)).best == (0,)


@both
def test_dominance_finds_every_wavelength_that_its_definition_names(weighted):
    """With all nodes terminal, a rival is one that leaves the wavelength nothing to join."""
    for seed, problem, _, _ in problems(weighted):
        dominated = dominated_wavelengths(
            replace(problem, terminals=tuple(range(problem.num_nodes))), lambda: False
        )
        staying = set(range(problem.num_wavelengths)) - dominated.keys()
        for w, edges in enumerate(problem.edges):
            rivals = {
                r
                for r in staying - {w}
                if problem.cost([r]) <= problem.cost([w])
                and all(connects(replace(problem, terminals=edge), [r]) for edge in edges)
            }
            assert dominated[w] in rivals if w in dominated else not rivals, seed
