"""Wavelengths whose work another one does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain

from ..core.problem import Problem

Hubs = Sequence[Sequence[int]]


def dominated_wavelengths(
    problem: Problem, should_stop: Callable[[], bool], hubs_of: Sequence[Hubs] | None = None
) -> dict[int, int]:
    """Map each wavelength to one that makes all its connections and costs no more, if any does.

    A wavelength can only be dominated by one that joins as many nodes or more. So they are taken in
    that order, and each is compared with those that have stayed, which on a flexible grid are few.
    By default, ``hubs_of`` leaves out the nodes at which a connection cannot matter.
    """
    hubs_of, price = hubs_of or _hubs_that_count(problem), problem.prices
    joins = [sum(map(len, hubs)) - len(hubs) for hubs in hubs_of]
    order = problem.cheapest_first(w for w in reversed(range(len(joins))) if joins[w])
    order.sort(key=joins.__getitem__, reverse=True)
    staying = _Index(problem.num_nodes)
    dominated: dict[int, int] = {}
    for w in order:
        if should_stop():
            break
        if rivals := [r for r in staying.joining(hubs_of[w]) if price[r] <= price[w]]:
            dominated[w] = min(rivals)
        else:
            staying.add(w, hubs_of[w])
    return dominated


def _hubs_that_count(problem: Problem) -> Sequence[Hubs]:
    """Keep terminals and nodes with several wavelengths: elsewhere a path cannot end or convert."""
    count = Counter(chain.from_iterable(chain.from_iterable(problem.components)))
    passed = {v for v, hubs in count.items() if hubs == 1}.difference(problem.terminals)
    if not passed:
        return problem.components
    trimmed = ([[v for v in hub if v not in passed] for hub in hubs] for hubs in problem.components)
    return [[hub for hub in hubs if len(hub) > 1] for hubs in trimmed]


class _Index:
    """The hubs of some wavelengths, by their nodes."""

    def __init__(self, num_nodes: int) -> None:
        self._hubs_at: list[set[int]] = [set() for _ in range(num_nodes)]
        self._wavelength: list[int] = []

    def add(self, w: int, hubs: Hubs) -> None:
        hubs_at = self._hubs_at
        for number, hub in enumerate(hubs, len(self._wavelength)):
            for v in hub:
                hubs_at[v].add(number)
        self._wavelength += [w] * len(hubs)

    def joining(self, hubs: Hubs) -> set[int]:
        """Return the wavelengths that have each of these hubs within one of their own."""
        found: set[int] = set()
        for hub in sorted(hubs, key=len, reverse=True):
            around = set.intersection(*sorted(map(self._hubs_at.__getitem__, hub), key=len))
            theirs = set(map(self._wavelength.__getitem__, around))
            found = found & theirs if found else theirs
            if not found:
                break
        return found
