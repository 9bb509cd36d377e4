"""What an installation on another machine depends on."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

import mwm_ilp
from mwm_ilp import search
from mwm_ilp.search import cache
from tests.helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def installs(name, version, **machine):
    """Tell whether our requirements let a machine have this version of a package."""
    needs = [need for need in map(Requirement, PROJECT["dependencies"]) if need.name == name]
    assert needs
    binding = [need for need in needs if need.marker is None or need.marker.evaluate(machine)]
    return all(version in need.specifier for need in binding)


def test_typer_is_new_enough_to_report_a_missing_argument():
    assert not installs("typer", "0.17.4")


def test_a_new_python_is_not_shut_out():
    assert "3.14" in SpecifierSet(PROJECT["requires-python"])


def test_only_intel_macs_are_held_to_the_last_numba_with_a_wheel_for_them():
    assert not installs("numba", "0.63", sys_platform="darwin", platform_machine="x86_64")
    assert installs("numba", "0.63", sys_platform="darwin", platform_machine="arm64")


def test_no_compiled_file_lies_deep_below_site_packages(monkeypatch):
    """Windows allows a path 260 characters, and site-packages alone can take 150 of them."""
    search.prepare()
    names = [file.relative_to(cache.folder().parent) for file in cache.folder().glob("*.o")]
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    beside_the_package = cache.homes()[-1].relative_to(Path(mwm_ilp.__file__).parents[1])
    assert names and max(len(str(beside_the_package / name)) for name in names) < 80
