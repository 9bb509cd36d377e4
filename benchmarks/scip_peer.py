"""The peer: the cut model as branch-and-cut on SCIP, with lazy rows, on one thread.

It shares no solving code with mwm-ilp. It has what an experienced user of PySCIPOpt would give
it: cuts around the terminals to start with, minimal cuts from whole and from fractional points, a
greedy first solution, and a heuristic that rounds the LP to a tree.

    python -m benchmarks.scip_peer FILE [SECONDS]
"""

from __future__ import annotations

import math
import random
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pyscipopt import (
    SCIP_HEURTIMING,
    SCIP_PARAMSETTING,
    SCIP_RESULT,
    Conshdlr,
    Heur,
    Model,
    quicksum,
)

from mwm_ilp import Instance, read
from mwm_ilp.instance import Wavelength

WHOLE_DRAWS = 10
ROOT_DRAWS = 20
NODE_DRAWS = 1


def solve(instance: Instance, time_limit: float) -> tuple[int, int, list[Wavelength]]:
    """Return a lower bound, an upper bound and the wavelengths of a feasible instance."""
    began = time.perf_counter()
    if len(instance.terminals) < 2:
        return 0, 0, []
    network = Network(instance)
    model = Model()
    model.hideOutput()
    y = [model.addVar(vtype="B", obj=1) for _ in instance.wavelengths]
    for cut in network.terminal_cuts():
        model.addCons(quicksum(y[w] for w in cut) >= 1)
    _add_plugins(model, network, y)

    best = network.greedy()
    model.addSol(_solution(model, y, best))
    model.setParam("limits/time", max(0.0, time_limit - (time.perf_counter() - began)))
    model.optimize()

    if model.getNSols():
        found = [w for w, variable in enumerate(y) if model.getVal(variable) > 0.5]
        best = min(best, found, key=len)
    lower = math.ceil(max(1.0, model.getDualbound()) - 1e-6)
    return lower, len(best), [instance.wavelengths[w] for w in sorted(best)]


def _add_plugins(model: Model, network: Network, y: list[Any]) -> None:
    handler = Connectivity(network, y)
    model.includeConshdlr(
        handler,
        "connectivity",
        "the terminals are connected",
        sepapriority=1,
        enfopriority=-1,
        chckpriority=-1,
        sepafreq=1,
    )
    model.addPyCons(model.createCons(handler, "connected"))
    model.includeHeur(
        Rounding(network, y),
        "tree",
        "rounds the LP to a tree",
        "t",
        freq=10,
        timingmask=SCIP_HEURTIMING.AFTERLPNODE,
    )
    model.setObjIntegral()
    # SCIP sees only some of the rows, so it must not infer symmetry or independence from them,
    # and its own heuristics mostly find sets that do not connect.
    model.setParam("misc/usesymmetry", 0)
    model.setParam("constraints/components/maxprerounds", 0)
    model.setParam("constraints/components/propfreq", -1)
    model.setHeuristics(SCIP_PARAMSETTING.OFF)
    model.setParam("heuristics/tree/freq", 10)
    model.setSeparating(SCIP_PARAMSETTING.FAST)
    model.setParam("constraints/connectivity/sepafreq", 1)


def _solution(model: Model, y: list[Any], chosen: Iterable[int], finder: Any = None) -> Any:
    solution = model.createOrigSol(finder)
    for w in chosen:
        model.setSolVal(solution, y[w], 1)
    return solution


