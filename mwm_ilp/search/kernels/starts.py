"""The greedy and MWM-General as kernels, for proofs that are shorter than their runs in Python.

The package ``heuristics`` has the same algorithms and explains them. Ties fall differently here.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .graph import (
    TERMINAL_GROUPS,
    UNIONS,
    Graph,
    Groups,
    connected,
    connects,
    edges_of,
    new_groups,
    reset,
    undo,
    unite,
)
from .jit import Array, entry, fill, kernel, signed
from .pieces import NONE, PieceLists, connect_regions, construct, join, new_pieces, split, split_all

NAMES = "greedy", "mwm-general"
GREEDY, MWM_GENERAL = range(len(NAMES))
EVERY_K = 0

# How many joins of other nodes one join of two targets is worth, in the greedy's two passes.
WORTH_OF_TERMINALS, WORTH_OF_ROUTE = 4, 10
BY_COMPONENTS = 0  # in place of a worth


class Starts(NamedTuple):
    """Each algorithm has a ``value`` and a row of ``chosen``, which is filled up with NONE."""

    value: Array
    chosen: Array
    pieces: PieceLists
    spare: Groups
    trial: Array
    score: Array
    scored_at: Array  # the number of unions when a score was taken
    wavelength_of: Array  # each edge
    degree: Array  # of a node in the tree
    edges_at: Array  # the exclusive or of a node's edges, which at a leaf is its one edge
    is_target: Array


def new_state(graph: Graph) -> Starts:
    nodes, wavelengths = graph.num_nodes, graph.num_wavelengths
    return Starts(
        value=np.full(2, NONE, np.int64),
        chosen=np.full((2, wavelengths), NONE, np.int64),
        pieces=new_pieces(graph),
        spare=new_groups(nodes),
        trial=np.zeros(wavelengths, np.uint32),
        score=np.zeros(wavelengths),
        scored_at=np.zeros(wavelengths, np.int64),
        wavelength_of=np.repeat(np.arange(wavelengths, dtype=np.int64), np.diff(graph.start)),
        degree=np.zeros(nodes, np.int64),
        edges_at=np.zeros(nodes, np.int64),
        is_target=graph.is_terminal.copy(),
    )


@kernel
def begin(starts: Starts) -> None:
    reset(starts.pieces.groups, starts.pieces.graph.is_terminal)
    fill(starts.score, np.inf)
    fill(starts.scored_at, NONE)


@kernel
def leader(starts: Starts, worth: int) -> int:
    """Return the wavelength with the highest score. Only one that leads is scored afresh."""
    graph, aimed, score = starts.pieces.graph, starts.spare, starts.score
    now = starts.pieces.groups.tally[UNIONS]
    while True:
        best = 0
        for w in range(len(score)):
            if score[w] > score[best]:
                best = w
        if starts.scored_at[best] == now:
            return best
        starts.scored_at[best] = now
        if worth == BY_COMPONENTS:
            score[best] = split(starts.pieces, best, signed(0))
            continue
        unions, targets = aimed.tally[UNIONS], aimed.tally[TERMINAL_GROUPS]
        for e in edges_of(graph, best):
            unite(aimed, graph.tail[e], graph.head[e])
        joins = aimed.tally[UNIONS] - unions
        joins += (worth - 1) * (targets - aimed.tally[TERMINAL_GROUPS])
        score[best] = joins
        undo(aimed, unions)


@kernel
def take(starts: Starts, w: int) -> None:
    """Compress every component of a wavelength."""
    graph = starts.pieces.graph
    for e in range(graph.start[w], graph.start[w + 1]):
        if not connected(starts.pieces.groups) and join(starts.pieces, e):
            unite(starts.spare, graph.tail[e], graph.head[e])


@kernel
def prune(starts: Starts) -> int:
    """Cut off the branches without a terminal, and list the tree's wavelengths in ``trial``."""
    graph, degree, edges_at = starts.pieces.graph, starts.degree, starts.edges_at
    tree = starts.pieces.united_by[: starts.pieces.groups.tally[UNIONS]]
    fill(degree, 0)
    fill(edges_at, 0)
    for e in tree:
        for end in (graph.tail[e], graph.head[e]):
            degree[end] += 1
            edges_at[end] ^= e
    for node in range(len(degree)):
        v = node
        while degree[v] == 1 and not graph.is_terminal[v]:
            e, degree[v] = edges_at[v], 0
            v = signed(graph.head[e] if graph.tail[e] == v else graph.tail[e])
            degree[v] -= 1
            edges_at[v] ^= e
    size = 0
    for e in tree:
        is_new = degree[graph.tail[e]] > 0 and degree[graph.head[e]] > 0
        for w in starts.trial[:size]:
            is_new &= w != starts.wavelength_of[e]
        if is_new:
            starts.trial[size] = starts.wavelength_of[e]
            size += 1
    return size


@kernel
def keep_if_best(starts: Starts, algorithm: int, size: int) -> None:
    if starts.value[algorithm] == NONE or size < starts.value[algorithm]:
        starts.value[algorithm] = size
        for i in range(len(starts.trial)):
            starts.chosen[algorithm, i] = starts.trial[i] if i < size else NONE


@kernel
def greedy_pass(starts: Starts, worth: int) -> None:
    """Take the wavelength that joins most until the terminals connect; drop the redundant ones."""
    trial, size = starts.trial, 0
    begin(starts)
    reset(starts.spare, starts.is_target)
    while not connected(starts.pieces.groups):
        trial[size] = w = leader(starts, worth)
        take(starts, w)
        size += 1
    for i in range(size - 1, -1, -1):
        trial[i], trial[size - 1] = trial[size - 1], trial[i]
        if connects(starts.pieces.graph, starts.spare, trial[: size - 1]):
            size -= 1
    keep_if_best(starts, signed(GREEDY), size)


@kernel
def mwm_general(starts: Starts, k: int) -> None:
    """Compress the wavelength with most components, and try MWM-A where a K would stop."""
    pieces, tried = starts.pieces, np.inf
    begin(starts)
    reset(starts.spare, pieces.graph.is_terminal)
    while True:
        w = leader(starts, signed(BY_COMPONENTS))
        is_last = starts.score[w] <= max(k, 1) or connected(pieces.groups)
        if is_last or (k == EVERY_K and starts.score[w] < tried):
            tried, unions = starts.score[w], pieces.groups.tally[UNIONS]
            construct(pieces, split_all(pieces))
            connect_regions(pieces)
            keep_if_best(starts, signed(MWM_GENERAL), prune(starts))
            undo(pieces.groups, unions)
        if is_last:
            return
        take(starts, w)


@entry
def run(starts: Starts, k: int) -> int:
    """Run both algorithms on a graph that connects its two or more terminals."""
    greedy_pass(starts, signed(WORTH_OF_TERMINALS))
    begin(starts)
    if starts.pieces.groups.tally[TERMINAL_GROUPS] < len(starts.is_target):
        split_all(starts.pieces)  # the second pass aims at a short route between the terminals
        connect_regions(starts.pieces)
        prune(starts)
        for v in range(len(starts.is_target)):
            starts.is_target[v] = starts.degree[v] > 0
        greedy_pass(starts, signed(WORTH_OF_ROUTE))
    mwm_general(starts, k)
    return 0
