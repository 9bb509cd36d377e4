"""A lower bound on the stretches of a tree with few wavelengths, by Lagrangian relaxation.

A *row* is a set of nodes that holds a terminal and not the root. Some stretch starts outside it,
in a part that reaches into it. Give each row a weight, and let the *load* of a part or a node be
the weight of the rows that it meets. A start then earns its part's load less its node's, and costs
1. A tree needs at least the rows' weights, less what the best choice of starts gains: one in each
part at most, and on no more open wavelengths than there are picks.

That holds for any weights. They are whole multiples of 1 / UNIT, so no bound depends on rounding.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .jit import Array, fill, kernel, signed
from .stretches import (
    ARRIVE,
    BARRED,
    END,
    OPEN,
    PICKS,
    ROWS,
    TAKEN,
    WORK,
    Case,
    Parts,
    Slots,
    span,
)

UNIT = 1 << 12
HEAVIEST, MOST_ROWS = 64 * UNIT, 4000  # so a load fits in 32 bits
UNFIT = -1e9  # the merit of a part that is ruled out
DISLIKE = 0.3  # the merit of another is its share, less this times what it loses


class Lagrangian(NamedTuple):
    """The best choice under the present weights, and the running mean of such choices."""

    touches: Array  # for each row, whether it meets each node and part
    load: Array
    gain: Array  # of each part, at its best door
    best_door: Array
    leader: Array  # for each group, its part with the most gain
    worth: Array  # for each wavelength, the gains of its parts
    is_chosen: Array  # for each wavelength
    chosen: Array  # parts
    merit: Array  # of each part, as a guide to good trees
    direction: Array  # for each row
    best_weight: Array
    share: Array  # for each slot, how often a stretch has lately started there
    usage: Array  # and for each wavelength, how often it was chosen
    pull: Array  # working space: for each node,
    inside: Array  # a set of nodes,
    support: Array  # and some slots


def new_lagrangian(
    slots: Slots, parts: Parts, wavelengths: int, rows: int, groups: int
) -> Lagrangian:
    room = len(parts.first)
    return Lagrangian(
        touches=np.empty((rows, room), np.uint8),
        load=np.zeros(room, np.int32),
        gain=np.zeros(room, np.int64),
        best_door=np.zeros(room, np.uint32),
        leader=np.zeros(groups, np.uint32),
        worth=np.zeros(wavelengths, np.int64),
        is_chosen=np.zeros(wavelengths, np.uint8),
        chosen=np.zeros(room, np.uint32),
        merit=np.zeros(room),
        direction=np.zeros(rows),
        best_weight=np.zeros(rows),
        share=np.zeros(len(slots.node)),
        usage=np.zeros(wavelengths),
        pull=np.zeros(len(slots.converts)),
        inside=np.zeros_like(parts.reached),
        support=np.zeros(len(slots.node), np.uint32),
    )


@kernel
def price_parts(slots: Slots, case: Case, parts: Parts, dual: Lagrangian) -> int:
    """Work out ``gain``, ``best_door``, ``leader`` and ``worth``; return the rows' weight."""
    nodes, end, load, total = len(slots.converts), parts.tally[END], dual.load, 0
    fill(load[:end], 0)
    for r in range(case.tally[ROWS]):
        weight, line = np.int32(case.weight[r]), dual.touches[r]
        total += signed(weight)
        for p in range(end if weight else 0):
            load[p] += weight if line[p] else np.int32(0)
    fill(dual.worth, 0)
    for p in range(np.uint64(nodes), np.uint64(end)):
        least = 1 << 62  # a load in the high half, and its door in the low half
        for i in span(parts.first, p):
            s = parts.door[i]
            least = min(least, signed(load[slots.node[s]]) << 32 | signed(s))
        dual.gain[p], dual.best_door[p] = load[p] - (least >> 32) - UNIT, least & 0xFFFFFFFF
        dual.worth[parts.wavelength[p]] += max(dual.gain[p], 0)
        dual.leader[parts.group[p]] = p
    for q in range(nodes, end):
        if parts.group[q] and dual.gain[q] > dual.gain[dual.leader[parts.group[q]]]:
            dual.leader[parts.group[q]] = q
    parts.tally[WORK] += end * (effort.PRICED_PART + case.tally[ROWS] // effort.LOADS_A_UNIT)
    return total


@kernel
def choose(slots: Slots, case: Case, parts: Parts, dual: Lagrangian) -> tuple[int, int, int]:
    """Return the best choice's gain, its number of parts, and the worth of its last pick."""
    gain = count = last = 0
    for w in range(len(case.status)):
        dual.is_chosen[w] = case.status[w] == TAKEN
    for _ in range(case.tally[PICKS]):
        best, last = 0, -1
        for w in range(len(case.status)):
            if dual.worth[w] > last and case.status[w] == OPEN and not dual.is_chosen[w]:
                best, last = w, dual.worth[w]
        dual.is_chosen[best] |= last >= 0
    for p in range(len(slots.converts), parts.tally[END]):
        is_due = parts.group[p] != 0 and dual.leader[parts.group[p]] == p
        if dual.is_chosen[parts.wavelength[p]] and (dual.gain[p] > 0 or is_due):
            gain += dual.gain[p]
            dual.chosen[count] = p
            count += 1
    parts.tally[WORK] += case.tally[PICKS] * len(case.status)
    return gain, count, last


@kernel
def rule_out(slots: Slots, case: Case, parts: Parts, dual: Lagrangian, gap: int, last: int) -> None:
    """Bar what would raise the bound by more than the gap, and give the other parts a merit."""
    for w in range(len(case.status)):
        if case.status[w] == OPEN and last - dual.worth[w] > gap:
            case.status[w] = BARRED
    for p in range(len(slots.converts), parts.tally[END]):
        w, group = parts.wavelength[p], parts.group[p]
        loss = max(0, (min(0, dual.gain[dual.leader[group]]) if group else 0) - dual.gain[p])
        loss += 0 if dual.is_chosen[w] else max(0, last - dual.worth[w])
        dual.merit[p] = UNFIT if loss > gap else DISLIKE * min(dual.gain[p], 0) / UNIT
        for i in span(parts.first, p):
            if loss > gap:
                case.allowed[parts.door[i]] &= ARRIVE
            else:
                dual.merit[p] += dual.share[parts.door[i]]
