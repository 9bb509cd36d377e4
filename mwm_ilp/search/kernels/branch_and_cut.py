"""Is there a connecting set that costs at most k? Branch-and-cut, for many picks or any costs.

Level d of the stack is an open subproblem: the first d picks are made, and its relaxation lists
the wavelengths that may follow. A step either closes the top level or branches on it: the level
above picks a wavelength, and this one goes on without it. Where nodes add no rows, the last
few levels are left to ``subtrees.py``.
"""

from __future__ import annotations

from . import effort
from .ascent import IDLE_PASS, OUT_OF_REACH, PASSES, ascend
from .batches import LEFT, PICKED, UNMET, bound_batch
from .branching import (
    OPEN_CHOICE,
    UNMEETABLE,
    best_probed,
    list_candidates,
    probe,
    rate_columns,
)
from .cutting_state import CuttingState
from .dense import Dense, ascend_densely, is_dense
from .graph import TERMINAL_GROUPS, connects
from .jit import EXHAUSTED, FOUND, FULL, PAUSED, Array, entry, inline, kernel, signed
from .journal import ReasonJournal, is_kept, judge, note_plain_leaf, note_split
from .reach import has_reach, within_reach
from .reach_rows import add_reach_rows
from .relaxation import (
    COLUMNS,
    HAS_COSTS,
    ROWS,
    NodeLp,
    level,
    lower_bound,
    mean_cost,
    num_entries,
    restrict,
    slack,
    total_cost,
)
from .separation import NEARBY, separate
from .subtrees import (
    LIMIT,
    admit_rows,
    begin_subtree,
    branch_lanes,
    end_subtree,
    fill_lanes,
    has_room,
)
from .support import WORK, begin_round, contract
from .sweep import add_terminal_cuts

BATCH_PASSES = 4  # of ascent at the nodes of a subtree
ROUNDS = 20  # of separation at a node, at most
TAILING_OFF = 50  # stop separating when the bound would need this many more such rounds
PATIENCE = 8  # a row that can be found again is dropped after this many nodes without weight
NODE_WORK = 50_000_000  # no new round starts after this much separation at one node
NEVER = 2**30  # the patience where rows cannot be found again


@kernel
def relax(
    lp: NodeLp, left: int, dense: Dense, trial: Array, state: Array, journal: ReasonJournal
) -> float:
    """Improve the weights while the bound is within reach; return the `slack` that is left."""
    spare = judge(journal, lp, left)
    if spare >= 0 and is_dense(lp):
        state[0].work += ascend_densely(dense, lp, left)
        return judge(journal, lp, left)
    for done in range(PASSES):
        if spare < 0:
            break
        ascend(lp, trial, done % IDLE_PASS == 0)
        spare = judge(journal, lp, left)
        work = num_entries(lp) + effort.ASCENT_ROW * lp.tally[ROWS]
        work += effort.ASCENT_COLUMN * lp.tally[COLUMNS]
        state[0].work += work * (effort.WITH_COSTS if lp.tally[HAS_COSTS] else 1)
        if done and total_cost(lp) < left - OUT_OF_REACH * mean_cost(lp):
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


@inline
def bound(tree: CuttingState, lp: NodeLp, left: int) -> float:
    """Return the top level's `slack`, adding rows if it is separating or has none left."""
    support, terminals = tree.separator.support, tree.groups.tally[TERMINAL_GROUPS]
    tree.dense.written[0] = 0
    spare = relax(lp, left, tree.dense, tree.trial, tree.state, support.journal)
    rounds = ROUNDS if tree.state[0].separating else int(lp.tally[ROWS] == 0)
    if spare >= 0 and rounds:
        contract(support, tree.graph, tree.groups, lp)
        for _ in range(rounds):
            if not add_rows(tree, lp, tree.picks[: tree.state[0].depth], signed(NEARBY)):
                break
            before, spare = (
                spare,
                relax(lp, left, tree.dense, tree.trial, tree.state, support.journal),
            )
            tailing_off = terminals > 2 and spare > TAILING_OFF * (before - spare) > 0
            if spare < 0 or tailing_off or support.tally[WORK] > NODE_WORK:
                break
    tree.state[0].nodes += 1
    tree.state[0].work += effort.NODE_ENTRY * num_entries(lp) + support.tally[WORK]
    support.tally[WORK] = 0
    return spare


