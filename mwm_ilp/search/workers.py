"""Threads that share the tree of one level at a time, and improve the incumbent between."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass, field
from types import TracebackType

from ..board import Board
from ..errors import SolverError
from .kernels.graph import Graph
from .kernels.jit import EXHAUSTED, FOUND, FULL, PAUSED, Array
from .local_search import SOURCE, LocalSearch
from .trees import CountingSearch, Subproblem, TreeSearch

# Work is counted by the kernels, in units of about a nanosecond. Choices depend on it and not
# on the clock, so that one thread with one seed always does the same.
SHORTEST_SLICE, LONGEST_SLICE = 500_000, 20_000_000
ALONE = 3_000_000  # no other thread starts before this much work is done
SLICE_SHARE = 16  # a slice is this many times shorter than the work so far

# Local search gets the least of these: a share of the work that the proof has had, a share of what
# it is expected to take, and a fixed allowance with a small share for long proofs.
SHARE_OF_DONE, SHARE_OF_EXPECTED, ALLOWANCE, SHARE_OF_LONG = 1 / 2, 1 / 3, 2e8, 1 / 16


@dataclass(eq=False)
class Attempt:
    """One search of a level: do k wavelengths suffice? No, once no subproblem is open."""

    kind: type[TreeSearch]
    k: int
    waiting: list[Subproblem]
    open: int = 1
    work: int = 0
    too_deep: bool = False

    @property
    def refuted(self) -> bool:
        return self.open == 0


@dataclass(eq=False)
class _Worker:
    seed: int
    trees: dict[type[TreeSearch], TreeSearch] = field(default_factory=dict)
    local_search: LocalSearch | None = None
    busy_with: Attempt | None = None


class Workers:
    """The calling thread is the first worker; leaving the ``with`` block ends the others."""

    def __init__(self, board: Board, graph: Graph, cuts: Array, threads: int, seed: int) -> None:
        self._board, self._graph, self._first_cuts = board, graph, cuts
        self._workers = [_Worker(1000 * seed + 1_000_003 * i) for i in range(threads)]
        self._threads: list[threading.Thread] = []
        self._lock = threading.Lock()
        self._attempt: Attempt | None = None
        self._proving = self._improving = 0
        self._closing = False
        self.expected_work = 0.0
        self._failure: BaseException | None = None

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, kind: type | None, error: object, trace: TracebackType | None) -> None:
        self._closing = True
        for thread in self._threads:
            thread.join()
        if self._failure is not None and error is None:
            raise self._failure

    def should_stop(self) -> bool:
        return self._closing or self._board.should_stop()

    def attempt(
        self, kind: type[TreeSearch], root: Subproblem, most_work: float = math.inf
    ) -> Attempt:
        """Work until the level is refuted, moot, too deep, or has had ``most_work``."""
        self._attempt = attempt = Attempt(kind, root.k, [root])
        while attempt.open and attempt.work < most_work and not attempt.too_deep:
            if self.should_stop() or attempt.k >= self._board.upper:
                break
            self._step(self._workers[0])
        self._attempt = None
        if attempt.refuted:
            self._board.prove(attempt.k + 1, SOURCE)
        return attempt

    def improve(self) -> None:
        """Give the calling thread's local search one slice."""
        self._improve(self._workers[0], self._slice(self._improving))

    def count(self, work: int) -> None:
        """Add work that went into the proof."""
        with self._lock:
            self._proving += work
        if self._proving >= ALONE and not self._threads:
            for worker in self._workers[1:]:
                thread = threading.Thread(target=self._serve, args=(worker,), name="mwm-search")
                self._threads.append(thread)
                thread.start()

    def _serve(self, worker: _Worker) -> None:
        try:
            while not self.should_stop():
                self._step(worker)
        except BaseException as error:
            self._failure, self._closing = error, True

    def _step(self, worker: _Worker) -> None:
        attempt = self._attempt
        if self._improving + SHORTEST_SLICE < self._due_to_improving():
            self._improve(worker, self._slice(self._improving))
        elif attempt is not None and (worker.busy_with is attempt or self._take(worker, attempt)):
            self._search(worker, attempt)
        else:
            self._improve(worker, SHORTEST_SLICE)

    def _due_to_improving(self) -> float:
        """Return the work that local search should have had by now."""
        expected = max(self._proving, self.expected_work)
        return min(
            SHARE_OF_DONE * self._proving,
            SHARE_OF_EXPECTED * expected,
            ALLOWANCE + SHARE_OF_LONG * expected,
        )

    def _take(self, worker: _Worker, attempt: Attempt) -> bool:
        with self._lock:
            if not attempt.waiting:
                return False
            subproblem = attempt.waiting.pop(0)
        if attempt.kind not in worker.trees:
            worker.trees[attempt.kind] = attempt.kind(self._graph, self._board.upper, worker.seed)
        worker.trees[attempt.kind].load(subproblem)
        worker.busy_with = attempt
        return True

    def _search(self, worker: _Worker, attempt: Attempt) -> None:
        tree = worker.trees[attempt.kind]
        before = int(tree.state["work"])
        idle = len(self._workers) > attempt.open and bool(self._threads)
        outcome = tree.advance(SHORTEST_SLICE if idle else self._slice(attempt.work))
        work = int(tree.state["work"]) - before
        part = tree.split() if idle and outcome == PAUSED else None
        if outcome == FOUND and not self._board.offer(tree.solution(), SOURCE):
            raise SolverError("internal error: the search found a set that does not connect")
        with self._lock:
            attempt.work += work
            if part is not None:
                attempt.waiting.append(part)
                attempt.open += 1
            elif outcome == EXHAUSTED:
                attempt.open -= 1
            elif outcome == FULL:
                attempt.too_deep = True
        if outcome != PAUSED:
            worker.busy_with = None
        self.count(work)

    def _improve(self, worker: _Worker, budget: int) -> None:
        with self._lock:
            self._improving += budget
        if worker.local_search is None:
            worker.local_search = LocalSearch(self._board, self._graph, worker.seed)
        tree = worker.trees.get(CountingSearch)
        cuts = tree.known_cuts() if isinstance(tree, CountingSearch) else self._first_cuts
        worker.local_search.advance(cuts, budget)

    @staticmethod
    def _slice(work_so_far: int) -> int:
        return max(SHORTEST_SLICE, min(LONGEST_SLICE, work_so_far // SLICE_SHARE))
