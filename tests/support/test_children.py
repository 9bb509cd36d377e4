"""A Python child: what it hears, what it has loaded, and that it never outlives its parent."""

import os
import subprocess
import sys
import tempfile
import threading
import time

import psutil
import pytest

from mwm_ilp.support.children import Child
from tests.helpers import ROOT

HELPER = """\
import subprocess, sys, tempfile

def echo(messages):
    print(next(messages), repr(sys.stdin.read()), sys.argv[1:])

def spawn(messages):
    tempfile.mkstemp()
    sleep = [sys.executable, "-c", "import time; time.sleep(600)"]
    subprocess.Popen(sleep, start_new_session=True)
    print("ready")
    next(messages)
"""
# Reports whether NumPy is there when the first thread starts.
SPY = """\
import sys, threading
start = threading.Thread.start
threading.Thread.start = lambda self: (print("numpy" in sys.modules), start(self))
"""


@pytest.fixture
def helper(tmp_path, monkeypatch):
    (tmp_path / "child_helper.py").write_text(HELPER)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return __import__("child_helper")


def output(function, message, **environment):
    with Child() as child:
        child.start_python(function, **environment)
        child.send(message)
        return [line for line in child.lines(1) if line], child.wait()


def test_messages_arrive_apart_from_standard_input(helper):
    assert output(helper.echo, {"λ": 1}) == (["{'λ': 1} '' []"], 0)


def test_numpy_is_loaded_before_the_thread_that_waits_on_the_pipe(helper, tmp_path):
    """The other order is a deadlock on Windows."""
    (tmp_path / "sitecustomize.py").write_text(SPY)
    lines, _ = output(helper.echo, 1, PYTHONPATH=str(tmp_path))
    assert lines[0] == "True"


def wait_for_the_end(processes):
    def alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 120
    while any(map(alive, processes)):
        assert time.monotonic() < deadline, "a process is left"
        time.sleep(0.02)


def test_closing_ends_all_that_the_child_started(helper, tmp_path):
    ready, before = threading.Event(), set(psutil.Process().children(recursive=True))
    with Child(lambda line: ready.set()) as child:
        child.start_python(helper.spawn, scratch=True)
        assert ready.wait(120) and os.listdir(child.folder)
        started = set(psutil.Process().children(recursive=True)) - before
    wait_for_the_end(started)
    assert len(started) >= 2 and not os.listdir(tmp_path / "scratch")


def test_so_does_the_death_of_the_parent(helper, tmp_path):
    script = f"""
import sys; sys.path.append({str(tmp_path)!r})
from child_helper import spawn
from mwm_ilp.support.children import Child
child = Child(lambda line: print(line, flush=True))
child.start_python(spawn, scratch=True)
child.wait()
"""
    environment = os.environ | {"TMPDIR": str(tmp_path / "scratch")}
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=ROOT, env=environment) as parent:
        assert parent.stdout.readline().strip() == b"ready"
        started = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    wait_for_the_end(started)
    assert len(started) >= 2 and not os.listdir(tmp_path / "scratch")
