"""One round of the hunt for rows that a relaxation's values violate."""

from __future__ import annotations

from typing import NamedTuple

from .graph import Graph
from .jit import below, kernel
from .journal import ReasonJournal
from .partitions import Merger, add_partition_rows, new_merger
from .relaxation import ROWS, NodeLp
from .support import LIVE, NODES, USED, Support, begin_round, contracted, new_support
from .sweep import Sweep, add_terminal_cuts, list_neighbours, new_sweep, sweep_from

# How far a round reaches: the finest partition alone; all partitions and a few sweeps over the
# wavelengths that have a value; or all partitions and more sweeps, over every wavelength.
FINEST, NEARBY, EVERYWHERE = range(3)
FEW_SWEEPS, MORE_SWEEPS = 2, 4
# The most work of a sweep. In the last case, with this many nodes for each terminal, every other
# terminal gets a short one.
LONG_SWEEP, SHORT_SWEEP, SPARSE_TERMINALS = 10_000_000, 60_000, 4


class SeparationSpace(NamedTuple):
    support: Support
    sweep: Sweep
    merger: Merger


def new_separation_space(graph: Graph, seed: int, journal: ReasonJournal) -> SeparationSpace:
    return SeparationSpace(new_support(graph, seed, journal), new_sweep(graph), new_merger(graph))


@kernel
def separate(separator: SeparationSpace, lp: NodeLp, terminals: int, reach: int) -> bool:
    """Add rows, and tell whether there were any. The first are the cuts at the terminals."""
    support, rows = separator.support, lp.tally[ROWS]
    graph = contracted(support)
    begin_round(support, lp)
    if rows == 0:
        add_terminal_cuts(separator.sweep, support, lp)
        return True
    if reach != FINEST:
        columns, sweeps = (USED, FEW_SWEEPS) if reach == NEARBY else (LIVE, MORE_SWEEPS)
        list_neighbours(separator.sweep, graph, support.order[: support.tally[columns]])
        is_wide = reach == EVERYWHERE and support.tally[NODES] > SPARSE_TERMINALS * terminals
        others = SHORT_SWEEP if is_wide else 0
        turn = below(support.seed, terminals)
        for v in range(support.tally[NODES]):
            turn += graph.is_terminal[v]
            work = LONG_SWEEP if turn % terminals < sweeps else others
            if graph.is_terminal[v] and work:
                sweep_from(separator.sweep, support, lp, v, terminals, work)
    add_partition_rows(separator.merger, support, lp, reach == FINEST)
    return lp.tally[ROWS] > rows
