"""Algorithm Construct (section 4.2), whose loop is also the greedy of Li et al."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import NamedTuple

from .errors import ShouldStop, poll
from .network import Cover
from .supernodes import Supernodes


class Pick(NamedTuple):
    """A hub that was compressed, the terminals that it covered, and how many were then left."""

    hub: int
    covered: int
    terminals_left: int


def compress_greedily(
    cover: Cover, should_stop: ShouldStop, *, least: int = 2, rank: Sequence[int] | None = None
) -> tuple[list[Pick], Supernodes]:
    """Compress the hub that covers most terminals, while one covers at least ``least``.

    The new supernode is a terminal. Ties go to the lowest ``rank``, or else to the first hub.
    """
    groups = Supernodes(cover.num_nodes, cover.terminals)
    rank = rank or range(len(cover.hubs))
    touching = {t: set(cover.hubs_at[t]) for t in cover.terminals}
    covered = [0] * len(cover.hubs)
    for t in cover.terminals:
        for h in cover.hubs_at[t]:
            covered[h] += 1
    queue = [(-count, rank[h], h) for h, count in enumerate(covered) if count >= least]
    heapq.heapify(queue)
    picks = []
    while queue and len(touching) > 1:
        negated, _, h = heapq.heappop(queue)
        if covered[h] != -negated:
            if least <= covered[h] < -negated:
                heapq.heappush(queue, (-covered[h], rank[h], h))
            continue
        parts = {groups.of[v] for v in cover.hubs[h]}
        if len(parts) == 1:
            continue
        poll(should_stop)
        plain = [v for v in parts if v not in touching]
        *others, merged = sorted((touching.pop(v) for v in parts if v in touching), key=len)
        for hubs in others:
            for other in hubs & merged:
                covered[other] -= 1
            merged |= hubs
        for other in {other for v in plain for other in cover.hubs_at[v] if other not in merged}:
            merged.add(other)
            covered[other] += 1
            if covered[other] >= least:
                heapq.heappush(queue, (-covered[other], rank[other], other))
        touching[groups.compress(cover.hubs[h])] = merged
        picks.append(Pick(h, -negated, len(touching)))
    return picks, groups
