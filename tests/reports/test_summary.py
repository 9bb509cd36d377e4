"""What the text says of wavelengths, warm starts and names with commas."""

import pytest

import mwm_ilp
from mwm_ilp.exact import methods
from mwm_ilp.instance import Instance, Link
from mwm_ilp.reports.ranges import in_ranges


def offering(wavelengths, **details):
    return Instance.build([], [Link("a", "b", tuple(wavelengths))], **details)


@pytest.mark.parametrize(
    ("offered", "chosen", "text"),
    [
        (range(20), [9, 1, 2, 3, 4, 12, 13], "1-4, 9, 12, 13"),
        ([1, 3, 5], [1, 3, 5], "1, 3, 5"),
        (range(99), range(0, 30, 2), "0, 2, 4, 6 and 11 more"),
        (["ch9", "ch10", "ch11", "a,b"], ["ch9", "ch10", "ch11", "a,b"], '"a,b", ch9-ch11'),
        ([193.1, 193.15, 193.2, 193.3], None, "193.1-193.2, 193.3 (in steps of 0.05)"),
        ([193100, 193150, 193200], None, "193100-193200 (in steps of 50)"),
    ],
)
def test_neighbours_become_ranges(offered, chosen, text):
    assert in_ranges(chosen or offered, offering(offered), most=4) == text


def test_numbered_channels_show_their_frequencies():
    grid = tuple((k, 196.15 - 0.05 * k) for k in range(1, 9))
    instance = offering(range(1, 9), frequencies=grid)
    assert in_ranges([1, 2, 3, 8], instance) == "1-3 (196.1-196 THz), 8 (195.75 THz)"


def test_a_large_networks_warm_start_says_how_it_was_run(monkeypatch):
    monkeypatch.setattr(methods, "run", lambda *_, **__: None)
    result = mwm_ilp.solve(mwm_ilp.read("tatanld"))
    remark = "one pass with K = 3, after presolve"
    assert result.to_dict()["solver"]["warm_start_remarks"] == {"mwm-general": remark}
    assert f"mwm-general {result.warm_starts['mwm-general']} ({remark})" in str(result)


def test_a_warm_start_that_ran_as_in_approx_has_no_remark():
    result = mwm_ilp.solve(mwm_ilp.read("demo"), presolve=False)
    assert "mwm-general" in result.warm_starts and "warm_start_remarks" not in result.solver


def test_groups_of_names_with_commas_can_be_told_apart():
    links = [Link("Troy, NY", "Rome, NY", (1,)), Link("Rome, NY", "Paris, TX", (2,))]
    instance, together = Instance.build([], links, "all"), '"Troy, NY", "Rome, NY"'
    assert mwm_ilp.verify(instance, [1]).faults[0].message.endswith(f'{together} | "Paris, TX"')
    assert f"group 1  {together}\n" in str(mwm_ilp.solve(instance, forbid=[2]))
    with pytest.raises(mwm_ilp.InputError, match=together):
        mwm_ilp.solve(instance, warm_start=[1])
