"""The shortest tree over a fixed set of links: branch and bound on the nodes that it visits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from ...core.tree import Arc, Parents, pruned, short_tree
from ...support.clock import Clock
from .oracle import require_time

TOLERANCE = 1e-9  # lengths that differ by less than this share count as equal


def weight(tree: Parents) -> float:
    """Return the sum of a tree's weights."""
    return math.fsum(arc[1] for arc in tree.values())


def shorter(value: float, than: float) -> bool:
    """Compare two lengths, but for rounding."""
    return value < than * (1 - TOLERANCE)


def shorter_trees(
    arcs: Sequence[Sequence[Arc]], terminals: Sequence[int], than: float, clock: Clock
) -> Iterator[Parents]:
    """Yield ever shorter trees, down to the shortest. Only one shorter than ``than`` counts.

    Each case has nodes that the tree must visit, and a network without those that it must avoid.
    """
    cases = [(arcs, list(terminals))]
    while cases:
        arcs, visited = cases.pop()
        bound, tight = dual_ascent(arcs, visited, than, clock)
        if not shorter(bound, than):
            continue
        tree = short_tree([a if v in tight else () for v, a in enumerate(arcs)], visited)
        if shorter(weight(tree), than):
            best = pruned(tree, terminals)
            than = weight(best)
            yield best
        if shorter(bound, than) and (node := _undecided(arcs, visited, tree)) is not None:
            avoiding = [[arc for arc in here if arc[0] != node] for here in arcs]
            avoiding[node] = []
            cases += [(avoiding, visited), (arcs, [*visited, node])]


def dual_ascent(
    arcs: Sequence[Sequence[Arc]], terminals: Sequence[int], enough: float, clock: Clock
) -> tuple[float, set[int]]:
    """Return a lower bound on every tree (Wong, 1984), and nodes that hold a good one.

    Directed away from the root, a tree enters each node set that has a terminal and no root. So
    the least weight of the arcs that enter such a set can be paid, and taken off them all.
    """
    left = [{u: cost for u, cost, _ in here} for here in arcs]  # left[v][u]: the arc u → v
    root, active = terminals[0], set(terminals)
    queue = [(0, t) for t in sorted(terminals[1:])]
    bound, tight = 0.0, {root}
    while queue and shorter(bound, enough):
        require_time(clock)
        _, terminal = heappop(queue)
        inside, entering = _free_ways_to(terminal, left, active)
        tight |= inside
        if entering is None:
            active.remove(terminal)
            continue
        if not entering:
            return math.inf, tight
        step = min(left[v][u] for u, v in entering)
        for u, v in entering:
            left[v][u] -= step
        bound += step
        heappush(queue, (len(entering), terminal))
    return bound, tight


def _free_ways_to(
    terminal: int, left: Sequence[dict[int, float]], active: set[int]
) -> tuple[set[int], list[tuple[int, int]] | None]:
    """Return the nodes that reach the terminal at no cost, and the arcs that enter them.

    The arcs are None if the root or another active terminal is among the nodes.
    """
    inside, stack, costly = {terminal}, [terminal], []
    while stack:
        v = stack.pop()
        for u, cost in left[v].items():
            if u in inside:
                continue
            if cost > 0:
                costly.append((u, v))
            elif u in active:
                return inside, None
            else:
                inside.add(u)
                stack.append(u)
    return inside, [arc for arc in costly if arc[0] not in inside]


def _undecided(arcs: Sequence[Sequence[Arc]], visited: Sequence[int], tree: Parents) -> int | None:
    """Pick the node to branch on. With none left, the tree is a minimum spanning tree."""
    decided = set(visited)
    nodes = (v for v, here in enumerate(arcs) if here and v not in decided)
    return max(nodes, key=lambda v: (v in tree, len(arcs[v])), default=None)
