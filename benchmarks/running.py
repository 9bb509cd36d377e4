"""Carries out jobs, one at a time and each in a process that is not the harness's own."""

from __future__ import annotations

import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import psutil

from mwm_ilp.support.children import Child

from . import scaling
from .journal import Run
from .pages import ROOT
from .plan import METHODS, Job
from .sets import Case
from .worker import MARK

GRACE = 2  # seconds past its limit, after which a solve is killed
POLL_SECONDS = 0.2
WARM_UP_SECONDS = 0.3
SMALL_LOAD = Case("wdm/germany50-traffic-w80-f5-t25.json.gz")
LONG_PROOF = Case("wdm/gabriel300-traffic-w384-f5-t12.json.gz")


class JobError(Exception):
    """A process failed, or gave an answer that the checker rejects."""


class Runner(ExitStack):
    """Runs the jobs of one suite. A worker waits, idle, while the others have their turns."""

    def __init__(self, data: Path) -> None:
        super().__init__()
        self._data = data
        self._workers: dict[tuple[Path, str | None], Worker] = {}
        self._commands: set[str] = set()

    def run(self, job: Job, checkout: Path) -> Run:
        """Measure a job with the mwm-ilp in ``checkout``."""
        if job.suite == "presolve":
            with ProcessPoolExecutor(1) as pool:
                return Run(job, pool.submit(scaling.presolve_seconds, *job.case).result(), True)
        if job.suite == "compile":
            with tempfile.TemporaryDirectory() as empty:
                seconds, _ = python(checkout, "-m", "mwm_ilp", "compile", NUMBA_CACHE_DIR=empty)
            return Run(job, seconds, True)
        if job.suite == "command":
            if job.method not in self._commands:
                self._commands.add(job.method)
                _command(job, self._data, checkout)  # brings the files into the system's cache
            return _command(job, self._data, checkout)
        method = METHODS[job.method]
        key = checkout, method.peer or method.options.get("solver")
        if key not in self._workers or self._workers[key].status is not None:
            self._workers[key] = worker = self.enter_context(Worker(self._data, checkout))
            for warm_up in _warm_ups(job):
                worker.solve(warm_up, math.inf)
        return self._workers[key].solve(job, job.limit + GRACE)


class Worker(Child):
    """A process of ``worker.py``, which takes its tasks from a named pipe."""

    def __init__(self, data: Path, checkout: Path) -> None:
        super().__init__()
        self._data, self._checkout = data, checkout
        os.mkfifo(pipe := self.folder / "tasks")
        # Opened for writing alone, the pipe would block until the worker reads it.
        self._tasks = os.open(pipe, os.O_RDWR)
        self._cleanup.callback(os.close, self._tasks)
        script = [sys.executable, "-P", str(ROOT / "benchmarks/worker.py"), str(pipe)]
        self.start(["env", f"PYTHONPATH={checkout}", *script])

    def solve(self, job: Job, patience: float) -> Run:
        """Return the run. One that takes longer than ``patience`` ends this worker."""
        task = job._asdict() | METHODS[job.method]._asdict()
        task |= {"source": job.case.source(self._data), "number": job.case.number}
        task |= {"checkout": str(self._checkout)}
        os.write(self._tasks, f"{json.dumps(task)}\n".encode())
        pid = self._next_message()["started"]
        if outcome := self._next_message(patience):
            return Run(job, **outcome)
        with suppress(psutil.NoSuchProcess):
            for helper in psutil.Process(pid).children(recursive=True):
                helper.kill()
        self.close()
        return Run(job, patience)

    def _next_message(self, seconds: float = math.inf) -> dict[str, Any]:
        """Return what the worker tells next, or nothing if that takes too long."""
        deadline, other_output = time.monotonic() + seconds, deque[str](maxlen=20)
        for line in self.lines(POLL_SECONDS):
            if line.startswith(MARK):
                return json.loads(line.removeprefix(MARK))
            if time.monotonic() > deadline:
                return {}
            if line:
                other_output.append(line)
        self.close()
        raise JobError("\n".join(["the worker ended early:", *other_output]))


def python(checkout: Path, *arguments: str, **environment: str) -> tuple[float, str]:
    """Return the wall seconds and the output of a whole process."""
    environment = os.environ | {"PYTHONPATH": str(checkout), **environment}
    command, start = [sys.executable, *arguments], time.perf_counter()
    done = subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise JobError(f"python {' '.join(arguments)} failed in {checkout}:\n{done.stderr}")
    return time.perf_counter() - start, done.stdout


def _command(job: Job, data: Path, checkout: Path) -> Run:
    if job.method == "imports":
        return Run(job, python(checkout, "-c", "import networkx, numpy")[0], True)
    seconds, output = python(checkout, "-m", "mwm_ilp", "solve", job.case.source(data))
    if not (verdict := re.search(r"^optimal: (\d+)", output, re.M)):
        raise JobError(f"mwm solve proved no optimum for {job.case.name}:\n{output}")
    return Run(job, seconds, True, int(verdict[1]), int(verdict[1]))


def _warm_ups(first: Job) -> list[Job]:
    """Return untimed solves, so that no timed one pays for an import or for loading kernels."""
    method = METHODS[first.method]
    whole = Job("warm-up", first.method, SMALL_LOAD, 60)
    if method.peer:
        return [whole._replace(case=Case("ring"))]
    if solver := method.options.get("solver"):  # only the plain model is sure to reach the solver
        return [whole._replace(method=f"{solver}-plain", case=Case("nsfnet")), whole]
    briefly = (whole._replace(case=LONG_PROOF), first)
    return [whole, *(job._replace(limit=WARM_UP_SECONDS) for job in briefly)]
