"""The subtree below a relaxation, searched in batches. Every wavelength must cost 1."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .batches import DROPPED, LEFT, PICKED, SLACK, UNMET, Batch, if_live
from .jit import Array, inline, kernel, record
from .lanes import LANES, if_above, larger, load, new_lines, spread, store
from .relaxation import COLUMNS, ROWS, NodeLp, entries_of

MOST_OPEN, MOST_NUMBERS = 1024, 2**23  # the room for open nodes
LEAST_URGENCY, LEAST_VALUE = 1e-9, 1.0  # so that any live column can be branched on
FORCED = 1e12  # the urgency of a column that some row cannot do without
NO_COLUMN = -1

# A subtree is searched in batches if its slack is within a limit. The limit moves so that such a
# subtree fills the lanes, and yet leaves levels above it to share among the threads.
FIRST_LIMIT, LEAST_LIMIT, LIMIT_STEP = 1.0, 0.1, 1.3
FEW_BATCHES, MANY_BATCHES, MOST_BATCHES = 200, 2000, 30_000
MORE_ROWS = 256  # a subtree that has to add more than this is given up
LIMIT, AT_START = range(2)  # the places in ``Subtree.slack``


class Subtree(NamedTuple):
    """A stack. ``state`` counts its ``open`` nodes, the ``batches`` and the first ``rows``."""

    state: Array
    slack: Array
    status: Array  # of each column at each node, as in a batch
    weight: Array  # of each row at each node
    choice: Array  # one line: the column that each lane branches on


def new_subtree(columns: int, rows: int) -> Subtree:
    room = 2 * LANES + min(MOST_OPEN, MOST_NUMBERS // (columns + rows))
    return Subtree(
        state=record("open", "batches", "rows"),
        slack=np.array([FIRST_LIMIT, 0.0]),
        status=np.empty((room, columns), np.float32),
        weight=np.empty((room, rows), np.float32),
        choice=new_lines(1),
    )


@inline
def begin_subtree(subtree: Subtree, lp: NodeLp, spare: float) -> None:
    """Make the relaxation's own node the only open one. All its columns must be live."""
    state = subtree.state[0]
    for j in range(lp.tally[COLUMNS]):
        subtree.status[0, j] = lp.value[j]
    for i in range(lp.tally[ROWS]):
        subtree.weight[0, i] = lp.weight[i]
    state.open, state.batches, state.rows, subtree.slack[AT_START] = 1, 0, lp.tally[ROWS], spare


@inline
def has_room(subtree: Subtree, lp: NodeLp) -> bool:
    """Tell whether the subtree may go on for another batch."""
    state = subtree.state[0]
    is_small = state.batches < MOST_BATCHES and lp.tally[ROWS] <= state.rows + MORE_ROWS
    return is_small and state.open + LANES <= len(subtree.status)


@inline
def end_subtree(subtree: Subtree) -> None:
    """Forget any open nodes, and move the limit by what the subtree has taken."""
    state, slack = subtree.state[0], subtree.slack
    if state.open or state.batches > MANY_BATCHES:
        slack[LIMIT] = max(LEAST_LIMIT, slack[AT_START] / LIMIT_STEP)
    elif state.batches < FEW_BATCHES:
        slack[LIMIT] = max(slack[LIMIT], slack[AT_START] * LIMIT_STEP)
    state.open = 0


@kernel
def fill_lanes(subtree: Subtree, batch: Batch, lp: NodeLp) -> int:
    """Copy the topmost nodes to the batch; return how many. Spare lanes repeat the last."""
    nodes = subtree.state[0].open
    for lane in range(LANES):
        node = np.uint64(max(nodes - 1 - lane, 0))
        for j in range(lp.tally[COLUMNS]):
            batch.status[j, lane] = subtree.status[node, j]
        for i in range(lp.tally[ROWS]):
            batch.weight[i, lane] = subtree.weight[node, i]
    return min(nodes, LANES)


@inline
def admit_rows(subtree: Subtree, batch: Batch, lp: NodeLp, first: int) -> None:
    """Give the rows from ``first`` on, which are new, no weight at any node."""
    for i in range(first, lp.tally[ROWS]):
        store(batch.weight, i, 0)
        for node in range(subtree.state[0].open):
            subtree.weight[node, i] = 0


@inline
def choose_in_lanes(subtree: Subtree, batch: Batch, lp: NodeLp) -> None:
    """Choose each lane's most urgent column, or none if a row can no longer be met."""
    urgency, short = batch.score, spread(0)
    for j in range(lp.tally[COLUMNS]):
        store(urgency, j, LEAST_URGENCY)
    for i in batch.unmet[: batch.num_unmet[0]]:
        supply, need = spread(0), load(batch.need, i)
        for e in entries_of(lp, i):
            supply += if_live(batch, lp.column[e], lp.coefficient[e], 0)
        short = larger(short, need - supply)
        share = if_above(supply, need, 1 / larger(supply * supply, 1), FORCED)
        share = if_above(need, 0, share, 0)
        for e in entries_of(lp, i):
            store(urgency, lp.column[e], load(urgency, lp.column[e]) + share)
    best, highest = spread(NO_COLUMN), spread(0)
    for j in range(lp.tally[COLUMNS]):
        merit = if_live(batch, j, load(urgency, j) * (load(batch.status, j) + LEAST_VALUE), 0)
        best, highest = if_above(merit, highest, j, best), larger(merit, highest)
    store(subtree.choice, 0, if_above(short, 0, NO_COLUMN, best))


@kernel
def push(subtree: Subtree, batch: Batch, lp: NodeLp, lane: int) -> None:
    node = subtree.state[0].open
    for j in range(lp.tally[COLUMNS]):
        subtree.status[node, j] = batch.status[j, lane]
    for i in range(lp.tally[ROWS]):
        subtree.weight[node, i] = batch.weight[i, lane]
    subtree.state[0].open += 1


@kernel
def branch_lanes(subtree: Subtree, batch: Batch, lp: NodeLp, taken: int) -> None:
    """Replace the nodes of a bounded batch by their children.

    A node that meets every row must have been found not to connect. It stays, for the new rows.
    """
    state = subtree.state[0]
    choose_in_lanes(subtree, batch, lp)
    state.open -= taken
    state.batches += 1
    for lane in range(taken - 1, -1, -1):
        j = int(subtree.choice[0, lane])
        if batch.summary[SLACK, lane] < 0 or batch.summary[LEFT, lane] < 1 or j == NO_COLUMN:
            continue
        if batch.summary[UNMET, lane] > 0:
            if batch.score[j, lane] < FORCED / 2:
                batch.status[j, lane] = DROPPED
                push(subtree, batch, lp, lane)
            batch.status[j, lane] = PICKED
        push(subtree, batch, lp, lane)
