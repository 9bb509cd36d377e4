"""MWM-A of Wan and Liang on *pieces*: the components that wavelengths have on the supernodes.

To compress a piece is to unite along its edges, so the supernodes are the groups of a union-find.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .graph import TERMINAL_GROUPS, UNIONS, Graph, Groups, connected, find, new_groups, undo, unite
from .jit import Array, fill, inline, kernel, signed, sort_by

NONE = -1


class PieceLists(NamedTuple):
    """A piece is a list of edges. End 2e is the tail of edge e, and end 2e + 1 its head."""

    graph: Graph
    groups: Groups
    united_by: Array  # the edge behind each union that stands
    first_edge: Array
    next_edge: Array
    piece_of: Array  # of each edge; NONE for one that joins nothing
    piece_at: Array  # of a group, while a wavelength is split
    # The breadth-first search from the terminals.
    first_end: Array  # the ends at each supernode, as a list
    next_end: Array
    supernode: Array  # at each end
    queue: Array
    region: Array  # the terminal that is nearest to a supernode,
    distance: Array  # how many pieces lie between,
    reached_by: Array  # and the last of them
    entered_at: Array  # the supernode of a piece that is nearest to a terminal
    bridges: Array
    shortness: Array  # of the path between two terminals through an end


def new_pieces(graph: Graph) -> PieceLists:
    nodes, edges = graph.num_nodes, len(graph.tail)
    lengths = dict.fromkeys(PieceLists._fields[2:], nodes)
    lengths |= dict.fromkeys(("first_edge", "next_edge", "piece_of", "entered_at"), edges)
    lengths |= dict.fromkeys(("next_end", "supernode", "bridges", "shortness"), 2 * edges)
    arrays = {name: np.full(length, NONE, np.int64) for name, length in lengths.items()}
    return PieceLists(graph, new_groups(nodes), **arrays)


@inline
def join(pieces: PieceLists, e: int) -> bool:
    """Unite the ends of an edge; tell whether they were apart."""
    unions = pieces.groups.tally[UNIONS]
    pieces.united_by[unions] = e
    unite(pieces.groups, pieces.graph.tail[e], pieces.graph.head[e])
    return bool(pieces.groups.tally[UNIONS] > unions)


@kernel
def split(pieces: PieceLists, w: int, count: int) -> int:
    """List the pieces of a wavelength after the first ``count``; return the new count."""
    graph, groups, piece_at = pieces.graph, pieces.groups, pieces.piece_at
    before = groups.tally[UNIONS]
    for e in range(graph.start[w], graph.start[w + 1]):
        pieces.piece_of[e] = NONE
        join(pieces, e)
    for e in pieces.united_by[before : groups.tally[UNIONS]]:
        root = find(groups, graph.tail[e])
        if piece_at[root] == NONE:
            piece_at[root], pieces.first_edge[count] = count, NONE
            count += 1
        pieces.piece_of[e] = piece = piece_at[root]
        pieces.next_edge[e], pieces.first_edge[piece] = pieces.first_edge[piece], e
    for e in pieces.united_by[before : groups.tally[UNIONS]]:
        piece_at[find(groups, graph.tail[e])] = NONE
    undo(groups, before)
    return count


@kernel
def split_all(pieces: PieceLists) -> int:
    count = signed(0)
    for w in range(len(pieces.graph.cost)):
        count = split(pieces, w, count)
    return count


@kernel
def compress(pieces: PieceLists, piece: int) -> None:
    e = pieces.first_edge[piece]
    while e != NONE and not connected(pieces.groups):
        join(pieces, e)
        e = pieces.next_edge[e]


@kernel
def construct(pieces: PieceLists, count: int) -> None:
    """Compress the piece that covers most terminals, while one covers two."""
    tally = pieces.groups.tally
    while not connected(pieces.groups):
        best, fewest, before = NONE, tally[TERMINAL_GROUPS], tally[UNIONS]
        for piece in range(count):
            compress(pieces, piece)
            if tally[TERMINAL_GROUPS] < fewest:
                best, fewest = piece, tally[TERMINAL_GROUPS]
            undo(pieces.groups, before)
        if best == NONE:
            return
        compress(pieces, best)


@kernel
def grow_regions(pieces: PieceLists) -> None:
    """Search breadth-first from all terminals at once; a step crosses one piece."""
    graph, groups, distance = pieces.graph, pieces.groups, pieces.distance
    fill(pieces.first_end, NONE)
    fill(pieces.entered_at, NONE)
    for end in range(len(pieces.next_end)):
        if pieces.piece_of[end // 2] != NONE:
            v = find(groups, graph.head[end // 2] if end % 2 else graph.tail[end // 2])
            pieces.supernode[end] = v
            pieces.next_end[end], pieces.first_end[v] = pieces.first_end[v], end
    done = queued = 0
    for v in range(len(distance)):
        distance[v] = NONE
        if groups.parent[v] == v and groups.holds[v]:
            distance[v], pieces.region[v], pieces.queue[queued] = 0, v, v
            queued += 1
    while done < queued:
        v = pieces.queue[done]
        done += 1
        end = pieces.first_end[v]
        while end != NONE:
            piece, end = pieces.piece_of[end // 2], pieces.next_end[end]
            if pieces.entered_at[piece] != NONE:
                continue
            pieces.entered_at[piece], e = v, pieces.first_edge[piece]
            while e != NONE:
                for other in pieces.supernode[2 * e : 2 * e + 2]:
                    if distance[other] == NONE:
                        distance[other], pieces.reached_by[other] = distance[v] + 1, piece
                        pieces.region[other], pieces.queue[queued] = pieces.region[v], other
                        queued += 1
                e = pieces.next_edge[e]


@kernel
def compress_path(pieces: PieceLists, v: int) -> None:
    """Compress the pieces between a supernode and its nearest terminal."""
    while pieces.distance[v]:
        compress(pieces, pieces.reached_by[v])
        v = pieces.entered_at[pieces.reached_by[v]]


@kernel
def connect_regions(pieces: PieceLists) -> None:
    """Do MWM-AB with Mehlhorn's Steiner step: take the shortest bridges between the regions."""
    groups, distance, count = pieces.groups, pieces.distance, 0
    grow_regions(pieces)
    for end in range(len(pieces.next_end)):
        piece = pieces.piece_of[end // 2]
        if piece != NONE and pieces.entered_at[piece] != NONE:
            u, v = pieces.entered_at[piece], pieces.supernode[end]
            if pieces.region[u] != pieces.region[v]:
                pieces.bridges[count], pieces.shortness[end] = end, -distance[u] - distance[v]
                count += 1
    sort_by(pieces.bridges[:count], pieces.shortness)
    for end in pieces.bridges[:count]:
        piece = pieces.piece_of[end // 2]
        u, v = pieces.entered_at[piece], pieces.supernode[end]
        if find(groups, pieces.region[u]) != find(groups, pieces.region[v]):
            compress(pieces, piece)
            compress_path(pieces, u)
            compress_path(pieces, v)
