"""What ``--forbid`` and ``--lit`` select: names, ranges of channels, and frequencies."""

import pytest

from mwm_ilp import InputError, solve
from mwm_ilp.formats.selection import select
from mwm_ilp.instance import Instance, Link


def offering(wavelengths, **details):
    return Instance.build([], [Link("a", "b", tuple(wavelengths))], "all", **details)


def grid(count):
    """Channel k lies at 196.1 - 0.05 (k - 1) THz, so 61 is 193.1 and 63 is 193.0."""
    channels = range(1, count + 1)
    return offering(channels, frequencies=tuple((k, 196.1 - 0.05 * (k - 1)) for k in channels))


NETWORKS = {
    "THz": offering([193.0, 193.1, 193.1375, 193.2, 193.3, 194.0]),
    "GHz": offering([193100, 193150, 193300]),
    "nm": offering([1550.12, 1550.92, 1552.52]),
    "text": offering(["193.10 THz", "193.20 THz", "spare"]),
    "grid": grid(96),
    "long grid": grid(200),
    "plain": offering([*range(1, 300), "1-3", "red"]),
}


@pytest.mark.parametrize(
    ("network", "item", "chosen"),
    [
        ("THz", "193.1-193.2", [193.1, 193.1375, 193.2]),
        ("THz", "193.2 THz – 193.1 THz", [193.1, 193.1375, 193.2]),
        ("THz", "193,1-193,2", [193.1, 193.1375, 193.2]),
        ("THz", "193100..193150GHz; 194", [193.1, 193.1375, 194.0]),
        ("THz", "193-194", [193.0, 193.1, 193.1375, 193.2, 193.3, 194.0]),
        ("THz", "193,194", [193.0, 194.0]),
        ("THz", "193.10,193.3", [193.1, 193.3]),
        ("THz", "1552.52nm", [193.1]),
        ("GHz", "193.1-193.2", [193100, 193150]),
        ("GHz", "193100,193300", [193100, 193300]),
        ("nm", "1550-1551", [1550.12, 1550.92]),
        ("nm", "193.1 THz", [1552.52]),
        ("text", "193.15-193.25,spare", ["193.20 THz", "spare"]),
        ("grid", "193.1-193.2", [59, 60, 61]),
        ("grid", "193,1-193,2", [59, 60, 61]),
        ("grid", "1-2,193.1thz,9", [1, 2, 9, 61]),
        ("grid", "193", [63]),
        ("grid", 193.1, [61]),
        ("grid", "95-200", [95, 96]),
        ("long grid", "193-194", [193, 194]),
        ("long grid", "193,1", [193, 1]),
        ("long grid", "193-193.05", [62, 63]),
        ("long grid", "193 THz", [63]),
        ("plain", "193-194", [193, 194]),
        ("plain", "1-3", ["1-3"]),
        ("plain", "298-400, red", [298, 299, "red"]),
    ],
)
def test_an_item_selects_these_wavelengths(network, item, chosen):
    assert set(select("forbid", [item], NETWORKS[network])) == set(chosen)


@pytest.mark.parametrize(
    ("network", "item", "message"),
    [
        ("THz", "193.21-193.29", "no link offers a wavelength in"),
        ("grid", "193.11", "the nearest is 61, at 193.1 THz"),
        ("grid", "193.1 GHz", "check the unit"),
        ("plain", "193.1-193.2", "does not tell the frequencies"),
        ("plain", "193 THz", "does not tell the frequencies"),
        ("plain", "4-5,193.1", "unknown wavelength 193.1"),
        ("plain", "4-5,rde", "unknown wavelength 'rde'"),
    ],
)
def test_an_item_that_selects_nothing_is_an_error(network, item, message):
    with pytest.raises(InputError, match=message):
        select("forbid", [item], NETWORKS[network])


def test_python_takes_the_options_text():
    result = solve(NETWORKS["THz"], forbid="193-193.2", lit=["194 THz"])
    assert (result.forbid, result.lit) == ([193.0, 193.1, 193.1375, 193.2], [194.0])


def test_a_range_of_frequencies_on_the_command_line(cli, tmp_path):
    rows = "x,y,192.5\nx,y,192.6\ny,z,192.5\ny,z,192.6\ny,z,192.45\n"
    (path := tmp_path / "net.csv").write_text("from,to,frequency (THz)\n" + rows)
    result = cli("solve", path, "-t", "all", "--forbid", "192.4-192.55", "--json").json
    assert (result["forbid"], result["wavelengths"]) == ([192.45, 192.5], [192.6])
