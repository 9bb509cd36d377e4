"""The tree searches as Python sees them: load a subproblem, advance, give a part away."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import listed_cuts
from .kernels import branch_and_cut, counting, cut_pool, cutting_state, hub_search
from .kernels.graph import Graph
from .kernels.hub_graph import HubGraph
from .kernels.jit import FULL, PAUSED, Array
from .kernels.journal import ReasonJournal, new_journal
from .kernels.relaxation import COLUMNS, HAS_COSTS, ROWS, NodeLp
from .kernels.subtrees import LIMIT

STACK_BYTES = 300_000_000  # the most that one tree's stack may ever touch

# The counting search.
FEWEST_CUTS, MOST_CUTS, POOL_WORDS = 16, 8192, 2**20  # the size of its pool
MOST_LEVELS = 64
RESORT_GROWTH = 1.3  # the pool is sorted again when it has grown by this factor
KEPT_SHARE = 0.75  # of a full pool

# Branch-and-cut.
SPARE_ROWS, SPARE_ENTRIES = 2000, 200_000  # beyond those of the cuts at the terminals
ENTRY_BYTES, LINE_BYTES = 8, 32  # of an entry, and of a row or a column


@dataclass(frozen=True)
class Subproblem:
    """Can these picks be made to connect, for k in all? ``content`` is up to the kind of tree."""

    k: int
    content: Any
    picks: Sequence[int] = ()


class TreeSearch:
    """A depth-first search that can pause, and hand its shallowest open level to another."""

    arrays: Any
    resumes = False  # whether it can go on with a lower k, even after it has found a set

    def __init__(self, graph: Any, most_picks: int, seed: int) -> None:
        raise NotImplementedError

    @property
    def state(self) -> Any:
        return self.arrays.state[0]

    def load(self, subproblem: Subproblem) -> None:
        depth, state = len(subproblem.picks), self.state
        state["k"], state["floor"], state["depth"] = subproblem.k, depth, depth
        self.arrays.picks[:depth] = subproblem.picks
        self._write(depth, subproblem.content)

    def split(self) -> Subproblem | None:
        """Give up the level at the floor, if the search is above it."""
        floor = int(self.state["floor"])
        if self.state["depth"] == floor:
            return None
        self.state["floor"] += 1
        return self._level(floor)

    def open_levels(self) -> list[Subproblem]:
        """Return all that is left to search, the shallowest first."""
        return [self._level(d) for d in range(self.state["floor"], self.state["depth"] + 1)]

    @property
    def unlisted_steps(self) -> int:
        """How far it has come within the top level, in a way that `open_levels` does not show."""
        return 0

    def solution(self) -> list[int]:
        """Return the wavelengths that connect, after `advance` has returned FOUND."""
        return self.arrays.picks[: self.state["depth"]].tolist()

    def advance(self, budget: int) -> int:
        """Search for about ``budget`` units of work; FULL means that memory forbids going on."""
        raise NotImplementedError

    def branch(self) -> int:
        """Advance by one node, so that `open_levels` shows all that has come of it."""
        return self.advance(1)

    def _level(self, depth: int) -> Subproblem:
        picks = self.arrays.picks[:depth].tolist()
        return Subproblem(int(self.state["k"]), self._read(depth), picks)

    def _read(self, depth: int) -> Any:
        raise NotImplementedError

    def _write(self, depth: int, content: Any) -> None:
        raise NotImplementedError


class CountingSearch(TreeSearch):
    """A subproblem's content is the allowed wavelengths, and the cuts that its giver knew."""

    def __init__(self, graph: Graph, most_picks: int, seed: int, pools: int = 1) -> None:
        capacity = pools * max(FEWEST_CUTS, min(MOST_CUTS, POOL_WORDS // graph.num_words))
        self.arrays = cut_pool.new_state(graph, min(most_picks, MOST_LEVELS) + 1, capacity, seed)
        self._advance = counting.advance.bound(self.arrays)
        self._sorted = 0
        self.has_dropped_cuts = False

    @staticmethod
    def whole(graph: Graph, cuts: Array) -> tuple[Array, Array]:
        """Return the content of the whole problem."""
        return listed_cuts(graph, [range(graph.num_wavelengths)])[0], cuts

    def known_cuts(self) -> Array:
        """Return a view of the pool, good until the next call."""
        return self.arrays.cuts[: self.state["cuts"]]

    def advance(self, budget: int) -> int:
        outcome = self._advance(budget)
        if outcome == FULL or self.state["cuts"] > RESORT_GROWTH * self._sorted:
            self._keep(self.known_cuts())
        return PAUSED if outcome == FULL else outcome

    def _read(self, depth: int) -> tuple[Array, Array]:
        return self.arrays.allowed[depth].copy(), self.known_cuts().copy()

    def _write(self, depth: int, content: tuple[Array, Array]) -> None:
        self.arrays.allowed[depth], cuts = content
        self.arrays.total[depth] = 0
        self._keep(np.concatenate([self.known_cuts(), cuts]))

    def _keep(self, cuts: Array) -> None:
        """Keep the smallest distinct cuts, in order and with room to spare; forget the lists."""
        sizes = np.bitwise_count(cuts.view(np.uint64)).sum(axis=1)
        cuts = cuts[np.lexsort([cuts[:, 0], sizes])]
        distinct = np.ones(len(cuts), bool)
        distinct[1:] = (cuts[1:] != cuts[:-1]).any(axis=1)
        room = int(KEPT_SHARE * len(self.arrays.cuts))
        self.has_dropped_cuts |= len(cuts) > room
        cuts = cuts[distinct][:room]
        self.arrays.cuts[: len(cuts)] = cuts
        self.state["cuts"] = self._sorted = len(cuts)
        self.arrays.length[:] = self.arrays.seen[:] = 0


class CuttingSearch(TreeSearch):
    """A subproblem's content is its relaxation, and whether nodes add rows to it."""

    resumes = True

    def __init__(
        self, graph: Graph, most_cost: int, seed: int, journal: ReasonJournal | None = None
    ) -> None:
        most_picks = int(np.sum(np.sort(graph.cost).cumsum() <= most_cost))
        columns, rows = graph.num_wavelengths, graph.num_terminals + SPARE_ROWS
        entries = 2 * len(graph.tail) + min(rows * columns, SPARE_ENTRIES)
        level_bytes = ENTRY_BYTES * entries + LINE_BYTES * (rows + columns)
        depth = min(most_picks + 1, STACK_BYTES // level_bytes)
        journal = journal or new_journal()
        self.arrays = cutting_state.new_state(graph, max(depth, 2), rows, entries, seed, journal)
        self._advance = branch_and_cut.advance.bound(self.arrays)

    def begin_root(self) -> None:
        """Make level 0 the whole problem, with no rows yet."""
        stack, graph = self.arrays.stack, self.arrays.graph
        stack.cost[0], stack.tally[0, HAS_COSTS] = graph.cost, graph.has_costs
        stack.tally[0, COLUMNS], stack.tally[0, ROWS] = stack.live.shape[1], 0
        stack.wavelength[0], stack.live[0] = np.arange(stack.live.shape[1]), 1

    def tighten_root(self, reach: int, passes: int) -> float:
        """Improve level 0, and return a lower bound on the optimum."""
        return branch_and_cut.tighten_root(self.arrays, reach, passes)

    def mean_cost(self) -> float:
        """Return what a pick costs at level 0, by the values of its relaxation."""
        value, cost = self.arrays.stack.value[0], self.arrays.stack.cost[0]
        return float((value * cost).sum() / value.sum() if value.any() else cost.min(initial=1))

    @property
    def unlisted_steps(self) -> int:
        subtree = self.arrays.subtree.state[0]
        return int(subtree["batches"]) if subtree["open"] else 0

    def row_numbers(self) -> list[int]:
        """Return those of the rows on the stack, as a journal knows them."""
        stack, levels = self.arrays.stack, range(self.state["depth"] + 1)
        return [row for d in levels for row in stack.number[d, : stack.tally[d, ROWS]].tolist()]

    def root_content(self, separating: bool) -> tuple[NodeLp, bool]:
        return self._read(0)[0], separating

    def solution(self) -> list[int]:
        return self.arrays.picks[: self.state["picked"]].tolist()

    def advance(self, budget: int) -> int:
        return self._advance(budget)

    def branch(self) -> int:
        slack = self.arrays.subtree.slack
        limit, slack[LIMIT] = slack[LIMIT], -1  # so that no subtree is begun
        outcome, slack[LIMIT] = self.advance(1), limit
        return outcome

    def _read(self, depth: int) -> tuple[NodeLp, bool]:
        lp = NodeLp(*(array[depth] for array in self.arrays.stack))
        entries = lp.start[lp.tally[ROWS]]
        lp = lp._replace(column=lp.column[:entries], coefficient=lp.coefficient[:entries])
        return NodeLp(*(array.copy() for array in lp)), bool(self.state["separating"])

    def _write(self, depth: int, content: tuple[NodeLp, bool]) -> None:
        lp, self.state["separating"] = content
        self.arrays.subtree.state["open"] = 0
        for lines, line in zip(self.arrays.stack, lp, strict=True):
            lines[depth, : len(line)] = line


class HubSearch(TreeSearch):
    """A subproblem's content is the status of each vertex of the hub graph."""

    def __init__(self, graph: HubGraph, most_picks: int, seed: int) -> None:
        depth = min(2 * graph.num_vertices + 1, STACK_BYTES // graph.num_vertices)
        self.arrays = hub_search.new_state(graph, depth, seed)
        self._advance = hub_search.advance.bound(self.arrays)

    @staticmethod
    def whole(graph: HubGraph) -> Array:
        """Return the content of the whole problem."""
        return np.where(graph.is_terminal, hub_search.REQUIRED, hub_search.OPEN).astype(np.uint8)

    def bound(self, roots: int) -> int:
        """Return the best bound on the whole problem that dual ascent gives from so many roots."""
        bounds = []
        for _ in range(roots):
            self.load(Subproblem(int(self.arrays.graph.cost.sum()), self.whole(self.arrays.graph)))
            self.advance(1)
            bounds.append(int(self.state["bound"]))
        return max(bounds)

    def load(self, subproblem: Subproblem) -> None:
        self.state["k"], self.state["floor"], self.state["depth"] = subproblem.k, 0, 0
        self.arrays.status[0] = subproblem.content

    def _level(self, depth: int) -> Subproblem:
        return Subproblem(int(self.state["k"]), self.arrays.status[depth].copy())

    def solution(self) -> list[int]:
        return self.arrays.chosen[: self.state["size"]].tolist()

    def advance(self, budget: int) -> int:
        return self._advance(budget)
