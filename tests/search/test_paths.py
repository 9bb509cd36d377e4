"""The search for a path between two terminals: each rule alone, and then in the race."""

import random
import threading
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

from mwm_ilp import search
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.problem import Problem
from mwm_ilp.search import attempts, paths, racers, workers
from mwm_ilp.search.arrays import graph_of
from mwm_ilp.search.kernels import corridor
from mwm_ilp.search.kernels.jit import FULL, PAUSED
from mwm_ilp.search.kernels.path_search import EDGES, PASSES
from mwm_ilp.search.kernels.sides import SOURCE, TARGET
from mwm_ilp.search.local_search import LocalSearch
from mwm_ilp.search.paths import PathSearch, as_path
from mwm_ilp.search.trees import Subproblem
from tests.helpers import seeds
from tests.search.networks import scattered
from tests.search.test_trees import assert_decides


def strip(seed, nodes, wavelengths, reach):
    """A long network with a terminal at each end; a link spans at most ``reach`` places."""
    rng = random.Random(seed)
    pairs = {(rng.randrange(max(0, v - reach), v), v) for v in range(1, nodes) for _ in range(2)}
    number = rng.sample(range(nodes), nodes)
    edges = [[] for _ in range(wavelengths)]
    for u, v in sorted(pairs):
        for w in rng.sample(range(wavelengths), rng.choice([1, 1, 1, 1 + seed % 2])):
            edges[w].append(tuple(sorted((number[u], number[v]))))
    return Problem(nodes, (number[0], number[-1]), edges)


@cache
def small(seed):
    """A problem, and its optimum by enumeration."""
    problem = strip(seed, 4 + seed % 23, 3 + seed % 10, 2 + seed % 3)
    everything = range(problem.num_wavelengths)
    sets = (chosen for size in everything for chosen in combinations(everything, size + 1))
    return problem, len(next(filter(problem.connects, sets)))


@cache
def medium(seed):
    """A problem, and its optimum by the other searches."""
    problem = strip(seed, 50 + 10 * (seed % 4), (20, 40, 70)[seed % 3], 4 + seed % 5)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(paths, "suits", lambda *_: False)
        return problem, solved(problem).upper


def solved(problem, threads=1):
    bounds = Bounds(problem)
    search.run(bounds, threads)
    assert bounds.closed and problem.connects(bounds.best)
    return bounds


def started(problem, with_corridor=True):
    arcs, whole = as_path(problem, graph_of(problem))
    if not with_corridor:
        whole.tally[[EDGES, PASSES]] = 0
        for side in (SOURCE, TARGET):
            whole.exits[side] = arcs.at[whole.region == side]
    return PathSearch(arcs, 40, 0), whole


@pytest.mark.parametrize("with_corridor", [False, True])
@pytest.mark.parametrize("width", [0, 200])
def test_the_search_agrees_with_enumeration(with_corridor, width):
    """A budget of 1 splits the tree at every step."""
    for seed in seeds(200):
        problem, optimum = small(seed)
        tree, whole = started(scattered(problem, width, seed), with_corridor)
        assert_decides(scattered(problem, width, seed), optimum, tree, whole, [1, 10**9][seed % 2])


def test_the_search_agrees_with_the_others_on_longer_paths():
    for seed in seeds(30):
        problem, optimum = medium(seed)
        assert_decides(problem, optimum, *started(problem), 20_000)


def narrowed(problem, picks, paid, passes):
    """Return the (wavelength, tail, head) of the edges that so many passes keep."""
    _, whole = as_path(problem, graph_of(problem))
    edges = whole.corridor
    sharing = corridor.new_sharing(problem.num_nodes, len(edges), problem.num_wavelengths)
    paid = np.isin(range(problem.num_wavelengths), paid).astype(np.uint8)
    edges = edges[: corridor.inherit(sharing, edges, edges.copy(), whole.region, paid)]
    for _ in range(passes):
        edges = edges[: corridor.narrow(sharing, edges, whole.region, paid, picks)[0]]
    return set(edges[["wavelength", "tail", "head"]].tolist())


