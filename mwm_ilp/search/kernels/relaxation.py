"""The linear relaxation at a node of the tree, and the bound that it gives.

A row says Σ a_j y_j ≥ b over the columns j, the wavelengths that may still be picked. Give each
row a weight u ≥ 0, and each column of cost c_j the score s_j = Σ u a_j / c_j. Adding the rows up,
any solution has Σ c_j s_j y_j ≥ Σ u b. Within a budget k, and for any level λ ≥ 0, the left side
is at most k λ + Σ c_j max(0, s_j - λ). Where that falls short, the budget cannot do.

This holds for any weights, so the method that finds them needs no accuracy: only these sums do.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .jit import Array, fill, inline, kernel

# Every comparison that prunes keeps this relative margin. Rounding errors are about 1e-16 an
# operation, and `restrict` recomputes the scores, so they do not pile up down the tree. With
# costs, weights can swing over many powers of ten, so each pass of ascent recomputes them too.
MARGIN = 1e-7
SHORT_ROW = 3  # a row with no more entries than this is never dropped for being idle
HIGHEST_LEVEL, BISECTIONS = 2.0, 12  # the search for λ; any λ ≥ 0 gives a true bound
FINER_BISECTIONS = 22  # with costs, where one unit is a smaller share of the budget

COLUMNS, ROWS, HAS_COSTS = TALLY = range(3)  # the places in ``NodeLp.tally``


class NodeLp(NamedTuple):
    """The relaxation at one node: its columns, its rows, and the rows' entries."""

    tally: Array

    # For each column.
    wavelength: Array
    cost: Array  # c
    live: Array  # 0 once it is ruled out; it stays in place until `restrict`
    value: Array  # y
    score: Array  # s

    # For each row.
    start: Array  # row i has the entries start[i] to start[i + 1] - 1
    demand: Array  # b
    weight: Array  # u
    idle: Array  # for how many nodes it has had no weight
    number: Array  # by which a journal knows it

    # For each entry.
    column: Array
    coefficient: Array  # a


def new_stack(depth: int, columns: int, rows: int, entries: int) -> NodeLp:
    """Return room for ``depth`` relaxations: each array has one line for each. See `level`."""
    return NodeLp(
        tally=np.zeros((depth, len(TALLY)), np.int64),
        wavelength=np.zeros((depth, columns), np.uint32),
        cost=np.ones((depth, columns)),
        live=np.zeros((depth, columns), np.uint8),
        value=np.zeros((depth, columns)),
        score=np.zeros((depth, columns)),
        start=np.zeros((depth, rows + 1), np.int64),
        demand=np.zeros((depth, rows), np.int32),
        weight=np.zeros((depth, rows)),
        idle=np.zeros((depth, rows), np.int32),
        number=np.zeros((depth, rows), np.int64),
        column=np.empty((depth, entries), np.uint32),
        coefficient=np.empty((depth, entries), np.int32),
    )


@inline
def level(stack: NodeLp, d: int) -> NodeLp:
    return NodeLp(
        stack.tally[d],
        stack.wavelength[d],
        stack.cost[d],
        stack.live[d],
        stack.value[d],
        stack.score[d],
        stack.start[d],
        stack.demand[d],
        stack.weight[d],
        stack.idle[d],
        stack.number[d],
        stack.column[d],
        stack.coefficient[d],
    )


@inline
def entries_of(lp: NodeLp, row: int) -> range:
    return range(np.uint64(lp.start[row]), np.uint64(lp.start[row + 1]))


@inline
def num_entries(lp: NodeLp) -> int:
    return lp.start[lp.tally[ROWS]]


@kernel
def add_row(lp: NodeLp, columns: Array, coefficients: Array, demand: int) -> None:
    """Add a row with no weight, if there is room. ``coefficients`` is indexed by column."""
    row, end = lp.tally[ROWS], num_entries(lp)
    if row == len(lp.demand) or end + len(columns) > len(lp.column):
        return
    for j in columns:
        lp.column[end], lp.coefficient[end] = j, min(coefficients[j], demand)
        end += 1
    lp.start[row + 1], lp.demand[row], lp.weight[row], lp.idle[row] = end, demand, 0.0, 0
    lp.tally[ROWS] += 1


