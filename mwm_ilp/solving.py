"""The exact solve: presolve, warm start, prove, build the tree, check."""

from __future__ import annotations

import networkx as nx

from . import methods
from .board import Board, Clock
from .instance import Instance, Terminals, as_solvable
from .presolve import Reduction
from .presolve import presolve as reduce
from .problem import Problem
from .result import Result
from .tree import build_tree
from .warm_start import start_cheaply


def solve(
    network: Instance | nx.Graph,
    terminals: Terminals | None = None,
    *,
    solver: str = "auto",
    formulation: str | None = None,
    warm_start: str | None = "auto",
    time_limit: float | None = None,
    threads: int = 2,
    seed: int = 0,
    presolve: bool = True,
    plain: bool = False,
) -> Result:
    """Connect the terminals with the fewest wavelengths."""
    instance = as_solvable(network, terminals)
    clock = Clock(time_limit)
    problem = Problem.from_instance(instance)
    if not problem.connects(range(problem.num_wavelengths)):
        return Result(
            status="infeasible",
            objective=None,
            lower_bound=None,
            wavelengths=[],
            tree=nx.Graph(),
            seconds=clock.elapsed(),
            instance=instance,
        )
    reducing = presolve and not plain
    reduction = (
        reduce(problem, should_stop=clock.expired) if reducing else Reduction.identity(problem)
    )
    board = Board(reduction.problem, clock)
    starts = start_cheaply(board, seed) if warm_start == "auto" and not plain else {}
    methods.run(board, solver, formulation=formulation, threads=threads, seed=seed, plain=plain)
    chosen = [instance.wavelengths[w] for w in reduction.lift(board.best)]
    fixed = len(reduction.fixed)
    return Result(
        status="optimal" if board.closed else "feasible",
        objective=len(chosen),
        lower_bound=board.lower + fixed,
        wavelengths=chosen,
        tree=build_tree(instance, chosen),
        seconds=clock.elapsed(),
        solver={"name": solver, "found_by": board.found_by, "proved_by": board.proved_by},
        warm_starts={name: value + fixed for name, value in starts.items()},
        instance=instance,
    )
