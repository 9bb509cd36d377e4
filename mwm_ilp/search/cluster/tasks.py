"""What a worker of the cluster does: search some cases for a while, and report what is left.

A task holds all that it needs, so it can be repeated anywhere. What a worker keeps between tasks
only saves time.
"""

from __future__ import annotations

import math
import pickle
import threading
import time
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ... import __version__
from ...core.bounds import Bounds
from ...core.problem import Problem
from ...errors import SolverError
from .. import cache
from ..arrays import Forms
from ..attempts import Attempt, Worker
from ..cases import (
    ALL_ROWS,
    COUNTING,
    HUBS,
    LAYOUT,
    PATH,
    Case,
    Method,
    counting_method,
    hub_method,
    path_method,
)
from ..compiling import prepare
from ..local_search import SOURCE, LocalSearch
from ..root import Root
from ..trees import CuttingSearch

IMPROVING = 1 / 16  # local search gets this much beside the proof's work
SPREAD = 32  # where cases are scarce, a task that does not soon close its own makes so many more
MOST_BRANCHINGS = 4 * SPREAD  # to that end
NOT_READY_SECONDS = 0.5  # a worker that is still compiling answers after this time
RELEASE = __version__, LAYOUT


class Assignment(NamedTuple):
    """Search the cases at level k, for about ``budget`` units of work. ``solve`` is a token.

    A ``solver`` does that in place of the search. Cases are ``scarce`` while few are waiting.
    """

    solve: str
    best: tuple[int, ...]
    upper: int
    method: str = COUNTING
    k: int = 0
    cases: tuple[Case, ...] = ()
    budget: int = 0
    scarce: bool = False
    solver: CaseSolver | None = None


class Report(NamedTuple):
    """Every set within the level that the given cases held is in those ``left``, or is no better
    than ``best``."""

    left: list[Case]
    best: tuple[int, ...] = ()
    work: int = 0
    too_deep: bool = False
    is_ready: bool = True


CaseSolver: TypeAlias = Callable[[Problem, Assignment], Report]

_own = threading.local()
_compiling = threading.Thread(target=prepare, name="mwm-compile", daemon=True)
_starting = threading.Lock()


def run(release: tuple[str, int], problem: bytes, assignment: Assignment) -> Report:
    if release != RELEASE:
        raise SolverError(f"a worker has mwm-ilp {__version__}, and the client has {release[0]}")
    if assignment.solver is not None:
        return assignment.solver(pickle.loads(problem), assignment)
    if not cache.is_filled():
        with _starting:
            if _compiling.ident is None:
                _compiling.start()
        time.sleep(NOT_READY_SECONDS)
        return Report(list(assignment.cases), is_ready=False)
    if getattr(_own, "solve", None) != assignment.solve:
        _own.searcher, _own.solve = _Searcher(problem), assignment.solve
    return _own.searcher.carry_out(assignment)


class _PartBounds(Bounds):
    def prove(self, bound: int, source: str) -> None:
        """To refute a part of a level proves nothing."""


class _Searcher:
    """What one thread of a worker keeps for one solve."""

    def __init__(self, problem: bytes) -> None:
        self._bounds = _PartBounds(pickle.loads(problem))
        self._forms = Forms(self._bounds.problem)
        self._worker = Worker(seed=time.perf_counter_ns() % 2**31)
        self._methods: dict[str, Method] = {}
        self._root: Root | None = None

    def carry_out(self, assignment: Assignment) -> Report:
        bounds, worker, cases = self._bounds, self._worker, list(assignment.cases)
        bounds.offer(assignment.best, SOURCE)
        bounds.cut_off(assignment.upper)
        if not cases:
            return Report(cases)
        if assignment.method not in self._methods:
            self._methods[assignment.method] = self._method(assignment.method)
        saved = {"cases": cases, "work": 0}
        attempt = Attempt(bounds, self._methods[assignment.method], assignment.k, saved)
        while not attempt.is_over and attempt.work < assignment.budget:
            attempt.step(worker, running=1)
        (self._spread if assignment.scarce else self._finish_subtree)(attempt)
        record = attempt.record([worker])
        left = record["cases"] if record else [] if attempt.refuted else cases
        worker.local_search = worker.local_search or LocalSearch(bounds, self._forms, worker.seed)
        worker.local_search.advance(self._forms.cuts, math.ceil(IMPROVING * attempt.work))
        return Report(left, bounds.best, attempt.work, attempt.too_deep)

    def _spread(self, attempt: Attempt) -> None:
        """Branch on the shallowest case again and again, to make work for others."""
        attempt.take_from(self._worker)
        enough = attempt.open + SPREAD
        for _ in range(MOST_BRANCHINGS):
            if attempt.is_over or attempt.open >= enough:
                return
            attempt.step(self._worker, running=1, branch=True)
            attempt.take_from(self._worker)

    def _finish_subtree(self, attempt: Attempt) -> None:
        """A task that ended within its first subtree would return the very case that it got."""
        steps, tree = 0, self._worker.trees.get(attempt.method.kind)
        while tree and not attempt.is_over and tree.unlisted_steps > steps:
            steps = tree.unlisted_steps
            attempt.step(self._worker, running=1)

    def _method(self, name: str) -> Method:
        forms = self._forms
        ready = {COUNTING: counting_method, HUBS: hub_method, PATH: path_method}
        if name in ready and (method := ready[name](forms)):
            return method
        if self._root is None:
            self._root = Root(forms.graph, 0)
            sum(self._root.tighten())
        rows = self._root.all_rows if name == ALL_ROWS else self._root.first_rows
        return Method(name, CuttingSearch, forms.graph, rows)
