"""A first run, when nothing is compiled yet. No test here waits for a real compile."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import filelock
import psutil
import pytest

import mwm_ilp
from mwm_ilp import backends, search
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.core.problem import Problem
from mwm_ilp.exact import methods
from mwm_ilp.search import cache, compiling, exercises
from tests.helpers import ROOT
from tests.search import slow_compiler


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def compilers(home):
    log = home / "compilers"
    return [int(pid) for pid in log.read_text().split()] if log.exists() else []


def forget_folders():
    cache._lasting_folder.cache_clear()
    cache._passing_folder.cache_clear()


@pytest.fixture
def cold(tmp_path, monkeypatch):
    """An empty cache, a compile that waits at a gate, and a check that no process is left."""
    before = set(psutil.Process().children())
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(compiling, "_compile_share", slow_compiler.compile_share)
    (tmp_path / "gate").touch()
    forget_folders()
    yield tmp_path
    forget_folders()
    assert set(psutil.Process().children()) <= before


@pytest.fixture
def blocked(cold, monkeypatch):
    """A cache that cannot be made: not even root can make a folder below a file."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(cold / "gate" / "cache"))
    return cold / "gate"


@pytest.fixture
def first_solve(cold):
    """Start a process that needs the kernels; return it and its first message."""
    command = [sys.executable, "-c", "import tests.search.slow_compiler as s; s.first_solve()"]
    with ExitStack() as started:

        def start():
            process = subprocess.Popen(command, cwd=ROOT, stdout=-1, stderr=-1, text=True)
            started.enter_context(process)
            started.callback(process.kill)
            return process, process.stdout.readline().strip()

        yield start


def path_bounds():
    return Bounds(Problem(3, (0, 1, 2), [[(0, 1)], [(1, 2)], [(0, 2)]]))


def test_an_easy_instance_is_settled_without_a_compile(cold, monkeypatch):
    monkeypatch.setattr(methods, "COMPILE_DELAY", 600)
    said = []
    result = mwm_ilp.solve(mwm_ilp.read("nsfnet"), presolve=False, on_message=said.append)
    assert (result.status, result.objective, said) == ("optimal", 4, [])
    assert "search" not in result.solver["proved_by"]


def test_the_compile_is_announced_and_ends_with_the_clock(cold):
    bounds, said = path_bounds(), []
    bounds.on_message = said.append
    with bounds.clock.ending_when(lambda: bool(compilers(cold))):
        search.run(bounds)
    assert said == [compiling.ANNOUNCEMENT]
    assert (bounds.lower, bounds.upper, search.is_compiled()) == (1, 2, False)
    assert not list(cold.rglob("*.tmp"))


def test_the_search_takes_over_from_the_mip_once_it_is_compiled(cold, monkeypatch):
    """The MIP stands for one that would never finish."""
    bounds, ran = path_bounds(), []
    monkeypatch.setattr(methods, "COMPILE_DELAY", 0)
    monkeypatch.setattr(backends, "run", lambda *_, **__: wait_until(bounds.should_stop))
    monkeypatch.setattr(search, "run", lambda *_: ran.append(search.is_compiled()))
    (cold / "gate").unlink()
    methods.run(bounds, presolve=False)
    assert ran == [True]


def test_a_compile_that_cannot_start_names_the_other_solvers(cold, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(cold / "no-python"))
    with pytest.raises(mwm_ilp.SolverError, match=r"could not be compiled.*cpsat") as failure:
        mwm_ilp.solve(mwm_ilp.read("tatanld"), solver="search")
    assert failure.value.result.objective >= 11


def test_a_compile_that_fails_is_quoted(cold, monkeypatch):
    monkeypatch.setattr(compiling, "_compile_share", slow_compiler.fail)
    with pytest.raises(mwm_ilp.SolverError, match=r"\(MemoryError: no room\)"):
        search.run(path_bounds())


def test_of_two_first_solves_one_compiles(cold, first_solve):
    (first, said), (second, heard) = first_solve(), first_solve()
    assert (said, heard) == ("compiling", compiling.WAITING)
    (cold / "gate").unlink()
    assert (first.wait(), second.wait(), second.stdout.read()) == (0, 0, "")
    assert len(compilers(cold)) == 1 and search.is_compiled()


@pytest.mark.parametrize("victim", ["the solve", "its compiler"])
def test_a_killed_compile_is_taken_over(cold, first_solve, victim):
    (first, _), (second, _) = first_solve(), first_solve()
    wait_until(lambda: compilers(cold))
    psutil.Process(first.pid if victim == "the solve" else compilers(cold)[0]).kill()
    wait_until(lambda: len(compilers(cold)) == 2)
    (cold / "gate").unlink()
    assert (second.wait(), second.stdout.read()) == (0, "compiling\n")
    assert search.is_compiled() and not list(cold.rglob("*.tmp"))


def test_a_solve_that_stops_waiting_leaves_the_other_compile_alone(cold, first_solve):
    first_solve()
    wait_until(lambda: compilers(cold))
    bounds, said = path_bounds(), []
    bounds.on_message = said.append
    with bounds.clock.ending_when(lambda: bool(said)):
        search.run(bounds)
    assert said == [compiling.WAITING] and len(list(cold.rglob("*.tmp"))) == 1


def test_a_lock_that_never_falls_free_is_passed_over(cold, first_solve, monkeypatch):
    first_solve()
    monkeypatch.setattr(cache, "_LONGEST_WAIT", 0)
    with cache.turn_to_fill(lambda: None) as ours:
        assert ours


def test_a_file_system_without_locks_still_compiles(cold, monkeypatch):
    def refuse(*_, **__):
        raise NotImplementedError

    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    with cache.turn_to_fill(pytest.fail) as ours:
        assert ours


def test_compile_refuses_at_once_where_nothing_can_be_kept(blocked, cli, monkeypatch):
    monkeypatch.setattr(search, "prepare", lambda *_: pytest.fail("it compiled"))
    done = cli("compile")
    assert (done.returncode, done.stdout) == (2, "")
    assert all(part in done.stderr for part in ("cannot be kept", "NUMBA_CACHE_DIR", str(blocked)))


def test_a_solve_says_that_its_compile_will_be_lost(blocked):
    bounds, said = path_bounds(), []
    bounds.on_message = said.append
    with bounds.clock.ending_when(lambda: bool(said)):
        search.run(bounds)
    assert "for this run alone" in said[0] and "NUMBA_CACHE_DIR" in said[0]


def test_compile_announces_only_a_real_compile(cold, cli, monkeypatch):
    monkeypatch.setattr(exercises, "SHARES", ())
    (cold / "gate").unlink()
    first, second = cli("compile"), cli("compile")
    assert first.stdout == second.stdout == "The search is compiled.\n"
    assert "Compiling" in first.stderr and second.stderr == ""


@pytest.mark.skipif(sys.platform != "linux", reason="sets the user's cache folder as Linux does")
@pytest.mark.parametrize("writable", [("user", "package"), ("package",), ()])
def test_the_cache_is_in_the_first_place_that_can_be_written(writable, cold, monkeypatch):
    user, package = (cold / (n if n in writable else "gate") for n in ("user", "package"))
    monkeypatch.delenv("NUMBA_CACHE_DIR")
    monkeypatch.setenv("XDG_CACHE_HOME", str(user))
    monkeypatch.setattr(cache, "_HERE", package / "search")
    (cache.folder() / "probe").touch()
    assert cache.is_kept() == bool(writable)
    if writable:
        below = cache.folder().relative_to(cold / writable[0])
        assert len(os.fspath(below)) <= 22 and len(Path(below).parts) == 2
