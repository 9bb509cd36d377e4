from itertools import combinations

from mwm_ilp.core.problem import Problem
from mwm_ilp.presolve import essential_wavelengths, presolve
from tests.helpers import connects, optimal_sets, random_instance, seeds


def smallest_sets(problem):
    for size in range(problem.num_wavelengths + 1):
        subsets = combinations(range(problem.num_wavelengths), size)
        if found := [s for s in subsets if problem.connects(s)]:
            return found
    raise AssertionError("the problem has become infeasible")


def test_an_optimum_survives_and_solutions_map_both_ways():
    for seed in seeds(400):
        instance = random_instance(seed)
        optima = optimal_sets(instance)
        reduction = presolve(Problem.from_instance(instance))
        for chosen in smallest_sets(reduction.problem):
            assert {instance.wavelengths[w] for w in reduction.lift(chosen)} in optima, seed
        for best in optima:
            projected = reduction.project(map(instance.wavelengths.index, best))
            assert reduction.problem.connects(projected), seed
            assert connects(
                instance, [instance.wavelengths[w] for w in reduction.lift(projected)]
            ), seed


def test_every_optimum_survives_without_dominance():
    for seed in seeds(300):
        instance = random_instance(seed)
        reduction = presolve(Problem.from_instance(instance), dominance=False)
        lifted = map(reduction.lift, smallest_sets(reduction.problem))
        found = {frozenset(instance.wavelengths[w] for w in chosen) for chosen in lifted}
        assert found == set(optimal_sets(instance)), seed


def test_essential_and_redundant_wavelengths_match_their_definitions():
    for seed in seeds(200):
        instance = random_instance(seed)
        problem, names = Problem.from_instance(instance), instance.wavelengths
        essential = [i for i, w in enumerate(names) if not connects(instance, set(names) - {w})]
        assert essential_wavelengths(problem) == essential
        minimal = {names[w] for w in problem.without_redundant(range(len(names)))}
        assert connects(instance, minimal)
        assert not any(connects(instance, minimal - {w}) for w in minimal)


def test_a_loop_that_hangs_on_one_node_and_an_island_are_dropped():
    square = [[(0, 1)], [(1, 2)], [(2, 3)], [(0, 3)]]
    problem = Problem(8, (0, 2), [*square, [(1, 4)], [(4, 5)], [(1, 5)], [(6, 7)]])
    reduction = presolve(problem)
    assert (reduction.problem.num_nodes, reduction.origin) == (4, (0, 1, 2, 3))


def test_a_dominated_wavelength_makes_its_rival_essential():
    reduction = presolve(Problem(3, (0, 2), [[(0, 1)], [(0, 1), (1, 2)], [(1, 2)]]))
    assert (reduction.fixed, reduction.problem.num_wavelengths) == ((1,), 0)
