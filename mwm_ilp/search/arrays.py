"""A problem in the arrays that the kernels read."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import numpy as np

from ..problem import Problem
from .kernels.graph import Graph
from .kernels.jit import Array


def graph_of(problem: Problem) -> Graph:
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
    return Graph(edges_before[hubs_before], tail, head, is_terminal)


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