def test_the_corridor_keeps_every_path_with_few_enough_new_wavelengths():
    dropped = 0
    for seed in seeds(60):
        problem = strip(seed, 6 + seed % 5, 4 + seed % 7, 3)
        paid, network = [0][: seed % 3], nx.MultiGraph()
        network.add_edges_from((u, v, (w, u, v)) for w, u, v in narrowed(problem, 0, paid, 0))
        routes = [
            {key for _, _, key in route}
            for route in nx.all_simple_edge_paths(network, *problem.terminals)
        ]
        sizes = [len({w for w, _, _ in route} - set(paid)) for route in routes]
        picks = min(sizes) + seed % 2
        kept = narrowed(problem, picks, paid, 5)
        assert all(r <= kept for r, size in zip(routes, sizes, strict=True) if size <= picks), seed
        dropped += network.number_of_edges() - len(kept)
    assert dropped > 50


def test_a_pass_that_is_cut_short_drops_nothing(monkeypatch):
    problem = Problem(7, (0, 6), [[(v, v + 1)] for v in range(6)])
    assert not narrowed(problem, 5, [], 1)
    monkeypatch.setattr(corridor, "MOST_SWEPT", 1)
    assert len(narrowed(problem, 5, [], 1)) == 6


@pytest.mark.parametrize("repeats", [1, 3, 7])
def test_rounding_spares_a_path_that_uses_every_share(repeats):
    edges = [[(v, v + 1) for v in range(w, 9 * repeats, 9)] for w in range(9)]
    problem = Problem(9 * repeats + 1, (0, 9 * repeats), edges)
    assert_decides(problem, 9, *started(problem), 10**9)


def test_terminals_are_accepted_just_when_two_of_them_connect_the_rest():
    accepted = []
    for seed in seeds(80):
        rng, problem = random.Random(seed), strip(seed, 5 + seed % 8, 5, 2)
        terminals = rng.sample(range(problem.num_nodes), rng.randint(2, 4))
        problem = replace(problem, terminals=tuple(terminals))
        network = nx.from_edgelist(problem.links)
        ends = [
            {s, t}
            for s, t in combinations(terminals, 2)
            if not any(
                nx.has_path(nx.restricted_view(network, [v], []), s, t)
                for v in set(terminals) - {s, t}
            )
        ]
        path = as_path(problem, graph_of(problem))
        assert ends == ([set(np.flatnonzero(path.whole.region <= TARGET))] if path else []), seed
        accepted += [len(terminals)] * len(ends)
    assert accepted.count(3) >= 3


def test_a_stack_that_is_too_shallow_says_so_instead_of_refuting():
    problem = Problem(7, (0, 6), [[edge] for edge in pairwise(range(7))])
    arcs, whole = as_path(problem, graph_of(problem))
    tree = PathSearch(arcs, 3, 0)
    tree.load(Subproblem(6, whole))
    assert tree.advance(10**9) == FULL


def test_a_long_search_pauses_soon_after_its_budget():
    tree, whole = started(strip(0, 600, 300, 25))
    tree.load(Subproblem(20, whole))
    for budgets in range(1, 20):
        assert tree.advance(10**6) == PAUSED
        assert tree.state["work"] < budgets * 1.2e6


@pytest.mark.parametrize("threads", [1, 3])
def test_threads_that_share_the_search_lose_no_part_of_it(threads, monkeypatch):
    """It has such a head start that no other method gets a turn."""
    problems = [medium(seed) for seed in seeds(12)]
    splits, split = [], PathSearch.split
    monkeypatch.setattr(PathSearch, "split", lambda own: splits.append(part := split(own)) or part)
    monkeypatch.setattr(LocalSearch, "advance", lambda *_: threading.Event().wait(1e-5))
    for name in ("HEAD_START_PER_EDGE", "LONGEST_HEAD_START"):
        monkeypatch.setattr(racers, name, 10**15)
    monkeypatch.setattr(workers, "ALONE", 2_000)
    for name in ("SHORTEST_SLICE", "LONGEST_SLICE"):
        monkeypatch.setattr(attempts, name, 10_000)
    for problem, optimum in problems:
        assert solved(problem, threads).upper == optimum
    assert any(splits) == (threads > 1)


def test_costs_are_left_to_the_other_searches():
    """The fewest wavelengths are not the cheapest here."""
    edges = [[(0, 1), (2, 3)], [(1, 2)], [(0, 4)], [(4, 5)], [(3, 5)]]
    problem = Problem(6, (0, 3), edges)
    assert paths.suits(problem, graph_of(problem), 2)
    problem = replace(problem, costs=[9, 9, 1, 1, 1])
    assert not paths.suits(problem, graph_of(problem), 2)
    assert solved(problem).upper == 3
