"""Dropping the wavelengths that the others can do without."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from .errors import ShouldStop, never
from .network import Network
from .supernodes import Supernodes


def without_redundant(
    network: Network, wavelengths: Iterable[int], should_stop: ShouldStop = never
) -> list[int]:
    """Return a minimal connecting subset of a connecting set; earlier ones are preferred.

    One half is decided on the network in which the other is compressed, which takes O(m log k)
    unions for k wavelengths. After a stop, whatever is undecided stays.
    """
    groups = Supernodes(network.num_nodes)
    group = groups.of

    def needed(
        candidates: list[int],
        opened: list[int],
        hubs: Mapping[int, Sequence[Collection[int]]],
        terminals: Collection[int],
    ) -> list[int]:
        groups.reset(terminals)
        for w in opened:
            for hub in hubs[w]:
                groups.compress(hub)
        terminals = groups.terminals
        if len(terminals) <= 1:
            return []
        if len(candidates) <= 1 or should_stop():
            return candidates
        if opened:
            hubs = {
                w: [ends for hub in hubs[w] if len(ends := {group[v] for v in hub}) > 1]
                for w in candidates
            }
        early, late = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        kept = needed(late, early, hubs, terminals)
        return needed(early, kept, hubs, terminals) + kept

    hubs = {w: [network.hubs[h] for h in network.hubs_of[w]] for w in wavelengths}
    return needed(list(hubs), [], hubs, network.terminals)
