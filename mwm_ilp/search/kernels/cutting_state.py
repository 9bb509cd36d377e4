"""The state of branch-and-cut: a stack of relaxations, and the working space of its steps."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .batches import Batch, new_batch
from .branching import CANDIDATES
from .dense import Dense, new_dense
from .graph import Graph, Groups, new_groups
from .jit import Array, record
from .journal import ReasonJournal
from .reach import Distances, new_distances
from .relaxation import NodeLp, new_stack
from .separation import SeparationSpace, new_separation_space
from .subtrees import Subtree, new_subtree


class CuttingState(NamedTuple):
    """``state`` has the question ``k``, the levels ``floor`` to ``depth`` that are this tree's
    to close, whether nodes are ``separating``, the ``grain`` that divides every cost, how many are
    ``picked`` in a set that was found, and counts of ``nodes`` and ``work``."""

    state: Array
    graph: Graph
    groups: Groups  # of the nodes that the picks connect
    paths: Distances
    stack: NodeLp  # a relaxation for each level
    picks: Array
    separator: SeparationSpace
    dense: Dense
    batch: Batch
    subtree: Subtree  # of the top level, while that has open nodes
    candidates: Array  # to branch on
    place: Array  # working space for `restrict`
    trial: Array  # and for `ascend` and `choose_column`


def new_state(
    graph: Graph, depth: int, rows: int, entries: int, seed: int, journal: ReasonJournal
) -> CuttingState:
    """Return room for ``depth`` levels, each with so many rows and entries."""
    state = record("k", "floor", "depth", "separating", "grain", "picked", "nodes", "work")
    state["grain"] = max(1, np.gcd.reduce(graph.cost))
    return CuttingState(
        state=state,
        graph=graph,
        groups=new_groups(graph.num_nodes),
        paths=new_distances(graph.reach),
        stack=new_stack(depth, graph.num_wavelengths, rows, entries),
        picks=np.zeros(graph.num_wavelengths + 1, np.uint32),
        separator=new_separation_space(graph, seed, journal),
        dense=new_dense(graph.num_wavelengths),
        batch=new_batch(graph.num_wavelengths, rows),
        subtree=new_subtree(graph.num_wavelengths, rows),
        candidates=np.zeros(CANDIDATES, np.int64),
        place=np.zeros(graph.num_wavelengths, np.int32),
        trial=np.zeros(graph.num_wavelengths),
    )
