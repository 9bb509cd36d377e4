"""Reductions that keep the optimum, applied until none is left."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from .collector import collector_paused
from .problem import Edge, Partition, Problem


@dataclass(frozen=True)
class Reduction:
    """A smaller problem, and the way between its wavelengths and the original's.

    The original's optimum is ``len(fixed)`` plus the optimum of ``problem``.

    Attributes
    ----------
    fixed
        Original wavelengths that are taken; their edges are contracted.
    origin
        The original number of each wavelength of ``problem``.
    replaced
        For each dominated original wavelength, the one that does its work.
    """

    problem: Problem
    fixed: tuple[int, ...]
    origin: tuple[int, ...]
    replaced: dict[int, int] = field(default_factory=dict)

    @classmethod
    def identity(cls, problem: Problem) -> Reduction:
        """Return the reduction that changes nothing."""
        return cls(problem, (), tuple(range(problem.num_wavelengths)))

    def lift(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the smaller problem into one of the original."""
        return sorted([*self.fixed, *(self.origin[w] for w in wavelengths)])

    def project(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the original into one of the smaller problem."""
        chosen = set()
        for w in wavelengths:
            while w in self.replaced:
                w = self.replaced[w]
            chosen.add(w)
        return [i for i, w in enumerate(self.origin) if w in chosen]


@collector_paused()
def presolve(
    problem: Problem, *, dominance: bool = True, should_stop: Callable[[], bool] = lambda: False
) -> Reduction:
    """Reduce a feasible problem.

    Without ``dominance`` every optimal set of wavelengths survives, not just one of them.
    """
    fixed: list[int] = []
    replaced: dict[int, int] = {}
    origin: Sequence[int] = range(problem.num_wavelengths)
    while not should_stop():
        problem, kept = _compact(_without_dead_ends(problem))
        origin = [origin[w] for w in kept]
        if should_stop():
            break
        if essential := essential_wavelengths(problem):
            fixed += [origin[w] for w in essential]
            problem = contract(problem, essential)
        elif dominance and (dominated := _dominated(problem, should_stop)):
            replaced.update((origin[w], origin[by]) for w, by in dominated.items())
            edges = [[] if w in dominated else e for w, e in enumerate(problem.edges)]
            problem = Problem(problem.num_nodes, problem.terminals, edges)
        else:
            break
    return Reduction(problem, tuple(fixed), tuple(origin), replaced)


def contract(problem: Problem, wavelengths: Iterable[int]) -> Problem:
    """Merge the nodes that the wavelengths connect. All numbers keep their meaning."""
    partition = problem.partition(wavelengths)
    group = [partition.find(v) for v in range(problem.num_nodes)]

    def moved(edges: Sequence[Edge]) -> list[Edge]:
        ends = ((group[u], group[v]) for u, v in edges)
        return list(dict.fromkeys((u, v) if u < v else (v, u) for u, v in ends if u != v))

    terminals = tuple(dict.fromkeys(group[t] for t in problem.terminals))
    return Problem(problem.num_nodes, terminals, [moved(edges) for edges in problem.edges])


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


def _without_dead_ends(problem: Problem) -> Problem:
    """Drop the edges that lie on no simple path between two terminals."""
    if len(problem.terminals) <= 1:
        return Problem(problem.num_nodes, problem.terminals, [[] for _ in problem.edges])
    if len(problem.terminals) == problem.num_nodes:
        return problem
    useful = _nodes_between_terminals(problem)
    if all(useful):
        return problem
    edges = [[e for e in edges if useful[e[0]] and useful[e[1]]] for edges in problem.edges]
    return Problem(problem.num_nodes, problem.terminals, edges)


def _nodes_between_terminals(problem: Problem) -> list[bool]:
    """Search depth-first from a terminal, and cut off what hangs on one node with no terminal."""
    neighbours: list[list[int]] = [[] for _ in range(problem.num_nodes)]
    for u, v in problem.links:
        neighbours[u].append(v)
        neighbours[v].append(u)
    root = problem.terminals[0]
    holds_terminal = set(problem.terminals)
    entered, low = {root: 0}, {root: 0}
    kept = [root]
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
            elif low[node] >= entered[parent]:
                del kept[first:]
    useful = [False] * problem.num_nodes
    for node in kept:
        useful[node] = True
    return useful


def _compact(problem: Problem) -> tuple[Problem, list[int]]:
    """Renumber without unused nodes and wavelengths; also return the wavelengths that stay."""
    kept = [w for w, edges in enumerate(problem.edges) if edges]
    used = set(problem.terminals)
    if len(used) < problem.num_nodes:
        used.update(v for edges in problem.edges for edge in edges for v in edge)
    if len(used) == problem.num_nodes and len(kept) == problem.num_wavelengths:
        return problem, kept
    number = {v: i for i, v in enumerate(sorted(used))}
    edges = [[(number[u], number[v]) for u, v in problem.edges[w]] for w in kept]
    return Problem(len(number), tuple(number[t] for t in problem.terminals), edges), kept


def _dominated(problem: Problem, should_stop: Callable[[], bool]) -> dict[int, int]:
    """Map each wavelength to another that makes all its connections, where there is one.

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
        by = next((r for r in rivals or () if r not in dominated), None)
        if by is not None:
            dominated[w] = by
    return dominated
