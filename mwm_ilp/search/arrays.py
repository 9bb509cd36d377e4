"""A problem in the arrays that the kernels read."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import chain

import numpy as np

from ..core.problem import Problem
from .kernels.graph import Graph, GraphWithReach
from .kernels.hub_graph import HubGraph
from .kernels.jit import Array

MOST_TERMINAL_CUTS = 1024


class Forms:
    """One problem in each of those forms. Each is made when it is first asked for."""

    def __init__(self, problem: Problem, known_cuts: Iterable[Iterable[int]] = ()) -> None:
        self.problem, self._known_cuts = problem, known_cuts

    @cached_property
    def graph(self) -> Graph:
        return graph_of(self.problem)

    @cached_property
    def cuts(self) -> Array:
        """The cuts to begin with, as bitsets."""
        at_terminals = terminal_cuts(self.graph, MOST_TERMINAL_CUTS)
        return np.concatenate([at_terminals, listed_cuts(self.graph, self._known_cuts)])

    @cached_property
    def hubs(self) -> HubGraph:
        return hub_graph_of(self.problem)


def graph_of(problem: Problem) -> Graph:
    """Return the problem's graph. It stays with the problem, like its ``components``."""
    if "graph" not in vars(problem):
        vars(problem)["graph"] = _new_graph(problem)
    return vars(problem)["graph"]


def _new_graph(problem: Problem) -> Graph:
    """Replace each component of a wavelength by a star, which connects the same nodes."""
    hubs = list(chain.from_iterable(problem.components))
    nodes = np.fromiter(chain.from_iterable(hubs), np.uint32)
    sizes = np.fromiter(map(len, hubs), np.int64)
    centres = np.cumsum(sizes) - sizes
    edges_before = np.append(0, np.cumsum(sizes - 1))
    hubs_before = np.cumsum([0, *map(len, problem.components)])
    is_terminal = np.zeros(problem.num_nodes, np.uint8)
    is_terminal[list(problem.terminals)] = 1
    tail, head = np.repeat(nodes[centres], sizes - 1), np.delete(nodes, centres)
    cost = np.array(problem.prices, np.int64)
    graph = Graph(edges_before[hubs_before], tail, head, is_terminal, cost)
    if problem.reach is not None:
        graph = GraphWithReach(*graph)
        graph.reach = problem.reach
    return graph


def terminal_cuts(graph: Graph, most: int) -> Array:
    """Return, as bitsets, the wavelengths at each of the ``most`` terminals with fewest edges."""
    ends = np.concatenate([graph.tail, graph.head])
    wavelength = np.tile(np.repeat(np.arange(graph.num_wavelengths), np.diff(graph.start)), 2)
    terminals = np.flatnonzero(graph.is_terminal)
    degree = np.bincount(ends, minlength=graph.num_nodes)
    terminals = terminals[np.argsort(degree[terminals], kind="stable")[:most]]
    row = np.full(graph.num_nodes, len(terminals))  # the other nodes share a spare row
    row[terminals] = np.arange(len(terminals))
    return bitsets(graph, len(terminals) + 1, row[ends], wavelength)[:-1]


def listed_cuts(graph: Graph, cuts: Iterable[Iterable[int]]) -> Array:
    """Return sets of wavelengths as bitsets."""
    lists = [list(cut) for cut in cuts]
    row = np.repeat(np.arange(len(lists)), np.fromiter(map(len, lists), np.int64))
    return bitsets(graph, len(lists), row, np.fromiter(chain.from_iterable(lists), np.int64))


def bitsets(graph: Graph, rows: int, row: Array, wavelength: Array) -> Array:
    """Return ``rows`` bitsets over the wavelengths, with a bit for each (row, wavelength) pair."""
    table = np.zeros((rows, 64 * graph.num_words), bool)
    table[row, wavelength] = True
    return np.packbits(table, axis=1, bitorder="little").view("<i8")


def hub_graph_of(problem: Problem) -> HubGraph:
    """Join each hub to its nodes. Two hubs are joined directly where a node has no other."""
    hubs = list(chain.from_iterable(problem.components))
    n, free = problem.num_nodes, problem.num_wavelengths
    node = np.fromiter(chain.from_iterable(hubs), np.int64)
    hub = n + np.repeat(np.arange(len(hubs)), np.fromiter(map(len, hubs), np.int64))
    order = np.argsort(node, kind="stable")
    node, hub = node[order], hub[order]
    is_terminal = np.zeros(n + len(hubs), np.uint8)
    is_terminal[list(problem.terminals)] = 1
    degree = np.bincount(node, minlength=n)
    stays = is_terminal.astype(bool)
    stays[:n] |= degree > 2
    stays[n:] = True
    passed = hub[~stays[node] & (degree[node] == 2)]
    number, count = np.cumsum(stays) - 1, int(stays.sum())
    tail = number[np.concatenate([node[stays[node]], passed[::2]])]
    head = number[np.concatenate([hub[stays[node]], passed[1::2]])]
    arcs = np.sort(np.concatenate([tail * count + head, head * count + tail]))
    arcs = arcs[np.diff(arcs, prepend=-1) > 0]
    hubs_of = np.fromiter(map(len, problem.components), np.int64)
    wavelength = np.concatenate([np.full(n, free), np.repeat(np.arange(free), hubs_of)])
    return HubGraph(
        first=np.searchsorted(arcs, count * np.arange(count + 1)),
        other=(arcs % count).astype(np.uint32),
        wavelength=wavelength[stays].astype(np.uint32),
        is_terminal=is_terminal[stays],
        cost=np.array([*problem.prices, 0], np.int64),
    )
