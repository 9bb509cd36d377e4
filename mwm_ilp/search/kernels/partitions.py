"""Violated partition rows.

Split the nodes into p parts, each with a terminal. A solution must make p - 1 merges of parts,
and wavelength w can make at most r_w, the rank of its edges between the parts. So
Σ r_w y_w ≥ p - 1. Two parts give a cut; more parts raise the bound far above what cuts can.

The candidates come from merging nodes along the heaviest ties first, as in Kruskal's method. For
each, the nodes that have no terminal yet are attached to a part. Every other round leaves them
there for the coarser candidates, which finds other rows.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .graph import TERMINAL_GROUPS, UNIONS, Graph, Groups, edges_of, find, reset, undo, unite
from .jit import Array, fill, inline, kernel, signed, uniform
from .relaxation import ROWS, NodeLp
from .support import (
    EVERY_GROUP,
    LIVE,
    NODES,
    ROUND,
    USED,
    WORK,
    Support,
    add_new_row,
    contracted,
    live_edges,
    note_row,
)

SHRINK = 0.85  # each candidate has this share of the parts of the one before
VIOLATED = 0.04  # a row must be short by this much
BUCKETS = 256  # ties are sorted to this precision
NOISE = 0.3  # a tie counts for up to this share more, so that each round tries other partitions


class Ties(NamedTuple):
    """Pairs of nodes, each with the total value of the edges between them."""

    low: Array
    high: Array
    value: Array


class Merger(NamedTuple):
    """Working space for merging nodes into parts."""

    ties: Ties
    spare: Ties  # a second copy to sort through
    bucket: Array  # each tie's key in that sort
    first: Array  # where each bucket begins
    seen_at: Array  # for each node, the latest tie that ends there
    part: Array  # for each node
    link: Array  # a union-find on the parts, for one column at a time


def new_merger(graph: Graph) -> Merger:
    size = len(graph.tail)

    def ties() -> Ties:
        return Ties(np.zeros(size, np.uint32), np.zeros(size, np.uint32), value=np.zeros(size))

    return Merger(
        ties=ties(),
        spare=ties(),
        bucket=np.zeros(size, np.uint32),
        first=np.zeros(max(graph.num_nodes, BUCKETS) + 1, np.int64),
        seen_at=np.zeros(graph.num_nodes, np.int64),
        part=np.zeros(graph.num_nodes, np.uint32),
        link=np.zeros(graph.num_nodes, np.uint32),
    )


@kernel
def bucket_sort(source: Ties, target: Ties, bucket: Array, first: Array) -> None:
    fill(first, 0)
    for b in bucket:
        first[b + 1] += 1
    for b in range(1, len(first)):
        first[b] += first[b - 1]
    for i in range(len(bucket)):
        at = first[bucket[i]]
        first[bucket[i]] += 1
        target.low[at], target.high[at] = source.low[i], source.high[i]
        target.value[at] = source.value[i]


@kernel
def gather(merger: Merger, support: Support, count: int) -> int:
    """Move the ties to the groups' roots, add up parallel ones, and sort the heaviest first."""
    ties, spare, nodes = merger.ties, merger.spare, support.tally[NODES]
    kept = 0
    for i in range(count):
        u, v = find(support.groups, ties.low[i]), find(support.groups, ties.high[i])
        ties.low[kept], ties.high[kept], ties.value[kept] = min(u, v), max(u, v), ties.value[i]
        merger.bucket[kept] = min(u, v)
        kept += u != v
    bucket_sort(ties, spare, merger.bucket[:kept], merger.first[: nodes + 1])
    fill(merger.seen_at[:nodes], -1)
    distinct = 0
    for i in range(kept):
        u, v, value = spare.low[i], spare.high[i], spare.value[i]
        at = merger.seen_at[v]
        if at >= 0 and spare.low[at] == u:
            spare.value[at] += value
        else:
            merger.seen_at[v] = distinct
            spare.low[distinct], spare.high[distinct], spare.value[distinct] = u, v, value
            distinct += 1
    for i in range(distinct):
        value = spare.value[i] * (1 + NOISE * uniform(support.seed))
        merger.bucket[i] = int((BUCKETS - 1) / (1 + value))
    bucket_sort(spare, ties, merger.bucket[:distinct], merger.first[: BUCKETS + 1])
    return distinct


