"""Minimal cuts: grow a set of wavelengths that fails to a maximal one, and take what is left."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence

from ..core.problem import Problem


class CutSeparator:
    """Draws a minimal cut a call; another call, with the same arguments, likely gives another."""

    def __init__(self, problem: Problem, rng: random.Random) -> None:
        self._problem = problem
        self._rng = rng
        # Stars over its hubs connect what a wavelength connects, with no edge to spare.
        self._forests = [
            [(hub[0], v) for hub in hubs for v in hub[1:]] for hubs in problem.components
        ]

    def missed_by(self, chosen: Sequence[int]) -> frozenset[int]:
        """Return a cut that holds none of the chosen wavelengths, which must fail to connect."""
        rest = sorted(set(range(len(self._forests))).difference(chosen))
        self._rng.shuffle(rest)
        return frozenset(self._rejected([*chosen, *rest]))

    def violated_by(self, y: Sequence[float]) -> frozenset[int] | None:
        """Try for a cut with Σ y < 1, by taking wavelengths in rough order of falling y.

        To find the lightest cut is NP-hard, so None proves nothing.
        """
        draw = self._rng.random
        order = sorted(range(len(y)), key=lambda w: -y[w] * (0.3 + draw()) - 1e-6 * draw())
        cut, weight = [], 0.0
        for w in self._rejected(order):
            cut.append(w)
            weight += y[w]
            if weight > 0.99:
                return None
        return frozenset(cut)

    def _rejected(self, order: Iterable[int]) -> Iterator[int]:
        """Take every wavelength in turn, but skip and yield each that would connect the terminals.

        This is the hot loop, so it has its own union-find: `Partition` would join twice.
        """
        problem = self._problem
        parent = list(range(problem.num_nodes))
        # A terminal outweighs all other nodes together, so it is the root of its group.
        heavy = problem.num_nodes
        weight = [1] * problem.num_nodes
        for t in problem.terminals:
            weight[t] = heavy
        groups = len(problem.terminals)
        for w in order:
            hung, left = [], groups
            for u, v in self._forests[w]:
                while parent[u] != u:
                    u = parent[u]
                while parent[v] != v:
                    v = parent[v]
                if u == v:
                    continue
                if weight[u] < weight[v]:
                    u, v = v, u
                parent[v] = u
                weight[u] += weight[v]
                hung.append(v)
                if weight[v] >= heavy:
                    left -= 1
                    if left == 1:
                        break
            if left > 1:
                groups = left
                continue
            for v in reversed(hung):
                weight[parent[v]] -= weight[v]
                parent[v] = v
            yield w
