from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.problem import Problem
from mwm_ilp.exact import methods
from tests.helpers import optimum, random_instance, seeds


def test_a_long_shortest_path_needs_no_solver():
    ring = [[(v, v + 1)] for v in range(119)] + [[(0, 119)]]
    bounds = Bounds(Problem(120, (0, 50), ring))
    methods.run(bounds)
    assert (bounds.lower, bounds.upper, bounds.proved_by) == (50, 50, "disjoint cuts")


def test_the_distance_bound_keeps_the_optimum(monkeypatch):
    monkeypatch.setattr(methods, "LONG_TREE", 1)
    for seed in seeds(100):
        instance = random_instance(seed)
        bounds = Bounds(Problem.from_instance(instance))
        methods.run(bounds, "search")
        assert bounds.lower == bounds.upper == optimum(instance), seed
