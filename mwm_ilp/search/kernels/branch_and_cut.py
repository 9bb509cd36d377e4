"""Is there a connecting set that costs at most k? Branch-and-cut, for many picks or any costs.

Level d of the stack is an open subproblem: the first d picks are made, and its relaxation lists
the wavelengths that may follow. A step either closes the top level or branches on it: the level
above picks a wavelength, and this one goes on without it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .graph import TERMINAL_GROUPS, Graph, Groups, connects, new_groups
from .jit import EXHAUSTED, FOUND, FULL, PAUSED, Array, entry, fill, kernel, record, signed
from .reach import Distances, has_reach, new_distances, within_reach
from .reach_rows import add_reach_rows
from .relaxation import (
    COLUMNS,
    HAS_COSTS,
    ROWS,
    NodeLp,
    ascend,
    entries_of,
    exceeds,
    level,
    lower_bound,
    new_stack,
    num_entries,
    restrict,
    slack,
)
from .separation import NEARBY, SeparationSpace, new_separation_space, separate
from .support import WORK, contract

PASSES = 8  # of ascent between two rounds of separation, at most
ROUNDS = 10  # of separation at a node, at most
TAILING_OFF = 25  # stop separating when the bound would need this many more such rounds
PATIENCE = 10  # a row that can be found again is dropped after this many nodes without weight
NODE_WORK = 50_000_000  # no new round starts after this much separation at one node
NEVER = 2**30  # the patience where rows cannot be found again
IDLE_PASS = 3  # every so many passes also visit the rows that have had no weight
OUT_OF_REACH = 0.5  # ascent ends when the values leave room in the budget for so many picks
LEAST_URGENCY, LEAST_VALUE = 1e-9, 0.1  # so that any live column can be branched on


class CuttingState(NamedTuple):
    """``state`` has the question ``k``, the levels ``floor`` to ``depth`` that are this tree's
    to close, whether nodes are ``separating``, the ``grain`` that divides every cost, and counts
    of ``nodes`` and ``work``."""

    state: Array
    graph: Graph
    groups: Groups  # of the nodes that the picks connect
    paths: Distances
    stack: NodeLp  # a relaxation for each level
    picks: Array
    separator: SeparationSpace
    place: Array  # working space for `restrict`
    trial: Array  # and for `ascend` and `choose_column`


def new_state(graph: Graph, depth: int, rows: int, entries: int, seed: int) -> CuttingState:
    """Return room for ``depth`` levels, each with so many rows and entries."""
    state = record("k", "floor", "depth", "separating", "grain", "nodes", "work")
    state["grain"] = max(1, np.gcd.reduce(graph.cost))
    return CuttingState(
        state=state,
        graph=graph,
        groups=new_groups(graph.num_nodes),
        paths=new_distances(graph.reach),
        stack=new_stack(depth, graph.num_wavelengths, rows, entries),
        picks=np.zeros(depth, np.uint32),
        separator=new_separation_space(graph, seed),
        place=np.zeros(graph.num_wavelengths, np.int32),
        trial=np.zeros(graph.num_wavelengths),
    )


@kernel
def relax(lp: NodeLp, left: int, trial: Array, state: Array) -> float:
    """Improve the weights while the bound is within reach; return the `slack` that is left."""
    spare = slack(lp, left)
    for done in range(PASSES):
        if spare < 0:
            break
        ascend(lp, trial, done % IDLE_PASS == 0)
        spare = slack(lp, left)
        work = num_entries(lp) + effort.ASCENT_ROW * lp.tally[ROWS]
        work += effort.ASCENT_COLUMN * lp.tally[COLUMNS]
        state[0].work += work * (effort.WITH_COSTS if lp.tally[HAS_COSTS] else 1)
        if done and not exceeds(lp, left, OUT_OF_REACH):
            break
    return spare


@kernel
def add_rows(tree: CuttingState, lp: NodeLp, picks: Array, extent: int) -> bool:
    """Run a round of separation after picks that are no solution; tell whether it added a row."""
    terminals = tree.groups.tally[TERMINAL_GROUPS]
    added = terminals > 1 and separate(tree.separator, lp, terminals, extent)
    if has_reach(tree.paths):
        added |= add_reach_rows(tree.paths, tree.separator.support, lp, picks)
    return added


@kernel
def survives(tree: CuttingState, lp: NodeLp, left: int) -> bool:
    """Bound the top level, adding rows if it is separating or has none left."""
    support, terminals = tree.separator.support, tree.groups.tally[TERMINAL_GROUPS]
    spare = relax(lp, left, tree.trial, tree.state)
    rounds = ROUNDS if tree.state[0].separating else int(lp.tally[ROWS] == 0)
    if spare >= 0 and rounds:
        contract(support, tree.graph, tree.groups, lp)
        for _ in range(rounds):
            if not add_rows(tree, lp, tree.picks[: tree.state[0].depth], signed(NEARBY)):
                break
            before, spare = spare, relax(lp, left, tree.trial, tree.state)
            tailing_off = terminals > 2 and spare > TAILING_OFF * (before - spare) > 0
            if spare < 0 or tailing_off or support.tally[WORK] > NODE_WORK:
                break
    return spare >= 0


@kernel
def choose_column(lp: NodeLp, urgency: Array) -> int:
    """Return the column to branch on, or -1 if some row can no longer be met.

    A column is urgent when it has a high value and lies in many short cuts: picking it settles
    much, and doing without it raises the bound.
    """
    fill(urgency[: lp.tally[COLUMNS]], LEAST_URGENCY)
    for i in range(lp.tally[ROWS]):
        supply = last = 0
        for e in entries_of(lp, i):
            supply += lp.live[lp.column[e]] * lp.coefficient[e]
            last = max(last, lp.live[lp.column[e]] * signed(lp.column[e]))
        if supply < lp.demand[i]:
            return -1
        if supply == lp.demand[i]:
            return last
        if lp.demand[i] == 1:
            for e in entries_of(lp, i):
                urgency[lp.column[e]] += 1.0 / (supply * supply)
    best, highest = -1, 0.0
    for j in range(lp.tally[COLUMNS]):
        if lp.live[j] and urgency[j] * (lp.value[j] + LEAST_VALUE) > highest:
            best, highest = j, urgency[j] * (lp.value[j] + LEAST_VALUE)
    return best


@entry
def advance(tree: CuttingState, budget: int) -> int:
    """Search for about ``budget`` units of work. After FOUND, the picks up to ``depth`` connect.

    k may be lowered between two calls, and so the search can go on after FOUND.
    """
    state, support = tree.state[0], tree.separator.support
    end, patience = state.work + budget, PATIENCE if state.separating else NEVER
    while state.work < end:
        d = state.depth
        lp = level(tree.stack, d)
        left = state.k - state.k % state.grain
        for w in tree.picks[:d]:
            left -= tree.graph.cost[w]
        # Picks that leave a row unmet cannot connect, so only separation needs their groups.
        needs_groups = state.separating or lp.tally[ROWS] == 0
        connected = left >= 0 and needs_groups and connects(tree.graph, tree.groups, tree.picks[:d])
        if connected and within_reach(tree.paths, tree.picks[:d]):
            return FOUND
        alive = left > 0 and survives(tree, lp, left)
        j = choose_column(lp, tree.trial) if alive else -1
        state.nodes += 1
        state.work += (
            effort.CUTTING_NODE + effort.NODE_ENTRY * num_entries(lp) + support.tally[WORK]
        )
        support.tally[WORK] = 0
        if j >= 0:
            if d + 1 == len(tree.picks):
                return FULL
            restrict(lp, level(tree.stack, d + 1), j, patience, tree.place)
            tree.picks[d], lp.live[j], lp.value[j] = lp.wavelength[j], 0, 0.0
            state.depth += 1
        elif d > state.floor:
            state.depth -= 1
            lp = level(tree.stack, d - 1)
            restrict(lp, lp, signed(-1), patience, tree.place)
        else:
            return EXHAUSTED
    return PAUSED


@entry
def tighten_root(tree: CuttingState, reach: int, passes: int) -> float:
    """Give level 0 a round of separation that rules nothing out; return its lower bound."""
    lp, support = level(tree.stack, 0), tree.separator.support
    connects(tree.graph, tree.groups, tree.picks[:0])
    restrict(lp, lp, signed(-1), signed(PATIENCE), tree.place)
    contract(support, tree.graph, tree.groups, lp)
    add_rows(tree, lp, tree.picks[:0], reach)
    best = 0.0
    for done in range(passes):
        ascend(lp, tree.trial, done % IDLE_PASS == 0)
        best = max(best, lower_bound(lp))
    tree.state[0].work += effort.ROOT_ENTRY * passes * num_entries(lp) + support.tally[WORK]
    support.tally[WORK] = 0
    return best
