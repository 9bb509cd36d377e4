"""Methods that race for the same bound, and the share of the work that each of them gets."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from typing import Any

from ..core.bounds import Bounds
from .attempts import Attempt, Worker, slice_after
from .cases import Method
from .kernels import subsets
from .kernels.hub_graph import HubGraph
from .kernels.jit import FOUND
from .local_search import SOURCE

MOST_HANDICAP = 16  # a racer that has shown itself slower still gets one part in so many
SLIGHT = 2_000_000  # this much work is added to both sides of a comparison, so that small ones tie
# A climber works before any other racer, which may spare those their set-up. That grows with size.
HEAD_START_PER_EDGE, LONGEST_HEAD_START = 8_000, 10_000_000
CHEAP_GROWTH = 2  # a climber takes longer strides while a level costs less than this times the last
LONGER, SHORTER = 2, 4  # by these factors a stride grows, or else shrinks
PATIENCE = 0.5  # the table starts when each other racer has had this share of all its work


class Racer:
    """The racer that has ``spent`` least goes next.

    A plain one works on whatever ``attempt`` it is given. Each finishes its level even if another
    gets there first, so that their work can be compared. One that has needed several times as much
    pays that many times over for what it does next.
    """

    attempt: Attempt | None = None

    def __init__(self, bounds: Bounds, name: str, spent: float = 0.0) -> None:
        self.bounds, self.name = bounds, name
        saved = bounds.resumed.get("racers", {}).get(name, {})
        self.spent = float(saved.get("spent", spent))
        self._work = int(saved.get("work", 0))
        # Rising levels that it has refuted, each with all its work until then.
        self._refuted = [(int(k), int(work)) for k, work in saved.get("refuted", ())]
        self._unfinished: dict[str, Any] | None = saved.get("attempt")

    def begin(self, method: Method, k: int) -> Attempt:
        """Return an attempt at level k, or the one that an earlier run has left, if it will do."""
        saved, self._unfinished = self._unfinished, None
        if saved and saved["method"] == method.name:
            level = min(int(saved["k"]), self.bounds.upper - 1)
            if level >= min(k, self.bounds.lower):
                return Attempt(self.bounds, method, level, saved)
        return Attempt(self.bounds, method, k)

    def record(self, workers: Sequence[Worker]) -> dict[str, Any]:
        """Return its state as plain data. No worker may be busy."""
        attempt = self.attempt
        unfinished = self._unfinished if attempt is None else attempt.record(workers)
        totals = {"spent": self.spent, "work": self._work, "refuted": list(self._refuted)}
        return {**totals, "attempt": unfinished}

    def step(self, worker: Worker, running: int) -> int | None:
        """Work for one slice and return its work, or None if there is nothing for this worker."""
        attempt = self.present()
        return None if attempt is None or attempt.is_over else attempt.step(worker, running)

    def present(self) -> Attempt | None:
        """Return the attempt that is to be worked on now, if any."""
        return self.attempt

    def charge(self, work: int, racers: Sequence[Racer]) -> None:
        """Work outside an attempt, such as the root's, is done once and says nothing of speed."""
        self._work += 0 if self.attempt is None else work
        handicap = max(self._slower_than(other) for other in racers)
        self.spent += work * max(1, min(MOST_HANDICAP, handicap))

    def has_refuted(self, k: int) -> None:
        if not self._refuted or k > self._refuted[-1][0]:
            self._refuted.append((k, self._work))

    def _slower_than(self, other: Racer) -> float:
        """Compare on the highest level that both have refuted, and on the present one."""
        if (attempt := self.attempt) is None or other is self or not other._refuted:
            return 1
        ratios = [(self._work + SLIGHT) / (other._work_for(attempt.k) + SLIGHT)]
        if self._refuted:
            k = min(self._refuted[-1][0], other._refuted[-1][0])
            ratios.append((self._work_for(k) + SLIGHT) / (other._work_for(k) + SLIGHT))
        return max(ratios)

    def _work_for(self, k: int) -> float:
        return next((work for level, work in self._refuted if level >= k), math.inf)


class Climber(Racer):
    """One kind of tree search, which takes the next open level whenever its last one is settled."""

    def __init__(self, bounds: Bounds, method: Method) -> None:
        head_start = min(LONGEST_HEAD_START, HEAD_START_PER_EDGE * bounds.problem.num_edges)
        super().__init__(bounds, method.name, -head_start)
        self._method = method
        self._lock = threading.Lock()
        self._stride, self._last_work = 1, 0

    def present(self) -> Attempt:
        with self._lock:
            self.attempt = self._next(self.attempt)
            return self.attempt

    def _next(self, last: Attempt | None) -> Attempt:
        if last is not None and (last.too_deep or not last.is_over):
            return last
        if last is not None and last.refuted:
            is_cheap = last.work <= CHEAP_GROWTH * self._last_work
            self._stride = LONGER * self._stride if is_cheap else max(1, self._stride // SHORTER)
            self._last_work = last.work
            self.has_refuted(last.k)
        elif last is not None:
            self._stride = 1
        bounds = self.bounds
        stride = min(self._stride, max(1, (bounds.upper - bounds.lower) // 2))
        return self.begin(self._method, bounds.lower + stride - 1)


class SubsetTable(Racer):
    """The dynamic program. Its work is known beforehand, so the others get a start to match."""

    def __init__(self, bounds: Bounds, graph: HubGraph) -> None:
        super().__init__(bounds, "subsets", PATIENCE * subsets.needs(graph)[0])
        self._graph = graph
        self._lock = threading.Lock()
        self._table: subsets.SubsetsState | None = None

    def step(self, worker: Worker, running: int) -> int | None:
        if self.bounds.closed or not self._lock.acquire(blocking=False):
            return None
        try:
            return self._advance()
        finally:
            self._lock.release()

    def _advance(self) -> int:
        table = self._table = self._table or subsets.new_state(self._graph)
        state = table.state[0]
        before = int(state["work"])
        if subsets.advance(table, slice_after(before)) == FOUND:
            self.bounds.accept(table.chosen[: state["size"]].tolist(), SOURCE)
            self.bounds.prove(int(state["cost"]), SOURCE)
        return int(state["work"]) - before
