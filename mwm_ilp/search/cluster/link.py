"""The line to a Dask scheduler. No call here waits for the network, and none raises for it."""

from __future__ import annotations

import pickle
import queue
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...core.problem import Problem
from ...support.schedulers import connection
from . import tasks

DELAY = 1.0  # seconds in which the solve may end before any connection is made
WATCH_SECONDS = 0.5  # between two counts of the workers
CLOSING_SECONDS = 2.0


class DaskLink:
    """``slots`` counts the threads of the cluster: 0 before it is reached, and once it fails."""

    def __init__(self, scheduler: Any, problem: Problem, tell: Callable[[str], None]) -> None:
        self.slots = 0
        self._scheduler, self._problem, self._tell = scheduler, problem, tell
        self._client: Any = None
        self._shipped: Any = None
        self._futures: dict[Any, Any] = {}
        self._answers: queue.SimpleQueue[tuple[Any, tasks.Report | None]] = queue.SimpleQueue()
        self._ended = threading.Event()
        self._watcher = threading.Thread(target=self._watch, name="mwm-cluster", daemon=True)
        self._watcher.start()

    def submit(self, key: Any, assignment: tasks.Assignment) -> None:
        """Start a task. Its answer comes under the key, as None if the task is lost."""
        try:
            # Dask would search plain arguments for its own keys, which takes longer than to pickle.
            packed = pickle.dumps(assignment)
            future = self._client.submit(_run, tasks.RELEASE, self._shipped, packed, pure=False)
            self._futures[key] = future
            future.add_done_callback(lambda done: self._receive(key, done))
        except Exception as error:
            self._fail(error)

    def answer(self, patience: float) -> tuple[Any, tasks.Report | None] | None:
        """Return the next answer, or None if none comes within so many seconds."""
        with suppress(queue.Empty):
            return self._answers.get(timeout=patience)
        return None

    def close(self) -> None:
        self._ended.set()
        if self._client is not None:
            self._watcher.join(CLOSING_SECONDS)

    def _receive(self, key: Any, future: Any) -> None:
        from distributed import KilledWorker

        report = None
        try:
            report = future.result()
        except KilledWorker:
            pass
        except BaseException as error:  # a cancelled future raises no Exception
            self._fail(error)
        self._futures.pop(key, None)
        self._answers.put((key, report))

    def _watch(self) -> None:
        if self._ended.wait(DELAY):
            return
        try:
            with connection(self._scheduler) as client:
                with warnings.catch_warnings():
                    # Scattering, which Dask advises, would lose the problem with its worker.
                    warnings.filterwarnings("ignore", "Sending large graph")
                    self._shipped = client.submit(bytes, pickle.dumps(replace(self._problem)))
                self._client = client
                self._count_slots()
                client.cancel([*self._futures.copy().values()])
        except Exception as error:
            self._fail(error)

    def _count_slots(self) -> None:
        told = None
        while not self._ended.is_set():
            slots = sum(self._client.nthreads().values())
            self.slots = 0 if self._ended.is_set() else slots
            if told != bool(slots):
                told = bool(slots)
                self._tell(
                    "Sharing the proof with the cluster."
                    if slots
                    else "The cluster has no workers; solving here until one joins."
                )
            self._ended.wait(WATCH_SECONDS)

    def _fail(self, error: BaseException) -> None:
        self.slots = 0
        if not self._ended.is_set():
            self._ended.set()
            self._tell(f"Going on without the cluster: {str(error) or type(error).__name__}")


def _run(release: tuple[str, int], problem: bytes, assignment: bytes) -> tasks.Report:
    return tasks.run(release, problem, pickle.loads(assignment))
