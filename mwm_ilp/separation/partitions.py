"""Partition inequalities, and a greedy search for those that a fractional point violates.

Split the nodes into groups, p of them with a terminal. To join those takes p − 1 merges, and
wavelength w makes at most r[w]: the merges that it makes alone. So Σ r[w] y[w] ≥ p − 1.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..core.cuts import PartitionInequality
from ..core.problem import Problem

MAX_NODES = 600
"""The search takes time cubic in the nodes, and beyond this it does not pay."""


def inequality(problem: Problem, group: Sequence[int]) -> PartitionInequality:
    """Return the inequality of the partition that puts node v in ``group[v]``."""
    needed = len({group[t] for t in problem.terminals}) - 1
    merges = []
    for w, edges in enumerate(problem.edges):
        parent: dict[int, int] = {}
        for u, v in edges:
            a, b = group[u], group[v]
            if a != b:
                while a in parent:
                    a = parent[a]
                while b in parent:
                    b = parent[b]
                if a != b:
                    parent[a] = b
                    if len(parent) == needed:
                        break
        if parent:
            merges.append((w, len(parent)))
    return PartitionInequality(tuple(merges), needed)


def violated(
    problem: Problem,
    y: Sequence[float],
    runs: int,
    rng: random.Random,
    should_stop: Callable[[], bool],
) -> Iterator[PartitionInequality]:
    """Yield, from each of several randomised runs, the deepest violated inequality that it met."""
    search = _Agglomeration(problem, y, runs, np.random.default_rng(rng.getrandbits(64)))
    deepest = np.full(runs, 1e-3)
    groups = np.zeros_like(search.group)
    while search.needed.max() > 0 and not should_stop():
        depth = (search.needed - search.left_side) / np.sqrt(np.maximum(search.needed, 1))
        better = (depth > deepest) & (search.needed > 0)
        deepest[better], groups[better] = depth[better], search.group[better]
        search.unite()
    for group in groups[deepest > 1e-3]:
        if not should_stop():
            yield inequality(problem, group.tolist())


class _Agglomeration:
    """Starts from single nodes and keeps uniting the two groups that y ties most strongly.

    The tie of two groups is the sum of y over the wavelengths that connect them, which is what
    the inequality's left side loses by their union. The right side loses 1 if both hold a
    terminal. Runs differ in the price that they put on that, and by noise. They advance together,
    as the first axis of every array, which spreads NumPy's overhead.
    """

    def __init__(
        self, problem: Problem, y: Sequence[float], runs: int, rng: np.random.Generator
    ) -> None:
        n = problem.num_nodes
        support = [w for w, value in enumerate(y) if value > 1e-6]
        self._y = np.array([y[w] for w in support], np.float32)
        # hub[i, v] names the component of node v in the support's i-th wavelength.
        nodes = np.arange(n, dtype=np.int16)
        hub = np.tile(nodes, (len(support), 1))
        ties = np.zeros((n, n), np.float32)
        for row, w in zip(hub, support, strict=True):
            for members in problem.components[w]:
                row[members] = members[0]
            ties += np.float32(y[w]) * (row[:, None] == row)
        terminal = np.zeros(n, np.float32)
        terminal[list(problem.terminals)] = 1

        self.group = np.tile(nodes, (runs, 1))
        self.needed = np.full(runs, len(problem.terminals) - 1)
        self.left_side = np.full(runs, self._y @ (hub != nodes).sum(axis=1))
        self._hub = np.tile(hub, (runs, 1, 1))
        self._terminal = np.tile(terminal, (runs, 1))
        self._gone = np.zeros((runs, n), np.float32)
        self._price = rng.random((runs, 1), np.float32)
        self._noise = rng.random((runs, n, n), np.float32)
        self._noise *= 0.6 * rng.random((runs, 1, 1), np.float32)
        self._merit = ties + self._noise * (ties > 0)
        self._merit -= self._price[:, None] * np.outer(terminal, terminal)
        self._merit[:, nodes, nodes] = -np.inf

    def unite(self) -> None:
        """In every run, move the group b of the best pair (a, b) into a."""
        merit, hub, terminal = self._merit, self._hub, self._terminal
        run = np.arange(len(merit))
        a, b = np.divmod(merit.reshape(len(run), -1).argmax(axis=1), merit.shape[1])
        hub_a, hub_b = hub[run, :, a], hub[run, :, b]
        self.left_side -= (hub_a == hub_b) @ self._y
        self.needed -= terminal[run, a] * terminal[run, b] > 0
        self.group += (self.group == b[:, None]) * (a - b)[:, None]
        terminal[run, a] = np.maximum(terminal[run, a], terminal[run, b])
        hub += (hub == hub_b[:, :, None]) * (hub_a - hub_b)[:, :, None]

        ties = self._y @ (hub == hub_a[:, :, None]).astype(np.float32)
        self._gone[run, b] = np.inf
        row = ties + self._noise[run, a] * (ties > 0) - self._gone
        row -= self._price * terminal[run, a, None] * terminal
        merit[run, a] = merit[run, :, a] = row
        merit[run, b] = merit[run, :, b] = merit[run, a, a] = -np.inf
