"""The plan of a search: refute k = 1, 2, 3, … each by the method that has been the cheapest.

A level costs several times the one before, so the lower levels add little to the last. They give
a true lower bound at any moment, and a cheap place for the methods to compete.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from ..board import Board
from .arrays import graph_of, listed_cuts, terminal_cuts
from .crew import Crew
from .improvers import SOURCE
from .kernels.graph import Graph
from .kernels.jit import Array
from .root import Root
from .trees import CountingTree, CuttingTree, Subproblem, Tree

ALWAYS_COUNT = 6  # up to this many picks, no relaxation repays its cost
CHEAP = 5_000_000  # nor does it while a level costs less work than this
NEVER_COUNT = 11  # from this many picks on, counting has no chance
CHALLENGE = 0.7  # a rival takes over if it refutes a level with this share of the work
SLOW_GROWTH = 6  # below this ratio between levels, the last but one is worth leaving out
MOST_TERMINAL_CUTS = 1024


@dataclass(eq=False)
class _Method:
    """A kind of tree, the content that it starts from, and the work of the levels it refuted."""

    kind: type[Tree]
    content: object
    most_picks: float = math.inf
    cost: dict[int, int] = field(default_factory=dict)


def run(board: Board, threads: int, seed: int) -> None:
    """Work on the board until it is closed or its clock has expired."""
    graph = graph_of(board.problem)
    cuts = np.concatenate(
        [terminal_cuts(graph, MOST_TERMINAL_CUTS), listed_cuts(graph, board.cuts)]
    )
    with Crew(board, graph, cuts, threads, seed) as crew:
        _Ladder(board, graph, cuts, crew, seed).climb()


class _Ladder:
    def __init__(self, board: Board, graph: Graph, cuts: Array, crew: Crew, seed: int) -> None:
        self.board, self.graph, self.crew, self.seed = board, graph, crew, seed
        self.leader = _Method(CountingTree, CountingTree.whole(graph, cuts), NEVER_COUNT - 1)
        self.methods = [self.leader]
        self.too_deep = False

    def climb(self) -> None:
        board, crew = self.board, self.crew
        while not crew.should_stop() and not self.too_deep:
            k = board.lower
            if len(self.methods) == 1 and self.wants_relaxation(k):
                self.add_relaxations()
                continue
            self.hold_contest(k)
            last, before = (self.leader.cost.get(k - i, math.nan) for i in (1, 2))
            growth = last / before if before > CHEAP / 10 else math.nan
            if k == board.upper - 2 and growth < SLOW_GROWTH:
                k, last = k + 1, last * growth
            crew.expected_work = 0.0 if math.isnan(growth) else last * growth
            self.refute(self.leader, k)
        if not crew.should_stop():
            board.on_message("A proof would not fit in memory; looking only for a better tree.")
        while not crew.should_stop():
            crew.improve()

    def wants_relaxation(self, k: int) -> bool:
        """Counting goes on while it is cheap, and for longer when few levels are left."""
        nearly_done = self.board.upper - k <= 3
        dear = self.leader.cost.get(k - 1, math.inf) > (4 * CHEAP if nearly_done else CHEAP / 8)
        return k >= NEVER_COUNT or (k > ALWAYS_COUNT and dear)

    def add_relaxations(self) -> None:
        """Solve the root, and enter the two forms of branch-and-cut."""
        root, lower = Root(self.graph, self.seed), self.board.lower
        for work in root.tighten():
            self.board.prove(math.ceil(root.bound), SOURCE)
            self.crew.count(work)
            if self.crew.should_stop():
                return
        self.methods.append(_Method(CuttingTree, root.all_rows))
        # In a dense spanning problem, the first rows say nearly all there is to say.
        if root.first_bound > 0.85 * root.bound:
            self.methods.append(_Method(CuttingTree, root.first_rows))
        if self.board.lower > lower or lower - 1 not in self.leader.cost:
            self.leader = self.methods[1]

    def hold_contest(self, k: int) -> None:
        """Let each rival try the level before; the first to be clearly cheaper takes the lead."""
        if k > self.leader.most_picks:
            self.leader = self.methods[1]
        for rival in reversed(self.methods):
            record = self.leader.cost.get(k - 1, 0)
            if record > CHEAP / 10 and k <= rival.most_picks and k - 1 not in rival.cost:
                self.refute(rival, k - 1, CHALLENGE * record)
                if rival.cost.get(k - 1, math.inf) < CHALLENGE * record:
                    self.leader = rival

    def refute(self, method: _Method, k: int, most_work: float = math.inf) -> None:
        question = self.crew.ask(method.kind, Subproblem(k, method.content), most_work)
        self.too_deep |= question.too_deep
        if not question.open:
            method.cost[k] = question.work
