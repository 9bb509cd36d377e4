"""From parts that connect the terminals to a tree, or to the node that stands in its way.

Parts that cross twice may both have to pass through one node. The signal would then arrive there
twice, which is a *clash*.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .jit import Array, copy, fill, inline, kernel, signed
from .stretch_bound import UNFIT
from .stretches import (
    ARRIVE,
    BOTH,
    END,
    NONE,
    START,
    WORK,
    Parts,
    Slots,
    adds_nodes,
    connects,
    span,
)


class Routes(NamedTuple):
    """The way of the signal through some parts."""

    is_waiting: Array  # for each part, whether a stretch may yet start in it
    allowed: Array  # for each slot; it is narrowed to avoid clashes
    is_needed: Array  # for each slot, whether to narrow it has failed
    before: Array  # for each slot, the one from which the signal comes; itself at a start
    is_used: Array  # for each slot, whether it is on the way to a terminal
    arrival: Array  # for each node, the first slot in which the signal is there
    arrivals: Array  # for each node, how many are used
    clashes: Array  # for each node, how often it has had one
    order: Array  # the nodes as they are reached


def new_routes(slots: Slots, parts: Parts) -> Routes:
    count, nodes = len(slots.node), len(slots.converts)
    return Routes(
        is_waiting=np.zeros(len(parts.first), np.uint8),
        allowed=np.zeros(count, np.uint8),
        is_needed=np.zeros(count, np.uint8),
        before=np.zeros(count, np.int32),
        is_used=np.zeros(count, np.uint8),
        arrival=np.zeros(nodes, np.int32),
        arrivals=np.zeros(nodes, np.int32),
        clashes=np.zeros(nodes, np.int32),
        order=np.zeros(nodes, np.uint32),
    )


@inline
def ways_in(slots: Slots, s: int) -> int:
    """Return what counts as an arrival in a slot. At the root, that is a start."""
    return START if slots.node[s] == slots.terminals[0] else ARRIVE


@kernel
def list_few(slots: Slots, parts: Parts, merit: Array) -> int:
    """List a minimal set of parts that connect the terminals, by merit; return its size or NONE."""
    listed, count = parts.listed, signed(0)
    while not connects(slots, parts, count):
        best, most = NONE, UNFIT
        for p in range(len(slots.converts), parts.tally[END]):
            if merit[p] > most and adds_nodes(parts, p):
                best, most = p, merit[p]
        parts.tally[WORK] += parts.tally[END]
        if best == NONE:
            return NONE
        place = count  # they are kept in the order of falling merit
        while place and merit[listed[place - 1]] < most:
            listed[place] = listed[place - 1]
            place -= 1
        listed[place] = best
        count += 1
    for i in range(count - 1, -1, -1):
        listed[i], listed[count - 1] = listed[count - 1], listed[i]
        count -= connects(slots, parts, count - 1)
    return count


@kernel
def flood(slots: Slots, parts: Parts, routes: Routes, count: int) -> bool:
    """Start one stretch in each listed part, and tell whether every terminal is reached."""
    before, queue, reached, visited = routes.before, parts.queue, 1, 0
    fill(before, NONE)
    fill(routes.arrival, NONE)
    fill(routes.is_waiting, 0)
    for p in parts.listed[:count]:
        routes.is_waiting[p] = 1
    routes.order[0] = slots.terminals[0]
    while visited < reached:
        v = routes.order[visited]
        visited += 1
        for place in span(slots.first_at, v):
            start = slots.at[place]
            part = parts.of_slot[start]
            if part == NONE or not routes.is_waiting[part]:
                continue
            if before[start] != NONE or not routes.allowed[start] & START:
                continue
            routes.is_waiting[part], before[start], queue[0], size, done = 0, start, start, 1, 0
            while done < size:
                s = queue[done]
                done += 1
                for i in span(slots.first, s):
                    t = slots.other[i]
                    if routes.allowed[t] & ARRIVE and before[t] == NONE:
                        before[t], queue[size] = s, t
                        size += 1
                        if routes.arrival[slots.node[t]] == NONE:
                            routes.arrival[slots.node[t]], routes.order[reached] = t, slots.node[t]
                            reached += 1
    parts.tally[WORK] += 2 * len(before) + effort.FLOODED_SLOT * reached
    for terminal in slots.terminals[1:]:  # noqa: SIM110 (a kernel has no generators)
        if routes.arrival[terminal] == NONE:
            return False
    return True


@kernel
def trace(slots: Slots, routes: Routes) -> None:
    """Mark the slots on the way to the terminals, and count the arrivals at each node."""
    fill(routes.is_used, 0)
    fill(routes.arrivals, 0)
    for terminal in slots.terminals[1:]:
        s = routes.arrival[terminal]
        while s != NONE and not routes.is_used[s]:
            routes.is_used[s], v = 1, slots.node[s]
            is_start = routes.before[s] == s
            routes.arrivals[v] += not is_start or not slots.converts[v]
            s = routes.arrival[v] if is_start else routes.before[s]


@kernel
def find_clash(slots: Slots, parts: Parts, routes: Routes, allowed: Array, count: int) -> int:
    """Route the listed parts; return a slot in a clash that stays, or NONE if it is a tree.

    Of several, it is at the node that has had the most, since that one is the hardest to avoid.
    """
    copy(routes.allowed, allowed)
    fill(routes.is_needed, 0)
    tried = worst = NONE
    while True:
        if not flood(slots, parts, routes, count):
            routes.allowed[tried] = allowed[tried]
            continue
        trace(slots, routes)
        tried = worst = NONE
        for v in range(len(routes.arrivals)):
            if routes.arrivals[v] > 1:
                for i in span(slots.first_at, v):
                    s = slots.at[i]
                    if routes.is_used[s] and (routes.before[s] != s or not slots.converts[v]):
                        tried = tried if routes.is_needed[s] else signed(s)
                        if worst == NONE or routes.clashes[v] > routes.clashes[slots.node[worst]]:
                            worst = signed(s)
        if tried == NONE:
            break
        routes.is_needed[tried] = 1
        routes.allowed[tried] &= BOTH - ways_in(slots, tried)
    for v in range(len(routes.arrivals)):
        routes.clashes[v] += routes.arrivals[v] > 1
    return worst
