"""Is there a tree with at most so many stretches and wavelengths? Branch-and-bound.

A visit to a case raises its bound, and rules out what the bound leaves no room for. Once the bound
stalls, the case is divided in two: the level above takes one side, and this level keeps the other.

1. While the wavelengths are too many, one is taken or barred.
2. If few enough parts connect the terminals but clash, the node's arrival is in one slot or is not.
3. Otherwise a stretch starts in some part, or none does.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .jit import (
    EXHAUSTED,
    FOUND,
    FULL,
    PAUSED,
    Array,
    copy,
    entry,
    inline,
    kernel,
    record,
)
from .stretch_ascent import ascend, renew_rows
from .stretch_bound import (
    MOST_ROWS,
    UNFIT,
    UNIT,
    Lagrangian,
    new_lagrangian,
    rule_out,
)
from .stretch_trees import Routes, find_clash, list_few, new_routes, ways_in
from .stretches import (
    ARRIVE,
    BARRED,
    BOTH,
    CASE_TALLY,
    END,
    NONE,
    OPEN,
    PICKS,
    ROWS,
    TAKEN,
    WORK,
    Case,
    Parts,
    Slots,
    all_connect,
    connects,
    find_parts,
    new_parts,
    span,
)

ROWS_A_NODE, FEWEST_ROWS = 6, 300
LEVELS_A_NODE, STACK_BYTES = 4, 1 << 28
STALLED = UNIT // 50  # a case is visited again if its bound rose by what it lacks, and this much
LIKELY, LOADED = 0.7, 0.1  # divide by a part of about this share, and rather one with a high load

SLOT_BYTES, WORD_BYTES = 5, 8  # what a level keeps for a slot, and for each word of a row


class StretchState(NamedTuple):
    """``state`` has the ``most`` stretches, the levels ``floor`` to ``depth`` that are to be
    closed, a ``bound`` for them all, and the ``visits`` that are due before the next division.
    """

    state: Array
    slots: Slots
    stack: Case
    parts: Parts
    dual: Lagrangian
    routes: Routes


def room_for_rows(nodes: int) -> int:
    return min(max(FEWEST_ROWS, ROWS_A_NODE * nodes), MOST_ROWS)


def new_state(slots: Slots, wavelengths: int) -> StretchState:
    parts, count, nodes = new_parts(slots), len(slots.node), len(slots.converts)
    rows = room_for_rows(nodes)
    level_bytes = SLOT_BYTES * count + wavelengths + WORD_BYTES * rows * (len(parts.reached) + 1)
    depth = min(LEVELS_A_NODE * nodes + wavelengths, STACK_BYTES // level_bytes)
    stack = Case(
        tally=np.zeros((depth, len(CASE_TALLY)), np.int64),
        allowed=np.zeros((depth, count), np.uint8),
        group=np.zeros((depth, count), np.uint32),
        status=np.zeros((depth, wavelengths), np.uint8),
        rows=np.zeros((depth, rows, len(parts.reached)), np.int64),
        weight=np.zeros((depth, rows)),
    )
    return StretchState(
        state=record("most", "floor", "depth", "bound", "visits"),
        slots=slots,
        stack=stack,
        parts=parts,
        dual=new_lagrangian(slots, parts, wavelengths, rows, depth),
        routes=new_routes(slots, parts),
    )


@inline
def level(stack: Case, d: int) -> Case:
    return Case(
        stack.tally[d],
        stack.allowed[d],
        stack.group[d],
        stack.status[d],
        stack.rows[d],
        stack.weight[d],
    )


@kernel
def settle_picks(case: Case) -> None:
    """Take the open wavelengths if there are picks for all, and bar them if there is none."""
    count, picks = 0, case.tally[PICKS]
    for w in range(len(case.status)):
        count += case.status[w] == OPEN
        if count > picks > 0:
            return
    case.tally[PICKS] = 0
    for w in range(len(case.status)):
        if case.status[w] == OPEN:
            case.status[w] = TAKEN if picks else BARRED


@kernel
def narrow_last_pick(slots: Slots, case: Case, parts: Parts) -> bool:
    """Bar the open wavelengths that fail to connect with those taken; tell whether any do."""
    taken, end, has_barred = 0, parts.tally[END], False
    for p in range(len(slots.converts), end):
        parts.listed[taken] = p
        taken += case.status[parts.wavelength[p]] == TAKEN
    count = taken
    for p in range(len(slots.converts), end):
        parts.listed[count], w = p, parts.wavelength[p]
        count += 1
        if p + 1 == end or parts.wavelength[p + 1] != w:
            if case.status[w] == OPEN and not connects(slots, parts, count):
                case.status[w], has_barred = BARRED, True
            count = taken
    return has_barred


@kernel
def duplicate(case: Case, above: Case) -> None:
    copy(above.tally, case.tally)
    copy(above.allowed, case.allowed)
    copy(above.group, case.group)
    copy(above.status, case.status)
    for r in range(case.tally[ROWS]):
        above.weight[r] = case.weight[r]
        copy(above.rows[r], case.rows[r])


@kernel
def divide_by_wavelength(case: Case, above: Case, dual: Lagrangian) -> bool:
    """Return False if none is open any more."""
    best, most = NONE, -1.0
    for w in range(len(case.status)):
        if case.status[w] == OPEN and dual.usage[w] > most:
            best, most = w, dual.usage[w]
    if best != NONE:
        case.status[best], above.status[best] = BARRED, TAKEN
        above.tally[PICKS] -= 1
    return best != NONE


@kernel
def divide_by_arrival(slots: Slots, case: Case, above: Case, slot: int) -> None:
    v, lost = slots.node[slot], ways_in(slots, slot)
    for i in span(slots.first_at, v):
        above.allowed[slots.at[i]] &= BOTH - lost
    above.allowed[slot] |= lost
    case.allowed[slot] &= BOTH - lost


@kernel
def divide_by_start(
    slots: Slots, case: Case, above: Case, parts: Parts, dual: Lagrangian, group: int
) -> bool:
    """Return False if a stretch must start in every part anyway."""
    best, most, merit = NONE, UNFIT, dual.merit
    for p in range(len(slots.converts), parts.tally[END]):
        own = parts.group[p]
        score = -abs(merit[p] - LIKELY) + LOADED * merit[p] * dual.load[p] / UNIT
        if merit[p] > UNFIT and score > most and (own == 0 or dual.leader[own] != p):
            best, most = p, score
    if best == NONE:
        return False
    if parts.group[best]:  # the new group is within the old one, which then says nothing more
        for s in range(len(above.group)):
            above.group[s] *= above.group[s] != parts.group[best]
    for i in span(parts.first, best):
        s = parts.door[i]
        above.group[s] = group
        case.allowed[s] &= ARRIVE
    return True


@entry
def advance(search: StretchState, budget: int) -> int:
    """Search for about ``budget`` units of work. After FOUND, ``routes`` holds a tree."""
    state, slots, parts, dual = search.state[0], search.slots, search.parts, search.dual
    routes, end = search.routes, parts.tally[WORK] + budget
    while state.depth >= state.floor and parts.tally[WORK] < end:
        d, limit = state.depth, state.most * UNIT
        if d + 1 == len(search.stack.tally):
            return FULL
        case, above = level(search.stack, d), level(search.stack, d + 1)
        settle_picks(case)
        find_parts(slots, case, parts)
        if case.tally[PICKS] == 1 and narrow_last_pick(slots, case, parts):
            continue
        state.depth = d - 1  # unless the case survives
        if not all_connect(slots, parts):
            continue
        renew_rows(case, parts, dual)
        bound, rise, last = ascend(slots, case, parts, dual, limit)
        if bound > limit:
            continue
        if d == state.floor:
            state.bound = max(state.bound, (bound + UNIT - 1) // UNIT)
        rule_out(slots, case, parts, dual, limit - bound, last)
        state.depth, state.visits = d, state.visits - 1
        if state.visits > 0 or rise > limit - bound + STALLED:
            continue
        duplicate(case, above)
        if case.tally[PICKS]:
            state.depth += divide_by_wavelength(case, above, dual)
            continue
        count = list_few(slots, parts, dual.merit)
        if count == NONE:
            state.depth -= 1
        elif count > state.most:
            state.depth += 1 if divide_by_start(slots, case, above, parts, dual, d + 1) else -1
        else:
            slot = find_clash(slots, parts, routes, case.allowed, count)
            if slot == NONE:
                return FOUND
            divide_by_arrival(slots, case, above, slot)
            state.depth += 1
    return PAUSED if state.depth >= state.floor else EXHAUSTED
