"""The search's own plan of levels, on one thread, with a record of why each level fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from ..core.bounds import Bounds
from ..search.arrays import Forms
from ..search.attempts import slice_after
from ..search.cases import Method
from ..search.kernels.jit import EXHAUSTED, FOUND, FULL
from ..search.kernels.journal import ReasonJournal
from ..search.levels import Budgets, Levels
from ..search.local_search import SOURCE
from ..search.trees import MOST_CUTS, CountingSearch, CuttingSearch, Subproblem, TreeSearch
from .drafts import LISTED_NODES, ProofDraft
from .reasons import Translator

POOLS = 8  # counting may drop no cut here, so it gets a larger pool
COUNTING_HANDICAP = 3  # a replay has to count again, which is far slower than to add up reasons
LONGEST_SLICE = 4_000_000  # so that its records fit the journal
ROOT_SHARES, ROOT_WORK = (1, 0.99, 0.9, 0.5), 20_000_000
BYTE_WORK = 20  # of writing a step


@dataclass
class _LevelRun:
    """What the plan wants to know of an attempt."""

    k: int
    work: int = 0
    refuted: bool = False
    too_deep: bool = False
    is_beaten: bool = False  # by a set within it

    @property
    def is_over(self) -> bool:
        return self.refuted or self.too_deep or self.is_beaten


class Prover:
    """Carries that plan out. ``proof()`` shows ``bound``, the best one that has been completed."""

    def __init__(self, translator: Translator, bounds: Bounds, most_bytes: int) -> None:
        self._translator, self._bounds, self._most_bytes = translator, bounds, most_bytes
        self.bound = min(1, bounds.upper)
        self.proof: Callable[[], ProofDraft] = translator.first_reason
        self.journal: ReasonJournal | None = translator.journal
        self.expected_work = 0.0
        self._has_new_root = False
        self._counting: CountingSearch | None = None

    def run(self, may_count: bool) -> None:
        """Raise the bound until it meets the best set, or time or room has run out."""
        forms = Forms(self._bounds.problem)
        counts = may_count and not forms.graph.has_costs
        try:
            (Levels if counts else Budgets)(self._bounds, forms, self, seed=0).climb()
            if self._counting is not None and self._counting.has_dropped_cuts:
                Budgets(self._bounds, forms, self, seed=0).climb()
        except OverflowError:
            pass  # the journal has no room, which is a limit of size
        except OSError as error:
            cause = error.strerror or error
            self._bounds.on_message(f"The proof ends early: its temporary file failed ({cause}).")

    def should_stop(self) -> bool:
        return self.bound >= self._bounds.upper or self._bounds.clock.expired()

    def catch_up(self, work: int) -> None:
        self._translator.drain(ProofDraft(), None)
        self._has_new_root = True

    def attempt(self, method: Method, k: int, most_work: float) -> _LevelRun:
        bounds, counts = self._bounds, method.kind is CountingSearch
        if not counts and self._has_new_root:
            self._prove_root_bound(method)
        level = _LevelRun(min(k, bounds.upper - 1))
        (self._count if counts else self._cut)(method, level, most_work)
        return level

    def _prove_root_bound(self, method: Method) -> None:
        """The plan goes on above it. Rounded weights may not quite reach it, so try less too."""
        self._has_new_root, lower = False, self._bounds.lower
        for share in ROOT_SHARES:
            if self.bound < (bound := int(share * lower)):
                self._cut(method, _LevelRun(bound - 1), ROOT_WORK)

    def _count(self, method: Method, level: _LevelRun, most_work: float) -> None:
        if self._counting is None:
            pools = max(1, min(POOLS, LISTED_NODES // (MOST_CUTS * method.graph.num_nodes)))
            self._counting = CountingSearch(method.graph, self._bounds.upper, 0, pools)
        tree = self._counting
        for work in self._slices(tree, method, level, most_work):
            level.work += COUNTING_HANDICAP * work
            level.too_deep = tree.has_dropped_cuts
        if level.refuted and not level.too_deep:
            cuts, work = tree.known_cuts().copy(), level.work // COUNTING_HANDICAP
            self._complete(level, partial(self._translator.counted, cuts, work))

    def _cut(self, method: Method, level: _LevelRun, most_work: float) -> None:
        tree = CuttingSearch(method.graph, level.k + 1, 0, self.journal)
        tree.state["grain"], draft = 1, self._translator.new_draft()  # no step rounds the room
        for work in self._slices(tree, method, level, most_work):
            size = draft.steps.size
            self._translator.drain(draft, tree.row_numbers())
            level.work += work + BYTE_WORK * (draft.steps.size - size)
            level.too_deep |= draft.steps.size > self._most_bytes
        if level.refuted and not level.too_deep:
            self._complete(level, lambda: draft)

    def _slices(
        self, tree: TreeSearch, method: Method, level: _LevelRun, most_work: float
    ) -> Iterator[int]:
        """Search the level, and yield the work of each slice. A better set lowers the level."""
        tree.load(Subproblem(level.k, method.whole))
        while not (level.is_over or level.work >= most_work or self.should_stop()):
            before = int(tree.state["work"])
            outcome = tree.advance(min(LONGEST_SLICE, slice_after(level.work)))
            if outcome == FOUND:
                self._bounds.accept(tree.solution(), SOURCE)
                level.k = tree.state["k"] = self._bounds.upper - 1
                level.is_beaten = not tree.resumes
            level.refuted, level.too_deep = outcome == EXHAUSTED, outcome == FULL
            yield int(tree.state["work"]) - before

    def _complete(self, level: _LevelRun, proof: Callable[[], ProofDraft]) -> None:
        if level.k >= self.bound:
            self.bound, self.proof = level.k + 1, proof
            self._bounds.prove(self.bound, SOURCE)
