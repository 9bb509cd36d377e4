"""Lemmas 1 to 4 and Theorem 2 of Wan and Liang, against optima found by enumeration."""

import math

import networkx as nx
import pytest

from heuristics import STEINER_METHODS, auxiliary_graph, construct, mwm_a, mwm_ab, mwm_general
from tests.helpers import seeds
from tests.heuristics.support import (
    assert_valid,
    components,
    connected_wavelengths,
    delta,
    general,
    optimum,
    steiner_optimum,
    steps,
)

RHO = {"bfs": 2, "networkx": 2, "robins-zelikovsky": 5 / 3 * (1 + math.log(1.4) / 2), "exact": 1}


def test_lemma_1():
    for seed in seeds(80):
        graph = connected_wavelengths(seed, b=True)
        count, best = len(graph.graph["terminals"]), optimum(graph)
        auxiliary = auxiliary_graph(graph)
        best_edges = steiner_optimum(auxiliary, auxiliary.graph["terminals"])
        assert best == best_edges + 1 - count
        assert best >= count
        assert best_edges >= 2 * count - 1
        for steiner in STEINER_METHODS:
            answer = mwm_ab(graph, steiner=steiner)
            tree = nx.Graph(steps(answer, "steiner")[0].details["edges"])
            assert nx.is_tree(tree)
            assert all(auxiliary.has_edge(*edge) for edge in tree.edges)
            assert answer.value <= tree.number_of_edges() + 1 - count


def test_lemma_2():
    missed = 0
    for seed in seeds(120):
        graph = connected_wavelengths(seed, b=True)
        best = optimum(graph)
        for steiner, rho in RHO.items():
            answer = mwm_ab(graph, steiner=steiner)
            assert_valid(graph, answer)
            assert answer.guarantee.ratio(best) == pytest.approx(2 * rho - 1)
            assert best <= answer.value <= (2 * rho - 1) * best
            missed += answer.value > best
    assert missed, "these networks are too easy to test a ratio"


def test_lemma_3_and_that_construct_establishes_both_assumptions():
    for seed in seeds(120):
        graph = connected_wavelengths(seed, b=False, most_terminals=9)
        best = optimum(graph)
        rest, terminals, taken = construct(graph)
        assert len(taken) <= (1 + 2 * math.log(delta(graph))) * best
        assert optimum(rest) <= best <= optimum(rest) + len(taken)
        for w, (nodes,) in components(rest).items():
            assert w not in taken
            assert len(nodes.intersection(terminals)) <= 1
        assert sorted(v for _, own in rest.nodes(data="members") for v in own) == sorted(graph)


def test_lemma_4():
    for seed in seeds(120):
        graph = connected_wavelengths(seed, b=False, most_terminals=9)
        best = optimum(graph)
        for steiner, rho in RHO.items():
            answer = mwm_a(graph, steiner=steiner)
            factor = 2 * rho + 2 * math.log(delta(graph))
            assert_valid(graph, answer)
            assert answer.guarantee.ratio(best) == pytest.approx(factor)
            assert best <= answer.value <= factor * best
        assert [step.wavelengths[0] for step in steps(answer, "construct")] == construct(graph)[2]


def compressed(graph, wavelengths):
    """G′ and D′ by the book: each component of the wavelengths becomes one node."""
    joined = nx.utils.UnionFind(graph)
    for u, v, offered in graph.edges(data="wavelengths"):
        if set(offered) & set(wavelengths):
            joined.union(u, v)
    rest = nx.MultiGraph()
    rest.add_edges_from(
        (joined[u], joined[v], data)
        for u, v, data in graph.edges(data=True)
        if joined[u] != joined[v]
    )
    return components(rest), {joined[t] for t in graph.graph["terminals"]}


def test_theorem_2_for_every_k():
    compressions = 0
    for seed in seeds(100):
        graph = general(seed, max_nodes=18, max_wavelengths=8)
        best, n = optimum(graph), len(graph)
        steiner = STEINER_METHODS[seed % 3]
        for k in range(1, 5):
            answer = mwm_general(graph, k=k, steiner=steiner)
            assert_valid(graph, answer)
            taken = [step.wavelengths[0] for step in steps(answer, "compress")]
            for i, w in enumerate(taken):
                assert len(compressed(graph, taken[:i])[0][w]) > k
            left, terminals = compressed(graph, taken)
            assert all(len(own) <= k for own in left.values())
            assert len(taken) <= (n - 1) / (k + 1)
            bound = len(taken)
            if len(terminals) > 1:
                largest = max(len(nodes) for own in left.values() for nodes in own)
                bound += k * (2 * RHO[steiner] + 2 * math.log(largest)) * best
            assert answer.guarantee.bound(best) == pytest.approx(bound)
            assert best <= answer.value <= bound
            compressions += len(taken)
    assert compressions > 100


def test_the_best_k_is_as_good_as_every_k_in_value_and_guarantee():
    for seed in seeds(40):
        graph = general(seed, max_nodes=24, max_wavelengths=7)
        answer, best = mwm_general(graph), optimum(graph)
        fixed = [mwm_general(graph, k=k) for k in range(1, len(graph) // 2 + 1)]
        assert answer.value == min(other.value for other in fixed)
        assert answer.guarantee.bound(best) == min(other.guarantee.bound(best) for other in fixed)
