"""The state of a solve accepts only what is true, and only improvements."""

import pytest

from mwm_ilp.core.bounds import Bounds, ContradictionError
from mwm_ilp.core.problem import Problem


@pytest.fixture
def bounds():
    """Three routes from 0 to 1: by the wavelengths 0, 1 and 2, by 3 and 4, and by 5 alone."""
    edges = [[(0, 2)], [(2, 3)], [(1, 3)], [(0, 4)], [(1, 4)], [(0, 1)]]
    bounds = Bounds(Problem(5, (0, 1), edges))
    assert (bounds.lower, bounds.best) == (1, (0, 1, 2))
    return bounds


def test_a_set_that_does_not_connect_is_refused(bounds):
    assert not bounds.offer([0, 3], "wrong")
    assert (bounds.upper, bounds.best) == (3, (0, 1, 2))


def test_only_a_better_set_is_kept_and_without_what_it_can_spare(bounds):
    seen = []
    bounds.on_change = lambda: seen.append(bounds.upper)
    assert bounds.offer([0, 3, 4], "better") and bounds.offer([0, 1, 2], "worse")
    assert (seen, bounds.best, bounds.found_by) == ([2], (3, 4), "better")


def test_a_bound_never_falls_and_closes_when_it_meets_the_best_set(bounds):
    bounds.prove(2, "first")
    bounds.prove(1, "weaker")
    assert (bounds.lower, bounds.proved_by, bounds.closed) == (2, "first", False)
    bounds.offer([3, 4], "better")
    assert bounds.closed and bounds.should_stop()


def test_a_bound_above_a_set_is_a_contradiction_whichever_comes_first(bounds):
    with pytest.raises(ContradictionError, match="late claims a lower bound of 4"):
        bounds.prove(4, "late")
    bounds.prove(2, "early")
    with pytest.raises(ContradictionError, match="early claims a lower bound of 2"):
        bounds.offer([5], "finder")
