"""Better weights for the rows of a relaxation, and fractional values for its columns."""

from __future__ import annotations

from .jit import Array, fill, inline, kernel
from .relaxation import COLUMNS, HAS_COSTS, ROWS, NodeLp, entries_of

PASSES = 8  # of ascent between two rounds of separation, at most
IDLE_PASS = 3  # every so many passes also visit the rows that have had no weight
OUT_OF_REACH = 0.5  # ascent ends when the values leave room in the budget for so many picks
STEP = 2.0  # how far a score above 1 moves a column's value in one pass
NEARLY = 0.05  # a trial value this close below 0 counts as about to move, which damps swings
DEAD = -1e30  # the trial value of a column that is ruled out


@inline
def meet_row(lp: NodeLp, trial: Array, i: int) -> None:
    """Move a row's weight to where the trial values would just satisfy it, if each cost is 1."""
    supply, slope = 0.0, 1.0
    if lp.demand[i] == 1:
        for e in entries_of(lp, i):
            x = trial[lp.column[e]]
            supply += max(x, 0.0)
            slope += x > -NEARLY
    else:
        for e in entries_of(lp, i):
            x, a = trial[lp.column[e]], float(lp.coefficient[e])
            supply += a * min(max(x, 0.0), 1.0)
            slope += a * a * (x > -NEARLY)
    change = max((lp.demand[i] - supply) / slope, -STEP * lp.weight[i])
    if change != 0:
        lp.weight[i] += change / STEP
        for e in entries_of(lp, i):
            trial[lp.column[e]] += change * lp.coefficient[e]


@inline
def meet_row_with_costs(lp: NodeLp, trial: Array, i: int) -> None:
    """Do the same for any costs. A dear column responds slowly, and so does one far above 1."""
    supply, slope, quickest = 0.0, 0.0, 0.0
    for e in entries_of(lp, i):
        j, a = lp.column[e], float(lp.coefficient[e])
        response = lp.live[j] / (lp.cost[j] * max(trial[j], 1.0))
        supply += a * min(max(trial[j], 0.0), 1.0)
        slope += a * a * response * (trial[j] > -NEARLY)
        quickest = max(quickest, response)
    if quickest > 0:
        change = max((lp.demand[i] - supply) / (slope + quickest), -STEP * lp.weight[i])
        lp.weight[i] += change / STEP
        for e in entries_of(lp, i):
            trial[lp.column[e]] += change * lp.coefficient[e] / lp.cost[lp.column[e]]


@kernel
def recompute_scores(lp: NodeLp) -> None:
    fill(lp.score[: lp.tally[COLUMNS]], 0.0)
    for i in range(lp.tally[ROWS]):
        if lp.weight[i] > 0:
            for e in entries_of(lp, i):
                lp.score[lp.column[e]] += lp.weight[i] * lp.coefficient[e]
    for j in range(lp.tally[COLUMNS]):
        lp.score[j] *= lp.live[j] / lp.cost[j]


@kernel
def ascend(lp: NodeLp, trial: Array, idle_too: bool) -> None:
    """Improve the weights and the values by one pass over the rows.

    This is coordinate ascent on the augmented Lagrangian. A column's value moves to
    ``value + STEP * (score - 1)``, clipped to [0, 1], and each row in turn takes the weight at
    which those trial values would just satisfy it. Rows that have been without weight since an
    earlier node seldom gain any, so they are passed over unless ``idle_too``.
    """
    columns = lp.tally[COLUMNS]
    for j in range(columns):
        trial[j] = lp.value[j] + STEP * (lp.score[j] - 1.0) if lp.live[j] else DEAD
    for i in range(lp.tally[ROWS]):
        if not idle_too and lp.idle[i] and lp.weight[i] == 0:
            continue
        if lp.tally[HAS_COSTS]:
            meet_row_with_costs(lp, trial, i)
        else:
            meet_row(lp, trial, i)
    for j in range(columns):
        lp.score[j] = 1.0 + (trial[j] - lp.value[j]) / STEP if lp.live[j] else 0.0
        lp.value[j] = min(max(trial[j], 0.0), 1.0)
    if lp.tally[HAS_COSTS]:
        recompute_scores(lp)
