"""One search of one level, shared among the workers as a list of open subproblems."""

from __future__ import annotations

import threading
from bisect import insort
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any, NamedTuple

from ..core.bounds import Bounds
from .cases import Case, Method, case_of, subproblem_of
from .kernels.jit import EXHAUSTED, FOUND, FULL, PAUSED
from .local_search import SOURCE, LocalSearch
from .trees import Subproblem, TreeSearch

# Work is counted by the kernels, in units of about a nanosecond. Choices depend on it and not
# on the clock, so that one thread with one seed always does the same.
SHORTEST_SLICE, LONGEST_SLICE = 500_000, 20_000_000
SLICE_SHARE = 16  # a slice is this many times shorter than the work so far


def slice_after(work: int) -> int:
    """Return for how long a kernel may run at a stretch, once it has had this much work."""
    return max(SHORTEST_SLICE, min(LONGEST_SLICE, work // SLICE_SHARE))


@dataclass(eq=False)
class Worker:
    """What belongs to one thread: a tree of each kind, and the attempt that each is busy with."""

    seed: int
    trees: dict[type[TreeSearch], TreeSearch] = field(default_factory=dict)
    busy_with: dict[type[TreeSearch], Attempt] = field(default_factory=dict)
    local_search: LocalSearch | None = None
    at_work: threading.Lock = field(default_factory=threading.Lock)  # held during a slice


class Loan(NamedTuple):
    """Cases that are searched elsewhere. Whatever comes back is taken once, by the ticket."""

    ticket: int
    cases: list[Case]


def _depth(part: Subproblem | Case) -> int:
    return len(part.picks if isinstance(part, Subproblem) else part["picks"])


class Attempt:
    """Does a cost of k suffice? No, once no subproblem is open; that goes to the bounds.

    An open subproblem waits, is with a worker, or is lent. Those that wait are in order of depth,
    so the largest tend to be first. ``saved`` is what `record` gave in an earlier run.
    """

    def __init__(
        self, bounds: Bounds, method: Method, k: int, saved: dict[str, Any] | None = None
    ) -> None:
        self._bounds, self.method, self._kind = bounds, method, method.kind
        self._lock = threading.RLock()
        self._asked = k
        whole = Subproblem(k, method.whole)
        self._waiting: list[Subproblem | Case] = sorted(
            saved["cases"] if saved else [whole], key=_depth
        )
        self._lent: dict[int, list[Case]] = {}
        self._tickets = count()
        self.open = len(self._waiting)
        self.work = int(saved["work"]) if saved else 0
        self.too_deep = False

    @property
    def k(self) -> int:
        """The level. If the search can resume, it falls below each better set that is found."""
        return min(self._asked, self._bounds.upper - 1) if self._kind.resumes else self._asked

    @property
    def num_waiting(self) -> int:
        return len(self._waiting)

    @property
    def refuted(self) -> bool:
        return self.open == 0

    @property
    def is_over(self) -> bool:
        """Whether it is refuted or given up, or a set within its level has been found."""
        return self.refuted or self.too_deep or self.k >= self._bounds.upper

    def step(self, worker: Worker, running: int, branch: bool = False) -> int | None:
        """Give one slice to a subproblem and return its work, or None if none is free.

        While fewer are open than there are workers ``running``, each slice ends with a split.
        With ``branch``, the slice is a single node of the tree.
        """
        if worker.busy_with.get(self._kind) is not self and not self._take(worker):
            return None
        tree, others_wait = worker.trees[self._kind], running > self.open
        tree.state["k"], before = self.k, int(tree.state["work"])
        budget = SHORTEST_SLICE if others_wait else slice_after(self.work)
        outcome = tree.branch() if branch else tree.advance(budget)
        work = int(tree.state["work"]) - before
        part = tree.split() if others_wait and outcome == PAUSED else None
        if outcome == FOUND:
            self._bounds.accept(tree.solution(), SOURCE)
        if outcome != PAUSED and not (outcome == FOUND and tree.resumes):
            del worker.busy_with[self._kind]
        with self._lock:
            self.work += work
            if part is not None:
                self._replace(0, [part])
            elif outcome == EXHAUSTED:
                self._replace(1, [])
            elif outcome == FULL:
                self.too_deep = True
        return work

    def take_from(self, worker: Worker) -> None:
        """Have what a worker has left of this attempt wait for others."""
        if worker.busy_with.get(self._kind) is self:
            del worker.busy_with[self._kind]
            self._replace(1, worker.trees[self._kind].open_levels())

    def lend(self, which: slice) -> Loan | None:
        """Hand out some of the cases that wait, if any do."""
        with self._lock:
            if self.is_over or not self._waiting:
                return None
            loan = Loan(next(self._tickets), self._as_cases(self._waiting[which]))
            del self._waiting[which]
            self._lent[loan.ticket] = loan.cases
            return loan

    def settle(self, loan: Loan, left: list[Case], work: int = 0) -> None:
        """Take back a loan, of which these cases are still open. A second time does nothing."""
        with self._lock:
            if self._lent.pop(loan.ticket, None) is not None:
                self.work += work
                self._replace(len(loan.cases), left)

    def recall(self) -> None:
        """Have every lent case wait again, so that late answers count for nothing."""
        with self._lock:
            for ticket, cases in list(self._lent.items()):
                self.settle(Loan(ticket, cases), cases)

    def record(self, workers: Iterable[Worker]) -> dict[str, Any] | None:
        """Return all that is open as plain data, or None if it is over. No worker may be busy."""
        trees = [w.trees[self._kind] for w in workers if w.busy_with.get(self._kind) is self]
        with self._lock:
            parts = [*self._waiting, *chain.from_iterable(self._lent.values())]
            if self.is_over or len(trees) + len(parts) != self.open:
                return None
        cases = self._as_cases([*parts, *(level for tree in trees for level in tree.open_levels())])
        return {"method": self.method.name, "k": self.k, "work": self.work, "cases": cases}

    def _replace(self, closed: int, parts: Sequence[Subproblem | Case]) -> None:
        with self._lock:
            for part in parts:
                insort(self._waiting, part, key=_depth)
            if self.open + len(parts) == closed:
                self._bounds.prove(self.k + 1, self.method.source)
            self.open += len(parts) - closed

    def _as_cases(self, parts: Iterable[Subproblem | Case]) -> list[Case]:
        return [case_of(self.method, p) if isinstance(p, Subproblem) else p for p in parts]

    def _take(self, worker: Worker) -> bool:
        with self._lock:
            if not self._waiting:
                return False
            part = self._waiting.pop(0)
        problem = self._bounds.problem
        if not isinstance(part, Subproblem):
            part = subproblem_of(self.method, self.k, part, problem.num_wavelengths)
        if problem.cost(part.picks) > self.k:  # the level has fallen since
            self._replace(1, [])
            return False
        if self._kind not in worker.trees:
            most = max(self._bounds.upper, problem.cost(part.picks) + 1)
            worker.trees[self._kind] = self._kind(self.method.graph, most, worker.seed)
        worker.trees[self._kind].load(part)
        worker.busy_with[self._kind] = self
        return True
