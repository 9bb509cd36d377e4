"""The reasons of branch-and-cut, written down for a certificate. An ordinary solve writes none.

A journal is a list of records: a kind, a length, and so many words.

| kind | its words |
| ROW | the row's number, and for each node its part, or NO_PART |
| SPLIT | a wavelength |
| LEAF | the level λ, then pairs of a row's number and its weight |
| EXCLUSION | the wavelengths that the LEAF record before it rules out; that is then no leaf |

Weights and levels are whole multiples of 1 / ``scale``. They are rounded before the search judges
by them, so the certificate repeats the very sums of the search.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .ascent import recompute_scores
from .jit import Array, inline, kernel, record, signed
from .relaxation import (
    COLUMNS,
    ROWS,
    NodeLp,
    best_level,
    entries_of,
    is_hopeless,
    slack,
    slack_at,
)

ROW, SPLIT, LEAF, EXCLUSION = range(4)
NO_PART = -1
HEAVIEST = 2.0**62  # a weight, as it is written
WORTH_A_REASON = 8  # columns are ruled out only if one in so many can be


class ReasonJournal(NamedTuple):
    """``state`` has the ``scale``, which is 0 if nothing is written, the ``length`` of the words,
    how many ``rows`` have a number, and whether a record was ``lost`` for want of room."""

    state: Array
    words: Array


def new_journal(scale: int = 0, room: int = 0) -> ReasonJournal:
    state = record("scale", "length", "rows", "lost")
    state["scale"] = scale
    return ReasonJournal(state, np.empty(room, np.int64))


@inline
def is_kept(journal: ReasonJournal) -> bool:
    return journal.state[0].scale > 0


@kernel
def put(journal: ReasonJournal, word: int) -> None:
    state = journal.state[0]
    if state.length < len(journal.words):
        journal.words[state.length] = word
        state.length += 1
    else:
        state.lost = 1


@inline
def begin(journal: ReasonJournal, kind: int, length: int) -> None:
    put(journal, signed(kind))
    put(journal, signed(length))


@kernel
def note_split(journal: ReasonJournal, w: int) -> None:
    begin(journal, SPLIT, 1)
    put(journal, w)


@kernel
def note_plain_leaf(journal: ReasonJournal, lp: NodeLp, budget: int) -> None:
    """Close a node that is over its budget, or has a row that its columns cannot meet."""
    for i in range(lp.tally[ROWS] if budget >= 0 else 0):
        supply = 0
        for e in entries_of(lp, i):
            supply += lp.live[lp.column[e]] * lp.coefficient[e]
        if supply < lp.demand[i]:
            begin(journal, LEAF, 3)
            put(journal, signed(0))
            put(journal, lp.number[i])
            put(journal, signed(1))
            return
    begin(journal, LEAF, 1)
    put(journal, signed(0))


@kernel
def noted_slack(journal: ReasonJournal, lp: NodeLp, budget: int) -> float:
    """Do what `slack` does, and write down the reason for whatever that closes or rules out."""
    scale, weighted, live, hopeless = journal.state[0].scale, 0, 0, 0
    for i in range(lp.tally[ROWS]):
        lp.weight[i] = signed(min(lp.weight[i] * scale + 0.5, HEAVIEST)) / scale
        weighted += lp.weight[i] > 0
    recompute_scores(lp)
    level = best_level(lp, budget)
    spare = slack_at(lp, budget, level)
    for j in range(lp.tally[COLUMNS]):
        live += lp.live[j] > 0
        hopeless += lp.live[j] > 0 and is_hopeless(lp, j, budget, level, spare)
    if spare >= 0 and WORTH_A_REASON * hopeless <= live:
        return spare
    begin(journal, LEAF, 1 + 2 * weighted)
    put(journal, signed(level * scale))
    for i in range(lp.tally[ROWS]):
        if lp.weight[i] > 0:
            put(journal, lp.number[i])
            put(journal, signed(lp.weight[i] * scale))
    if spare >= 0:
        begin(journal, EXCLUSION, hopeless)
        for j in range(lp.tally[COLUMNS]):
            if lp.live[j] and is_hopeless(lp, j, budget, level, spare):
                put(journal, signed(lp.wavelength[j]))
                lp.live[j], lp.value[j], lp.score[j] = 0, 0.0, 0.0
    return spare


@inline
def judge(journal: ReasonJournal, lp: NodeLp, budget: int) -> float:
    return noted_slack(journal, lp, budget) if is_kept(journal) else slack(lp, budget)
