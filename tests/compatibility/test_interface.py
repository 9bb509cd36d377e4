"""A program or a script that was written for the release 8f729b3 keeps working.

The expectations were recorded from that release by ``record.py``. A failure here is mended in the
product, and not in them. Anything may be added, as long as it is optional.
"""

import json
from pathlib import Path

import pytest

from tests.compatibility import surface


def recorded(section):
    return json.loads((Path(__file__).with_name("8f729b3") / f"{section}.json").read_text())


@pytest.fixture(scope="module")
def things():
    return surface.offered()


def test_every_name_and_attribute_is_still_there(things):
    assert [name for name in recorded("names") if name not in things] == []
    for name, contents in recorded("names").items():
        assert set(contents) <= set(surface.contents(things[name])), name


def test_every_call_still_means_the_same(things):
    """Parameters keep their names, positions and defaults, and no new one is required."""
    signatures = surface.signatures(things)
    for name, before in recorded("signatures").items():
        now = signatures[name]
        for parameter, (place, default) in before.items():
            assert parameter in now, name
            assert place in ("keyword", now[parameter][0]), (name, parameter)
            assert default in (surface.REQUIRED, now[parameter][1]), (name, parameter)
        assert surface.REQUIRED not in [now[p][1] for p in now.keys() - before], name


def test_every_flag_still_means_the_same():
    """A flag keeps its default and may still be repeated, and no new one is required."""
    flags = surface.flags()
    for command, before in recorded("flags").items():
        now = flags[command]
        for flag, (takes, repeats, default) in before.items():
            assert flag in now, command
            assert now[flag][0] == takes and now[flag][1] >= repeats, (command, flag)
            assert default in (surface.REQUIRED, now[flag][2]), (command, flag)
        assert surface.REQUIRED not in [now[flag][2] for flag in now.keys() - before], command


@pytest.mark.parametrize("line", recorded("commands"))
def test_a_command_keeps_its_exit_status_and_its_keys(line, released):
    before, now = recorded("commands")[line], surface.outcome(line)
    assert now["status"] == before["status"]
    assert [entry for entry in before["layout"] if entry not in now["layout"]] == []
