"""Branch-and-cut where it bounds sixteen nodes at once."""

import random
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from mwm_ilp.core.problem import Problem
from mwm_ilp.search.kernels import branch_and_cut
from mwm_ilp.search.kernels.jit import EXHAUSTED, FOUND
from mwm_ilp.search.kernels.lanes import LANES
from mwm_ilp.search.kernels.relaxation import ROWS
from mwm_ilp.search.kernels.subtrees import LIMIT
from mwm_ilp.search.trees import Subproblem
from tests.helpers import seeds
from tests.search.networks import priced, small
from tests.search.test_trees import assert_decides, decide, started


@cache
def spanning(seed):
    """A spanning problem with a tree of many batches, and its optimum by the counting search."""
    rng = random.Random(seed)
    nodes, count = rng.randint(25, 45), rng.randint(30, 60)
    edges = [[] for _ in range(count)]
    for u, v in combinations(range(nodes), 2):
        if v == u + 1 or rng.random() < 0.2:
            rng.choice(edges).append((u, v))
    problem = Problem(nodes, tuple(range(nodes)), edges)
    tree, content = started(problem, "counting")
    return problem, next(k for k in range(1, count) if decide(tree, content, k))


def in_batches(problem, room=None):
    """A tree that hands the whole problem to its subtree, which has room for so many nodes."""
    tree, content = started(problem, "first rows")
    subtree = tree.arrays.subtree
    subtree.slack[LIMIT] = np.inf
    tree.arrays = tree.arrays._replace(subtree=subtree._replace(status=subtree.status[:room]))
    tree._advance = branch_and_cut.advance.bound(tree.arrays)
    return tree, content


def test_a_subtree_agrees_with_counting():
    batches = added = 0
    for seed in seeds(30):
        problem, optimum = spanning(seed)
        tree, content = in_batches(problem)
        assert decide(tree, content, optimum - 1) is None, seed
        batches += tree.arrays.subtree.state["batches"][0]
        assert_decides(problem, optimum, tree, content, 50_000)
    for seed in seeds(120):
        problem, optima = small(seed)
        tree, content = in_batches(problem)
        assert_decides(problem, len(optima[0]), tree, content, 1)
        added += tree.arrays.stack.tally[0, ROWS] > content[0].tally[ROWS]
    assert batches > 100 and added


def test_a_subtree_without_room_is_given_up_and_not_refuted():
    given_up = 0
    for seed in seeds(30):
        problem, optimum = spanning(seed)
        tree, content = in_batches(problem, room=LANES + 2)
        assert_decides(problem, optimum, tree, content, 50_000)
        given_up += tree.arrays.subtree.slack[LIMIT] < np.inf
    assert given_up


def test_a_subtree_goes_on_below_each_set_that_it_finds():
    for seed in seeds(30):
        problem, optimum = spanning(seed)
        tree, content = in_batches(problem)
        tree.load(Subproblem(optimum + 2, content))
        while (outcome := tree.advance(10**10)) == FOUND:
            assert problem.connects(tree.solution()) and len(tree.solution()) <= tree.state["k"]
            tree.state["k"] = len(tree.solution()) - 1
        assert outcome == EXHAUSTED and tree.state["k"] == optimum - 1, seed


@pytest.mark.parametrize("method", ["first rows", "all rows"])
@pytest.mark.filterwarnings("ignore:overflow")  # the random generator wraps around
def test_the_kernels_as_plain_python_decide_alike(method):
    for seed in range(6):
        problem, optima = small(seed)
        for case, optimum in ((problem, len(optima[0])), priced(seed)):
            tree, content = started(case, method)
            tree._advance = lambda budget, t=tree: branch_and_cut.advance.python(t.arrays, budget)
            assert_decides(case, optimum, tree, content, 10**9)
