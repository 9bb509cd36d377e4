"""A reach in each kernel alone, against enumeration and against the tree model."""

import random
from functools import cache
from itertools import combinations

import networkx as nx
import pytest

from mwm_ilp import Instance, Link, solve
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.exact.question import Question
from mwm_ilp.search.arrays import Forms
from mwm_ilp.search.local_search import LocalSearch
from mwm_ilp.separation.minimal_cuts import CutSeparator
from tests.helpers import seeds
from tests.search.test_trees import assert_decides, started


def limited(seed, nodes, wavelengths):
    """A network with many cycles, and a limit from its first terminal that is near the least."""
    rng = random.Random(seed)
    pairs = {(v - 1, v) for v in range(1, nodes)}
    pairs |= {(rng.randrange(max(0, v - 6), v), v) for v in [*range(2, nodes)] * 2}
    links = [
        Link(
            u, v, tuple(rng.sample(range(wavelengths), rng.randint(1, 2))), rng.randint(0, 30) / 10
        )
        for u, v in sorted(pairs)
    ]
    instance = Instance.build(range(nodes), links, [0, *rng.sample(range(1, nodes), nodes // 3)])
    weight = "length" if seed % 2 else None
    distance = nx.shortest_path_length(instance.to_graph(), 0, weight=weight)
    limit = max(distance[t] for t in instance.terminals) + rng.choice([0, 1, 1, 2])
    return instance, {"source": 0, "max_length" if weight else "max_hops": limit}


@cache
def enumerated(seed):
    """A problem, a test of a set that shares nothing with the product, and the optimum."""
    instance, limits = limited(seed, 12, 9)
    limit, weight = limits.get("max_length", limits.get("max_hops")), "max_length" in limits

    def is_solution(chosen):
        graph, names = nx.empty_graph(instance.nodes), {instance.wavelengths[w] for w in chosen}
        opened = (link for link in instance.links if names.intersection(link.wavelengths))
        graph.add_weighted_edges_from((*link[:2], link.length if weight else 1) for link in opened)
        near = nx.single_source_dijkstra_path_length(graph, 0, cutoff=limit + 1e-9)
        return near.keys() >= set(instance.terminals)

    problem = Question.checked(instance, **limits).problem()
    everything = range(problem.num_wavelengths)
    optimum = next(
        k + 1 for k in everything if any(map(is_solution, combinations(everything, k + 1)))
    )
    return problem, is_solution, optimum


@pytest.mark.parametrize("method", ["counting", "first rows", "all rows"])
def test_a_tree_agrees_with_enumeration(method):
    for seed in seeds(60):
        problem, _, optimum = enumerated(seed)
        assert_decides(problem, optimum, *started(problem, method), [1, 10**9][seed % 4 // 2])


def test_a_drawn_cut_is_a_minimal_one():
    for seed in seeds(60):
        problem, is_solution, _ = enumerated(seed)
        cut = CutSeparator(problem, random.Random(seed)).missed_by([])
        outside = set(range(problem.num_wavelengths)) - cut
        assert not is_solution(outside) and all(is_solution({w, *outside}) for w in cut), seed


def test_local_search_reaches_the_optimum():
    for seed in seeds(60):
        problem, is_solution, optimum = enumerated(seed)
        bounds, forms = Bounds(problem), Forms(problem)
        improver = LocalSearch(bounds, forms, seed)
        for _ in range(10):
            improver.advance(forms.cuts, 10**6)
        assert bounds.upper == optimum and is_solution(bounds.best), seed


def test_the_search_agrees_with_the_tree_model_on_larger_networks():
    binding = 0
    for seed in seeds(8):
        instance, limits = limited(seed, 16, 24)
        searched = solve(instance, solver="search", **limits)
        modelled = solve(instance, solver="cpsat", formulation="tree", threads=1, **limits)
        assert searched.lower_bound == searched.objective == modelled.lower_bound, seed
        binding += searched.objective > solve(instance).objective
    assert binding >= 3


@pytest.mark.parametrize("terminals", [2, 3])
def test_no_method_that_only_connects_joins_the_race(terminals):
    for seed in seeds(20):
        instance, limits = limited(seed, 20, 30)
        chosen = instance.terminals[:terminals]
        searched = solve(instance, chosen, solver="search", **limits)
        assert searched.lower_bound == solve(instance, chosen, solver="cbc", **limits).objective, (
            seed
        )
