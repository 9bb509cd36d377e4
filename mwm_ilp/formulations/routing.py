"""The tree along which a warm start sends its flows."""

from __future__ import annotations

from collections.abc import Iterable


def parents(root: int, hubs: Iterable[tuple[int, Iterable[int]]]) -> dict[int, tuple[int, int]]:
    """Search breadth-first through numbered node sets, entering each set once.

    Returns, for each node reached and in that order, the node before it and the set between.
    """
    members = dict(hubs)
    hubs_at: dict[int, list[int]] = {}
    for h, nodes in members.items():
        for v in nodes:
            hubs_at.setdefault(v, []).append(h)
    parent: dict[int, tuple[int, int]] = {}
    queue = [root]
    for u in queue:
        for h in hubs_at.get(u, ()):
            for v in members.pop(h, ()):
                if v != root and v not in parent:
                    parent[v] = (u, h)
                    queue.append(v)
    return parent
