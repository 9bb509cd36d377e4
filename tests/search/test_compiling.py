"""A first run, when nothing is compiled yet."""

import json
import os

import psutil
import pytest

import mwm_ilp
from mwm_ilp import methods, search
from mwm_ilp.search import cache, compiling
from tests.support import mwm


@pytest.fixture
def cold(tmp_path, monkeypatch):
    """An empty cache, and a check that the solve leaves no process behind."""
    before = set(psutil.Process().children())
    folder = tmp_path / "kernels"
    folder.mkdir()
    monkeypatch.setattr(cache, "folder", lambda: folder)
    yield folder
    assert set(psutil.Process().children()) <= before


def test_an_easy_instance_is_settled_without_a_compile(cold, monkeypatch):
    monkeypatch.setattr(methods, "COMPILE_DELAY", 600)
    said = []
    result = mwm_ilp.solve(mwm_ilp.read("nsfnet"), presolve=False, on_message=said.append)
    assert (result.status, result.objective, said) == ("optimal", 4, [])
    assert "search" not in result.solver["proved_by"]


def test_the_compile_is_announced_and_counts_against_the_limit(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    done = mwm("solve", "tatanld", "--solver=search", "--time-limit=4", "--json", env=environment)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"]) == (0, "feasible")
    assert result["lower_bound"] <= 11 <= result["objective"]
    assert search.ANNOUNCEMENT in done.stderr
    assert not [path for path in tmp_path.rglob("*") if ".tmp" in path.name]


def test_the_search_takes_over_from_the_mip_once_it_is_compiled(monkeypatch):
    search.prepare()
    answers = iter([False])
    monkeypatch.setattr(search, "is_compiled", lambda: next(answers, True))
    result = mwm_ilp.solve(mwm_ilp.read("tatanld"))
    assert (result.objective, result.solver["proved_by"]) == (11, "search")


def test_a_compile_that_fails_names_the_other_solvers(cold, monkeypatch):
    monkeypatch.setattr(compiling.sys, "executable", str(cold / "no-python"))
    with pytest.raises(mwm_ilp.SolverError, match=r"could not be compiled.*cpsat") as failure:
        mwm_ilp.solve(mwm_ilp.read("tatanld"), solver="search")
    assert failure.value.result.objective >= 11


@pytest.mark.parametrize("home_is_writable", [True, False])
def test_a_read_only_install_caches_elsewhere(home_is_writable, tmp_path, monkeypatch):
    (blocked := tmp_path / "a-file").touch()  # not even root can make a folder below it
    home = tmp_path if home_is_writable else blocked
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(home))
    monkeypatch.setattr(cache, "_HERE", blocked)
    folder = cache.folder.__wrapped__()
    (folder / "probe").touch()
    assert folder.is_relative_to(home) == home_is_writable
