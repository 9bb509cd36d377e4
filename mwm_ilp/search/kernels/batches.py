"""Sixteen nodes below one relaxation, bounded at once.

They share its rows, so each takes a lane, and one walk over the entries serves them all. The ascent
and the bound are those of ``ascent.py`` and ``relaxation.py``, in single precision.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .ascent import DEAD, NEARLY
from .jit import Array, inline, kernel
from .lanes import Lanes, any_above, if_above, larger, load, new_lines, smaller, spread, store
from .relaxation import COLUMNS, HAS_COSTS, HIGHEST_LEVEL, ROWS, NodeLp, entries_of

STEP, BISECTIONS = 3.0, 9
# In single precision, a sum of n terms of one sign is off by at most about n · 2⁻²⁴ of itself. The
# bound rests on two sums over the rows and one over the columns, and keeps this margin for each.
MARGIN_EACH, FURTHER_ROUNDINGS = 2.0**-22, 8
DROPPED, PICKED = -1.0, -2.0  # in place of the value of a column that is not live

LEFT, UNMET, SLACK = SUMMARY = range(3)  # the lines of ``Batch.summary``


class Batch(NamedTuple):
    """The caller sets ``status`` and ``weight``, and `bound_batch` updates them."""

    summary: Array  # the budget that the picks leave, the sum of the needs, and the slack
    unmet: Array  # the rows that have a need in some lane
    num_unmet: Array
    per_cost: Array  # 1 / the cost of each column

    # A line for each column.
    status: Array  # its value, DROPPED or PICKED
    score: Array  # during the ascent, its trial value

    # A line for each row.
    need: Array  # the demand that the picks leave
    weight: Array


def new_batch(columns: int, rows: int) -> Batch:
    return Batch(
        summary=new_lines(len(SUMMARY)),
        unmet=np.zeros(rows, np.uint32),
        num_unmet=np.zeros(1, np.int64),
        per_cost=np.zeros(columns, np.float32),
        status=new_lines(columns),
        score=new_lines(columns),
        need=new_lines(rows),
        weight=new_lines(rows),
    )


@inline
def if_live(batch: Batch, j: int, then: Lanes, otherwise: Lanes) -> Lanes:
    return if_above(load(batch.status, j), DROPPED, then, otherwise)


@inline
def count_picks(batch: Batch, lp: NodeLp, budget: int) -> int:
    """Take the picks off the budget and the demands; return the entries of the unmet rows."""
    left, unmet, picked, count, entries = spread(budget), spread(0), batch.score, 0, 0
    for j in range(lp.tally[COLUMNS]):
        store(picked, j, if_above(DROPPED, load(batch.status, j), 1, 0))
        left -= load(picked, j) * lp.cost[j]
        batch.per_cost[j] = 1 / lp.cost[j]
    for i in range(lp.tally[ROWS]):
        need = spread(lp.demand[i])
        for e in entries_of(lp, i):
            need -= load(picked, lp.column[e]) * lp.coefficient[e]
        store(batch.need, i, larger(need, 0))
        store(batch.weight, i, if_above(need, 0, load(batch.weight, i), 0))
        if any_above(need, 0):
            unmet += larger(need, 0)
            batch.unmet[count] = i
            count += 1
            entries += lp.start[i + 1] - lp.start[i]
    store(batch.summary, LEFT, left)
    store(batch.summary, UNMET, unmet)
    batch.num_unmet[0] = count
    return entries


@kernel
def score_lanes(batch: Batch, lp: NodeLp) -> None:
    score = batch.score
    for j in range(lp.tally[COLUMNS]):
        store(score, j, 0)
    for i in batch.unmet[: batch.num_unmet[0]]:
        weight, need = load(batch.weight, i), load(batch.need, i)
        if any_above(weight, 0):
            for e in entries_of(lp, i):
                j = lp.column[e]
                store(score, j, load(score, j) + weight * smaller(need, lp.coefficient[e]))
    for j in range(lp.tally[COLUMNS]):
        store(score, j, if_live(batch, j, load(score, j) * batch.per_cost[j], 0))


@inline
def reweigh(batch: Batch, i: int, supply: Lanes, slope: Lanes) -> Lanes:
    """Move a row's weight to meet its need; return the change in a column's trial value."""
    weight = load(batch.weight, i)
    change = larger((load(batch.need, i) - supply) / slope, -STEP * weight)
    store(batch.weight, i, larger(weight + change * (1 / STEP), 0))
    return change


@inline
def meet_cut_in_lanes(batch: Batch, lp: NodeLp, i: int) -> None:
    """The quick case of `meet_row_in_lanes`, where the demand and every cost are 1."""
    trial, supply, slope = batch.score, spread(0), spread(1)
    for e in entries_of(lp, i):
        x = load(trial, lp.column[e])
        supply += larger(x, 0)
        slope += if_above(x, -NEARLY, 1, 0)
    change = reweigh(batch, i, supply, slope)
    if any_above(change * change, 0):
        for e in entries_of(lp, i):
            store(trial, lp.column[e], load(trial, lp.column[e]) + change)


@inline
def meet_row_in_lanes(batch: Batch, lp: NodeLp, i: int) -> None:
    trial, need = batch.score, load(batch.need, i)
    supply, slope, quickest = spread(0), spread(0), spread(0)
    for e in entries_of(lp, i):
        j, a = lp.column[e], smaller(need, lp.coefficient[e])
        supply += a * smaller(larger(load(trial, j), 0), 1)
        slope += a * if_above(load(trial, j), -NEARLY, a * batch.per_cost[j], 0)
        quickest = larger(quickest, batch.per_cost[j])
    change = reweigh(batch, i, supply, slope + if_above(quickest, 0, quickest, 1))
    if any_above(change * change, 0):
        for e in entries_of(lp, i):
            j, a = lp.column[e], smaller(need, lp.coefficient[e])
            store(trial, j, load(trial, j) + change * a * batch.per_cost[j])


@inline
def ascend_lanes(batch: Batch, lp: NodeLp, passes: int) -> None:
    """Improve the weights and the values. This uses up the scores."""
    trial, status = batch.score, batch.status
    for j in range(lp.tally[COLUMNS]):
        moved = load(status, j) + STEP * (load(batch.score, j) - 1)
        store(trial, j, if_live(batch, j, moved, DEAD))
    for _ in range(passes):
        for i in batch.unmet[: batch.num_unmet[0]]:
            if lp.demand[i] == 1 and not lp.tally[HAS_COSTS]:
                meet_cut_in_lanes(batch, lp, i)
            else:
                meet_row_in_lanes(batch, lp, i)
        for j in range(lp.tally[COLUMNS]):
            x, old = load(trial, j), load(status, j)
            value = if_live(batch, j, smaller(larger(x, 0), 1), old)
            store(trial, j, x + value - old)
            store(status, j, value)


@inline
def slack_in_lanes(batch: Batch, lp: NodeLp) -> None:
    """Work out each lane's slack, and drop the columns that use it up."""
    columns, left = lp.tally[COLUMNS], load(batch.summary, LEFT)
    level, width = spread(HIGHEST_LEVEL), HIGHEST_LEVEL
    for _ in range(BISECTIONS):
        width /= 2
        middle, above = level - width, spread(0)
        for j in range(columns):
            above += if_above(load(batch.score, j), middle, lp.cost[j], 0)
        level = if_above(above, left, level, middle)
    reached, demand = left * level, spread(0)
    for j in range(columns):
        reached += larger(load(batch.score, j) - level, 0) * lp.cost[j]
    for i in batch.unmet[: batch.num_unmet[0]]:
        demand += load(batch.weight, i) * load(batch.need, i)
    margin = MARGIN_EACH * (batch.num_unmet[0] + columns + FURTHER_ROUNDINGS)
    spare = reached - demand + margin * (1 + demand)
    store(batch.summary, SLACK, spare)
    for j in range(columns):
        loss, status = (level - load(batch.score, j)) * lp.cost[j], load(batch.status, j)
        store(batch.status, j, if_above(loss, spare, smaller(status, DROPPED), status))


@kernel
def bound_batch(batch: Batch, lp: NodeLp, budget: int, passes: int) -> int:
    """Fill the summary, and return the work. With costs, which are rounded, it is only a guide."""
    entries = count_picks(batch, lp, budget)
    score_lanes(batch, lp)
    ascend_lanes(batch, lp, passes)
    score_lanes(batch, lp)
    slack_in_lanes(batch, lp)
    lines = batch.num_unmet[0] + lp.tally[COLUMNS]
    return (passes + effort.BATCH_WALKS) * (entries + effort.BATCH_LINE * lines)