@inline
def attach(groups: Groups, u: int, v: int) -> None:
    """Unite two groups unless each holds a terminal."""
    a, b = find(groups, u), find(groups, v)
    if a != b and not (groups.holds[a] and groups.holds[b]):
        unite(groups, a, b)


@inline
def linked_root(link: Array, part: int) -> int:
    root = link[link[part]]
    while link[root] != root:
        link[root] = link[link[root]]
        root = link[root]
    return root


@inline
def rank_of(link: Array, low: Array, high: Array, count: int) -> int:
    """Return how many merges the first ``count`` edges make, and leave ``link`` as it was."""
    rank = 0
    for i in range(count):
        a, b = linked_root(link, low[i]), linked_root(link, high[i])
        link[b] = a
        rank += a != b
    for i in range(count):
        link[low[i]], link[high[i]] = low[i], high[i]
    return rank


@kernel
def rank_columns(merger: Merger, support: Support, lp: NodeLp, columns: Array) -> float:
    """Set the columns' coefficients to their ranks between the groups; return Σ rank · value."""
    graph, part, low, high = support.graph, merger.part, merger.spare.low, merger.spare.high
    for node in range(support.tally[NODES]):
        part[node], merger.link[node] = find(support.groups, node), node
    supply = 0.0
    for j in columns:
        crossing = np.uint64(0)
        for e in edges_of(graph, j):
            u, v = part[graph.tail[e]], part[graph.head[e]]
            low[crossing], high[crossing] = u, v
            crossing += np.uint64(u != v)
        count = signed(crossing)
        support.coefficient[j] = count if count < 2 else rank_of(merger.link, low, high, count)
        supply += support.coefficient[j] * lp.value[j]
    return supply


@kernel
def add_partition_row(merger: Merger, support: Support, lp: NodeLp) -> None:
    """Give the nodes that no used column reaches to a part too, and add the row.

    No used column crosses from those nodes to any other group, so its rank stays as it is.
    """
    graph, groups = support.graph, support.groups
    columns = support.order[: support.tally[LIVE]]
    for j in columns[support.tally[USED] :]:
        if support.tally[NODES] - groups.tally[UNIONS] == groups.tally[TERMINAL_GROUPS]:
            break
        for e in edges_of(graph, j):
            attach(groups, graph.tail[e], graph.head[e])
    rank_columns(merger, support, lp, columns[support.tally[USED] :])
    size, row = 0, lp.tally[ROWS]
    for j in columns:
        if support.coefficient[j]:
            support.row[size] = j
            size += 1
    add_new_row(support, lp, support.row[:size], groups.tally[TERMINAL_GROUPS] - 1)
    note_row(support, lp, row, signed(EVERY_GROUP))
    support.tally[WORK] += effort.ROW_EDGE * live_edges(support, lp)


@kernel
def add_partition_rows(merger: Merger, support: Support, lp: NodeLp, finest_only: bool) -> None:
    """Try partitions with ever fewer parts, and add the violated ones."""
    graph, groups, ties = contracted(support), support.groups, merger.ties
    used = support.order[: support.tally[USED]]
    reset(groups, graph.is_terminal)
    count = 0
    for j in used:
        for e in edges_of(graph, j):
            ties.low[count], ties.high[count] = graph.tail[e], graph.head[e]
            ties.value[count] = lp.value[j]
            count += 1
    used_edges = count
    while groups.tally[TERMINAL_GROUPS] >= 3:
        parts, unions = groups.tally[TERMINAL_GROUPS], groups.tally[UNIONS]
        count = gather(merger, support, count)
        for i in range(count):
            attach(groups, ties.low[i], ties.high[i])
        if rank_columns(merger, support, lp, used) < parts - 1 - VIOLATED:
            add_partition_row(merger, support, lp)
        if finest_only:
            return
        if support.tally[ROUND] % 2:
            undo(groups, unions)
        for i in range(count):
            unite(groups, ties.low[i], ties.high[i])
            if groups.tally[TERMINAL_GROUPS] <= int(SHRINK * parts):
                break
        support.tally[WORK] += effort.MERGED_TIE * count + effort.MERGED_EDGE * used_edges
        support.tally[WORK] += effort.MERGED_NODE * support.tally[NODES]
        if groups.tally[TERMINAL_GROUPS] == parts:
            return
