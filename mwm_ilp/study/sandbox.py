"""Running tasks in child processes that can be killed.

A child reads pickled tasks from its standard input and ends when that closes, so it does not
outlive a parent that was killed. Its replies share one pipe with whatever the algorithm prints,
set apart by a random marker; that keeps the two in order.
"""

from __future__ import annotations

import json
import math
import os
import pickle
import queue
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any, cast

import psutil

from ..errors import SolverError
from .task import Outcome, Task

LOAD_SECONDS = 30.0  # the least that a plug-in gets for its imports
_BOOT = "import sys; sys.path[:] = sys.argv[3:]; from mwm_ilp.study.child import main; main()"
_KILLED_FROM_OUTSIDE = (-9, -15)


class Sandbox:
    """One child process, which runs one task at a time."""

    def __init__(self) -> None:
        self._marker = secrets.token_hex(16)
        self._replies: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        self._printed = b""
        self._closing = threading.Lock()
        self.closed = False
        self.stage = "idle"
        self._scratch = tempfile.mkdtemp(prefix="mwm-compare-")
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-u", "-c", _BOOT, self._marker, self._scratch, *_search_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env={**os.environ, "TMPDIR": self._scratch, "PYTHONIOENCODING": "utf-8"},
                start_new_session=True,
            )
        except OSError:
            shutil.rmtree(self._scratch, ignore_errors=True)
            raise
        self._requests = cast(IO[bytes], self._process.stdin)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def run(self, task: Task) -> Outcome:
        """Wait for the outcome. After a timeout or a crash the sandbox is closed."""
        self.stage, self._printed = "starting", b""
        with suppress(OSError, ValueError):  # the child is gone, as the loop will find
            pickle.dump(pickle.dumps(task), self._requests)
            self._requests.flush()
        began, allowed = time.monotonic(), math.inf
        while time.monotonic() - began < allowed:
            try:
                reply = self._replies.get(timeout=0.05)
            except queue.Empty:
                if self._process.poll() is None:
                    continue
                self.close()
                if self._replies.empty():
                    return self._noting_output(Outcome("crashed", message=self._cause_of_death()))
                continue
            if "outcome" in reply:
                self.stage = "idle"
                return self._noting_output(Outcome(**reply["outcome"]))
            self.stage = reply["stage"]
            began, allowed = time.monotonic(), _allowance(task, self.stage)
        self.close()
        what = "not imported" if self.stage == "loading" else "no answer"
        return self._noting_output(Outcome("timeout", message=f"{what} after {allowed:g} s"))

    @property
    def died_blameless(self) -> bool:
        """Whether a crash came before the task began, or from outside."""
        return self.stage == "starting" or self._process.returncode in _KILLED_FROM_OUTSIDE

    def close(self) -> None:
        """Kill the child and all that it started, and remove their temporary files."""
        with self._closing:
            if self.closed:
                return
            self.closed = True
            kill_offspring(self._process.pid)
            self._process.kill()
            self._process.wait()
            with suppress(OSError):
                self._requests.close()
            self._listener.join(timeout=1)
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _listen(self) -> None:
        marker = self._marker.encode()
        with cast(IO[bytes], self._process.stdout) as output:
            while line := output.readline(1 << 16):
                if line.startswith(marker):
                    self._replies.put(json.loads(line[len(marker) :]))
                elif line.strip():
                    self._printed = line

    def _cause_of_death(self) -> str:
        code = self._process.returncode
        if code < 0:
            return f"its process died: {signal.strsignal(-code)} (signal {-code})"
        return f"its process exited with status {code}"

    def _noting_output(self, outcome: Outcome) -> Outcome:
        if not self._printed:
            return outcome
        last = self._printed.decode(errors="replace").strip()[:200]
        return replace(outcome, message=f"{outcome.message}; printed: {last}".removeprefix("; "))


class Sandboxes:
    """The sandboxes of one comparison, reused from task to task. Safe in several threads.

    Our algorithms share sandboxes. Each plug-in has its own, so that nothing it does to its
    interpreter can reach another algorithm.
    """

    def __init__(self) -> None:
        self._idle: dict[str, list[Sandbox]] = {}
        self._busy: set[Sandbox] = set()
        self._unloadable: dict[str, Outcome] = {}
        self._closed = False
        self._lock = threading.Lock()

    def run(self, task: Task) -> Outcome:
        """Run a task, and once more if its process dies through no fault of the task."""
        kind = "" if task.algorithm.trusted else task.algorithm.fingerprint
        if kind in self._unloadable:
            return self._unloadable[kind]
        for _ in range(2):
            sandbox = self._borrow(kind)
            outcome = sandbox.run(task)
            self._give_back(kind, sandbox)
            if not (outcome.status == "crashed" and sandbox.died_blameless):
                break
        if outcome.status == "timeout" and sandbox.stage == "loading":
            self._unloadable[kind] = outcome
        return outcome

    def close_idle(self) -> None:
        """End the processes that are waiting for a task."""
        with self._lock:
            idle, self._idle = self._idle, {}
        for sandboxes in idle.values():
            for sandbox in sandboxes:
                sandbox.close()

    def close(self) -> None:
        """End every process; tasks that are running, or come later, are cancelled."""
        with self._lock:
            self._closed = True
            busy = list(self._busy)
        for sandbox in busy:
            sandbox.close()
        self.close_idle()

    def _borrow(self, kind: str) -> Sandbox:
        with self._lock:
            if self._closed:
                raise CancelledError
            try:
                sandbox = self._idle[kind].pop() if self._idle.get(kind) else Sandbox()
            except OSError as error:
                raise SolverError(f"cannot start a process: {error}") from error
            self._busy.add(sandbox)
            return sandbox

    def _give_back(self, kind: str, sandbox: Sandbox) -> None:
        with self._lock:
            if self._closed:
                raise CancelledError
            self._busy.remove(sandbox)
            if not sandbox.closed:
                self._idle.setdefault(kind, []).append(sandbox)


def kill_offspring(leader: int) -> None:
    """Kill a process's descendants, and then its process group, orphans and itself included."""
    with suppress(psutil.Error):
        for process in psutil.Process(leader).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


def _search_path() -> list[str]:
    """Return our module path, with folders last in which a file would shadow ``heuristics``."""
    folders = [os.path.abspath(folder) for folder in sys.path]
    return sorted(folders, key=lambda folder: os.path.isfile(os.path.join(folder, "heuristics.py")))


def _allowance(task: Task, stage: str) -> float:
    if stage == "running":
        return task.timeout
    return math.inf if task.algorithm.trusted else max(task.timeout, LOAD_SECONDS)
