"""Settling a question about conversions or converters with the compiled search.

The search knows the converters and one count of wavelengths. It leaves out any other limit, so its
bounds always hold, but then its trees may be refused and the gap stay open.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ... import search
from ...core.reach import rooted
from ...core.restricting import set_problem
from ...core.tree_problem import RootedTree, TreeProblem, wavelengths_of
from ...errors import SolverError
from ...presolve import presolve
from ...search import conversions
from ...support.clock import Clock
from ..methods import COMPILE_DELAY
from ..settings import Settings
from .covered_hubs import without_covered_hubs
from .optima import Optima
from .oracle import OutOfTime
from .tree_bounds import TreeBounds

SOURCE = "search (conversions)"
WORK_AN_EDGE = 100_000  # of a first, short run
FIRST_VISITS = 30  # that raise the bound before the first division
LISTED = 5000  # with more optimal sets than this, it is better to branch on the wavelengths


def is_for_search(problem: TreeProblem, settings: Settings) -> bool:
    """Tell whether the search is wanted, and can take the question once it is compiled."""
    return (
        settings.solver in ("auto", "search")
        and settings.formulation is None
        and not settings.plain
        and problem.minds_conversions
        and problem.objective in ("conversions", "wavelengths")
        and conversions.fits(problem.network)
    )


def while_compiling(
    work: Callable[[Settings], None], settings: Settings, clock: Clock, is_done: Callable[[], bool]
) -> None:
    """Return once the search is compiled, or CP-SAT has done the work. ``search`` only waits."""
    if search.is_compiled():
        return
    if settings.solver == "search":
        with search.compiler(settings.on_message) as compiling:
            compiling.wait(clock.expired)
        return
    with (
        search.compiler(settings.on_message, COMPILE_DELAY) as compiling,
        clock.ending_when(search.is_compiled),
    ):
        work(replace(settings, solver="cpsat", threads=max(1, settings.threads - 1)))
        if not (is_done() or clock.expired()):  # the tree model is too large
            try:
                compiling.wait(clock.expired)
            except SolverError as error:
                settings.on_message(f"The gap stays open: {error}")


class Searching:
    """A search for better trees, which can be left and taken up again."""

    def __init__(self, bounds: TreeBounds, settings: Settings) -> None:
        self._bounds, self._settings, problem = bounds, settings, bounds.problem
        counts = [name for name in ("wavelengths", "different") if name in problem.measures]
        self._count = counts[0] if counts else None
        self._all = range(problem.network.num_wavelengths)
        self._free = {w for w in self._all if not counts or problem.prices[counts[0]][w] == 0}
        self._network = without_covered_hubs(problem.network, self._free)
        self._search = self._new_search()
        # What is enough for any tree, and what is still of interest.
        nodes, limits = problem.network.num_nodes, problem.limits
        self._ample = {"conversions": nodes, "wavelengths": len(self._all)}
        self._most = {name: min(n, limits.get(name, n)) for name, n in self._ample.items()}
        self._narrow("wavelengths", limits.get("different", math.inf))
        self._picks: int | None = None
        bounds.solvers.add("search")

    def run_briefly(self) -> None:
        self.run(WORK_AN_EDGE * self._network.num_edges)

    def run(self, work: float = math.inf) -> None:
        """Go on for so much work, or until there is no more to do."""
        bounds, objective, searching = self._bounds, self._bounds.problem.objective, self._search
        end = searching.work + work
        while searching.work < end and not bounds.should_stop():
            self._narrow(objective, bounds.upper - 1)
            if self._most[objective] < bounds.lower:
                return
            if self._picks != self._most["wavelengths"]:
                self._picks = self._most["wavelengths"]
                searching.begin(self._free, self._all, self._picks, FIRST_VISITS)
            if searching.is_exhausted:
                self._prove_refuted()
                return
            if searching.is_stuck:
                return
            self._advance(searching)
            if objective == "conversions" and not searching.is_exhausted:
                bounds.prove(searching.bound, SOURCE)

    def try_optimal_sets(self) -> None:
        """If the limit is the fewest wavelengths that connect at all, search each such set."""
        bounds, problem, count = self._bounds, self._bounds.problem, self._count
        if bounds.should_stop() or bounds.best is None or problem.objective != "conversions":
            return
        self._narrow("conversions", bounds.upper - 1)
        if (
            count is None
            or problem.has_reach
            or bounds.least.get(count) != self._most["wavelengths"]
        ):
            return
        sets = presolve(
            set_problem(problem, count), dominance=False, should_stop=bounds.should_stop
        )
        first = sets.project(wavelengths_of(bounds.best) - self._free)
        optima = Optima(sets.problem, first, self._settings, bounds.clock)
        searching = self._new_search()
        with suppress(OutOfTime):
            for chosen in islice(optima, LISTED):
                if not self._settle(searching, sets.lift(chosen)):
                    return
        if optima.complete:
            self._prove_refuted()

    def _settle(self, searching: conversions.ConversionSearch, paid: Collection[int]) -> bool:
        searching.begin({*paid, *self._free}, (), 0, 0)
        while not (searching.is_exhausted or searching.is_stuck or self._bounds.should_stop()):
            self._advance(searching)
        return searching.is_exhausted

    def _new_search(self) -> conversions.ConversionSearch:
        converters, threads = self._bounds.problem.converters, self._settings.threads
        return conversions.ConversionSearch(self._network, converters, threads)

    def _advance(self, searching: conversions.ConversionSearch) -> None:
        bounds, problem = self._bounds, self._bounds.problem
        for links in searching.advance(self._most["conversions"]):
            bounds.offer(tree := _from_root(links, problem), SOURCE)
            self._narrow(problem.objective, min(problem.value(tree), bounds.upper) - 1)

    def _narrow(self, measure: str, most: float) -> None:
        self._most[measure] = int(min(self._most[measure], most))

    def _prove_refuted(self) -> None:
        objective = self._bounds.problem.objective
        most = self._most[objective]
        self._bounds.prove(math.inf if most == self._ample[objective] else most + 1, SOURCE)


def _from_root(links: conversions.Links, problem: TreeProblem) -> RootedTree:
    """The search may have grown the tree from another terminal."""
    way_up = {v: (u, w) for u, v, w in links}
    node, above = problem.root, way_up.pop(problem.root, None)
    while above is not None:
        (parent, w), above = above, way_up.get(above[0])
        way_up[parent], node = (node, w), parent
    return rooted(way_up, problem.network.terminals[1:])