class Network:
    """Connectivity by union-find, over numbered nodes and wavelengths."""

    def __init__(self, instance: Instance) -> None:
        # Terminals get the lowest numbers, and the lowest number is the root of its group.
        ordered = dict.fromkeys([*instance.terminals, *instance.nodes])
        number = {node: i for i, node in enumerate(ordered)}
        edges: dict[Wavelength, list[tuple[int, int]]] = {w: [] for w in instance.wavelengths}
        for link in instance.links:
            for w in link.wavelengths:
                edges[w].append((number[link.source], number[link.target]))
        self.edges = list(edges.values())
        self.nodes, self.terminals = len(number), len(instance.terminals)

    def terminal_cuts(self) -> list[set[int]]:
        around: list[set[int]] = [set() for _ in range(self.nodes)]
        for w, edges in enumerate(self.edges):
            for u, v in edges:
                around[u].add(w)
                around[v].add(w)
        return around[: self.terminals]

    def join(self, parent: list[int], w: int) -> int:
        """Open a wavelength, and return how many groups of terminals fewer there are."""
        merges = 0
        for u, v in self.edges[w]:
            while parent[u] != u:
                u = parent[u]
            while parent[v] != v:
                v = parent[v]
            if u != v:
                u, v = (u, v) if u < v else (v, u)
                parent[v] = u
                merges += v < self.terminals
        return merges

    def connects(self, chosen: Iterable[int]) -> bool:
        parent = list(range(self.nodes))
        return sum(self.join(parent, w) for w in chosen) == self.terminals - 1

    def cut(self, order: Iterable[int]) -> Iterator[int]:
        """Open wavelengths in order, but yield those that would connect: a minimal cut."""
        parent, missing = list(range(self.nodes)), self.terminals - 1
        for w in order:
            trial = parent.copy()
            merges = self.join(trial, w)
            if merges == missing:
                yield w
            else:
                parent, missing = trial, missing - merges

    def tree(self, order: Iterable[int]) -> list[int]:
        """Take wavelengths in order until they connect, then drop the needless from the back."""
        parent, missing, chosen = list(range(self.nodes)), self.terminals - 1, []
        for w in order:
            if missing:
                chosen.append(w)
                missing -= self.join(parent, w)
        for w in chosen[::-1]:
            if self.connects(rest := [other for other in chosen if other != w]):
                chosen = rest
        return chosen

    def greedy(self) -> list[int]:
        return self.tree(sorted(range(len(self.edges)), key=lambda w: -len(self.edges[w])))


class Connectivity(Conshdlr):
    """Rejects sets that do not connect, and adds the cuts that a point violates."""

    def __init__(self, network: Network, y: list[Any]) -> None:
        self.network, self.y, self.rng = network, y, random.Random(0)

    def conscheck(self, constraints: Any, solution: Any, *flags: Any) -> dict[str, Any]:
        connected = self._connects(self._point(solution))
        return {"result": SCIP_RESULT.FEASIBLE if connected else SCIP_RESULT.INFEASIBLE}

    def consenfolp(self, *arguments: Any) -> dict[str, Any]:
        point = self._point(None)
        if self._connects(point):
            return {"result": SCIP_RESULT.FEASIBLE}
        self._separate([round(value) for value in point], WHOLE_DRAWS)
        return {"result": SCIP_RESULT.CONSADDED}

    def consenfops(self, *arguments: Any) -> dict[str, Any]:
        return self.consenfolp(*arguments)

    def conssepalp(self, *arguments: Any) -> dict[str, Any]:
        draws = NODE_DRAWS if self.model.getDepth() else ROOT_DRAWS
        added = self._separate(self._point(None), draws)
        return {"result": SCIP_RESULT.CONSADDED if added else SCIP_RESULT.DIDNOTFIND}

    def conslock(self, constraint: Any, locktype: Any, positive: int, negative: int) -> None:
        for variable in self.y:
            self.model.addVarLocksType(variable, locktype, positive, negative)

    def _point(self, solution: Any) -> list[float]:
        return [self.model.getSolVal(solution, variable) for variable in self.y]

    def _connects(self, point: Sequence[float]) -> bool:
        return self.network.connects(w for w, value in enumerate(point) if value > 0.5)

    def _separate(self, point: Sequence[float], draws: int) -> bool:
        cuts = {cut for _ in range(draws) if (cut := self._violated(point))}
        for cut in cuts:
            self.model.addCons(quicksum(self.y[w] for w in cut) >= 1, removable=True)
        return bool(cuts)

    def _violated(self, point: Sequence[float]) -> frozenset[int] | None:
        noisy = [(value + 1e-6) * self.rng.uniform(0.3, 1) for value in point]
        cut, room = set(), 0.95
        for w in self.network.cut(sorted(range(len(point)), key=noisy.__getitem__, reverse=True)):
            cut.add(w)
            if (room := room - point[w]) < 0:
                return None
        return frozenset(cut)


class Rounding(Heur):
    """Opens wavelengths in order of their LP values."""

    def __init__(self, network: Network, y: list[Any]) -> None:
        self.network, self.y = network, y

    def heurexec(self, *arguments: Any) -> dict[str, Any]:
        point = [self.model.getSolVal(None, variable) for variable in self.y]
        chosen = self.network.tree(sorted(range(len(point)), key=lambda w: -point[w]))
        better = len(chosen) < self.model.getPrimalbound() - 0.5
        taken = better and self.model.trySol(_solution(self.model, self.y, chosen, self))
        return {"result": SCIP_RESULT.FOUNDSOL if taken else SCIP_RESULT.DIDNOTFIND}


if __name__ == "__main__":
    print(*solve(read(sys.argv[1]), float(sys.argv[2]) if sys.argv[2:] else 60))
