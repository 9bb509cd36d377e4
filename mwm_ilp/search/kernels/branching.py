"""Which column to branch on: the most urgent few are tried both ways, in one batch."""

from __future__ import annotations

from .batches import DROPPED, PICKED, SLACK, Batch, bound_batch
from .jit import Array, fill, inline, kernel, signed
from .lanes import LANES, store
from .relaxation import COLUMNS, ROWS, NodeLp, entries_of, mean_cost

LEAST_URGENCY, LEAST_VALUE = 1e-9, 0.03  # so that any live column can be branched on
CANDIDATES = LANES // 2
PASSES = 10  # of ascent in a trial
LEAST_GAIN = 0.05  # of a pick, so that a branch that gains nothing does not hide the other
DECISIVE = 1e9  # a column counts this many times more if the node fails without it
UNMEETABLE, OPEN_CHOICE = -1, -2


@inline
def rate_columns(lp: NodeLp, merit: Array) -> int:
    """Return a column that some row cannot do without, UNMEETABLE, or OPEN_CHOICE with the merits.

    A column is urgent when it has a high value and lies in many short cuts: picking it settles
    much, and doing without it raises the bound.
    """
    fill(merit[: lp.tally[COLUMNS]], LEAST_URGENCY)
    for i in range(lp.tally[ROWS]):
        supply = last = 0
        for e in entries_of(lp, i):
            supply += lp.live[lp.column[e]] * lp.coefficient[e]
            last = max(last, lp.live[lp.column[e]] * signed(lp.column[e]))
        if supply <= lp.demand[i]:
            return last if supply == lp.demand[i] else UNMEETABLE
        if lp.demand[i] == 1:
            for e in entries_of(lp, i):
                merit[lp.column[e]] += 1.0 / (supply * supply)
    for j in range(lp.tally[COLUMNS]):
        merit[j] *= lp.live[j] * (lp.value[j] + LEAST_VALUE)
    return OPEN_CHOICE


@inline
def list_candidates(merit: Array, candidates: Array) -> int:
    """List the columns of the most merit, best first; return how many."""
    for count in range(len(candidates)):
        best, highest = -1, 0.0
        for j in range(len(merit)):
            if merit[j] > highest:
                best, highest = j, merit[j]
        if best < 0:
            return count
        candidates[count], merit[best] = best, 0.0
    return len(candidates)


@kernel
def probe(batch: Batch, lp: NodeLp, candidates: Array, left: int) -> int:
    """Bound the node without candidate c in lane 2c, and with it in the next; return the work."""
    for j in range(lp.tally[COLUMNS]):
        store(batch.status, j, lp.value[j] if lp.live[j] else DROPPED)
    for i in range(lp.tally[ROWS]):
        store(batch.weight, i, lp.weight[i])
    for c in range(len(candidates)):
        batch.status[candidates[c], 2 * c] = DROPPED
        batch.status[candidates[c], 2 * c + 1] = PICKED
    return bound_batch(batch, lp, left, signed(PASSES))


@inline
def best_probed(batch: Batch, lp: NodeLp, candidates: Array, spare: float) -> int:
    """Return the candidate that takes the most off the slack in both branches.

    The branch without it is nearly always the larger one, so that gain counts twice.
    """
    best, highest, least = candidates[0], 0.0, LEAST_GAIN * mean_cost(lp)
    for c in range(len(candidates)):
        without, with_it = batch.summary[SLACK, 2 * c], batch.summary[SLACK, 2 * c + 1]
        merit = (max(spare - without, 0.0) + least) ** 2 * (max(spare - with_it, 0.0) + least)
        merit *= DECISIVE if without < 0 else 1.0
        if merit > highest:
            best, highest = candidates[c], merit
    return best