@inline
def choose_column(tree: CuttingState, lp: NodeLp, left: int, spare: float) -> int:
    """Return the column to branch on, or UNMEETABLE."""
    j = rate_columns(lp, tree.trial)
    if j != OPEN_CHOICE:
        return j
    count = list_candidates(tree.trial[: lp.tally[COLUMNS]], tree.candidates)
    if count == 0:
        return UNMEETABLE
    tree.state[0].work += probe(tree.batch, lp, tree.candidates[:count], left)
    return best_probed(tree.batch, lp, tree.candidates[:count], spare)


@inline
def lane_connects(tree: CuttingState, lp: NodeLp, lane: int) -> bool:
    """Add a lane's picks to those of the top level, and test them on the graph."""
    state = tree.state[0]
    state.picked = state.depth
    for j in range(lp.tally[COLUMNS]):
        if tree.batch.status[j, lane] == PICKED:
            tree.picks[state.picked] = lp.wavelength[j]
            state.picked += 1
    state.work += effort.CUT_NODE * len(tree.groups.parent)
    return connects(tree.graph, tree.groups, tree.picks[: state.picked])


@inline
def search_batch(tree: CuttingState, lp: NodeLp, left: int) -> int:
    """Take one step in the top level's subtree. FULL means that it has to be given up."""
    batch, subtree, support = tree.batch, tree.subtree, tree.separator.support
    if not has_room(subtree, lp):
        return FULL
    taken = fill_lanes(subtree, batch, lp)
    tree.state[0].work += bound_batch(batch, lp, left, signed(BATCH_PASSES))
    tree.state[0].work += effort.STACKED_LINE * (lp.tally[ROWS] + lp.tally[COLUMNS])
    tree.state[0].nodes += taken
    for lane in range(taken):
        if batch.summary[UNMET, lane] > 0 or batch.summary[LEFT, lane] < 0:
            continue
        if lane_connects(tree, lp, lane):
            return FOUND
        if batch.summary[LEFT, lane] > 0:  # the cuts that it misses hold for the whole subtree
            rows = lp.tally[ROWS]
            contract(support, tree.graph, tree.groups, lp)
            begin_round(support, lp)
            add_terminal_cuts(tree.separator.sweep, support, lp)
            if lp.tally[ROWS] == rows:
                return FULL
            admit_rows(subtree, batch, lp, rows)
    branch_lanes(subtree, batch, lp, taken)
    return PAUSED if subtree.state[0].open else EXHAUSTED


@entry
def advance(tree: CuttingState, budget: int) -> int:
    """Search for about ``budget`` units of work. After FOUND, the first ``picked`` connect.

    k may be lowered between two calls, and so the search can go on after FOUND.
    """
    state, subtree, journal = tree.state[0], tree.subtree, tree.separator.support.journal
    end, patience = state.work + budget, PATIENCE if state.separating else NEVER
    while state.work < end:
        d = state.picked = state.depth
        lp, picks = level(tree.stack, d), tree.picks[:d]
        left = state.k - state.k % state.grain
        for w in picks:
            left -= tree.graph.cost[w]
        state.work += effort.CUTTING_NODE
        if subtree.state[0].open:
            outcome = search_batch(tree, lp, left)
            if outcome == FOUND:
                return FOUND
            if outcome == PAUSED:
                continue
            end_subtree(subtree)
            spare = slack(lp, left) if outcome == FULL and left > 0 else -1.0
        else:
            # Picks that leave a row unmet cannot connect, so only separation needs their groups.
            needs_groups = state.separating or lp.tally[ROWS] == 0
            connected = left >= 0 and needs_groups and connects(tree.graph, tree.groups, picks)
            if connected and within_reach(tree.paths, picks):
                return FOUND
            # A journal needs a reason even where nothing is left to spend.
            spare = bound(tree, lp, left) if left + is_kept(journal) > 0 else -1.0
            is_plain = not (state.separating or lp.tally[HAS_COSTS] or has_reach(tree.paths))
            if is_plain and not is_kept(journal) and 0 <= spare <= subtree.slack[LIMIT]:
                restrict(lp, lp, signed(-1), patience, tree.place)
                begin_subtree(subtree, lp, spare)
                continue
        j = choose_column(tree, lp, left, spare) if spare >= 0 else UNMEETABLE
        if is_kept(journal) and j != UNMEETABLE:
            note_split(journal, signed(lp.wavelength[j]))
        elif is_kept(journal) and (left < 0 or spare >= 0):
            note_plain_leaf(journal, lp, left)
        if j != UNMEETABLE:
            if d + 1 == len(tree.stack.tally):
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
