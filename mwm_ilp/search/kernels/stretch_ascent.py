"""Finding rows and weights for the bound on stretches, by subgradient steps.

Nothing here needs to be accurate, since any rows and weights give a true bound.
"""

from __future__ import annotations

from . import effort
from .jit import Array, copy, fill, inline, kernel, set_bit, signed
from .stretch_bound import HEAVIEST, UNIT, Lagrangian, choose, price_parts
from .stretches import END, PACE, ROWS, WORK, Case, Parts, Slots

ROUNDS, STEPS = 3, 10  # a visit has so many rounds of so many steps; rows are added after each
MOMENTUM = 0.7  # so much of a step's direction stays in the next
MEMORY, FORGOTTEN = 0.6, 1e-6  # so much of the running means stays in the next round
PORTION = (1 - MEMORY) / STEPS  # of one choice in those means

# A step aims at a share more than the best bound, but only a little past the limit. Its length is
# the pace, in UNITs, times the one that would get there.
AMBITION, OVERSHOOT = 0.15, 0.3 * UNIT
FASTER, SLOWER = 1.2, 0.7  # the pace changes so after a round that has raised the bound, or not
SLOWEST, FASTEST = 0.2 * UNIT, 2.0 * UNIT

SLIGHT = 0.02  # a start with a smaller share is left out of the search for rows
VIOLATED = 0.5  # a set that is entered less often becomes a row; more rows only slow the ascent
INSIDE = -1e9  # the pull of a node that is in the set


@kernel
def append_row(case: Case, parts: Parts, dual: Lagrangian, nodes: Array, weight: float) -> None:
    r, end = case.tally[ROWS], parts.tally[END]
    line = dual.touches[r]
    fill(line[:end], 0)
    for word in range(len(nodes)):
        bits, reach = nodes[word], parts.reach[word]
        case.rows[r, word] = bits
        for p in range(end if bits else 0):
            line[p] |= reach[p] & bits != 0
    case.weight[r], dual.best_weight[r], dual.direction[r] = weight, weight, 0.0
    case.tally[ROWS] += 1
    parts.tally[WORK] += end // 2


@inline
def renew_rows(case: Case, parts: Parts, dual: Lagrangian) -> None:
    """Drop the rows that have no weight, and fit the others to the present parts."""
    rows, case.tally[ROWS] = case.tally[ROWS], 0
    for r in range(rows):
        if case.weight[r] >= 1:
            append_row(case, parts, dual, case.rows[r], case.weight[r])


@inline
def is_new(case: Case, nodes: Array) -> bool:
    for r in range(case.tally[ROWS]):
        for word in range(len(nodes)):
            if case.rows[r, word] != nodes[word]:
                break
        else:
            return False
    return True


@kernel
def add_rows(slots: Slots, case: Case, parts: Parts, dual: Lagrangian) -> None:
    """Add rows that the mean choice enters too seldom, one for each terminal at most.

    A set grows from the terminal, always by the node from which it is entered the most.
    """
    count, root, pull, support = 0, slots.terminals[0], dual.pull, dual.support
    for s in range(len(slots.node)):
        support[count] = s
        count += dual.share[s] > SLIGHT and parts.of_slot[s] >= 0
    for terminal in slots.terminals[1:]:
        fill(pull, 0.0)
        fill(dual.inside, 0)
        v, outside, entering = signed(terminal), count, 0.0
        while v != root and pull[root] < VIOLATED and case.tally[ROWS] < len(case.weight):
            set_bit(dual.inside, v)
            entering -= pull[v]
            pull[v] = INSIDE
            for i in range(outside - 1, -1, -1):
                s = support[i]
                if parts.reach[v >> 6, parts.of_slot[s]] >> (v & 63) & 1:
                    outside -= 1
                    support[i], support[outside] = support[outside], s
                    entering += dual.share[s] if pull[slots.node[s]] >= 0 else 0.0
                    pull[slots.node[s]] += dual.share[s]
            parts.tally[WORK] += effort.PULLED * (outside + len(pull))
            if entering < VIOLATED and is_new(case, dual.inside):
                append_row(case, parts, dual, dual.inside, 0.0)
                break
            v, most = signed(root), 0.0
            for u in range(len(pull)):
                if pull[u] > most and u != root:
                    v, most = u, pull[u]


@kernel
def step(slots: Slots, case: Case, dual: Lagrangian, count: int, rise: float) -> None:
    """Move the weights along the subgradient, by as much as would raise the bound by ``rise``.

    The present choice of ``count`` parts gets its portion in the running means.
    """
    norm = 1.0
    for r in range(case.tally[ROWS]):
        line, lacking = dual.touches[r], 1
        for p in dual.chosen[:count]:
            lacking += signed(line[slots.node[dual.best_door[p]]]) - signed(line[p])
        slope = lacking + MOMENTUM * dual.direction[r]
        dual.direction[r] = slope if slope > 0 or case.weight[r] > 0 else 0.0
        norm += dual.direction[r] * dual.direction[r]
    for r in range(case.tally[ROWS]):
        case.weight[r] = min(max(case.weight[r] + rise / norm * dual.direction[r], 0.0), HEAVIEST)
    for p in dual.chosen[:count]:
        dual.share[dual.best_door[p]] += PORTION
    for w in range(len(dual.usage)):
        dual.usage[w] += PORTION * dual.is_chosen[w]


@inline
def fade(means: Array) -> None:
    for i in range(len(means)):
        means[i] = MEMORY * means[i] if means[i] > FORGOTTEN else 0.0


@kernel
def ascend(
    slots: Slots, case: Case, parts: Parts, dual: Lagrangian, limit: int
) -> tuple[int, int, int]:
    """Raise the bound, past the limit at most. ``dual`` is left with the best weights' choice.

    Return the bound, how much it has risen, and the worth of the last pick.
    """
    first = best = before = turn = 0
    while True:
        bound = price_parts(slots, case, parts, dual)
        gain, count, last = choose(slots, case, parts, dual)
        bound -= gain
        if bound > limit or turn == ROUNDS * STEPS:
            return bound, bound - first, last
        if turn == 0:
            first = before = bound
        if turn == 0 or bound > best:
            best = bound
            copy(dual.best_weight, case.weight[: case.tally[ROWS]])
        if turn % STEPS == 0:
            fade(dual.share)
            fade(dual.usage)
        aim = min(limit + OVERSHOOT, best + max(AMBITION * best, UNIT))
        step(slots, case, dual, count, (aim - bound) * case.tally[PACE] / UNIT)
        parts.tally[WORK] += case.tally[ROWS] * (count + effort.STEPPED_ROW)
        turn += 1
        if turn % STEPS == 0:
            pace = case.tally[PACE] * (FASTER if best > before else SLOWER)
            case.tally[PACE], before = min(max(pace, SLOWEST), FASTEST), best
            add_rows(slots, case, parts, dual)
        if turn == ROUNDS * STEPS:
            copy(case.weight, dual.best_weight)
