"""The test of a reach, and its minimal cuts: distances from the source as wavelengths open.

A *lane* is a link at one length. It is open once any wavelength that offers it is.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import effort
from .jit import Array, inline, kernel, signed

if TYPE_CHECKING:
    from ...core.reach import Reach

CLOSED = 0  # in place of the turn in which a lane was opened
_STATE = [("farthest", "f8"), ("source", "i8"), ("waiting", "i8"), ("turn", "i8"), ("work", "i8")]
_LANE = [("tail", "u4"), ("head", "u4"), ("length", "f8"), ("turn", "i8")]
_NODE = [
    ("distance", "f8"),  # infinite beyond the limit
    ("earlier", "f8"),  # the distance before the turn in which it last fell
    ("turn", "i8"),
    ("is_terminal", "i4"),
    ("is_queued", "i4"),
    ("queue", "i8"),  # one place in the queue of nodes whose distance has fallen
]


class Distances(NamedTuple):
    """List i is ``listed[start[i]:start[i + 1]]``: the lanes at each node, then of each wavelength.

    There are no nodes if the problem has no reach. ``state`` counts the ``waiting`` terminals.
    """

    state: Array
    nodes: Array
    lanes: Array
    start: Array
    listed: Array


def new_distances(reach: Reach | None) -> Distances:
    number: dict[tuple[int, int, float], int] = {}
    spans = reach.spans if reach else ()
    offered = [[number.setdefault(span, len(number)) for span in own] for own in spans]
    at_node: list[list[int]] = [[] for _ in range(reach.num_nodes if reach else 0)]
    for lane, (u, v, _) in enumerate(number):
        at_node[u].append(lane)
        at_node[v].append(lane)
    state, nodes, lanes = (
        np.zeros(size, np.dtype((np.record, fields), align=True))
        for size, fields in ((1, _STATE), (len(at_node), _NODE), (len(number), _LANE))
    )
    if reach:
        state["farthest"], state["source"] = reach.farthest, reach.terminals[0]
        nodes["is_terminal"][list(reach.terminals[1:])] = 1
        lanes[:] = [(*span, CLOSED) for span in number]
    lists = [*at_node, *offered]
    listed = np.array([lane for own in lists for lane in own], np.uint32)
    return Distances(state, nodes, lanes, np.cumsum([0, *map(len, lists)]), listed)


@inline
def has_reach(paths: Distances) -> bool:
    return len(paths.nodes) > 0


@kernel
def open_lanes(paths: Distances, w: int) -> None:
    """Begin a turn: open a wavelength, and bring the distances up to date."""
    state, nodes, count = paths.state[0], paths.nodes, len(paths.nodes)
    state.turn += 1
    front = back = 0
    for lane in paths.listed[paths.start[count + w] : paths.start[count + w + 1]]:
        link = paths.lanes[lane]
        if link.turn == CLOSED:
            link.turn = state.turn
            tail, head = nodes[link.tail].distance, nodes[link.head].distance
            near = link.tail if tail < head else link.head
            if min(tail, head) + link.length < max(tail, head) and not nodes[near].is_queued:
                nodes[near].is_queued, nodes[back].queue = 1, near
                back += 1
    state.work += effort.OPENED_LANE * (1 + paths.start[count + w + 1] - paths.start[count + w])
    while front < back:
        u = nodes[front % count].queue
        front += 1
        nodes[u].is_queued = 0
        for lane in paths.listed[paths.start[u] : paths.start[u + 1]]:
            link = paths.lanes[lane]
            v, further = signed(link.tail) + signed(link.head) - u, nodes[u].distance + link.length
            node = nodes[v]
            if link.turn == CLOSED or further >= node.distance or further > state.farthest:
                continue
            if node.turn != state.turn:
                node.earlier, node.turn = node.distance, state.turn
            state.waiting -= node.is_terminal * (node.distance == np.inf)
            node.distance = further
            if not node.is_queued:
                node.is_queued, nodes[back % count].queue = 1, v
                back += 1
    state.work += effort.NEARER_NODE * back


@kernel
def take_back(paths: Distances, w: int) -> None:
    """Undo the latest turn, which opened w."""
    state, count = paths.state[0], len(paths.nodes)
    for lane in paths.listed[paths.start[count + w] : paths.start[count + w + 1]]:
        if paths.lanes[lane].turn == state.turn:
            paths.lanes[lane].turn = CLOSED
    for v in range(count):
        node = paths.nodes[v]
        if node.turn == state.turn:
            node.distance = node.earlier
            state.waiting += node.is_terminal * (node.distance == np.inf)
    state.work += count


@kernel
def within_reach(paths: Distances, wavelengths: Array) -> bool:
    """Tell whether every terminal is within reach; if not, leave the wavelengths open."""
    if not has_reach(paths):
        return True
    state = paths.state[0]
    state.waiting = 0
    for lane in range(len(paths.lanes)):
        paths.lanes[lane].turn = CLOSED
    for v in range(len(paths.nodes)):
        paths.nodes[v].distance = 0.0 if v == state.source else np.inf
        state.waiting += paths.nodes[v].is_terminal
    state.work += len(paths.lanes) + len(paths.nodes)
    for w in wavelengths:
        open_lanes(paths, signed(w))
    return state.waiting == 0


@kernel
def is_refused(paths: Distances, w: int) -> bool:
    """Open a wavelength, unless that brings every terminal within reach.

    If all are tried, those that are refused form a minimal cut.
    """
    open_lanes(paths, w)
    if paths.state[0].waiting:
        return False
    take_back(paths, w)
    return True


@inline
def spent(paths: Distances) -> int:
    """Return the work since the last call."""
    work, paths.state[0].work = paths.state[0].work, 0
    return work
