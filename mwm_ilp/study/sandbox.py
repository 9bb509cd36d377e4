"""Running tasks in child processes that can be killed.

A child's replies share one pipe with whatever the algorithm prints, set apart by a random marker;
that keeps the two in order.
"""

from __future__ import annotations

import json
import math
import queue
import secrets
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import replace
from typing import Any

from ..errors import SolverError
from ..support.children import Child
from .inside_sandbox import serve
from .task import RunOutcome, Task

LOAD_SECONDS = 30.0  # the least that a plug-in gets for its imports
_KILLED_FROM_OUTSIDE = (-9, -15)


class Sandbox:
    """One child process, which runs one task at a time."""

    def __init__(self) -> None:
        self._marker = secrets.token_hex(16)
        self._replies: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        self._printed = ""
        self.closed = False
        self.stage = "idle"
        self._child = Child(self._hear)
        try:
            self._child.start_python(serve, scratch=True)
        except OSError:
            self.close()
            raise
        self._child.send(self._marker)

    def run(self, task: Task, on_note: Callable[[str], None]) -> RunOutcome:
        """Wait for the outcome. After a timeout or a crash the sandbox is closed."""
        self.stage, self._printed = "starting", ""
        self._child.send(task)
        began, allowed = time.monotonic(), math.inf
        while time.monotonic() - began < allowed:
            try:
                reply = self._replies.get(timeout=0.05)
            except queue.Empty:
                if self._child.status is None:
                    continue
                self.close()
                if self._replies.empty():
                    cause = self._child.cause_of_death()
                    return self._noting_output(RunOutcome("crashed", message=cause))
                continue
            if "outcome" in reply:
                self.stage = "idle"
                return self._noting_output(RunOutcome(**reply["outcome"]))
            if "note" in reply:
                on_note(reply["note"])
                continue
            self.stage = reply["stage"]
            began, allowed = time.monotonic(), _allowance(task, self.stage)
        self.close()
        what = "not imported" if self.stage == "loading" else "no answer"
        return self._noting_output(RunOutcome("timeout", message=f"{what} after {allowed:g} s"))

    @property
    def died_blameless(self) -> bool:
        """Whether a crash came before the task began, or from outside."""
        return self.stage == "starting" or self._child.status in _KILLED_FROM_OUTSIDE

    def close(self) -> None:
        """Kill the child and all that it started, and remove their temporary files."""
        self.closed = True
        self._child.close()

    def _hear(self, line: str) -> None:
        if line.startswith(self._marker):
            self._replies.put(json.loads(line.removeprefix(self._marker)))
        elif line:
            self._printed = line

    def _noting_output(self, outcome: RunOutcome) -> RunOutcome:
        if not self._printed:
            return outcome
        last = self._printed.strip()[:200]
        return replace(outcome, message=f"{outcome.message}; printed: {last}".removeprefix("; "))


class Sandboxes:
    """The sandboxes of one comparison, reused from task to task. Safe in several threads.

    Our algorithms share sandboxes. Each plug-in has its own, so that nothing it does to its
    interpreter can reach another algorithm.
    """

    def __init__(self, on_note: Callable[[str], None] = lambda note: None) -> None:
        self._on_note = on_note
        self._idle: dict[str, list[Sandbox]] = {}
        self._busy: set[Sandbox] = set()
        self._unloadable: dict[str, RunOutcome] = {}
        self._closed = False
        self._lock = threading.Lock()

    def run(self, task: Task) -> RunOutcome:
        """Run a task, and once more if its process dies through no fault of the task."""
        kind = task.algorithm.foreign_code
        if kind in self._unloadable:
            return self._unloadable[kind]
        for _ in range(2):
            sandbox = self._borrow(kind)
            outcome = sandbox.run(task, self._on_note)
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


def _allowance(task: Task, stage: str) -> float:
    if stage == "running":
        return task.timeout
    return max(task.timeout, LOAD_SECONDS) if task.algorithm.foreign_code else math.inf
