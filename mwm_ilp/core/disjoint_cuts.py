"""A lower bound in about linear time; between two terminals it is a distance."""

from __future__ import annotations

import heapq
from collections.abc import Sequence

from .problem import Edge, Partition, Problem


def count_disjoint_cuts(problem: Problem) -> int:
    """Count cuts with no wavelength in common; every tree needs one wavelength of each.

    A region grows from each terminal of a feasible problem, the smallest boundary first. While
    it lacks a terminal, the wavelengths on its boundary are a cut. They are then opened
    everywhere, so no later cut holds any of them.
    """
    partition = Partition(problem.num_nodes, problem.terminals)
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(problem.num_nodes)]
    for w, edges in enumerate(problem.edges):
        for u, v in edges:
            leaving[u].append((v, w))
            leaving[v].append((u, w))
    turns = [(len(leaving[t]), t) for t in problem.terminals]
    heapq.heapify(turns)
    count = 0
    while not partition.connected:
        size, terminal = heapq.heappop(turns)
        region = partition.find(terminal)
        if len(leaving[region]) <= size:
            boundary, leaving[region] = leaving[region], []
            for w in {w for v, w in boundary if partition.find(v) != region}:
                _open(problem.edges[w], partition, leaving)
            count += 1
        heapq.heappush(turns, (len(leaving[partition.find(terminal)]), terminal))
    return count


def _open(edges: Sequence[Edge], partition: Partition, leaving: list[list[Edge]]) -> None:
    """Join the edges, and keep what leaves a group with the node that stands for it."""
    for edge in edges:
        u, v = map(partition.find, edge)
        if u != v:
            partition.join([edge])
            small, large = sorted((leaving[u], leaving[v]), key=len)
            large += small
            leaving[u] = leaving[v] = []
            leaving[partition.find(u)] = large
