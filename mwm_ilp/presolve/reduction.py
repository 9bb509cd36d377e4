"""Reductions that keep the optimum, applied in rounds while that pays."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..core.problem import Problem
from ..core.restricting import contract
from ..support.garbage_collection import collector_paused
from .dominance import dominated_wavelengths
from .lone_links import bypassed_links, links_between_terminals
from .regions import Regions
from .rules import essential_wavelengths, without_dead_ends

LEAST_GAIN = 0.02  # a round that removes a smaller share of the edges is the last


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
    state = _ReducedNetwork(problem)
    going = True
    while not should_stop():
        state.tidy()
        # Even after the last round, as the node model has no place for such links.
        if dominance and state.take(links_between_terminals(state.problem)):
            continue
        if not going:
            break
        before = state.problem
        if dominance and not should_stop():
            _exchange(state, should_stop)
        if not should_stop():
            state.take(essential_wavelengths(state.problem))
        if state.problem is before:
            break
        going = state.problem.num_edges <= (1 - LEAST_GAIN) * before.num_edges
    fixed = tuple(state.fixed)
    return Reduction(state.problem, fixed, problem.cost(fixed), tuple(state.origin), state.replaced)


def _exchange(state: _ReducedNetwork, should_stop: Callable[[], bool]) -> None:
    """Apply, once each, the rules that keep some optimum but not all."""
    if not state.problem.has_equal_costs and 1 in map(len, state.problem.edges):
        state.drop(dict.fromkeys(Regions(state.problem).long_links(), ()))
        if not should_stop():
            state.take(Regions(state.problem).short_links())
    if not should_stop():
        state.drop(bypassed_links(state.problem))
    if not should_stop():
        state.drop(
            {w: (by,) for w, by in dominated_wavelengths(state.problem, should_stop).items()}
        )


class _ReducedNetwork:
    """The parts of a `Reduction` while it grows."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.fixed: list[int] = []
        self.origin: Sequence[int] = range(problem.num_wavelengths)
        self.replaced: dict[int, tuple[int, ...]] = {}

    def tidy(self) -> None:
        self.problem, kept = without_dead_ends(self.problem)
        self.origin = [self.origin[w] for w in kept]

    def take(self, wavelengths: Sequence[int]) -> bool:
        """Fix and contract the wavelengths; tell whether there were any."""
        if wavelengths:
            self.fixed += [self.origin[w] for w in wavelengths]
            self.problem = contract(self.problem, wavelengths)
        return bool(wavelengths)

    def drop(self, replaced: Mapping[int, Sequence[int]]) -> None:
        if replaced:
            origin = self.origin
            for w, others in replaced.items():
                self.replaced[origin[w]] = tuple([origin[other] for other in others])
            self.problem = self.problem.without(replaced)
