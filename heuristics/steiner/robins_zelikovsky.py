"""The k-restricted loss-contracting algorithm of Robins and Zelikovsky (SODA 2000).

T starts as the minimum spanning tree of the terminals' distances. A *component* is a minimum
Steiner tree of at most k terminals. Its *gain* is what T saves if these terminals are joined
for free, less the component's cost. Its *loss* is the cheapest forest within it that ties each
fork to a terminal. While some gain is positive, the component with the most gain for its loss
is accepted, and enters T with its loss contracted. The answer is a minimum spanning tree of
the accepted components together with the terminals' distances.

T is held as the matrix of its bottlenecks: the longest edge on its path between two terminals.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from itertools import combinations, pairwise
from math import comb

import numpy as np

from ..auxiliary import essentials
from ..errors import LimitError, ShouldStop, poll
from ..network import Cover, Edge
from ..supernodes import Supernodes, pruned_tree
from .subtrees import Segment, Subset, Subtrees

MAX_COMPONENTS = 50_000_000


def connect(auxiliary: Cover, should_stop: ShouldStop, *, k: int) -> list[Edge]:
    """Return the edges of a tree within `loss_contraction_ratio` of the minimum."""
    count = len(auxiliary.terminals)
    k = min(k, count)
    if (components := sum(comb(count, size) for size in range(3, k + 1))) > MAX_COMPONENTS:
        raise LimitError(
            f"robins-zelikovsky would weigh {components:,} components of {count} terminals, and "
            f"the limit is {MAX_COMPONENTS:,}; use a smaller component size, or bfs"
        )
    auxiliary, former = essentials(auxiliary)
    rows = count + sum(comb(count, size) for size in range(2, k - 1))
    subtrees = Subtrees(auxiliary, rows, should_stop)
    distances = np.array([subtrees.reaching((t,)) for t in range(count)])
    pairs = sorted(combinations(range(count), 2), key=lambda pair: distances[pair])
    spanning = pruned_tree(count, pairs, range(count))
    bottlenecks = np.full((count, count), len(auxiliary.hubs))
    np.fill_diagonal(bottlenecks, 0)
    for a, b in spanning:
        _insert(bottlenecks, a, b, distances[a, b])
    candidates = list(_candidates(subtrees, distances, bottlenecks, k, should_stop))
    accepted = list(_accept(candidates, subtrees, bottlenecks, should_stop))
    paths = _spanning_paths([*accepted, *map(subtrees.tree, spanning)], count)
    return [(former[a], former[b]) for path in paths for a, b in pairwise(path)]


def _candidates(
    subtrees: Subtrees,
    distances: np.ndarray,
    bottlenecks: np.ndarray,
    k: int,
    should_stop: ShouldStop,
) -> Iterator[tuple[float, Subset, int]]:
    """Yield (−gain, terminals, cost) for each component with a gain. Gains never grow."""
    count = len(bottlenecks)
    for size in range(2, k):
        for rest in combinations(range(count - 1), size):
            poll(should_stop)
            later = rest[-1] + 1
            savings = _saving(bottlenecks, rest) + bottlenecks[rest, later:].min(axis=0)
            forking = subtrees.forking(rest)
            forks = np.flatnonzero(forking < savings.max())
            if forks.size:
                costs = (distances[later:, forks] + forking[forks]).min(axis=1)
                for i in np.flatnonzero(costs < savings).tolist():
                    yield int(costs[i] - savings[i]), (*rest, later + i), int(costs[i])


def _accept(
    queue: list[tuple[float, Subset, int]],
    subtrees: Subtrees,
    bottlenecks: np.ndarray,
    should_stop: ShouldStop,
) -> Iterator[list[Segment]]:
    """Yield the components in the order of acceptance, and keep T up to date.

    A key of the queue is never below the true gain / loss, so only its head needs a fresh look.
    The gain alone is such a key at the start, as a component with a gain has a loss of 1 or more.
    """
    heapq.heapify(queue)
    while queue:
        poll(should_stop)
        _, subset, cost = heapq.heappop(queue)
        gain = _saving(bottlenecks, subset) - cost
        if gain <= 0:
            continue
        component = subtrees.tree(subset)
        loss, contracted = contract_loss(component)
        if queue and -gain / loss > queue[0][0]:
            heapq.heappush(queue, (-gain / loss, subset, cost))
            continue
        for a, b, length in contracted:
            _insert(bottlenecks, a, b, length)
        yield component


def contract_loss(component: list[Segment]) -> tuple[int, list[tuple[int, int, int]]]:
    """Return the loss, and the edges (terminal, terminal, length) left when it is contracted."""
    joints = sorted({joint for segment in component for joint in segment[:2]})
    number = {joint: i for i, joint in enumerate(joints)}
    terminals = [number[joint] for joint in joints if len(joint) == 1]
    groups = Supernodes(len(joints), terminals)
    loss, others = 0, []
    for upper, lower, path in sorted(component, key=lambda segment: len(segment.path)):
        a, b = groups.of[number[upper]], groups.of[number[lower]]
        if a in groups.terminals and b in groups.terminals:
            others.append((a, b, len(path) - 1))
        else:
            groups.compress((a, b))
            loss += len(path) - 1
    terminal = {groups.of[i]: joints[i][0] for i in terminals}
    return loss, [(terminal[groups.of[a]], terminal[groups.of[b]], n) for a, b, n in others]


def _saving(bottlenecks: np.ndarray, subset: Subset) -> int:
    """Return by how much T shrinks if the terminals are joined for free, one after another."""
    return sum(
        int(min(bottlenecks[t, earlier] for earlier in subset[:i]))
        for i, t in enumerate(subset)
        if i
    )


def _insert(bottlenecks: np.ndarray, a: int, b: int, length: int) -> None:
    """Add an edge to T, which then drops the longest edge of the cycle."""
    through = np.maximum(np.maximum.outer(bottlenecks[a], bottlenecks[b]), length)
    np.minimum(bottlenecks, np.minimum(through, through.T), out=bottlenecks)


def _spanning_paths(components: list[list[Segment]], count: int) -> list[list[int]]:
    """Return a minimum spanning tree of components that share only terminals, pruned."""
    number: dict[tuple[int, Subset], int] = {}

    def joint(i: int, name: Subset) -> int:
        return name[0] if len(name) == 1 else number.setdefault((i, name), count + len(number))

    edges = [
        (joint(i, upper), joint(i, lower), path)
        for i, component in enumerate(components)
        for upper, lower, path in component
    ]
    edges.sort(key=lambda edge: len(edge[2]))
    return [path for _, _, path in pruned_tree(count + len(number), edges, range(count))]
