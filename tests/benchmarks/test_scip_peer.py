"""The peer that we measure ourselves against gives right answers."""

import importlib
import importlib.util

import pytest

from tests.helpers import connects, optimum, random_instance, seeds

pytestmark = pytest.mark.skipif(
    importlib.util.find_spec("pyscipopt") is None, reason="needs the benchmark extra"
)


@pytest.mark.parametrize("time_limit", [0, 600])
def test_bounds_against_enumeration(time_limit):
    peer = importlib.import_module("benchmarks.scip_peer")
    for seed in seeds(20):
        instance = random_instance(seed, 20, 12)
        lower, upper, wavelengths = peer.solve(instance, time_limit)
        assert connects(instance, wavelengths)
        assert lower <= optimum(instance) <= upper == len(wavelengths)
        assert lower == upper or not time_limit
