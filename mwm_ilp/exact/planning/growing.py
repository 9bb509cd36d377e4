"""Good trees over given wavelengths, with no promise that they are the best or even allowed."""

from __future__ import annotations

import random
from collections.abc import Collection, Iterator
from heapq import heappop, heappush
from typing import TypeAlias

from ...core.tree_problem import RootedTree, TreeProblem, meeting

State: TypeAlias = tuple[int, int]  # a node, and the wavelength on which the signal is there

LINK = 1e-3  # what a link weighs, at most, beside a conversion
NOISE = 0.3  # a conversion to a wavelength weighs up to this much more, drawn for each tree


def trees_over(
    problem: TreeProblem, wavelengths: Collection[int], tries: int, rng: random.Random
) -> Iterator[RootedTree]:
    """Yield the trees of shortest paths and, where conversions matter, some with few of them."""
    for by_length in (False, True)[: 1 + bool(problem.lengths)]:
        yield problem.reach(by_length).paths(sorted(wavelengths)).tree()
    if problem.minds_conversions:
        around: list[dict[int, list[int]]] = [{} for _ in range(problem.network.num_nodes)]
        for w in sorted(wavelengths):
            for u, v in problem.network.edges[w]:
                around[u].setdefault(w, []).append(v)
                around[v].setdefault(w, []).append(u)
        for _ in range(tries):
            weights = {w: 1 + NOISE * rng.random() for w in sorted(wavelengths)}
            yield _TreeGrower(problem, around, weights, rng).grow()


class _TreeGrower:
    """Keeps joining the terminal that takes the fewest conversions."""

    def __init__(
        self,
        problem: TreeProblem,
        around: list[dict[int, list[int]]],
        weights: dict[int, float],
        rng: random.Random,
    ) -> None:
        self._problem, self._around, self._weights, self._rng = problem, around, weights, rng
        self._tree: RootedTree = {}
        self._depth = {problem.root: (0, 0.0)}  # in hops and in length

    def grow(self) -> RootedTree:
        """Return the tree, which lacks some terminals if it has blocked its own way."""
        waiting = set(self._problem.network.terminals[1:])
        while waiting and (path := self._path_to(waiting)):
            for u, v, w in path:
                self._tree[v] = u, w
                hops, distance = self._depth[u]
                self._depth[v] = hops + 1, distance + self._problem.length(u, v, w)
                waiting.discard(v)
        return self._tree

    def _path_to(self, terminals: set[int]) -> list[tuple[int, int, int]]:
        """Run Dijkstra's algorithm from the tree, through the nodes outside it."""
        problem, met = self._problem, meeting(self._tree)
        queue: list[tuple[float, State, State | None, int, float]] = []
        for u, depth in self._depth.items():
            for w in self._around[u]:
                if w in met.get(u, ()):
                    heappush(queue, (0.0, (u, w), None, *depth))
                elif problem.may_convert(u) or not self._tree:
                    heappush(queue, (self._weights[w], (u, w), None, *depth))
        before: dict[State, State | None] = {}
        converted = set(self._depth)
        while queue:
            weight, state, previous, hops, distance = heappop(queue)
            if state in before:
                continue
            before[state], (u, w) = previous, state
            if u in terminals:
                return _simple_path(state, before)
            for v in self._around[u][w]:
                further = distance + problem.length(u, v, w)
                is_near = problem.is_near(hops + 1, further)
                if is_near and v not in self._depth and (v, w) not in before:
                    step = LINK * self._rng.random()
                    heappush(queue, (weight + step, (v, w), state, hops + 1, further))
            if u not in converted and problem.may_convert(u):
                converted.add(u)
                for other in self._around[u].keys() - {w}:
                    heappush(
                        queue, (weight + self._weights[other], (u, other), state, hops, distance)
                    )
        return []


def _simple_path(state: State, before: dict[State, State | None]) -> list[tuple[int, int, int]]:
    """Return the links that lead to a state, or none if they meet a node twice."""
    path = []
    while (previous := before[state]) is not None:
        if previous[0] != state[0]:
            path.append((previous[0], *state))
        state = previous
    return path[::-1] if len({v for _, v, _ in path}) == len(path) else []
