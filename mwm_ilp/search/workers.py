"""Threads that share out the work among the racers, and improve the incumbent between."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import TracebackType
from typing import TYPE_CHECKING, Any

from ..core.bounds import Bounds
from . import attempts
from .arrays import Forms
from .attempts import Attempt, Worker, slice_after
from .cases import Method
from .local_search import LocalSearch
from .racers import Racer, SubsetTable
from .trees import CountingSearch

if TYPE_CHECKING:
    from .cluster.lending import Lender
    from .kernels.journal import ReasonJournal

IDLE_SECONDS = 0.05
SEED_STEP, THREAD_STEP = 1000, 1_000_003  # these keep apart the seeds that workers count up from
ALONE = 3_000_000  # no other thread starts before this much work is done

# Local search gets the least of these: a share of the work that the proof has had, a share of what
# it is expected to take, and a fixed allowance with a small share for long proofs.
SHARE_OF_DONE, SHARE_OF_EXPECTED, ALLOWANCE, SHARE_OF_LONG = 1 / 2, 1 / 3, 2e8, 1 / 16


class Workers:
    """The calling thread is the first worker; leaving the ``with`` block ends the others.

    That thread decides what the ``guided`` racer attempts. The ``rivals`` find their own way.
    """

    journal: ReasonJournal | None = None

    def __init__(
        self, bounds: Bounds, forms: Forms, rivals: list[Racer], threads: int, seed: int
    ) -> None:
        self._bounds, self._forms = bounds, forms
        self.guided = Racer(bounds, "levels")
        self._racers = [self.guided, *rivals]
        self._workers = [Worker(SEED_STEP * seed + THREAD_STEP * i) for i in range(threads)]
        self._threads: list[threading.Thread] = []
        self._lock, self._gate = threading.Lock(), threading.Lock()
        self._proving = self._improving = 0
        self._closing = False
        self._cluster: Lender | None = None
        self.expected_work = 0.0
        self._failure: BaseException | None = None

    def __enter__(self) -> Workers:
        if self._bounds.scheduler is not None:
            from .cluster.lending import Lender

            self._cluster = Lender(self._bounds, self._count)
        return self

    def __exit__(self, kind: type | None, error: object, trace: TracebackType | None) -> None:
        self._closing = True
        for thread in self._threads:
            thread.join()
        if self._cluster is not None:
            self._cluster.close()
        if self._failure is not None and error is None:
            raise self._failure

    def should_stop(self) -> bool:
        return self._closing or self._bounds.should_stop()

    def record(self) -> dict[str, Any]:
        """Pause the workers, and return the state of each racer as plain data."""
        with self._gate, ExitStack() as paused:
            for worker in self._workers:
                paused.enter_context(worker.at_work)
            return {racer.name: racer.record(self._workers) for racer in self._racers}

    def attempt(self, method: Method, k: int, most_work: float = math.inf) -> Attempt:
        """Work until the attempt at this level is over, or has had ``most_work``."""
        with self._gate:
            self.guided.attempt = attempt = self.guided.begin(method, k)
        while not (attempt.is_over or attempt.work >= most_work or self.should_stop()):
            self.step()
        if not self.should_stop():  # else it stays, for the record
            self.guided.attempt = None
            attempt.recall()  # a level that closed unseen would leave the plan without its work
        if attempt.refuted:
            self.guided.has_refuted(attempt.k)
        return attempt

    def catch_up(self, work: int = 0) -> None:
        """Count work that the calling thread did by itself, and give the rivals their due."""
        self._count(self.guided, work)
        while not self.should_stop() and self._next_racers()[0] is not self.guided:
            if not self.step():
                break

    def step(self, worker: Worker | None = None) -> bool:
        """Work for one slice, by default in the calling thread; tell whether anything was due."""
        worker = worker or self._workers[0]
        if self._cluster is not None and self._leave_to(self._cluster, worker):
            return False
        if self._improving + attempts.SHORTEST_SLICE < self._due_to_improving():
            self._improve(worker, slice_after(self._improving))
            return True
        for racer in self._next_racers():
            with self._at_work(worker):
                work = racer.step(worker, 1 + len(self._threads))
            if work is not None:
                self._count(racer, work)
                return True
        self._improve(worker, attempts.SHORTEST_SLICE)
        return False

    def _leave_to(self, cluster: Lender, worker: Worker) -> bool:
        """Tell whether the cluster does the searching now. The first worker then lends."""
        if cluster.is_working:
            for racer in self._racers:
                if isinstance(racer, SubsetTable):  # which cannot be shared
                    self._count(racer, racer.step(worker, 1) or 0)
            with self._at_work(worker):
                for attempt in list(worker.busy_with.values()):
                    attempt.take_from(worker)
        if worker is self._workers[0]:
            cluster.exchange(self._next_racers())
        elif cluster.is_working:
            time.sleep(IDLE_SECONDS)
        return cluster.is_working

    @contextmanager
    def _at_work(self, worker: Worker) -> Iterator[None]:
        with self._gate:
            worker.at_work.acquire()
        try:
            yield
        finally:
            worker.at_work.release()

    def _next_racers(self) -> list[Racer]:
        return sorted(self._racers, key=lambda racer: racer.spent)

    def _count(self, racer: Racer, work: int) -> None:
        with self._lock:
            self._proving += work
            racer.charge(work, self._racers)
        if self._proving >= ALONE and not self._threads:
            for worker in self._workers[1:]:
                thread = threading.Thread(target=self._serve, args=(worker,), name="mwm-search")
                self._threads.append(thread)
                thread.start()

    def _serve(self, worker: Worker) -> None:
        try:
            while not self.should_stop():
                self.step(worker)
        except BaseException as error:
            self._failure, self._closing = error, True

    def _due_to_improving(self) -> float:
        """Return the work that local search should have had by now."""
        expected = max(self._proving, self.expected_work)
        return min(
            SHARE_OF_DONE * self._proving,
            SHARE_OF_EXPECTED * expected,
            ALLOWANCE + SHARE_OF_LONG * expected,
        )

    def _improve(self, worker: Worker, budget: int) -> None:
        with self._lock:
            self._improving += budget
        if worker.local_search is None:
            worker.local_search = LocalSearch(self._bounds, self._forms, worker.seed)
        tree = worker.trees.get(CountingSearch)
        cuts = tree.known_cuts() if isinstance(tree, CountingSearch) else self._forms.cuts
        worker.local_search.advance(cuts, budget)
