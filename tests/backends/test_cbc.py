"""CBC as a child process: its false claims, its failures, and what it must not leave behind."""

import errno
import math
import os
import signal
import struct
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from mwm_ilp import SolverError, backends
from mwm_ilp.backends import cbc
from mwm_ilp.backends.job import Job
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.formulations import build
from tests.backends.support import hard_problem, leaves_nothing, ring
from tests.helpers import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses signals and shell scripts")


@pytest.fixture(autouse=True)
def _tidy(tmp_path, monkeypatch):
    (folder := tmp_path / "a folder with spaces, ünd 'quotes'").mkdir()
    with leaves_nothing(folder, monkeypatch):
        yield


@pytest.fixture
def impostor(tmp_path, monkeypatch):
    """Put a shell script in CBC's place; its `answer` writes a solution of the triangle."""

    def install(script, y=(1, 1, 1)):
        numbers = [0] * 6 + list(y) + [0] * 3
        (tmp_path / "bin").write_bytes(struct.pack("ii13d", 3, 3, sum(y), *numbers))
        answer = f"answer() {{ echo $1 > solution.txt; cp '{tmp_path}/bin' solution.bin; }}"
        (path := tmp_path / "cbc").write_text(f"#!/bin/sh\n{answer}\n{script}\n")
        path.chmod(0o700)
        monkeypatch.setattr(cbc, "executable", lambda: str(path))

    return install


def solve_triangle():
    """Run CBC on a model whose optimum is 2; time is up when CBC prints "late"."""
    job = Job(lp=build("cut", ring(3)).lp)
    job.on_log = lambda line: setattr(job.clock, "interrupted", line == "late")
    return cbc.solve(job)


def test_temporary_path_with_spaces():
    assert solve_triangle().objective == pytest.approx(2)


def test_optimal_after_the_limit_is_not_believed(impostor, monkeypatch):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 60)
    impostor("trap '' INT; answer Optimal; echo 'Continuous objective value is 1.5'; echo late")
    outcome = solve_triangle()
    assert (outcome.status, outcome.objective) == ("stopped", 3)
    assert outcome.bound == pytest.approx(1.5, abs=1e-4)


def test_a_bound_after_the_limit_is_not_believed(impostor, monkeypatch):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 60)
    impostor("trap '' INT; answer Stopped; echo late; echo 'Continuous objective value is 3'")
    assert solve_triangle().bound == -math.inf


def test_a_bound_includes_the_constant_that_cbc_never_sees(impostor):
    impostor("answer Stopped; echo 'Continuous objective value is 1.5'")
    lp = build("cut", ring(3)).lp
    lp.objective -= 7
    assert cbc.solve(Job(lp=lp)).bound == pytest.approx(-5.5, abs=1e-4)


def test_a_bound_that_cbc_may_have_rounded_up_is_lowered():
    assert 1234560 - 20 < cbc.bound_in("Continuous objective value is 1.23456e+06") <= 1234560 - 5


def test_infeasible_after_the_limit_is_not_believed(impostor, monkeypatch):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 60)
    impostor("trap '' INT; answer Infeasible; echo late", y=(0, 0, 0))
    assert solve_triangle() == backends.Outcome("stopped")


@pytest.mark.parametrize("y", [(1, 0, 0), (0.5, 0.5, 0.5)])
def test_values_that_break_the_model_are_no_solution(impostor, y):
    impostor("answer 'Stopped on time'", y)
    assert solve_triangle().values is None
    impostor("answer Optimal", y)
    with pytest.raises(SolverError, match="breaks a constraint"):
        solve_triangle()


@pytest.mark.parametrize(
    ("nodes", "incumbent", "bound", "threads", "expected"),
    [
        (100, "7", "5.5", 1, 5.5),
        (100, "1e+50", "5.5", 1, 5.5),
        (100, "7", "7", 1, -math.inf),
        (100, "7", "1.79769e+308", 1, -math.inf),
        (100, "7", "5.5", 2, -math.inf),
        (0, "7", "5.5", 2, 5.5),
    ],
)
def test_bounds_from_the_log(nodes, incumbent, bound, threads, expected):
    line = f"Cbc0010I After {nodes} nodes, 3 on tree, {incumbent} best solution, best possible "
    found = cbc.bound_in(f"{line}{bound} (0.40 seconds)", threads)
    assert found == pytest.approx(expected, abs=1e-3)
    assert found <= expected


def test_a_cbc_that_overruns_is_killed(impostor):
    impostor("trap '' INT; echo late; exec sleep 3600")
    assert solve_triangle() == backends.Outcome("stopped")


def test_an_interrupted_cbc_hands_over_its_solution(monkeypatch):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 60)
    job = Job(lp=build("cut", hard_problem()).lp)

    def interrupt_in_the_search(line):
        job.clock.interrupted |= "Cbc0012I Integer solution" in line

    job.on_log = interrupt_in_the_search
    outcome = cbc.solve(job)
    assert outcome.status == "stopped"
    assert outcome.bound < outcome.objective


def test_a_killed_cbc_is_an_error_and_the_bounds_keep_their_tree(impostor):
    impostor("echo busy; kill -9 $$")
    bounds = Bounds(ring(6))
    with pytest.raises(SolverError, match=r"killed by signal 9; --solver cpsat"):
        backends.run(bounds, "cbc")
    assert bounds.problem.connects(bounds.best)


def test_a_failed_cbc_is_quoted(impostor):
    impostor("echo 'libm.so not found' >&2; exit 127")
    with pytest.raises(SolverError, match=r"status 127 \(libm.so not found\)"):
        solve_triangle()


@pytest.mark.parametrize("content", [None, b"\xcf\xfa\xed\xfe built for another processor"])
def test_a_cbc_that_cannot_start_names_the_other_solvers(content, tmp_path, monkeypatch):
    if content:
        (tmp_path / "cbc").write_bytes(content)
        (tmp_path / "cbc").chmod(0o700)
    monkeypatch.setattr(cbc, "executable", lambda: str(tmp_path / "cbc"))
    with pytest.raises(SolverError, match=r"cannot start.*--solver cpsat and --solver search"):
        solve_triangle()


def test_full_disk_under_the_model(monkeypatch):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "open", full)
    with pytest.raises(SolverError, match=r"No space left.*TMPDIR"):
        solve_triangle()


@pytest.mark.parametrize("script", ["true", "answer Optimal; echo torn > solution.bin"])
def test_full_disk_under_the_solution(impostor, script):
    impostor(script)
    with pytest.raises(SolverError, match="disk full"):
        solve_triangle()


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_nothing_outlives_a_killed_parent(name, tmp_path):
    script = """
from mwm_ilp.support.children import Child
with Child() as sleeper:
    sleeper.start(["sleep", "3600"])
    print("started", flush=True)
    list(sleeper.lines(1))
"""
    (folder := tmp_path / "orphans").mkdir()
    environment = os.environ | {"TMPDIR": str(folder)}
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=ROOT, env=environment) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children()
        assert len(children) == 2
        assert list(folder.iterdir())
        parent.send_signal(getattr(signal, name))
    deadline = time.monotonic() + 60
    while any(map(alive, children)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not any(map(alive, children))
    assert not list(folder.iterdir())


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
