"""Reductions that keep the optimum, applied until none is left."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from ..core.problem import Problem
from ..support.garbage_collection import collector_paused
from .lone_links import bypassed_links, links_between_terminals
from .regions import Regions
from .rules import (
    compact,
    contract,
    dominated_wavelengths,
    essential_wavelengths,
    without_dead_ends,
)


@dataclass(frozen=True)
class Reduction:
    """A smaller problem, and the way between its wavelengths and the original's.

    The original's optimum is ``offset`` plus the optimum of ``problem``.

    Attributes
    ----------
    fixed, offset
        Original wavelengths that are taken, and their cost. Their edges are contracted.
    origin
        The original number of each wavelength of ``problem``.
    replaced
        For each original wavelength that was dropped for others, those that do its work, where
        they are known.
    """

    problem: Problem
    fixed: tuple[int, ...]
    offset: int
    origin: tuple[int, ...]
    replaced: dict[int, tuple[int, ...]] = field(default_factory=dict)

    @classmethod
    def identity(cls, problem: Problem) -> Reduction:
        """Return the reduction that changes nothing."""
        return cls(problem, (), 0, tuple(range(problem.num_wavelengths)))

    def lift(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the smaller problem into one of the original."""
        return sorted([*self.fixed, *(self.origin[w] for w in wavelengths)])

    def project(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the original into one of the smaller problem."""
        chosen = set(wavelengths)
        for w, others in self.replaced.items():  # in the order in which they were dropped
            if w in chosen:
                chosen.update(others)
        problem, kept = self.problem, [i for i, w in enumerate(self.origin) if w in chosen]
        if problem.connects(kept):
            return kept
        spare = problem.cheapest_first(range(problem.num_wavelengths))
        return problem.without_redundant([*kept, *spare])


@collector_paused()
def presolve(
    problem: Problem, *, dominance: bool = True, should_stop: Callable[[], bool] = lambda: False
) -> Reduction:
    """Reduce a feasible problem.

    Without ``dominance`` every optimal set of wavelengths survives, not just one of them.
    """
    original = problem
    fixed: list[int] = []
    replaced: dict[int, tuple[int, ...]] = {}
    origin: Sequence[int] = range(problem.num_wavelengths)
    while not should_stop():
        problem, kept = compact(without_dead_ends(problem))
        origin = [origin[w] for w in kept]
        if should_stop():
            break
        taken, dropped = _decide(problem, dominance, should_stop)
        if dropped:
            replaced |= {origin[w]: tuple(origin[r] for r in by) for w, by in dropped.items()}
            edges = [[] if w in dropped else e for w, e in enumerate(problem.edges)]
            problem = replace(problem, edges=edges)
        elif taken:
            fixed += [origin[w] for w in taken]
            problem = contract(problem, taken)
        else:
            break
    return Reduction(problem, tuple(fixed), original.cost(fixed), tuple(origin), replaced)


def _decide(
    problem: Problem, dominance: bool, should_stop: Callable[[], bool]
) -> tuple[list[int], dict[int, tuple[int, ...]]]:
    """Return what the first rule that applies takes, or what it drops."""
    if not dominance:
        return essential_wavelengths(problem), {}
    if taken := links_between_terminals(problem):
        return taken, {}
    if not problem.has_equal_costs and any(len(edges) == 1 for edges in problem.edges):
        regions = Regions(problem)
        if long := regions.long_links():
            return [], dict.fromkeys(long, ())
        if taken := regions.short_links():
            return taken, {}
    if taken := essential_wavelengths(problem):
        return taken, {}
    dominated = dominated_wavelengths(problem, should_stop)
    return [], {w: (by,) for w, by in dominated.items()} or bypassed_links(problem)
