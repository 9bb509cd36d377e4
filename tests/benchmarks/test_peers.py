"""The peers that we measure ourselves against give right answers."""

import importlib

import pytest

from mwm_ilp import Instance, Link
from tests.helpers import connects, optimum, random_instance, seeds


def peer(name):
    pytest.importorskip(name, reason="needs the benchmark extra")
    return importlib.import_module(f"benchmarks.{name}_peer")


def steiner_instance(seed):
    network = random_instance(seed, 8)
    links = (Link(u, v, (w,)) for w, (u, v, *_) in enumerate(network.links))
    return Instance.build(network.nodes, links, network.terminals)


@pytest.mark.parametrize(
    ("name", "make"),
    [("clingo", lambda seed: random_instance(seed, 20, 12)), ("steinerpy", steiner_instance)],
)
@pytest.mark.parametrize("time_limit", [0, 600])
def test_bounds_against_enumeration(name, make, time_limit):
    solve = peer(name).solve
    for seed in seeds(20):
        instance = make(seed)
        lower, upper, wavelengths = solve(instance, time_limit)
        assert connects(instance, wavelengths)
        assert lower <= optimum(instance) <= upper == len(wavelengths)
        assert lower == upper or not time_limit


def test_clingo_gives_no_number_where_nothing_connects():
    apart = Instance.build("abcd", [Link("a", "b", (1,)), Link("c", "d", (1,))], "all")
    with pytest.raises(ValueError, match="nothing connects"):
        peer("clingo").solve(apart, 600)


def test_steinerpy_is_not_asked_where_links_share_a_wavelength():
    shared = Instance.build("abc", [Link("a", "b", (1,)), Link("b", "c", (1,))], "all")
    with pytest.raises(ValueError, match="a wavelength of its own"):
        peer("steinerpy").solve(shared, 600)
