"""The reductions that hold for wavelengths of any shape."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ..core.problem import Edge, Partition, Problem


def contract(problem: Problem, wavelengths: Iterable[int]) -> Problem:
    """Merge the nodes that the wavelengths connect. All numbers keep their meaning."""
    partition = problem.partition(wavelengths)
    group = [partition.find(v) for v in range(problem.num_nodes)]

    def moved(edges: Sequence[Edge]) -> list[Edge]:
        ends = ((group[u], group[v]) for u, v in edges)
        return list(dict.fromkeys((u, v) if u < v else (v, u) for u, v in ends if u != v))

    terminals = tuple(dict.fromkeys(group[t] for t in problem.terminals))
    return replace(problem, terminals=terminals, edges=[moved(edges) for edges in problem.edges])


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


def without_dead_ends(problem: Problem) -> Problem:
    """Drop the edges that lie on no simple path between two terminals.

    A node that lies on every path between two terminals becomes a terminal itself.
    """
    if len(problem.terminals) <= 1:
        return replace(problem, edges=[[] for _ in problem.edges])
    if len(problem.terminals) == problem.num_nodes:
        return problem
    useful, unavoidable = _nodes_between_terminals(problem)
    terminals = tuple(dict.fromkeys([*problem.terminals, *unavoidable]))
    if all(useful) and terminals == problem.terminals:
        return problem
    edges = [[e for e in edges if useful[e[0]] and useful[e[1]]] for edges in problem.edges]
    return replace(problem, terminals=terminals, edges=edges)


def _nodes_between_terminals(problem: Problem) -> tuple[list[bool], list[int]]:
    """Search depth-first from a terminal for the parts that hang on one node.

    Return which nodes are in no such part without a terminal, and those on which one with a
    terminal hangs.
    """
    neighbours: list[list[int]] = [[] for _ in range(problem.num_nodes)]
    for u, v in problem.links:
        neighbours[u].append(v)
        neighbours[v].append(u)
    root = problem.terminals[0]
    holds_terminal = set(problem.terminals)
    entered, low = {root: 0}, {root: 0}
    kept, unavoidable = [root], []
    stack = [(root, iter(neighbours[root]), 0)]
    while stack:
        node, rest, first = stack[-1]
        for other in rest:
            if other not in entered:
                entered[other] = low[other] = len(entered)
                stack.append((other, iter(neighbours[other]), len(kept)))
                kept.append(other)
                break
            low[node] = min(low[node], entered[other])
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
    useful = [False] * problem.num_nodes
    for node in kept:
        useful[node] = True
    return useful, unavoidable


def compact(problem: Problem) -> tuple[Problem, list[int]]:
    """Renumber without unused nodes and wavelengths; also return the wavelengths that stay."""
    kept = [w for w, edges in enumerate(problem.edges) if edges]
    used = set(problem.terminals)
    if len(used) < problem.num_nodes:
        used.update(v for edges in problem.edges for edge in edges for v in edge)
    if len(used) == problem.num_nodes and len(kept) == problem.num_wavelengths:
        return problem, kept
    number = {v: i for i, v in enumerate(sorted(used))}
    edges = [[(number[u], number[v]) for u, v in problem.edges[w]] for w in kept]
    costs = None if problem.costs is None else [problem.costs[w] for w in kept]
    return Problem(len(number), tuple(number[t] for t in problem.terminals), edges, costs), kept


def dominated_wavelengths(problem: Problem, should_stop: Callable[[], bool]) -> dict[int, int]:
    """Map each wavelength to one that makes all its connections and costs no more, if any does.

    Only terminals and nodes with several wavelengths count: a path can neither end nor change
    wavelength anywhere else.
    """
    hub_at: list[dict[int, int]] = [{} for _ in range(problem.num_nodes)]
    for w, hubs in enumerate(problem.components):
        for h, hub in enumerate(hubs):
            for v in hub:
                hub_at[v][w] = h
    terminals = set(problem.terminals)
    counts = [len(here) > 1 or v in terminals for v, here in enumerate(hub_at)]
    dominated: dict[int, int] = {}
    price = problem.prices
    for w, hubs in enumerate(problem.components):
        if should_stop():
            break
        rivals: Iterable[int] | None = None
        for hub in hubs:
            nodes = sorted((hub_at[v] for v in hub if counts[v]), key=len)
            for here in nodes[1:]:
                pool = nodes[0] if rivals is None else rivals
                rivals = [r for r in pool if r != w and here.get(r, -1) == nodes[0].get(r)]
            if rivals == []:
                break
        by = next((r for r in rivals or () if r not in dominated and price[r] <= price[w]), None)
        if by is not None:
            dominated[w] = by
    return dominated
