"""The bundled instances are what their README says."""

import re
import shlex

import pytest

import mwm_ilp
from mwm_ilp.formats.source import bundled_names
from tests.helpers import ROOT

README = (ROOT / "instances" / "README.md").read_text(encoding="utf-8")
ROWS = {
    name: [int(cell) for cell in cells.split("|")[:-1]]
    for name, cells in re.findall(r"^\| `([\w-]+)` \|((?: \d+ \|)+)", README, re.MULTILINE)
}
COMMANDS = [shlex.split(line)[1:] for line in README.splitlines() if line.startswith("mwm ")]


def test_the_readme_lists_every_instance():
    assert sorted(ROWS) == sorted(bundled_names())
    assert {command[-1] for command in COMMANDS} == set(ROWS) - {"demo", "weak-bound"}


@pytest.mark.parametrize("name", ROWS)
def test_sizes_and_optima(name):
    instance = mwm_ilp.read(name)
    *sizes, optimum = ROWS[name]
    parts = instance.nodes, instance.links, instance.wavelengths, instance.terminals
    assert list(map(len, parts)) == sizes
    result = mwm_ilp.solve(instance, threads=1)
    assert (result.status, result.objective) == ("optimal", optimum)
    assert mwm_ilp.certify(instance, wavelengths=result.wavelengths).bound == optimum


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[-1])
def test_the_commands_make_the_files_again(cli, tmp_path, command):
    assert cli(*command, "-o", tmp_path / "again.json").returncode == 0
    assert mwm_ilp.read(tmp_path / "again.json") == mwm_ilp.read(command[-1])
