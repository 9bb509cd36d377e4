"""Every cut and inequality holds for every connecting set, by enumeration."""

import random
from itertools import combinations

from mwm_ilp.core import cuts
from mwm_ilp.core.problem import Problem
from mwm_ilp.separation import partitions
from mwm_ilp.separation.hitting_sets import HittingSetSearch
from mwm_ilp.separation.minimal_cuts import CutSeparator
from tests.backends.support import ring
from tests.helpers import connects, random_instance, seeds


def cases(count):
    """Yield a problem, all its connecting sets, and a random generator."""
    for seed in seeds(count):
        instance = random_instance(seed, 12, 8)
        names = instance.wavelengths
        subsets = (s for k in range(len(names) + 1) for s in combinations(range(len(names)), k))
        solutions = [set(s) for s in subsets if connects(instance, [names[w] for w in s])]
        yield Problem.from_instance(instance), solutions, random.Random(seed)


def never():
    return False


def test_cuts_are_valid_minimal_and_violated():
    found = 0
    for problem, solutions, rng in cases(60):
        separator = CutSeparator(problem, rng)
        failing = problem.without_redundant(range(problem.num_wavelengths))[1:]
        y = [0.3 * rng.random() for _ in problem.edges]
        missed, light = separator.missed_by(failing), separator.violated_by(y)
        assert missed.isdisjoint(failing)
        assert light is None or sum(y[w] for w in light) < 1
        found += light is not None
        for cut in (missed, light or missed):
            assert all(cut & s for s in solutions)
            assert all(any(cut & s == {w} for s in solutions) for w in cut)
    assert found >= 50


def test_the_one_violated_cut_is_found():
    """Any two links cut a ring, and only links 1 and 4 weigh less than 1 together."""
    y = [1, 0.1, 1, 1, 0.1, 1]
    assert CutSeparator(ring(6), random.Random(0)).violated_by(y) == {1, 4}


def test_the_side_of_a_cut_has_only_the_cut_on_its_boundary():
    for problem, solutions, _ in cases(30):
        found = list(cuts.terminal_cuts(problem))
        assert found or len(problem.terminals) < 2
        for cut in found:
            assert all(cut & s for s in solutions)
            side = set(cuts.side(problem, cut))
            assert 0 < len(side.intersection(problem.terminals)) < len(problem.terminals)
            for (u, v), offered in problem.links.items():
                assert (u in side) == (v in side) or cut.issuperset(offered)


def test_smallest_cuts_fit_the_room():
    given = [frozenset({1, 2, 3}), frozenset({4}), frozenset({5, 6})]
    assert cuts.smallest(given, 6) == given
    assert cuts.smallest(given, 5) == given[1:]


def test_partition_inequalities_are_valid_and_violated():
    count = 0
    for problem, solutions, rng in cases(60):
        y = [0.4 * rng.random() for _ in problem.edges]
        found = list(partitions.violated(problem, y, 4, rng, never))
        count += len(found)
        assert all(sum(r * y[w] for w, r in merges) < needed for merges, needed in found)
        anyhow = [rng.randrange(4) for _ in range(problem.num_nodes)]
        for merges, needed in [*found, partitions.inequality(problem, anyhow)]:
            assert all(sum(r for w, r in merges if w in s) >= needed for s in solutions)
    assert count > 100


def test_a_partition_cuts_off_the_ring_of_halves_that_no_cut_can():
    rng, halves = random.Random(0), [0.5] * 6
    assert CutSeparator(ring(6), rng).violated_by(halves) is None
    [(merges, needed)] = partitions.violated(ring(6), halves, 1, rng, never)
    assert (merges, needed) == (tuple((w, 1) for w in range(6)), 5)


def test_local_search_finds_a_hitting_set_only_where_there_is_one():
    search = HittingSetSearch(6, random.Random(0))
    search.add([frozenset(pair) for pair in [(0, 1), (1, 2), (3, 4), (4, 5)]])
    assert sorted(search.find([0, 5], 50, never)) == [1, 4]
    assert search.find([1], 50, never) is None
