"""Comparing before the search is compiled."""

import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

import mwm_ilp
from mwm_ilp import search, study
from mwm_ilp.exact import solving
from mwm_ilp.search import compiling
from mwm_ilp.study.algorithms import TIMED_WITH_CBC, Exact

OPTIONS = {"solver": "auto", "formulation": None, "time_limit": None}


def test_easy_instances_do_not_wait_and_say_what_was_timed(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(study, "TRIAL_SECONDS", 600)
    said = []
    rows = mwm_ilp.compare(["demo", "ring"], [], on_message=said.append).rows
    assert [(row.optimum, row.message) for row in rows] == [
        (1, TIMED_WITH_CBC),
        (2, TIMED_WITH_CBC),
    ]
    assert said == [] and not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_a_hard_instance_is_timed_afresh_after_an_untimed_compile(monkeypatch):
    events, solve = [], solving.solve

    @contextmanager
    def untimed():
        events.append("pause")
        yield events.append
        events.append("go on")

    def spy(instance, solver, time_limit, **_):
        events.append((solver, time_limit))
        return solve(instance, solver="cbc", time_limit=0 if solver == "cbc" else None)

    monkeypatch.setattr(search, "is_compiled", lambda: False)
    monkeypatch.setattr(search, "prepare", lambda tell: tell("compiling"))
    monkeypatch.setattr(solving, "solve", spy)
    run = Exact(OPTIONS, trial_seconds=3).load(untimed)
    outcomes = [run(mwm_ilp.read("nsfnet")) for _ in range(2)]
    assert events == [("cbc", 3), "pause", "compiling", "go on", ("auto", None), ("auto", None)]
    assert [(o.value, o.lower_bound, o.message) for o in outcomes] == [(4, 4, "")] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_a_compile_is_announced_and_ctrl_c_ends_it(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    command = [sys.executable, "-m", "mwm_ilp", "compare", "ring", "-a", "li", "--solver=search"]
    with subprocess.Popen(command, stdout=-1, stderr=-1, text=True) as process:
        said = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert (said, process.returncode) == (f"note: {compiling.ANNOUNCEMENT}\n", 130)
