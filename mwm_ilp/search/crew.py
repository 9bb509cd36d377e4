"""Threads that share the tree of one question at a time, and improve the incumbent between."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass, field
from types import TracebackType

from ..board import Board
from ..errors import SolverError
from .improvers import SOURCE, Improver
from .kernels.graph import Graph
from .kernels.jit import EXHAUSTED, FOUND, FULL, PAUSED, Array
from .trees import CountingTree, Subproblem, Tree

# Work is counted by the kernels, in units of about a nanosecond. Choices depend on it and not
# on the clock, so that one thread with one seed always does the same.
SHORTEST_SLICE, LONGEST_SLICE = 500_000, 20_000_000
ALONE = 3_000_000  # no other thread starts before this much work is done


@dataclass(eq=False)
class Question:
    """Do k wavelengths suffice? It is refuted when no subproblem is open any more."""

    kind: type[Tree]
    k: int
    waiting: list[Subproblem]
    open: int = 1
    work: int = 0
    too_deep: bool = False


@dataclass(eq=False)
class _Worker:
    seed: int
    trees: dict[type[Tree], Tree] = field(default_factory=dict)
    improver: Improver | None = None
    busy_with: Question | None = None


class Crew:
    """The calling thread is the first worker; leaving the ``with`` block ends the others."""

    def __init__(self, board: Board, graph: Graph, cuts: Array, threads: int, seed: int) -> None:
        self._board, self._graph, self._first_cuts = board, graph, cuts
        self._workers = [_Worker(1000 * seed + 1_000_003 * i) for i in range(threads)]
        self._threads: list[threading.Thread] = []
        self._lock = threading.Lock()
        self._question: Question | None = None
        self._proving = self._improving = 0
        self._dismissed = False
        self.expected_work = 0.0
        self._failure: BaseException | None = None

    def __enter__(self) -> Crew:
        return self

    def __exit__(self, kind: type | None, error: object, trace: TracebackType | None) -> None:
        self._dismissed = True
        for thread in self._threads:
            thread.join()
        if self._failure is not None and error is None:
            raise self._failure

    def should_stop(self) -> bool:
        return self._dismissed or self._board.should_stop()

    def ask(self, kind: type[Tree], root: Subproblem, most_work: float = math.inf) -> Question:
        """Work until the question is refuted, moot, too deep, or has had ``most_work``."""
        self._question = question = Question(kind, root.k, [root])
        while question.open and question.work < most_work and not question.too_deep:
            if self.should_stop() or question.k >= self._board.upper:
                break
            self._step(self._workers[0])
        self._question = None
        if not question.open:
            self._board.prove(question.k + 1, SOURCE)
        return question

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
            self._failure, self._dismissed = error, True

    def _step(self, worker: _Worker) -> None:
        question = self._question
        if self._improving + SHORTEST_SLICE < self._due_to_improving():
            self._improve(worker, self._slice(self._improving))
        elif question is not None and (
            worker.busy_with is question or self._take(worker, question)
        ):
            self._search(worker, question)
        else:
            self._improve(worker, SHORTEST_SLICE)

    def _due_to_improving(self) -> float:
        """Local search gets a share of the work that the proof is expected to take, in advance,
        but never more than half of what the proof has had. The share is smaller in a long proof."""
        expected = max(self._proving, self.expected_work)
        return min(self._proving / 2, expected / 3, 2e8 + expected / 16)

    def _take(self, worker: _Worker, question: Question) -> bool:
        with self._lock:
            if not question.waiting:
                return False
            subproblem = question.waiting.pop(0)
        if question.kind not in worker.trees:
            worker.trees[question.kind] = question.kind(self._graph, self._board.upper, worker.seed)
        worker.trees[question.kind].load(subproblem)
        worker.busy_with = question
        return True

    def _search(self, worker: _Worker, question: Question) -> None:
        tree = worker.trees[question.kind]
        before = int(tree.state["work"])
        idle = len(self._workers) > question.open and bool(self._threads)
        outcome = tree.advance(SHORTEST_SLICE if idle else self._slice(question.work))
        work = int(tree.state["work"]) - before
        part = tree.split() if idle and outcome == PAUSED else None
        if outcome == FOUND and not self._board.offer(tree.solution(), SOURCE):
            raise SolverError("internal error: the search found a set that does not connect")
        with self._lock:
            question.work += work
            if part is not None:
                question.waiting.append(part)
                question.open += 1
            elif outcome == EXHAUSTED:
                question.open -= 1
            elif outcome == FULL:
                question.too_deep = True
        if outcome != PAUSED:
            worker.busy_with = None
        self.count(work)

    def _improve(self, worker: _Worker, budget: int) -> None:
        with self._lock:
            self._improving += budget
        if worker.improver is None:
            worker.improver = Improver(self._board, self._graph, worker.seed)
        tree = worker.trees.get(CountingTree)
        cuts = tree.known_cuts() if isinstance(tree, CountingTree) else self._first_cuts
        worker.improver.advance(cuts, budget)

    @staticmethod
    def _slice(work_so_far: int) -> int:
        return max(SHORTEST_SLICE, min(LONGEST_SLICE, work_so_far // 16))
