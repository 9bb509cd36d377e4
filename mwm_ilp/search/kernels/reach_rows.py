"""Rows for branch-and-cut that say: some terminal is out of reach without one of these."""

from __future__ import annotations

from .jit import Array, kernel, signed, sort_by, uniform
from .reach import Distances, is_refused, spent, within_reach
from .relaxation import ROWS, NodeLp
from .support import LIVE, USED, WORK, Support, add_cut, begin_round

DRAWS = 3  # orders that a round tries; the first goes by the values alone
NOISE = 0.7  # the share by which a later draw may lower a value
VIOLATED = 0.95  # a cut whose values add up to less than this is worth a row


@kernel
def add_reach_rows(paths: Distances, support: Support, lp: NodeLp, picks: Array) -> bool:
    """Add cuts that the values violate, and tell whether there were any. The picks fall short."""
    rows = lp.tally[ROWS]
    begin_round(support, lp)
    order, used = support.order[: support.tally[LIVE]], support.order[: support.tally[USED]]
    for _ in range(DRAWS):
        within_reach(paths, picks)
        size, total = 0, 0.0
        for j in order:
            if total < VIOLATED and is_refused(paths, signed(lp.wavelength[j])):
                support.row[size] = j
                size += 1
                total += lp.value[j]
        if total < VIOLATED:
            add_cut(support, lp, support.row[:size])
        for j in used:
            support.key[j] = lp.value[j] * (1 - NOISE * uniform(support.seed))
        sort_by(used, support.key)
    support.tally[WORK] += spent(paths)
    return lp.tally[ROWS] > rows
