"""Where the stretches of a tree may start and run.

A *stretch* is a connected part of a tree on one wavelength, so a tree has one conversion fewer
than stretches. A *slot* is a node on one wavelength. Directed away from the root, a stretch starts
in one slot and arrives in its others, and the signal arrives at each node just once.

A *part* is a set of slots, its *doors*, from which a stretch can reach the same nodes. At first
the parts are the hubs. They fall apart as arrivals are ruled out.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .jit import Array, fill, has_bit, inline, kernel, set_bit, signed

START, ARRIVE = 1, 2  # what a slot allows, as bits
BOTH = START | ARRIVE
BARRED, OPEN, TAKEN = range(3)  # a wavelength's status; one that is taken is paid for
NONE = -1


class Slots(NamedTuple):
    """The network. Slot s has links to ``other[first[s]]`` up to ``other[first[s + 1] - 1]``."""

    node: Array
    wavelength: Array
    first: Array
    other: Array
    first_at: Array  # likewise, the slots at each node are in ``at``
    at: Array
    terminals: Array  # the first is the root
    converts: Array  # for each node


class Case(NamedTuple):
    """One subproblem, with the rows that bound it. A stack of them has one more dimension."""

    tally: Array
    allowed: Array  # for each slot
    group: Array  # for each slot; some stretch must start in each group but 0
    status: Array  # for each wavelength
    rows: Array  # sets of nodes, as bits
    weight: Array  # of each row


# In ``Case.tally``: how many open wavelengths may be taken, the rows, and the length of a step.
PICKS, ROWS, PACE = CASE_TALLY = range(3)


class Parts(NamedTuple):
    """The parts of a case. They are numbered after the nodes, each of which reaches itself."""

    tally: Array
    of_slot: Array  # the part whose door it is
    first: Array  # part p has the doors from ``door[first[p]]`` on
    door: Array
    wavelength: Array
    group: Array
    reach: Array  # ``reach[:, p]`` is a set of nodes, as bits
    entrance: Array  # and so is this: the nodes of its doors
    listed: Array  # working space: some parts,
    reached: Array  # the nodes that they reach,
    queue: Array  # and some slots
    seen: Array


END, WORK = TALLY = range(2)  # in ``Parts.tally``; END is one more than the last part


def new_parts(slots: Slots) -> Parts:
    count, nodes = len(slots.node), np.arange(len(slots.converts))
    room, words = len(nodes) + count + 1, len(nodes) // 64 + 1
    reach = np.zeros((words, room), np.int64)
    reach[nodes >> 6, nodes] = 1 << (nodes & 63)
    return Parts(
        tally=np.zeros(len(TALLY), np.int64),
        of_slot=np.zeros(count, np.int32),
        first=np.zeros(room, np.uint32),
        door=np.zeros(count, np.uint32),
        wavelength=np.zeros(room, np.uint32),
        group=np.zeros(room, np.uint32),
        reach=reach,
        entrance=np.zeros_like(reach),
        listed=np.zeros(room, np.uint32),
        reached=np.zeros(words, np.int64),
        queue=np.zeros(count, np.uint32),
        seen=np.zeros(count, np.int32),
    )


@inline
def span(first: Array, i: int) -> range:
    """Return the places from ``first[i]`` up to the next one's first."""
    return range(np.uint64(first[i]), np.uint64(first[np.uint32(i + 1)]))


@kernel
def find_parts(slots: Slots, case: Case, parts: Parts) -> None:
    p, doors = len(slots.converts), 0
    fill(parts.of_slot, NONE)
    fill(parts.seen, NONE)
    for start in range(len(slots.node)):
        w = slots.wavelength[start]
        if case.status[w] == BARRED or parts.of_slot[start] >= 0 or not case.allowed[start] & START:
            continue
        for word in range(len(parts.reached)):
            parts.reach[word, p] = parts.entrance[word, p] = 0
        parts.queue[0], parts.seen[start], size, done = start, start, 1, 0
        while done < size:
            s = parts.queue[done]
            done += 1
            v = signed(slots.node[s])
            parts.reach[v >> 6, p] |= 1 << (v & 63)
            if case.allowed[s] & START and (done == 1 or case.allowed[start] & ARRIVE):
                parts.entrance[v >> 6, p] |= 1 << (v & 63)
                parts.of_slot[s], parts.door[doors] = p, s
                doors += 1
            for i in span(slots.first, s):
                t = slots.other[i]
                if case.allowed[t] & ARRIVE and parts.seen[t] != start:
                    parts.seen[t], parts.queue[size] = start, t
                    size += 1
        parts.wavelength[p], parts.group[p], parts.first[p + 1] = w, case.group[start], doors
        p += 1
    parts.tally[END] = p
    parts.tally[WORK] += len(slots.node) + effort.FLOODED_SLOT * doors


@inline
def adds_nodes(parts: Parts, p: int) -> bool:
    """Tell whether a part has a door among the nodes ``reached``, and reaches beyond them."""
    is_entered = is_wider = False
    for word in range(len(parts.reached)):
        is_entered |= parts.entrance[word, p] & parts.reached[word] != 0
        is_wider |= parts.reach[word, p] & ~parts.reached[word] != 0
        if is_entered and is_wider:
            return True
    return False


@kernel
def connects(slots: Slots, parts: Parts, count: int) -> bool:
    """Tell whether so many of the ``listed`` parts reach every terminal, and fill ``reached``."""
    fill(parts.reached, 0)
    set_bit(parts.reached, signed(slots.terminals[0]))
    has_grown = True
    while has_grown:
        has_grown = False
        for i in range(count):
            if adds_nodes(parts, parts.listed[i]):
                has_grown = True
                for word in range(len(parts.reached)):
                    parts.reached[word] |= parts.reach[word, parts.listed[i]]
        parts.tally[WORK] += effort.TESTED_PART * count
    for terminal in slots.terminals:  # noqa: SIM110 (a kernel has no generators)
        if not has_bit(parts.reached, terminal):
            return False
    return True


@inline
def all_connect(slots: Slots, parts: Parts) -> bool:
    count = parts.tally[END] - len(slots.converts)
    for i in range(count):
        parts.listed[i] = len(slots.converts) + i
    return connects(slots, parts, count)
