"""The ascent of ``ascent.py`` on rows written out in full, sixteen columns at a time.

That is several times faster wherever a row has more than one entry in sixteen columns. It works in
single precision, which does for the weights: the scores are then added up afresh.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .ascent import DEAD, IDLE_PASS, NEARLY, OUT_OF_REACH, PASSES, STEP, recompute_scores
from .jit import Array, inline, kernel
from .lanes import LANES, across, if_above, larger, load, new_lines, smaller, spread, store
from .relaxation import COLUMNS, HAS_COSTS, ROWS, NodeLp, entries_of, num_entries

MOST_LINES = 2**15  # of a matrix
CLEARLY = 1e-3  # the ascent ends when its rough bound is this far above the picks


class Dense(NamedTuple):
    """Each array has a line for sixteen columns, and the matrix has those for each row."""

    written: Array  # how many rows are in the matrix; set it to 0 for another relaxation
    matrix: Array
    value: Array
    trial: Array


def new_dense(columns: int) -> Dense:
    width = columns // LANES + 1
    return Dense(np.zeros(1, np.int64), new_lines(MOST_LINES), new_lines(width), new_lines(width))


@inline
def lines_a_row(lp: NodeLp) -> int:
    return (lp.tally[COLUMNS] + LANES - 1) // LANES


@inline
def is_dense(lp: NodeLp) -> bool:
    lines = lp.tally[ROWS] * lines_a_row(lp)
    return lines <= min(MOST_LINES, num_entries(lp)) and not lp.tally[HAS_COSTS]


@inline
def write_out(dense: Dense, lp: NodeLp) -> None:
    """Add the new rows to the matrix, and take over the values."""
    width = lines_a_row(lp)
    for i in range(dense.written[0], lp.tally[ROWS]):
        for line in range(i * width, (i + 1) * width):
            store(dense.matrix, line, 0)
        for e in entries_of(lp, i):
            j = lp.column[e]
            dense.matrix[i * width + j // LANES, j % LANES] = lp.coefficient[e]
    dense.written[0] = lp.tally[ROWS]
    for line in range(width):
        store(dense.value, line, 0)
        store(dense.trial, line, DEAD)
    for j in range(lp.tally[COLUMNS]):
        if lp.live[j]:
            dense.value[j // LANES, j % LANES] = lp.value[j]
            dense.trial[j // LANES, j % LANES] = lp.value[j] + STEP * (lp.score[j] - 1)


@inline
def meet_dense_row(dense: Dense, lp: NodeLp, i: int, width: int) -> None:
    supply, slope = spread(0), spread(0)
    for line in range(width):
        a, x = load(dense.matrix, i * width + line), load(dense.trial, line)
        supply += a * smaller(larger(x, 0), 1)
        slope += a * if_above(x, -NEARLY, a, 0)
    short = lp.demand[i] - across(supply)
    if short > 0 or lp.weight[i] > 0:
        change = max(short / (1 + across(slope)), -STEP * lp.weight[i])
        lp.weight[i] += change / STEP
        for line in range(width):
            a = load(dense.matrix, i * width + line)
            store(dense.trial, line, load(dense.trial, line) + a * change)


@kernel
def ascend_densely(dense: Dense, lp: NodeLp, picks: int) -> int:
    """Make passes of ascent while the bound is within reach of the picks; return the work."""
    write_out(dense, lp)
    width, visits = lines_a_row(lp), 0
    for done in range(PASSES):
        demand, total, excess = 0.0, spread(0), spread(0)
        for i in range(lp.tally[ROWS]):
            if done % IDLE_PASS == 0 or lp.idle[i] == 0 or lp.weight[i] > 0:
                meet_dense_row(dense, lp, i, width)
                demand += lp.weight[i] * lp.demand[i]
                visits += 1
        for line in range(width):
            trial, old = load(dense.trial, line), load(dense.value, line)
            value = smaller(larger(trial, 0), 1)
            store(dense.value, line, value)
            store(dense.trial, line, trial + value - old)
            total += value
            excess += larger(trial - old, 0)
        is_enough = demand - across(excess) / STEP > picks + CLEARLY
        if is_enough or (done and across(total) < picks - OUT_OF_REACH):
            break
    for j in range(lp.tally[COLUMNS]):
        lp.value[j] = dense.value[j // LANES, j % LANES]
    recompute_scores(lp)
    return visits * (effort.DENSE_ROW + effort.DENSE_LINE * width) + num_entries(lp)
