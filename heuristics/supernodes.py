"""Supernodes, and the trees that are grown from them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeVar

E = TypeVar("E", bound=tuple)


class Supernodes:
    """Nodes compressed into supernodes. ``of[v]`` is the node that stands for v's supernode."""

    def __init__(self, num_nodes: int, terminals: Iterable[int] = ()) -> None:
        self.of = list(range(num_nodes))
        self.terminals = set(terminals)
        self._members: dict[int, list[int]] = {}

    def compress(self, nodes: Iterable[int]) -> int:
        """Merge the nodes' supernodes and return the result, a terminal if any part was."""
        of, members, terminals = self.of, self._members, self.terminals
        rest = iter(nodes)
        kept = of[next(rest)]
        for node in rest:
            gone = of[node]
            if gone == kept:
                continue
            large, small = members.pop(kept, None) or [kept], members.pop(gone, None) or [gone]
            if len(large) < len(small):
                kept, gone, large, small = gone, kept, small, large
            for member in small:
                of[member] = kept
            large += small
            members[kept] = large
            if gone in terminals:
                terminals.remove(gone)
                terminals.add(kept)
        return kept

    def reset(self, terminals: Iterable[int]) -> None:
        """Start afresh with these terminals, in time that grows only with what was compressed."""
        of = self.of
        for members in self._members.values():
            for v in members:
                of[v] = v
        self._members.clear()
        self.terminals = set(terminals)


def pruned_tree(num_nodes: int, edges: Iterable[E], terminals: Sequence[int]) -> list[E]:
    """Keep each edge that closes no cycle with earlier ones, then cut what serves no terminal.

    An edge is a tuple that starts with its two ends. The edges must connect the terminals.
    """
    groups = Supernodes(num_nodes, terminals)
    group = groups.of
    incident: dict[int, list[tuple[int, E]]] = {}
    for edge in edges:
        if len(groups.terminals) <= 1:
            break
        u, v = edge[0], edge[1]
        if group[u] != group[v]:
            groups.compress((u, v))
            incident.setdefault(u, []).append((v, edge))
            incident.setdefault(v, []).append((u, edge))
    way_up: dict[int, tuple[int, E]] = {}
    queue = list(terminals[:1])
    for node in queue:
        for child, edge in incident.pop(node, ()):
            if child in incident:
                way_up[child] = node, edge
                queue.append(child)
    tree = []
    for node in terminals:
        while node in way_up:
            node, edge = way_up.pop(node)
            tree.append(edge)
    return tree
