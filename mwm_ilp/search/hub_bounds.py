"""What the hub graph gives a MIP solver: a tree, a bound, fewer wavelengths, and rows.

The kernels run as machine code if that is at hand. Otherwise they run as the plain Python that they
are written in, with far less to do, so that CBC and CP-SAT never wait for a compile.
"""

from __future__ import annotations

from ..core.bounds import Bounds
from ..core.cuts import PartitionInequality
from . import cache
from .arrays import hub_graph_of
from .kernels import hub_search, regrowing
from .kernels.jit import EXHAUSTED, FOUND
from .trees import HubSearch

SOURCE = "dual ascent"
ROOTS = 3  # each gives a bound and a row
ROUNDS = 40  # of local search and barring, at most
WORK, INTERPRETED_WORK = 10_000_000, 50_000  # of local search in a round
INTERPRETED_ARCS = 200_000  # in all rounds together; one takes about 0.1 s for 10,000 arcs


class HubBounds:
    """Dual ascent and local search on a problem, without any branching."""

    def __init__(self, bounds: Bounds, seed: int) -> None:
        self._bounds, self._seed = bounds, seed
        self._graph = hub_graph_of(bounds.problem)
        self._is_compiled = cache.is_filled()
        # One level leaves no room to branch.
        self._tree = hub_search.new_state(self._graph, 1, seed)
        self._examine = hub_search.advance.bound(self._tree)
        affordable = INTERPRETED_ARCS // len(self._graph.other)
        self._rounds = ROUNDS if self._is_compiled else min(ROUNDS, affordable // ROOTS)

    def rows(self) -> list[PartitionInequality]:
        """Prove the bound from some roots, and return each as a row: Σ charge · y ≥ bound."""
        rows, state = [], self._tree.state[0]
        for _ in range(min(ROOTS, self._rounds)):
            if self._bounds.should_stop():
                break
            self._begin()
            self._step(int(self._graph.cost.sum()))
            charges = enumerate(self._tree.charge[:-1].tolist())
            rows.append(PartitionInequality(tuple(p for p in charges if p[1]), int(state["bound"])))
            self._bounds.prove(rows[-1].needed, SOURCE)
        return rows

    def hopeless_wavelengths(self) -> set[int]:
        """Improve the best set, and return wavelengths that are in no better one."""
        bounds, graph = self._bounds, self._graph
        search = regrowing.new_state(graph, bounds.best, self._seed)
        regrow = regrowing.advance.bound(search)
        self._begin()
        for _ in range(self._rounds):
            if bounds.should_stop():
                break
            if regrow(bounds.upper - 1, WORK if self._is_compiled else INTERPRETED_WORK) == FOUND:
                bounds.offer(search.chosen[: search.state["size"][0]].tolist(), "local search")
            for _ in range(ROOTS):
                if not bounds.should_stop():
                    self._step(bounds.upper - 1)
        left = graph.wavelength[self._tree.status[0] != hub_search.BARRED]
        return set(range(bounds.problem.num_wavelengths)).difference(left.tolist())

    def _begin(self) -> None:
        self._tree.status[0] = HubSearch.whole(self._graph)

    def _step(self, most: int) -> None:
        """Bar what is in no tree within ``most``. What is barred stays so as that falls."""
        state = self._tree.state[0]
        state["k"] = most
        outcome = self._examine(1)
        if outcome == FOUND:
            self._bounds.offer(self._tree.chosen[: state["size"]].tolist(), SOURCE)
        elif outcome == EXHAUSTED:
            self._bounds.prove(most + 1, SOURCE)
