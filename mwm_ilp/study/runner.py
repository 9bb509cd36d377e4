"""Running every algorithm on every instance, a few at a time."""

from __future__ import annotations

import queue
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from .. import __version__
from ..support.clock import Clock
from ..support.digests import digest
from .cases import Cases
from .comparison import Comparison
from .executors import Executor
from .journal import Journal
from .rows import rows_of
from .task import Algorithm, Entrant, RunOutcome, Task

_TICK_SECONDS = 0.1
_RECOUNT_SECONDS = 2.0


class Progress:
    """The state of a running comparison.

    Attributes
    ----------
    done, total
        Rows finished, and rows expected. The total grows when a file holds several instances.
    reused, outdated
        Rows taken from the journal, and rows that it held for another instance, source or option.
    """

    def __init__(self, algorithms: list[Entrant], settings: dict[str, Any]) -> None:
        self.done = self.total = self.reused = self.outdated = 0
        self._algorithms = algorithms
        self._settings = settings
        self._outcomes: dict[str, dict[Entrant, RunOutcome]] = {}

    def comparison(self) -> Comparison:
        """Return the rows so far."""
        rows = [
            row
            for instance, found in self._outcomes.items()
            for row in rows_of(instance, {a: found[a] for a in self._algorithms if a in found})
        ]
        return Comparison(rows=rows, settings=self._settings, complete=self.done == self.total)


class _Work(NamedTuple):
    instance: str
    entrant: Entrant
    key: str


class Runner:
    """Feeds an executor with the runs that the journal lacks, and records them as they end."""

    def __init__(
        self,
        cases: Cases,
        algorithms: Mapping[Entrant, tuple[Algorithm, float]],
        journal: Journal,
        progress: Progress,
        on_progress: Callable[[Progress], None],
        on_message: Callable[[str], None],
    ) -> None:
        self._cases = cases
        self._algorithms = algorithms
        self._journal = journal
        self._progress = progress
        self._on_progress = on_progress
        self._on_message = on_message
        self._running: dict[Any, _Work] = {}
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._capacity = -1
        self._counted = -_RECOUNT_SECONDS
        progress.total = cases.expected * len(algorithms)

    def run(self, executor: Executor, clock: Clock) -> None:
        """Return when every row is in, or the clock has expired."""
        self._on_progress(self._progress)
        for work, task in self._unfinished(clock):
            future = executor.submit(task)
            self._running[future] = work
            future.add_done_callback(self._finished.put)
            while not self._finished.empty() or len(self._running) >= self._window(executor):
                if clock.expired():
                    return
                self._collect(executor)
        while self._running and not clock.expired():
            self._window(executor)
            self._collect(executor)

    def _unfinished(self, clock: Clock) -> Iterator[tuple[_Work, Task]]:
        """Read the cases as they are needed, and settle the rows that need no run."""
        progress = self._progress
        for case in self._cases:
            if clock.expired():
                return
            progress.total = self._cases.expected * len(self._algorithms)
            progress._outcomes[case.name] = {}
            for note in case.notes:
                self._on_message(f"{case.name}: {note}")
            for entrant, (algorithm, timeout) in self._algorithms.items():
                key = digest(__version__, case.fingerprint, algorithm.fingerprint, timeout)
                work, outcome = _Work(case.name, entrant, key), self._journal.find(key)
                if case.fault:
                    self._record(work, case.fault)
                elif outcome and not _is_mishap(algorithm, outcome):
                    progress.reused += 1
                    self._record(work, outcome)
                else:
                    progress.outdated += not outcome and self._journal.has_row(case.name, entrant)
                    yield work, Task(algorithm, case.data, timeout)

    def _window(self, executor: Executor) -> int:
        """Return how many runs to keep in flight: enough that no worker waits for us."""
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            capacity, self._counted = executor.capacity(), time.monotonic()
            if capacity == 0 and self._capacity != 0:
                self._on_message("the cluster has no workers; waiting for one")
            self._capacity = capacity
        return 2 * max(self._capacity, 1)

    def _collect(self, executor: Executor) -> None:
        future = None
        with suppress(queue.Empty):
            future = self._finished.get(timeout=_TICK_SECONDS)
        if future is None:
            self._on_progress(self._progress)
            return
        work, outcome = self._running.pop(future), executor.outcome(future)
        self._journal.add(work.key, work.instance, work.entrant, outcome)
        self._record(work, outcome)

    def _record(self, work: _Work, outcome: RunOutcome) -> None:
        self._progress._outcomes[work.instance][work.entrant] = outcome
        self._progress.done += 1
        self._on_progress(self._progress)


def _is_mishap(algorithm: Algorithm, outcome: RunOutcome) -> bool:
    """Tell whether the machine may be to blame, as with a full disk, so that a rerun can help."""
    return not algorithm.foreign_code and outcome.status in ("error", "crashed")
