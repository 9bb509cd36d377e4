"""The network in arrays, union-find with undo, and minimal cuts."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import effort
from .jit import Array, below, inline, kernel, new_seed, signed
from .reach import Distances, has_reach, is_refused, new_distances, spent, within_reach

if TYPE_CHECKING:
    from ...core.reach import Reach


class Graph(NamedTuple):
    """Wavelength w opens the edges ``start[w]`` to ``start[w + 1]`` - 1, for ``cost[w]``.

    The properties are for Python only: a kernel takes the lengths of the arrays.
    """

    start: Array
    tail: Array
    head: Array
    is_terminal: Array
    cost: Array

    @property
    def reach(self) -> Reach | None:
        return None

    @property
    def has_costs(self) -> bool:
        return bool((self.cost != 1).any())

    @property
    def num_nodes(self) -> int:
        return len(self.is_terminal)

    @property
    def num_terminals(self) -> int:
        return int(self.is_terminal.sum())

    @property
    def num_wavelengths(self) -> int:
        return len(self.start) - 1

    @property
    def num_words(self) -> int:
        """The 64-bit words in a bitset over the wavelengths."""
        return (self.num_wavelengths + 63) // 64


class GraphWithReach(Graph):
    """To a kernel this is a `Graph`. Its reach comes apart, as `Distances`."""

    reach: Reach | None = None


class Groups(NamedTuple):
    """Union-find by size. A root counts its nodes in ``size`` and its terminals in ``holds``."""

    parent: Array
    size: Array
    holds: Array
    trail: Array
    tally: Array


UNIONS, TERMINAL_GROUPS = TALLY = range(2)  # the places in ``Groups.tally``


def new_groups(num_nodes: int) -> Groups:
    return Groups(
        parent=np.zeros(num_nodes, np.uint32),
        size=np.zeros(num_nodes, np.int32),
        holds=np.zeros(num_nodes, np.int32),
        trail=np.zeros(num_nodes, np.uint32),
        tally=np.zeros(len(TALLY), np.int64),
    )


@inline
def num_edges(graph: Graph) -> int:
    return graph.start[len(graph.start) - 1]


@inline
def edges_of(graph: Graph, w: int) -> range:
    # An unsigned index spares Numba's test for a negative one.
    return range(np.uint64(graph.start[w]), np.uint64(graph.start[w + 1]))


@kernel
def reset(groups: Groups, is_terminal: Array) -> None:
    """Put every node in a group of its own."""
    terminals = 0
    for v in range(len(is_terminal)):
        groups.parent[v], groups.size[v], groups.holds[v] = v, 1, is_terminal[v]
        terminals += is_terminal[v]
    groups.tally[UNIONS], groups.tally[TERMINAL_GROUPS] = 0, terminals


@inline
def connected(groups: Groups) -> bool:
    return groups.tally[TERMINAL_GROUPS] <= 1


@inline
def find(groups: Groups, node: int) -> int:
    # Nearly all paths are short, and two steps without a test are cheaper than a missed branch.
    root = groups.parent[groups.parent[node]]
    while groups.parent[root] != root:
        root = groups.parent[root]
    return root


@inline
def unite(groups: Groups, u: int, v: int) -> None:
    a, b = find(groups, u), find(groups, v)
    if a == b:
        return
    if groups.size[a] < groups.size[b]:
        a, b = b, a
    groups.tally[TERMINAL_GROUPS] -= (groups.holds[a] > 0) & (groups.holds[b] > 0)
    groups.parent[b] = a
    groups.size[a] += groups.size[b]
    groups.holds[a] += groups.holds[b]
    groups.trail[groups.tally[UNIONS]] = b
    groups.tally[UNIONS] += 1


@inline
def unite_for_good(groups: Groups, u: int, v: int) -> None:
    """Unite faster, by hanging both nodes on their root. No union so far may be undone."""
    if groups.parent[u] != groups.parent[v]:
        unite(groups, u, v)
        groups.parent[u] = groups.parent[v] = find(groups, u)


@kernel
def undo(groups: Groups, unions: int) -> None:
    """Take back all but the first ``unions`` unions."""
    for i in range(groups.tally[UNIONS] - 1, unions - 1, -1):
        b = groups.trail[i]
        a, groups.parent[b] = groups.parent[b], b
        groups.size[a] -= groups.size[b]
        groups.holds[a] -= groups.holds[b]
        groups.tally[TERMINAL_GROUPS] += (groups.holds[a] > 0) & (groups.holds[b] > 0)
    groups.tally[UNIONS] = unions


@kernel
def open_wavelength(graph: Graph, groups: Groups, w: int) -> None:
    """Unite along the wavelength's edges, stopping early once the terminals are connected."""
    for e in edges_of(graph, w):
        unite(groups, graph.tail[e], graph.head[e])
        if connected(groups):
            return