@kernel
def restrict(lp: NodeLp, out: NodeLp, picked: int, patience: int, place: Array) -> None:
    """Write what is left after picking a column (or -1 for none); ``out`` may be ``lp``.

    Dead columns and satisfied rows go, and so do long rows that have had no weight for more than
    ``patience`` calls. No coefficient stays above its row's demand.
    """
    kept = 0
    for j in range(lp.tally[COLUMNS]):
        alive = (lp.live[j] != 0) & (j != picked)
        place[j] = kept if alive else -1
        out.wavelength[kept], out.value[kept] = lp.wavelength[j], lp.value[j]
        out.cost[kept] = lp.cost[j]
        kept += alive
    fill(out.live[:kept], 1)
    fill(out.score[:kept], 0.0)
    rows, end, first = 0, np.uint64(0), np.uint64(0)
    for i in range(lp.tally[ROWS]):
        entries = range(first, np.uint64(lp.start[i + 1]))
        first = np.uint64(lp.start[i + 1])
        demand, weight = lp.demand[i], lp.weight[i]
        idle = 0 if weight > 0 else lp.idle[i] + 1
        if idle > patience and len(entries) > SHORT_ROW:
            continue
        begin = end
        for e in entries:
            j, a = lp.column[e], lp.coefficient[e]
            demand -= a * (j == picked)
            out.column[end], out.coefficient[end] = place[j], a
            end += np.uint64(place[j] >= 0)
        if demand <= 0:
            end = begin
            continue
        for e in range(begin, end):
            out.coefficient[e] = min(out.coefficient[e], demand)
            out.score[out.column[e]] += weight * out.coefficient[e]
        out.start[rows + 1], out.demand[rows] = end, demand
        out.weight[rows], out.idle[rows], out.number[rows] = weight, idle, lp.number[i]
        rows += 1
    out.tally[COLUMNS], out.tally[ROWS], out.tally[HAS_COSTS] = kept, rows, lp.tally[HAS_COSTS]
    if lp.tally[HAS_COSTS]:
        for j in range(kept):
            out.score[j] /= out.cost[j]


@inline
def total_cost(lp: NodeLp) -> float:
    total = 0.0
    for j in range(lp.tally[COLUMNS]):
        total += lp.value[j] * lp.cost[j]
    return total


@inline
def mean_cost(lp: NodeLp) -> float:
    """Return what a pick costs, going by the values."""
    picks = 0.0
    for j in range(lp.tally[COLUMNS]):
        picks += lp.value[j]
    return total_cost(lp) / picks if picks > 0 else 1.0


@inline
def weighted_demand(lp: NodeLp) -> float:
    """Return Σ u b, less the margin for rounding."""
    total = 0.0
    for i in range(lp.tally[ROWS]):
        total += lp.weight[i] * lp.demand[i]
    return total - MARGIN * (1.0 + total)


@inline
def excess(lp: NodeLp, level: float) -> float:
    total = 0.0
    for j in range(lp.tally[COLUMNS]):
        total += lp.cost[j] * max(lp.score[j] - level, 0.0)
    return total


@kernel
def lower_bound(lp: NodeLp) -> float:
    """Return the bound on the cost that the level λ = 1 gives."""
    return weighted_demand(lp) - excess(lp, 1.0)


@kernel
def best_level(lp: NodeLp, budget: int) -> float:
    """Return the level at which the columns above it just use up the budget."""
    low, high = 0.0, HIGHEST_LEVEL
    for _ in range(FINER_BISECTIONS if lp.tally[HAS_COSTS] else BISECTIONS):
        middle, above = (low + high) / 2, 0.0
        for j in range(lp.tally[COLUMNS]):
            above += lp.cost[j] if lp.score[j] > middle else 0.0
        low, high = (middle, high) if above > budget else (low, middle)
    return high


@inline
def slack_at(lp: NodeLp, budget: int, level: float) -> float:
    return budget * level + excess(lp, level) - weighted_demand(lp)


@inline
def is_hopeless(lp: NodeLp, j: int, budget: int, level: float, spare: float) -> bool:
    """Tell whether a column is over the budget, or so far below the level as to use the slack."""
    return lp.cost[j] * (level - lp.score[j]) > spare or lp.cost[j] > budget


@kernel
def slack(lp: NodeLp, budget: int) -> float:
    """Return by how much the best picks can exceed the weighted demand: below 0, they fail.

    Also rule out each hopeless column.
    """
    level = best_level(lp, budget)
    spare = slack_at(lp, budget, level)
    if 0 <= spare < level or (spare >= 0 and lp.tally[HAS_COSTS]):
        for j in range(lp.tally[COLUMNS]):
            if is_hopeless(lp, j, budget, level, spare):
                lp.live[j], lp.value[j], lp.score[j] = 0, 0.0, 0.0
    return spare
