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
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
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


def carry_out(jobs: Sequence[Job], data: Path, checkout: Path) -> Iterator[Run]:
    """Yield the runs of one method's jobs, with the mwm-ilp in ``checkout``."""
    if jobs[0].suite == "presolve":
        with ProcessPoolExecutor(1) as pool:
            for job in jobs:
                yield Run(job, pool.submit(scaling.presolve_seconds, *job.case).result(), True)
    elif jobs[0].suite == "compile":
        with tempfile.TemporaryDirectory() as empty:
            seconds, _ = python(checkout, "-m", "mwm_ilp", "compile", NUMBA_CACHE_DIR=empty)
        yield Run(jobs[0], seconds, True)
    elif jobs[0].suite == "command":
        _command(jobs[0], data, checkout)  # brings the files into the system's cache
        yield from (_command(job, data, checkout) for job in jobs)
    else:
        left = deque(jobs)
        while left:  # a kill ends a worker early
            for run in _solves(list(left), data, checkout):
                left.popleft()
                yield run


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


def _solves(jobs: Sequence[Job], data: Path, checkout: Path) -> Iterator[Run]:
    """Yield runs from one worker, until all are done or one overruns and is killed."""
    warm_ups = _warm_ups(jobs[0])
    tasks = [_task(job, data, checkout) for job in (*warm_ups, *jobs)]
    with Child() as child:
        (file := child.folder / "tasks.json").write_text(json.dumps(tasks), "utf-8")
        worker = [sys.executable, "-P", str(ROOT / "benchmarks/worker.py"), str(file)]
        child.start(["env", f"PYTHONPATH={checkout}", *worker])
        lines = child.lines(POLL_SECONDS)
        for _ in range(2 * len(warm_ups)):  # the start and the end of each
            _next_message(lines)
        for job in jobs:
            pid = _next_message(lines)["started"]
            if not (outcome := _next_message(lines, job.limit + GRACE)):
                with suppress(psutil.NoSuchProcess):
                    for helper in psutil.Process(pid).children(recursive=True):
                        helper.kill()
                yield Run(job, job.limit + GRACE)
                return
            yield Run(job, **outcome)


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


def _task(job: Job, data: Path, checkout: Path) -> dict[str, Any]:
    place = {"source": job.case.source(data), "number": job.case.number, "checkout": str(checkout)}
    return job._asdict() | METHODS[job.method]._asdict() | place


def _next_message(lines: Iterator[str], seconds: float = math.inf) -> dict[str, Any]:
    """Return what the worker tells next, or nothing if that takes too long."""
    deadline, other_output = time.monotonic() + seconds, deque(maxlen=20)
    for line in lines:
        if line.startswith(MARK):
            return json.loads(line.removeprefix(MARK))
        if time.monotonic() > deadline:
            return {}
        if line:
            other_output.append(line)
    raise JobError("\n".join(["the worker ended early:", *other_output]))
