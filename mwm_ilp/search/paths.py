"""The search for a path between two terminals, as Python sees it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.problem import Problem
from .arrays import bitsets
from .kernels import path_search
from .kernels.corridor import EDGE, UNIT
from .kernels.graph import Graph
from .kernels.jit import Array
from .kernels.path_search import EDGES, PASSES, TALLY, Level
from .kernels.sides import NONE, OPEN, SOURCE, TARGET, Arcs
from .trees import STACK_BYTES, Subproblem, TreeSearch

ROOT_PASSES = 30
MOST_HUBS_EACH = 12  # beyond this a share says too little, and the searches over cuts win


class PathSearch(TreeSearch):
    """A subproblem's content is a `Level`: the sides, their exits, and the corridor between."""

    def __init__(self, graph: Arcs, most_picks: int, seed: int) -> None:
        self.arrays = path_search.new_state(graph, most_picks + 1)
        self._advance = path_search.advance.bound(self.arrays)

    def load(self, subproblem: Subproblem) -> None:
        picked = self.arrays.picked
        picked.paid[:], picked.first[:], self.state["linked"] = 0, NONE, 0
        super().load(subproblem)

    def advance(self, budget: int) -> int:
        return self._advance(budget)

    def _read(self, depth: int) -> Level:
        level = Level(*(lines[depth] for lines in self.arrays.stack))
        level = level._replace(corridor=level.corridor[: level.tally[EDGES]])
        return Level(*(line.copy() for line in level))

    def _write(self, depth: int, content: Level) -> None:
        for lines, line in zip(self.arrays.stack, content, strict=True):
            lines[depth, : len(line)] = line


class PathProblem(NamedTuple):
    """The graph that a `PathSearch` reads, and the content of the whole problem."""

    arcs: Arcs
    whole: Level


def suits(problem: Problem, graph: Graph, most_picks: int) -> bool:
    """Tell whether the search could win, if `as_path` accepts the problem, and fits in memory.

    With one hub each, a shortest path in the hub graph is the answer.
    """
    if problem.costs is not None or problem.reach is not None:
        return False
    if 2 * len(problem.terminals) > problem.num_nodes:
        return False
    level = EDGE.itemsize * len(graph.tail) + graph.num_nodes
    memory = (most_picks + 1) * level + graph.num_nodes * graph.num_wavelengths
    return 1 < problem.hubs_each <= MOST_HUBS_EACH and memory <= STACK_BYTES


def as_path(problem: Problem, graph: Graph) -> PathProblem | None:
    """Return the problem as one of two terminals, if every path between those passes the others.

    Presolve makes such terminals of the nodes that no path can avoid.
    """
    neighbours: list[list[int]] = [[] for _ in range(problem.num_nodes)]
    for u, v in problem.links:
        neighbours[u].append(v)
        neighbours[v].append(u)
    source = max(problem.terminals, key=_hops(neighbours, problem.terminals[0]).__getitem__)
    target = _end_of_chain(neighbours, set(problem.terminals), source)
    if target is None or target == source:
        return None
    wavelength = np.repeat(np.arange(graph.num_wavelengths), np.diff(graph.start))
    place = np.subtract(_hops(neighbours, source), _hops(neighbours, target))
    corridor = _corridor(graph, wavelength, place)
    region = np.full(graph.num_nodes, OPEN, np.uint8)
    region[source], region[target] = SOURCE, TARGET
    tally = np.zeros(len(TALLY), np.int64)
    tally[EDGES], tally[PASSES] = len(corridor), ROOT_PASSES
    exits = np.zeros((2, graph.num_words), np.int64)  # the last pass finds them
    return PathProblem(_arcs(graph, wavelength), Level(tally, region, exits, corridor))


def _hops(neighbours: list[list[int]], start: int) -> list[int]:
    hops, queue = [NONE] * len(neighbours), [start]
    hops[start] = 0
    for u in queue:
        for v in neighbours[u]:
            if hops[v] == NONE:
                hops[v] = hops[u] + 1
                queue.append(v)
    return hops


def _end_of_chain(neighbours: list[list[int]], terminals: set[int], start: int) -> int | None:
    """Go on from terminal to terminal. Return the last, or None if there is ever a choice."""
    seen, last = {start}, start
    for _ in range(len(terminals) - 1):
        queue = [last]
        met: list[int] = []
        for u in queue:
            for v in neighbours[u]:
                if v not in seen:
                    seen.add(v)
                    (met if v in terminals else queue).append(v)
        if len(met) != 1:
            return None
        last = met[0]
    return last


def _arcs(graph: Graph, wavelength: Array) -> Arcs:
    """Return both directions of each edge; ``wavelength`` has one entry for each edge."""
    origin, wavelength = np.column_stack([graph.tail, graph.head]).ravel(), wavelength.repeat(2)
    end = np.column_stack([graph.head, graph.tail]).ravel() + wavelength * graph.num_nodes
    _, which, arcs_there = np.unique(end, return_inverse=True, return_counts=True)
    at = bitsets(graph, graph.num_nodes, origin, wavelength)
    return Arcs(2 * graph.start, origin, (arcs_there[which] > 1).astype(np.uint8), at)


def _corridor(graph: Graph, wavelength: Array, place: Array) -> Array:
    """Return all edges in the order of their nodes' ``place``, with each cost shared evenly."""
    rank = np.argsort(np.argsort(place, kind="stable"))
    forward = rank[graph.tail] < rank[graph.head]
    edges = np.zeros(len(wavelength), EDGE)
    edges["tail"] = np.where(forward, graph.tail, graph.head)
    edges["head"] = np.where(forward, graph.head, graph.tail)
    edges["wavelength"], edges["share"] = wavelength, UNIT // np.diff(graph.start)[wavelength]
    return edges[np.argsort(rank[edges["tail"]], kind="stable")]
