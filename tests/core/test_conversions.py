"""The choice of wavelengths on a given tree, against trying every choice."""

import random
from itertools import product

from mwm_ilp import Instance, Link, read, solve
from mwm_ilp.core.conversions import fewest_conversions
from mwm_ilp.core.question_check import conversions_of
from tests.helpers import seeds


def count(tree, choice):
    return conversions_of([(u, v, choice[v]) for v, (u, _) in tree.items()])


def test_the_choice_is_the_best_one():
    for seed in seeds(300):
        rng = random.Random(seed)
        tree = {
            v: (rng.randrange(v) // rng.randint(1, 2), rng.sample(range(5), rng.randint(1, 3)))
            for v in range(1, rng.randint(2, 8))
        }
        chosen = fewest_conversions(tree)
        assert all(chosen[v] in offered for v, (_, offered) in tree.items()), seed
        every = product(*(offered for _, offered in tree.values()))
        least = min(count(tree, dict(zip(tree, choice, strict=True))) for choice in every)
        assert count(tree, chosen) == least, seed


def test_a_node_with_many_children_gets_a_valid_choice():
    star = {v: (0, [v, 100 + v % 2]) for v in range(1, 60)}
    assert set(fewest_conversions(star).values()) == {100, 101}


def test_an_ordinary_solve_converts_no_more_than_it_must():
    offers = [(1,), (1, 2), (2,), (1, 2), (2,), (1, 2), (2,)]
    path = Instance.build([], [Link(v, v + 1, ws) for v, ws in enumerate(offers)], [0, 7])
    assert solve(path).conversions == 1
    result = solve(read("geant2012"))
    links = list(result.tree.edges(data="wavelength"))
    assert result.to_dict()["conversions"] == conversions_of(links) > 0