@kernel
def connects(graph: Graph, groups: Groups, wavelengths: Array) -> bool:
    """Tell whether the wavelengths connect the terminals; if not, leave their groups."""
    reset(groups, graph.is_terminal)
    for w in wavelengths:
        open_wavelength(graph, groups, signed(w))
    return connected(groups)


@kernel
def random_terminal_group(groups: Groups, num_nodes: int, seed: Array) -> int:
    """Return the root of one of the groups that hold a terminal."""
    skip = below(seed, groups.tally[TERMINAL_GROUPS])
    for v in range(num_nodes):
        if groups.parent[v] == v and groups.holds[v]:
            if skip == 0:
                return v
            skip -= 1
    return 0


@kernel
def minimal_cut(graph: Graph, groups: Groups, inside: Array, order: Array, out: Array) -> int:
    """Find a minimal cut among the wavelengths on the boundary of a node set.

    ``inside`` must separate two terminals, so they stay apart when every other wavelength is
    opened. Then each boundary wavelength is opened too, unless it would connect them all. No
    solution lies within what is open, so each uses a wavelength that was refused.

    ``order`` lists all wavelengths, those that should stay out of the cut first. The cut goes to
    ``out``, its size is returned, and ``groups`` is overwritten.
    """
    reset(groups, graph.is_terminal)
    boundary = 0
    for w in order:
        crosses = False
        for e in edges_of(graph, w):
            if inside[graph.tail[e]] != inside[graph.head[e]]:
                crosses = True
                break
        if crosses:
            out[boundary] = w
            boundary += 1
        else:
            for e in edges_of(graph, w):
                unite_for_good(groups, graph.tail[e], graph.head[e])
    refused = 0
    for w in out[:boundary]:
        unions = groups.tally[UNIONS]
        open_wavelength(graph, groups, signed(w))
        if connected(groups):
            undo(groups, unions)
            out[refused] = w
            refused += 1
    return refused


class CutFinder(NamedTuple):
    """A graph with the working space to find a cut that a set of wavelengths misses."""

    graph: Graph
    groups: Groups
    paths: Distances
    inside: Array
    order: Array
    cut: Array
    seed: Array


def new_finder(graph: Graph, seed: int) -> CutFinder:
    return CutFinder(
        graph=graph,
        groups=new_groups(graph.num_nodes),
        paths=new_distances(graph.reach),
        inside=np.zeros(graph.num_nodes, np.uint8),
        order=np.arange(graph.num_wavelengths, dtype=np.uint32),
        cut=np.zeros(graph.num_wavelengths, np.uint32),
        seed=new_seed(seed),
    )


@inline
def cut_effort(finder: CutFinder) -> int:
    """Return the work that `is_solution` and `missed_cut` count as, together."""
    if has_reach(finder.paths):
        return spent(finder.paths)
    return effort.CUT_EDGE * num_edges(finder.graph) + effort.CUT_NODE * len(finder.inside)


@kernel
def is_solution(finder: CutFinder, wavelengths: Array) -> bool:
    """Tell whether the wavelengths connect the terminals, within the reach if there is one."""
    if has_reach(finder.paths):
        return within_reach(finder.paths, wavelengths)
    return connects(finder.graph, finder.groups, wavelengths)


@kernel
def missed_cut(finder: CutFinder) -> int:
    """After `is_solution` has failed, put a minimal cut in ``finder.cut``; return its size."""
    if has_reach(finder.paths):
        size = 0
        for w in finder.order:
            finder.cut[size] = w
            size += is_refused(finder.paths, signed(w))
        return size
    num_nodes = len(finder.inside)
    root = random_terminal_group(finder.groups, num_nodes, finder.seed)
    for v in range(num_nodes):
        finder.inside[v] = find(finder.groups, v) == root
    return minimal_cut(finder.graph, finder.groups, finder.inside, finder.order, finder.cut)
