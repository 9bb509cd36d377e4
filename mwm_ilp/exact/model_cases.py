"""A long proof on a MIP solver, as a list of cases that can be kept in a file or lent out.

A solver cannot hand over its own branching. So the problem is split here, by which wavelength
of a cut is the first to be picked. Each case is a model of its own, and one that takes too long is
split again.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count

from .. import search
from ..core.bounds import Bounds
from ..core.cuts import terminal_cuts
from ..core.problem import Problem
from ..core.restricting import restricted
from ..search.arrays import Forms
from ..search.attempts import LONGEST_SLICE, Attempt
from ..search.cases import Case, Method
from ..search.cluster.lending import WAIT_SECONDS, Lender
from ..search.cluster.tasks import Assignment, CaseSolver, Report
from ..search.local_search import LocalSearch
from ..search.racers import Racer
from ..search.trees import CuttingSearch
from ..support.clock import Clock

NAME = "models"
SECONDS = 15.0  # for a case, after which it is split
SCARCE_SECONDS = 3.0  # the same while workers have nothing to do
PATIENT_AFTER = 2  # the time doubles with each further split, since a model may be slow to start
TURN_SECONDS, LONGEST_PAUSE = 15.0, 8  # of the whole model; a pause is counted in half turns
IMPROVING_SLICES = 50  # of local search in each pause: about a second
WAYS, WIDEST = 8, 64  # a split makes so many cases if it can, and takes only so much of a cut

RunMip = Callable[..., None]  # takes the bounds, and ``threads`` and ``seed`` by name


class _CaseLevels(Racer):
    """Halves the gap with each level, so that the bound rises on the way, until a pick is left."""

    def __init__(self, bounds: Bounds, solver: str) -> None:
        super().__init__(bounds, NAME)
        # As that of branch-and-cut, its level falls below each better set.
        self._method = Method(NAME, CuttingSearch, None, None, solver)
        self._lock = threading.Lock()
        if saved := bounds.resumed.get(NAME):
            self.attempt = Attempt(bounds, self._method, int(saved["k"]), saved)

    def present(self) -> Attempt:
        bounds = self.bounds
        with self._lock:
            if self.attempt is None or (self.attempt.k < bounds.lower and not bounds.closed):
                gap = bounds.upper - bounds.lower
                is_last = gap * len(bounds.best) <= bounds.upper
                k = bounds.upper - 1 if is_last else bounds.lower + (gap - 1) // 2
                cases = _split(bounds, {"picks": [], "barred": [], "splits": [0]})
                self.attempt = Attempt(bounds, self._method, k, {"work": 0, "cases": cases})
            return self.attempt


class _Turns:
    """When the whole model runs. It is better at finding sets, but a stop loses its branching.

    The pause grows with each turn that finds nothing. If a pause closes no case, the models start
    too slowly for cases, and the turns get longer.
    """

    def __init__(self, clock: Clock, waits: bool) -> None:
        self._clock, self._seconds, self._pause = clock, TURN_SECONDS, 1
        self._due = clock.elapsed() + waits * self._seconds
        self.has_closed_a_case = True

    def is_due(self) -> bool:
        return self._clock.elapsed() >= self._due

    def begin(self) -> None:
        self._seconds *= 1 if self.has_closed_a_case else 2
        self._due = self._clock.elapsed() + self._seconds

    def end(self, has_found: bool) -> None:
        self._pause = 1 if has_found else min(self._pause + self.has_closed_a_case, LONGEST_PAUSE)
        self._due = self._clock.elapsed() + self._pause * self._seconds / 2
        self.has_closed_a_case = False


def run(bounds: Bounds, solver: str, run_mip: RunMip, threads: int, seed: int) -> None:
    """Work until the bounds meet or their clock has expired.

    This machine solves the whole problem, and only in turns where that could lose much work.
    """
    levels = _CaseLevels(bounds, solver)
    turns, seeds = _Turns(bounds.clock, waits=levels.attempt is not None), count(seed)
    bounds.record = lambda: bounds.resumed | {NAME: levels.present().record([])}
    with _lending(bounds, levels, partial(_carry_out, run_mip, solver)) as is_shared:

        def could_lose_work() -> bool:
            return bounds.is_kept and not is_shared()

        run_here, may_improve = partial(run_mip, threads=threads), True
        while not bounds.should_stop():
            if turns.is_due() or not could_lose_work():
                upper = bounds.upper
                turns.begin()
                with bounds.clock.ending_when(lambda: turns.is_due() and could_lose_work()):
                    run_here(bounds, seed=next(seeds))
                turns.end(bounds.upper < upper)
                may_improve = True
            elif may_improve:
                _improve(bounds, next(seeds))
                may_improve = False
            elif loan := (attempt := levels.present()).lend(slice(-1, None)):
                left = _solve(bounds, loan.cases[0], attempt.k, run_here, solver)
                attempt.settle(loan, left)
                turns.has_closed_a_case |= not left
            else:
                time.sleep(WAIT_SECONDS)  # for the cases that a lost cluster had


def _improve(bounds: Bounds, seed: int) -> None:
    """A level that has a solution is slow to search by cases, so local search tries first."""
    if search.is_compiled() and not bounds.should_stop():
        local = LocalSearch(bounds, forms := Forms(bounds.problem, bounds.cuts), seed)
        for _ in range(IMPROVING_SLICES):
            if not bounds.should_stop():
                local.advance(forms.cuts, LONGEST_SLICE)


@contextmanager
def _lending(bounds: Bounds, racer: Racer, solver: CaseSolver) -> Iterator[Callable[[], bool]]:
    """Lend cases from another thread, and give a function that tells whether any are wanted."""
    if bounds.scheduler is None:
        yield lambda: False
        return
    lender, done = Lender(bounds, lambda racer, work: None, solver), threading.Event()

    def lend() -> None:
        while not done.wait(0 if lender.is_working else WAIT_SECONDS):
            lender.exchange([racer])

    with ThreadPoolExecutor(1, "mwm-lending") as pool:
        lending = pool.submit(lend)
        try:
            with bounds.clock.ending_when(lending.done):
                yield lambda: lender.is_working
        finally:
            done.set()
            lender.close()
    lending.result()


def _carry_out(run_mip: RunMip, solver: str, problem: Problem, assignment: Assignment) -> Report:
    """This runs on a worker."""
    bounds = Bounds(problem)
    bounds.offer(assignment.best, solver)
    bounds.cut_off(assignment.upper)
    task = assignment.k, partial(run_mip, threads=1), solver, assignment.scarce
    left = [part for case in assignment.cases for part in _solve(bounds, case, *task)]
    return Report(left, bounds.best)


def _solve(
    bounds: Bounds, case: Case, k: int, run_mip: RunMip, solver: str, scarce: bool = False
) -> list[Case]:
    """Offer the better sets of a case, and return its parts if more may lie within level k."""
    clock, picks, problem = bounds.clock, case["picks"], _problem_of(bounds.problem, case)
    if not problem.connects(range(problem.num_wavelengths)):
        return []
    rest, paid = Bounds(problem, clock), bounds.problem.cost(picks)
    rest.cuts, rest.solvers = _cuts_of(bounds, case), bounds.solvers

    def pass_on() -> None:
        bounds.offer([*picks, *rest.best], solver)

    rest.on_change = pass_on
    pass_on()
    rest.cut_off(min(bounds.upper, k + 1) - paid)
    rest.prove(bounds.lower - paid, solver)
    (splits,), begun = case["splits"], clock.elapsed()
    seconds = SCARCE_SECONDS if scarce else SECONDS * 2 ** max(0, splits - PATIENT_AFTER)
    with clock.ending_when(lambda: bounds.closed or clock.elapsed() > begun + seconds):
        if not rest.should_stop():
            run_mip(rest)
    if rest.closed:
        return []
    if clock.expired() and clock.elapsed() < 2 * begun:  # the next run will give it more time
        return [case]
    return _split(bounds, case | {"splits": [splits + (not scarce and not clock.expired())]})


def _split(bounds: Bounds, case: Case) -> list[Case]:
    """Return cases that hold all of its solutions, each with fewer wavelengths left to choose."""
    cases = [case]
    for _ in range(WAYS):
        if not cases or len(cases) >= WAYS:
            break
        case = cases.pop(0)
        problem = _problem_of(bounds.problem, case)
        if problem.connects(()):
            cases.append(case)
            continue
        cut = min([*terminal_cuts(problem), *_cuts_of(bounds, case)], key=len)
        order = sorted(cut, key=lambda w: (-len(problem.edges[w]) / problem.prices[w], w))
        for i, w in enumerate(order[:WIDEST]):
            cases.append(
                case | {"picks": [*case["picks"], w], "barred": case["barred"] + order[:i]}
            )
        if len(order) > WIDEST:
            cases.append(case | {"barred": case["barred"] + order[:WIDEST]})
    return cases


def _problem_of(whole: Problem, case: Case) -> Problem:
    return restricted(whole, case["picks"], case["barred"])


def _cuts_of(bounds: Bounds, case: Case) -> list[frozenset[int]]:
    known = bounds.cuts.copy()
    return [cut.difference(case["barred"]) for cut in known if cut.isdisjoint(case["picks"])]
