"""Reductions that keep the optimum, applied until none is left."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from ..core.problem import Problem
from ..support.garbage_collection import collector_paused
from .lone_links import bypassed_links, links_between_terminals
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

    The original's optimum is ``len(fixed)`` plus the optimum of ``problem``.

    Attributes
    ----------
    fixed
        Original wavelengths that are taken; their edges are contracted.
    origin
        The original number of each wavelength of ``problem``.
    replaced
        For each original wavelength that was dropped for others, those that do its work.
    """

    problem: Problem
    fixed: tuple[int, ...]
    origin: tuple[int, ...]
    replaced: dict[int, tuple[int, ...]] = field(default_factory=dict)

    @classmethod
    def identity(cls, problem: Problem) -> Reduction:
        """Return the reduction that changes nothing."""
        return cls(problem, (), tuple(range(problem.num_wavelengths)))

    @property
    def offset(self) -> int:
        return len(self.fixed)

    def lift(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the smaller problem into one of the original."""
        return sorted([*self.fixed, *(self.origin[w] for w in wavelengths)])

    def project(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the original into one of the smaller problem."""
        chosen = set(wavelengths)
        for w, others in self.replaced.items():  # in the order in which they were dropped
            if w in chosen:
                chosen.update(others)
        return [i for i, w in enumerate(self.origin) if w in chosen]


@collector_paused()
def presolve(
    problem: Problem, *, dominance: bool = True, should_stop: Callable[[], bool] = lambda: False
) -> Reduction:
    """Reduce a feasible problem.

    Without ``dominance`` every optimal set of wavelengths survives, not just one of them.
    """
    fixed: list[int] = []
    replaced: dict[int, tuple[int, ...]] = {}
    origin: Sequence[int] = range(problem.num_wavelengths)
    while not should_stop():
        problem, kept = compact(without_dead_ends(problem))
        origin = [origin[w] for w in kept]
        if should_stop():
            break
        if taken := (dominance and links_between_terminals(problem)) or essential_wavelengths(
            problem
        ):
            fixed += [origin[w] for w in taken]
            problem = contract(problem, taken)
        elif dropped := dominance and _replaceable(problem, should_stop):
            replaced |= {origin[w]: tuple(origin[r] for r in by) for w, by in dropped.items()}
            edges = [[] if w in dropped else e for w, e in enumerate(problem.edges)]
            problem = Problem(problem.num_nodes, problem.terminals, edges)
        else:
            break
    return Reduction(problem, tuple(fixed), tuple(origin), replaced)


def _replaceable(problem: Problem, should_stop: Callable[[], bool]) -> dict[int, tuple[int, ...]]:
    dominated = dominated_wavelengths(problem, should_stop)
    return {w: (by,) for w, by in dominated.items()} or bypassed_links(problem)
