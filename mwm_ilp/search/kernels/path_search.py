"""Do k wavelengths connect two terminals? Grow the path from its ends.

A level has two *sides*: sets of nodes that its picks connect to the source and to the target. It
asks for a path from one side to the other whose inner nodes are open. That path leaves a side by a
wavelength that is not yet picked, so the level branches on those, at the side that has fewer. The
open nodes that the pick connects to the side become the new side. The old one is left behind,
because the path can start again from the last of its nodes that lies in the new.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import effort
from .corridor import EDGE, UNIT, Sharing, inherit, narrow, new_sharing
from .jit import (
    EXHAUSTED,
    FOUND,
    FULL,
    PAUSED,
    Array,
    entry,
    inline,
    kernel,
    lowest_bit,
    popcount,
    record,
    signed,
)
from .sides import (
    BEHIND,
    MET,
    NONE,
    OPEN,
    SOURCE,
    TARGET,
    Arcs,
    Picked,
    connects_sides,
    link,
    new_picked,
    spread,
    unlink,
)

# The places in a level's tally: the side that it branches at, the length of its corridor (0 if it
# has none), the passes of `narrow` still to make, and the slack that the last of them left.
SIDE, EDGES, PASSES, SLACK = TALLY = range(4)

LEVEL_PASSES = 4
TELLING_DROP = 40  # a pass that drops one edge in so many is not counted among those
FEWEST_BRANCHES = 3  # assumed of the levels to come

SLACK_POWER = 3  # the leaves that a corridor must save grow with this power of the slack


class Level(NamedTuple):
    """One level, or the stack with a line for each."""

    tally: Array
    region: Array
    exits: Array  # for each side, a bitset of the wavelengths that the path may leave it by
    corridor: Array


class PathState(NamedTuple):
    """``state`` has the question ``k``, the levels ``floor`` to ``depth`` that are this tree's to
    close, the number of picks that are ``linked``, and counts of ``nodes`` and ``work``.
    """

    state: Array
    arcs: Arcs
    picks: Array
    stack: Level
    picked: Picked
    sharing: Sharing


def new_state(arcs: Arcs, depth: int) -> PathState:
    (nodes, words), edges = arcs.at.shape, len(arcs.origin) // 2
    return PathState(
        state=record("k", "floor", "depth", "linked", "nodes", "work"),
        arcs=arcs,
        picks=np.zeros(depth + 1, np.int64),
        stack=Level(
            tally=np.zeros((depth, len(TALLY)), np.int64),
            region=np.empty((depth, nodes), np.uint8),
            exits=np.empty((depth, 2, words), np.int64),
            corridor=np.empty((depth, edges), EDGE),
        ),
        picked=new_picked(arcs),
        sharing=new_sharing(nodes, edges, len(arcs.start) - 1),
    )


@inline
def pick_effort(arcs: Arcs, w: int) -> int:
    return effort.PICKED_ARC * (arcs.start[w + 1] - arcs.start[w])


@inline
def climb(tree: PathState, d: int, w: int) -> int:
    """Make the sides of level d + 1 for the pick w. Return FOUND, EXHAUSTED or PAUSED."""
    arcs, picked, stack = tree.arcs, tree.picked, tree.stack
    near, old, new = stack.tally[d, SIDE], stack.region[d], stack.region[d + 1]
    for v in range(len(old)):
        new[v] = np.uint8(BEHIND) if old[v] == np.uint8(near) else old[v]
    for side in (near, 1 - near):
        count = spread(arcs, picked, old, new, side, w)
        if count == MET:
            return FOUND
        if count == 0 and side == near:
            return EXHAUSTED
        for i in range(arcs.at.shape[1]):
            word = 0 if side == near else stack.exits[d, side, i]
            for j in range(count):
                word |= arcs.at[picked.reached[j], i]
            stack.exits[d + 1, side, i] = word
    return PAUSED


@inline
def last_pick(tree: PathState, d: int) -> int:
    """Return a wavelength that connects the sides of level d, or NONE. It must leave both."""
    exits = tree.stack.exits
    for i in range(exits.shape[2]):
        word = exits[d, SOURCE, i] & exits[d, TARGET, i]
        while word:
            w = 64 * i + lowest_bit(word)
            word &= word - 1
            tree.state[0].work += pick_effort(tree.arcs, w)
            if connects_sides(tree.arcs, tree.picked, tree.stack.region[d], w):
                return w
    return NONE


@kernel
def choose_side(stack: Level, d: int) -> int:
    """Have level d branch at the side with fewer exits, and return their number."""
    at_source = at_target = 0
    for i in range(stack.exits.shape[2]):
        at_source += popcount(stack.exits[d, SOURCE, i])
        at_target += popcount(stack.exits[d, TARGET, i])
    stack.tally[d, SIDE] = TARGET if at_target < at_source else SOURCE
    return min(at_source, at_target)


@kernel
def enter(tree: PathState, d: int) -> None:
    """Give level d a corridor if that is likely to repay its cost.

    It does where there are many leaves to save for each edge, or little slack is left.
    """
    state, stack, tally = tree.state[0], tree.stack, tree.stack.tally
    branches, edges = max(FEWEST_BRANCHES, choose_side(stack, d)), tally[d - 1, EDGES]
    leaves, enough = 1.0, edges * (tally[d - 1, SLACK] / UNIT) ** SLACK_POWER
    for _ in range(state.k - d - 1):
        leaves = min(leaves * branches, enough)
    tally[d, EDGES] = tally[d, PASSES] = 0
    if edges and leaves >= enough:
        below, paid = stack.corridor[d - 1, :edges], tree.picked.paid
        tally[d, EDGES] = inherit(tree.sharing, stack.corridor[d], below, stack.region[d], paid)
        tally[d, PASSES] = LEVEL_PASSES
        state.work += effort.SHARED_EDGE * edges


@kernel
def bound(tree: PathState, d: int) -> None:
    """Narrow the corridor of level d once. After the last pass, keep only the exits along it."""
    state, stack, tally = tree.state[0], tree.stack, tree.stack.tally[d]
    edges, region, exits = stack.corridor[d, : tally[EDGES]], stack.region[d], stack.exits[d]
    count, slack, work = narrow(tree.sharing, edges, region, tree.picked.paid, state.k - d)
    tally[EDGES], tally[SLACK] = count, slack
    state.work += work
    if count == 0:
        tally[PASSES] = 0
    elif TELLING_DROP * (len(edges) - count) <= count:
        tally[PASSES] -= 1
    if tally[PASSES] == 0:
        for i in range(exits.shape[1]):
            exits[SOURCE, i] = exits[TARGET, i] = 0
        for i in range(count):
            w = signed(edges[i].wavelength)
            for side in (region[edges[i].tail], region[edges[i].head]):
                if side < OPEN:
                    exits[side, w >> 6] |= 1 << (w & 63)
        choose_side(stack, d)


@inline
def next_exit(exits: Array, paid: Array) -> int:
    """Take an unpaid wavelength out of the bitset, or return NONE."""
    for i in range(len(exits)):
        while exits[i]:
            w = 64 * i + lowest_bit(exits[i])
            exits[i] &= exits[i] - 1
            if not paid[w]:
                return w
    return NONE


@entry
def advance(tree: PathState, budget: int) -> int:
    """Search for about ``budget`` units of work. After FOUND, ``picks[:depth]`` connect."""
    state, arcs, picked, stack = tree.state[0], tree.arcs, tree.picked, tree.stack
    end = state.work + budget
    level_effort = effort.PATH_NODE + len(arcs.at) // effort.NODES_A_UNIT
    level_effort += effort.EXIT_WORD * arcs.at.shape[1]
    while state.work < end:
        d = state.depth
        while state.linked > d:
            state.linked -= 1
            unlink(arcs, picked, tree.picks[state.linked])
        while state.linked < d:
            link(arcs, picked, tree.picks[state.linked])
            state.linked += 1
        if stack.tally[d, PASSES]:
            bound(tree, d)
            continue
        w = next_exit(stack.exits[d, stack.tally[d, SIDE]], picked.paid) if d < state.k else NONE
        if w == NONE:
            if d == state.floor:
                return EXHAUSTED
            state.depth -= 1
            continue
        if d + 1 == len(stack.tally):
            return FULL
        link(arcs, picked, w)
        tree.picks[d], state.linked = w, d + 1
        state.nodes += 1
        state.work += level_effort + pick_effort(arcs, w)
        outcome = climb(tree, d, w)
        if outcome == FOUND:
            state.depth = d + 1
            return FOUND
        if outcome == PAUSED and d + 2 < state.k:
            enter(tree, d + 1)
            state.depth = d + 1
        elif outcome == PAUSED and d + 2 == state.k:
            tree.picks[d + 1] = last_pick(tree, d + 1)
            if tree.picks[d + 1] != NONE:
                state.depth = d + 2
                return FOUND
    return PAUSED
