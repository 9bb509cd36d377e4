"""MWM-AB, MWM-A and MWM-General in numbers; `heuristics.wan_liang` names and explains them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .auxiliary import implicit
from .compression import Stage, stages
from .construction import Pick, compress_greedily
from .errors import ShouldStop, poll
from .network import Cover, Edge, Network, wavelengths_in
from .steiner import Steiner
from .supernodes import pruned_tree


class CoverSolution(NamedTuple):
    """What MWM-A did on a cover.

    Attributes
    ----------
    picks
        Λ_A, from Construct.
    terminals
        D′: for each remaining supernode that is a terminal, a terminal within it.
    kept
        The hubs that remain in G′.
    tree
        T_AB. Vertex i stands for item i of ``terminals + kept``.
    """

    picks: list[Pick]
    terminals: list[int]
    kept: list[int]
    tree: list[Edge]

    @property
    def steiner_hubs(self) -> list[int]:
        """The hubs in T_AB."""
        first = len(self.terminals)
        vertices = {a for edge in self.tree for a in edge if a >= first}
        return [self.kept[a - first] for a in sorted(vertices)]

    @property
    def hubs(self) -> list[int]:
        """All hubs taken, in order."""
        return [pick.hub for pick in self.picks] + self.steiner_hubs


class AttemptWithK(NamedTuple):
    """What MWM-General did for one K: the network's hubs taken, and the tree's wavelengths."""

    stage: Stage
    solution: CoverSolution
    hubs: list[int]
    wavelengths: list[int]


def solve_ab(cover: Cover, steiner: Steiner, should_stop: ShouldStop) -> list[Edge]:
    """Return a Steiner tree of the implicit G_AB."""
    if len(cover.terminals) <= 1:
        return []
    poll(should_stop)
    auxiliary = implicit(cover)
    edges = steiner.connect(auxiliary, should_stop)
    return pruned_tree(len(auxiliary.hubs), edges, range(len(cover.terminals)))


def solve_a(cover: Cover, steiner: Steiner, should_stop: ShouldStop) -> CoverSolution:
    """Run Construct, then MWM-AB on what is left. Under assumption B, Construct does nothing."""
    picks, groups = compress_greedily(cover, should_stop)
    if len(groups.terminals) <= 1:
        return CoverSolution(picks, list(cover.terminals[:1]), [], [])
    rest, kept = cover.compressed(groups) if picks else (cover, list(range(len(cover.hubs))))
    within = {groups.of[t]: t for t in reversed(cover.terminals)}
    tree = solve_ab(rest, steiner, should_stop)
    return CoverSolution(picks, [within[t] for t in rest.terminals], kept, tree)


def attempts(
    network: Network, k: int | None, steiner: Steiner, should_stop: ShouldStop
) -> Iterator[AttemptWithK]:
    """Run MWM-General for K = k, or with None for each K that behaves differently."""
    for stage in stages(network, k, should_stop):
        yield attempt(network, stage, steiner, should_stop)


def attempt(
    network: Network, stage: Stage, steiner: Steiner, should_stop: ShouldStop
) -> AttemptWithK:
    """Do steps 6 to 8 of MWM-General."""
    poll(should_stop)
    solution = solve_a(stage.cover, steiner, should_stop)
    hubs = [h for compressed in stage.compressed for h in compressed.hubs]
    hubs += [h for piece in solution.hubs for h in stage.origin[piece]]
    return AttemptWithK(stage, solution, hubs, wavelengths_in(network.tree(hubs)))
