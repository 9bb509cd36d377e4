"""Problems for the tests of the search, with optima that the search had no part in."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations

from mwm_ilp import backends
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.problem import Problem
from tests.helpers import optimal_sets, random_instance


@cache
def small(seed):
    """A problem, and all its optimal sets by enumeration."""
    instance = random_instance(seed, max_nodes=16, max_wavelengths=11)
    optima = [set(map(instance.wavelengths.index, best)) for best in optimal_sets(instance)]
    return Problem.from_instance(instance), optima


@cache
def priced(seed):
    """A small problem with costs of one of several kinds, and its least cost by enumeration."""
    rng, problem = random.Random(seed), small(seed)[0]
    draw = [
        lambda: rng.randint(1, 4),
        lambda: rng.randint(1, 100),
        lambda: 7 * rng.randint(1, 3),
        lambda: rng.randint(1, 10 ** rng.randint(0, 9)),
        lambda: 10**9 - rng.randint(0, 3),
    ][seed % 5]
    problem = replace(problem, costs=[draw() for _ in problem.edges])
    every = range(problem.num_wavelengths)
    sets = [chosen for size in every for chosen in combinations(every, size + 1)]
    return problem, problem.cost(next(filter(problem.connects, sorted(sets, key=problem.cost))))


def scattered(problem, width, seed):
    """The same problem with its wavelengths strewn among ``width`` that open nothing."""
    edges = [*problem.edges, *([] for _ in range(width - problem.num_wavelengths))]
    random.Random(seed).shuffle(edges)
    return Problem(problem.num_nodes, problem.terminals, edges)


@cache
def medium(seed):
    """A ladder-like network with up to 200 wavelengths in use, and its optimum by CBC."""
    rng = random.Random(seed)
    nodes, count = rng.randint(18, 36), (40, 70, 140, 200)[seed % 4]
    pairs = [(v - 1, v) for v in range(1, nodes)]
    pairs += [(rng.randrange(max(0, v - 6), v - 1), v) for v in range(2, nodes)]
    edges = [rng.sample(pairs, rng.randint(1, 3 + seed % 3)) for _ in range(count)]
    for pair in pairs[: nodes - 1]:
        if pair not in (own := rng.choice(edges)):
            own.append(pair)
    inner = rng.sample(range(1, nodes - 1), rng.choice([0, 2, nodes // 3, nodes - 2]))
    problem = Problem(nodes, (0, *inner, nodes - 1), edges)
    bounds = Bounds(problem)
    backends.run(bounds, "cbc", formulation="cut")
    assert bounds.closed
    return problem, bounds.upper
