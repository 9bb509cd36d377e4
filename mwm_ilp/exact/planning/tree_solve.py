"""The solve of a question that depends on the tree itself, and not only on its wavelengths."""

from __future__ import annotations

import random
from dataclasses import replace

from ...core.tree_problem import meeting
from ...result import Result
from ...support.clock import Clock
from ...support.text import counted, listed
from ..given_start import NOT_COVERED, WarmStart, given_start
from ..question import Question
from ..settings import Settings
from .best_tree import TRIES, minimise, offer_trees
from .growing import trees_over
from .tree_bounds import TreeBounds

WORK_ON_A_REASON = 200_000  # to grow a tree takes about the terminals times the edges
ONE_THROUGHOUT = "one wavelength throughout"


class TreeSolve:
    """One solve, which can say at any moment what it has found and proven."""

    def __init__(self, question: Question, settings: Settings, clock: Clock) -> None:
        self.question, self.settings, self.clock = question, settings, clock
        self.starts: dict[str, float] = {}
        self.bounds = TreeBounds(question.trees, clock)
        self.bounds.on_change = self._show_bounds

    def run(self, start: WarmStart) -> None:
        """Begin with a given start, if any, and prove the optimum or that there is no tree."""
        question, bounds, seed = self.question, self.bounds, self.settings.seed
        if start is not None and not (isinstance(start, str) and start == "auto"):
            name, wavelengths = given_start(start, question.instance, self.clock, seed)
            offer_trees(bounds, question.numbers([*wavelengths, *question.lit]), seed, name)
            if bounds.best is not None:
                self.starts[name] = question.amount(int(bounds.upper))
            if question.conditions.keys() - {"source"}:
                question.remarks.append(NOT_COVERED.format(name))
        minimise(bounds, self.settings)

    def result(self, trusted: bool = True) -> Result:
        question, bounds = self.question, self.bounds
        record = self.settings.record(
            bounds.found_by, bounds.proved_by if trusted else None, bounds.solvers
        )
        if trusted and bounds.closed and bounds.best is None:
            least = bounds.least.get("different", 0)
            reason = why_impossible(question, least, self.settings.seed, self.clock)
            return question.result(None, self.clock, None, reason=reason, solver=record)
        return question.result(
            None if bounds.best is None else question.graph_of(bounds.best),
            self.clock,
            question.amount(int(bounds.lower)) if trusted else 0,
            solver=record,
            warm_starts=self.starts,
        )

    def _show_bounds(self) -> None:
        bounds, amount = self.bounds, self.question.amount
        if bounds.best is not None:
            self.settings.on_bounds(amount(int(bounds.lower)), amount(int(bounds.upper)))


def why_impossible(question: Question, least: int, seed: int, clock: Clock) -> str:
    """Name the limits that cannot be met together, and what is known to be possible.

    It is proven that any tree needs ``least`` different wavelengths.
    """
    given, problem = question.conditions, question.trees
    most = problem.limits.get("different")
    if most is not None and least > most:
        return f"every tree needs at least {counted(least, 'wavelength')}, and the limit is {most}"
    sites = "converters" if given.get("converters") else "source"
    limits = {
        "max_wavelengths": f"at most {counted(most, 'wavelength')}",
        "max_hops": f"at most {counted(problem.max_hops, 'hop')}",
        "max_length": f"paths of length at most {problem.max_length}",
        "converters": f"conversions only at the {sites}" if problem.converters else ONE_THROUGHOUT,
    }
    asked = " and ".join(text for key, text in limits.items() if key in given)
    return f"no tree has {asked}{_possible(question, seed, clock)}"


def _possible(question: Question, seed: int, clock: Clock) -> str:
    """Describe a tree that heuristics find once the limits are dropped."""
    problem, network = question.trees, question.network
    free = replace(problem, objective="conversions", limits={}, converters=None)
    everything = range(problem.network.num_wavelengths)
    work = len(problem.network.terminals) * problem.network.num_edges
    tries = 0 if clock.expired() else min(TRIES, 1 + WORK_ON_A_REASON // max(1, work))
    for loose in (free, replace(free, max_hops=None)):
        grown = trees_over(loose, everything, tries, random.Random(seed))
        if allowed := list(filter(loose.allows, grown)):
            break
    tree = min(allowed, key=loose.value)
    needs = []
    if "different" in problem.limits:
        needs.append(counted(problem.value(tree, "different"), "wavelength"))
    if loose.max_hops != problem.max_hops:
        hops = {problem.root: 0}
        for v, (u, _) in tree.items():
            hops[v] = hops[u] + 1
        needs.append(counted(max(hops.values()), "hop"))
    lacking = [v for v, ws in meeting(tree).items() if len(ws) > 1 and not problem.may_convert(v)]
    if lacking:
        names = listed(network.label(network.nodes[v]) for v in sorted(lacking))
        needs.append(f"converters added at {names}")
    return f"; one is possible with {' and '.join(needs)}"
