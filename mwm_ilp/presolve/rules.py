"""The reductions that hold for wavelengths of any shape."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from itertools import chain

from ..core.problem import Partition, Problem

GONE = -1


def essential_wavelengths(problem: Problem) -> list[int]:
    """Return the wavelengths without which the terminals fall apart."""
    partition = Partition(problem.num_nodes, problem.terminals)

    def among(candidates: range) -> list[int]:
        # On entry every wavelength outside the candidates is joined.
        if partition.connected:
            return []
        if len(candidates) <= 1:
            return list(candidates)
        left, right = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        with partition.trying(problem.edges[w] for w in right):
            found = among(left)
        with partition.trying(problem.edges[w] for w in left):
            return found + among(right)

    return among(range(problem.num_wavelengths))


def without_dead_ends(problem: Problem) -> tuple[Problem, list[int]]:
    """Keep what lies on a simple path between two terminals; otherwise like `compact`.

    A node that lies on every path between two terminals becomes a terminal itself.
    """
    if len(problem.terminals) in (0, 1, problem.num_nodes):
        return _within(problem, problem.terminals)
    useful, unavoidable = _nodes_between_terminals(problem)
    terminals = tuple(dict.fromkeys([*problem.terminals, *unavoidable]))
    if terminals != problem.terminals:
        problem = replace(problem, terminals=terminals)
    return _within(problem, useful)


def compact(problem: Problem) -> tuple[Problem, list[int]]:
    """Renumber without unused nodes and wavelengths; also return the wavelengths that stay."""
    ends = chain.from_iterable(chain.from_iterable(problem.edges))
    return _within(problem, {*problem.terminals, *ends})


def _within(problem: Problem, nodes: Collection[int]) -> tuple[Problem, list[int]]:
    edges, terminals = problem.edges, problem.terminals
    if len(nodes) < problem.num_nodes:
        new = [GONE] * problem.num_nodes
        for number, v in enumerate(sorted(nodes)):
            new[v] = number
        edges = [[(new[u], new[v]) for u, v in own if new[u] != GONE != new[v]] for own in edges]
        terminals = tuple(new[t] for t in terminals)
    kept = [w for w, own in enumerate(edges) if own]
    if (len(nodes), len(kept)) == (problem.num_nodes, problem.num_wavelengths):
        return problem, kept
    costs = None if problem.costs is None else [problem.costs[w] for w in kept]
    return Problem(len(nodes), terminals, [edges[w] for w in kept], costs), kept


def _nodes_between_terminals(problem: Problem) -> tuple[list[int], list[int]]:
    """Search depth-first from a terminal for the parts that hang on one node.

    Return the nodes that are in no such part without a terminal, and those on which one with a
    terminal hangs.
    """
    neighbours: list[list[int]] = [[] for _ in range(problem.num_nodes)]
    for u, v in dict.fromkeys(chain.from_iterable(problem.edges)):
        neighbours[u].append(v)
        neighbours[v].append(u)
    root = problem.terminals[0]
    holds_terminal = set(problem.terminals)
    entered, low = [0] * problem.num_nodes, [0] * problem.num_nodes  # times, from 1
    entered[root] = low[root] = time = 1
    kept, unavoidable = [root], []
    stack = [(root, iter(neighbours[root]), 0)]
    while stack:
        node, rest, first = stack[-1]
        for other in rest:
            if not entered[other]:
                entered[other] = low[other] = time = time + 1
                stack.append((other, iter(neighbours[other]), len(kept)))
                kept.append(other)
                break
            if entered[other] < low[node]:
                low[node] = entered[other]
        else:
            stack.pop()
            if not stack:
                break
            parent = stack[-1][0]
            low[parent] = min(low[parent], low[node])
            if node in holds_terminal:
                holds_terminal.add(parent)
                if low[node] >= entered[parent]:
                    unavoidable.append(parent)
            elif low[node] >= entered[parent]:
                del kept[first:]
    return kept, unavoidable
