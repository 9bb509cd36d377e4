"""The plan of a search: refute k = 1, 2, 3, … each by the method that has been the cheapest.

To refute level k is to show that k wavelengths do not suffice. A level costs several times the
one before, so the lower levels add little to the last. They give a true lower bound at any moment,
and a cheap place for the methods to compete. With costs, level k is a budget, and the levels are
taken in strides.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Protocol

from ..core.bounds import Bounds
from .arrays import Forms
from .cases import ALL_ROWS, FIRST_ROWS, Method, counting_method
from .kernels.journal import ReasonJournal
from .local_search import SOURCE
from .rivals import rivals_of
from .root import Root
from .trees import CuttingSearch
from .workers import Workers

# When counting gives way to the relaxation. Work is in units of about a nanosecond.
ALWAYS_COUNT = 6  # up to this level, no relaxation repays its cost
NEVER_COUNT = 11  # from this level on, counting has no chance unless it has the lead,
LAST_COUNT = 20  # and it keeps that up to this level at most
DEAR = 625_000  # in between, it goes on until a level has cost this much work,
DEAR_NEAR_THE_END, FEW_LEVELS = 20_000_000, 3  # or this much if only so many levels are left
COUNTING_TRIAL = 50_000_000  # far from the end, a level is broken off here for the relaxation
ROOT_TRIAL = 2  # one that the root nearly refutes is, after this many times the root's work

TELLING = 500_000  # a level with less work says nothing about a method, or about the next level
CHALLENGE = 0.7  # a rival takes the lead if it refutes a level with this share of the work
SLOW_GROWTH = 6  # below this ratio between levels, the last but one is worth leaving out
NEARLY_THE_BOUND = 0.85  # first rows that give this share of the root's bound may do alone

# With costs.
FIRST_STRIDE = 1 / 4  # of the mean cost of a pick
AIMED_GROWTH = 5  # a stride should make a level this many times dearer than the one before
LONGER = 2  # and is at most this many times longer or shorter than the one before


@dataclass(eq=False)
class _Contender:
    """A method, its work on each level, and the last level on which it has challenged."""

    method: Method
    highest_level: float = math.inf
    work: dict[int, int] = field(default_factory=dict)
    challenged: int = 0

    def growth_up_to(self, k: int) -> float | None:
        """Return how many times dearer level k was than the one before, if that is known."""
        if k in self.work and self.work.get(k - 1, 0) > TELLING:
            return self.work[k] / self.work[k - 1]
        return None


class Refuter(Protocol):
    """Who carries the plan out: the `Workers`, or the maker of a certificate."""

    expected_work: float
    journal: ReasonJournal | None

    def should_stop(self) -> bool: ...

    def catch_up(self, work: int) -> None: ...

    def attempt(self, method: Method, k: int, most_work: float) -> Any: ...


def run(bounds: Bounds, threads: int, seed: int) -> None:
    """Work until the bounds meet or their clock has expired."""
    forms = Forms(bounds.problem, bounds.cuts)
    with Workers(bounds, forms, rivals_of(bounds, forms, seed), threads, seed) as workers:
        bounds.record = lambda: bounds.resumed | {"racers": workers.record()}
        workers.catch_up()
        if not workers.should_stop():
            plan = (Budgets if forms.graph.has_costs else Levels)(bounds, forms, workers, seed)
            bounds.record = lambda: bounds.resumed | plan.record() | {"racers": workers.record()}
            plan.climb()
        if not workers.should_stop():
            bounds.on_message("A proof may not fit in memory; looking mainly for a better tree.")
        while not workers.should_stop():
            workers.step()


class Levels:
    """Counting leads at first. Branch-and-cut joins once counting has become dear."""

    def __init__(self, bounds: Bounds, forms: Forms, workers: Refuter, seed: int) -> None:
        self.bounds, self.graph, self.workers, self.seed = bounds, forms.graph, workers, seed
        self.saved = dict(bounds.resumed.get("contenders", {}))
        self.resumes_cutting = ALL_ROWS in self.saved  # an earlier run had come that far
        self.counting = self.contender(counting_method(forms))
        self.counting.highest_level = NEVER_COUNT - 1
        self.cutting: list[_Contender] = []  # the one with all rows first
        self.leader = self.counting
        self.mean_cost, self.root_bound, self.root_work = 1.0, 0.0, 0
        self.roots = int(bounds.resumed.get("roots", 0))  # how often a level was broken off
        self.out_of_memory = self.was_broken_off = False

    def contender(self, method: Method) -> _Contender:
        """Return a new contender, with what an earlier run has learned of it."""
        saved = self.saved.get(method.name, {})
        work = {int(k): int(work) for k, work in saved.get("work", ())}
        return _Contender(method, work=work, challenged=int(saved.get("challenged", 0)))

    def record(self) -> dict[str, Any]:
        """Return the state of the plan as plain data. Any thread may call this."""
        contenders = {
            c.method.name: {"work": list(c.work.copy().items()), "challenged": c.challenged}
            for c in (self.counting, *self.cutting)
        }
        is_restored = self.saved.keys() <= contenders.keys()
        leader = self.leader.method.name if is_restored else self.bounds.resumed["leader"]
        return {"leader": leader, "roots": self.roots, "contenders": self.saved | contenders}

    def climb(self) -> None:
        """Refute one level after another, until the bound meets the best set or we must stop."""
        while not (self.workers.should_stop() or self.out_of_memory):
            lowest_open = self.bounds.lower
            is_due = self.resumes_cutting or self.counting_is_dear(lowest_open)
            if self.was_broken_off or (is_due and not self.cutting):
                self.add_branch_and_cut()
            else:
                self.choose_leader(lowest_open)
                level, self.workers.expected_work = self.next_level(lowest_open)
                self.was_broken_off = not self.refute_in_time(level)
                self.roots += self.was_broken_off

    def refute_in_time(self, k: int) -> bool:
        """Search level k while the patience lasts, and tell whether that has settled it.

        Branch-and-cut with all rows may lead only because it has refuted the last level at the
        root. So its rivals get a turn when it stalls.
        """
        patience = self.patience(k)
        if self.refute(self.leader, k, patience):
            return True
        for rival in reversed([self.counting, *self.cutting]):
            is_fit = rival is not self.leader and k <= rival.highest_level
            if is_fit and self.refute(rival, k, CHALLENGE * patience):
                self.leader = rival
                return True
        return False

    def counting_is_dear(self, k: int) -> bool:
        """Tell whether it is time to solve the root relaxation, before level k."""
        if k <= ALWAYS_COUNT:
            return False
        limit = DEAR_NEAR_THE_END if self.bounds.upper - k <= FEW_LEVELS else DEAR
        return k >= NEVER_COUNT or self.counting.work.get(k - 1, math.inf) > limit

    def patience(self, k: int) -> float:
        """Return the most work for level k, after which the root is solved, or solved again.

        Counting can go from cheap to hopeless in one level. And which rows a root finds is partly
        luck, so where it has nearly refuted the level, another may. That patience keeps doubling.
        """
        if not self.cutting:
            return COUNTING_TRIAL if self.bounds.upper - k > FEW_LEVELS else math.inf
        if k - self.root_bound < self.mean_cost:
            return max(COUNTING_TRIAL, ROOT_TRIAL * self.root_work) * 2**self.roots
        return math.inf

    def add_branch_and_cut(self) -> None:
        """Solve the root, and enter branch-and-cut with all its rows and perhaps with the first."""
        root = Root(self.graph, self.seed + self.roots, self.workers.journal)
        self.was_broken_off, self.root_work, before = False, 0, self.bounds.lower
        for work in root.tighten():
            self.bounds.prove(math.ceil(root.bound), SOURCE)
            self.workers.catch_up(work)
            self.root_work += work
            if self.workers.should_stop():
                return
        self.mean_cost, self.root_bound = root.mean_cost, root.bound
        cutting = [self.contender(Method(ALL_ROWS, CuttingSearch, self.graph, root.all_rows))]
        if self.resumes_cutting:
            first_will_do = FIRST_ROWS in self.saved
        else:  # as in a dense spanning problem
            first_will_do = root.first_bound > NEARLY_THE_BOUND * root.bound
        if first_will_do:
            cutting.append(
                self.contender(Method(FIRST_ROWS, CuttingSearch, self.graph, root.first_rows))
            )
        counting_kept_up = self.bounds.lower == before and before - 1 in self.counting.work
        if self.resumes_cutting:
            leader = self.bounds.resumed["leader"]
            self.leader = next((c for c in cutting if c.method.name == leader), self.counting)
        elif self.cutting or not counting_kept_up:
            self.leader = cutting[0]
        self.cutting = cutting

    def choose_leader(self, k: int) -> None:
        """Let each rival try level k - 1 again; one that is clearly cheaper takes the lead."""
        holds_on = k - 1 in self.leader.work and k <= LAST_COUNT
        if k > self.leader.highest_level and not holds_on:
            self.leader = self.cutting[0]
        for rival in reversed([self.counting, *self.cutting]):
            to_beat = self.leader.work.get(k - 1, 0)
            is_new = k - 1 not in rival.work and rival.challenged < k - 1
            if to_beat > TELLING and k <= rival.highest_level and is_new:
                self.refute(rival, k - 1, most_work=CHALLENGE * to_beat)
                if rival.work.get(k - 1, math.inf) < CHALLENGE * to_beat:
                    self.leader = rival
                if self.workers.should_stop():
                    return
                rival.challenged = k - 1

    def next_level(self, k: int) -> tuple[int, float]:
        """Return the level to refute when k is the lowest open one, and its likely work or 0.

        Refuting a level refutes all below it. So when two are left and the second is not much
        dearer, the first is left out.
        """
        growth = self.leader.growth_up_to(k - 1)
        if growth is None:
            return k, 0.0
        expected = self.leader.work[k - 1] * growth
        if k == self.bounds.upper - 2 and growth < SLOW_GROWTH:
            return k + 1, expected * growth
        return k, expected

    def refute(self, contender: _Contender, k: int, most_work: float = math.inf) -> bool:
        """Search level k, whose outcome goes to the bounds. Return false if the work runs out."""
        if self.workers.should_stop():
            return True
        attempt = self.workers.attempt(contender.method, k, most_work)
        self.out_of_memory |= attempt.too_deep
        if attempt.refuted:
            contender.work[attempt.k] = attempt.work
        return attempt.is_over or attempt.work < most_work


class Budgets(Levels):
    """The plan for costs: no counting, and strides that keep the growth of the work steady."""

    def __init__(self, bounds: Bounds, forms: Forms, workers: Refuter, seed: int) -> None:
        super().__init__(bounds, forms, workers, seed)
        self.counting.highest_level = 0

    def counting_is_dear(self, k: int) -> bool:
        return True

    def next_level(self, k: int) -> tuple[int, float]:
        stride, expected = FIRST_STRIDE * self.mean_cost, 0.0
        if len(self.leader.work) >= 2:
            (low, low_work), (high, high_work) = sorted(self.leader.work.items())[-2:]
            growth = max(high_work, TELLING) / max(low_work, TELLING)
            factor = math.log(AIMED_GROWTH) / math.log(growth) if growth > 1 else LONGER
            stride = (high - low) * max(1 / LONGER, min(LONGER, factor))
            expected = AIMED_GROWTH * high_work
        level, last = k - 1 + math.ceil(stride), self.bounds.upper - 1
        return last if level + stride / 2 >= last else level, expected
