import gc

import pytest

import mwm_ilp


@pytest.mark.parametrize("enabled", [True, False])
def test_a_solve_leaves_the_cycle_collector_as_it_found_it(enabled):
    try:
        (gc.enable if enabled else gc.disable)()
        mwm_ilp.solve(mwm_ilp.read("nsfnet"))
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
