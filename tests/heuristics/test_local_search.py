"""The local search and its parts."""

import random
from contextlib import suppress

import pytest

import mwm_ilp
from heuristics import HeuristicError, greedy, local, local_search
from heuristics.errors import never
from heuristics.local.bit_graph import BitGraph, Budget, Spent, mask_of, members_of, united
from heuristics.local.rerouting import reroute
from heuristics.local.weighting import Cuts, WeightingSearch
from heuristics.supernodes import Supernodes
from mwm_ilp.core.problem import Problem
from tests.helpers import backbones, random_instance, seeds
from tests.heuristics.support import assert_valid, general, optimum


def in_bits(seed, work):
    problem = Problem.from_instance(random_instance(seed, max_nodes=30, max_wavelengths=24))
    groups = Supernodes(problem.num_nodes)
    links = united(((u, v, mask_of(own)) for (u, v), own in problem.links.items()), groups)
    graph = BitGraph(set(problem.terminals), links, Budget(never), groups)
    graph.budget.limit = work
    return problem, graph


def test_it_finds_the_optimum_of_small_networks_where_the_greedy_does_not():
    improved = 0
    for seed in seeds(60):
        graph = general(seed, max_nodes=24, max_wavelengths=11)
        answer = local_search(graph, seed=seed, effort=0.02)
        assert_valid(graph, answer)
        assert answer.value == optimum(graph)
        improved += answer.value < greedy(graph).value
    assert improved


@pytest.mark.parametrize("search", ["weighting", "rerouting"])
def test_each_search_yields_ever_smaller_connecting_sets(search):
    for seed in seeds(30):
        problem, graph = in_bits(seed, 10_000)
        start, rng = range(problem.num_wavelengths), random.Random(seed)
        weighting = WeightingSearch(graph, len(start), rng)
        sizes = [len(start)]
        with suppress(Spent):
            for found in (
                weighting.improve(start) if search == "weighting" else reroute(graph, start, rng)
            ):
                assert problem.connects(found)
                assert len(set(found)) == len(found) < sizes[-1]
                sizes.append(len(found))
        assert len(sizes) > 1 or len(problem.without_redundant(start)) == len(start)
        for cut in weighting._cuts.members:
            assert not problem.connects(set(start) - set(cut))


def test_weights_in_binary_digits_equal_plain_counters():
    rng, cuts = random.Random(0), Cuts(6)
    masks, weights = [rng.randrange(1, 64) for _ in range(70)], [1] * 70
    for mask in masks:
        cuts.add(mask)
    for _ in range(300):
        raised, among, w = rng.getrandbits(70), rng.getrandbits(70), rng.randrange(6)
        cuts.raise_weights(raised)
        for c in members_of(raised):
            weights[c] += 1
        assert cuts.weight(w, among) == sum(
            weights[c] for c in members_of(among) if masks[c] >> w & 1
        )


def test_too_many_wavelengths_for_a_bitset_are_searched_in_part(monkeypatch):
    monkeypatch.setattr(local, "MOST_WAVELENGTHS", 16)
    improved = 0
    for seed in seeds(30):
        graph = general(seed, max_nodes=60, max_wavelengths=50)
        answer, start = local_search(graph, effort=0.005), greedy(graph).value
        assert_valid(graph, answer)
        assert answer.value <= start
        improved += 8 < answer.value < start
    assert improved


@pytest.mark.parametrize("effort", [-1, float("nan"), float("inf"), "much"])
def test_bad_effort(effort):
    with pytest.raises(HeuristicError, match="effort"):
        local_search(general(0), effort=effort)


def test_a_tenth_of_the_effort_solves_the_backbones():
    ratios = [
        local_search(mwm_ilp.read(file).to_graph(), effort=0.1).value / best
        for file, best in backbones()
    ]
    assert 1 <= min(ratios) <= sum(ratios) / 12 <= 1.02
