"""Steps 1 to 5 of MWM-General (section 4.3), for every K at once.

Step 2 may compress any wavelength with more than K components; we take the one with the most.
Compression never adds components, so each K stops somewhere along one sequence of choices.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from .errors import ShouldStop, poll
from .network import Cover, Network
from .supernodes import Supernodes

# A component on supernodes: its nodes, and the network's hubs that make it up.
Piece: TypeAlias = tuple[Sequence[int], Sequence[int]]


class Compressed(NamedTuple):
    """A wavelength of Λ_K: the hubs that joined anything, its components, the terminals left."""

    hubs: list[int]
    components: int
    terminals_left: int


class Stage(NamedTuple):
    """The outcome for one K: Λ_K, the split graph G″, and the network's hubs behind its own."""

    k: int
    compressed: list[Compressed]
    cover: Cover
    origin: list[Sequence[int]]


def stages(network: Network, k: int | None, should_stop: ShouldStop) -> Iterator[Stage]:
    """Yield the stage of K = k, or with None that of the least K of each behaviour, falling."""
    state = _CompressedGraph(network, should_stop)
    if k is not None:
        state.compress_above(k)
        yield state.stage(k)
        return
    while True:
        k = max(1, state.most_components())
        yield state.stage(k)
        if k == 1:
            return
        state.compress_above(k - 1)


def quick_stage(network: Network, k: int, should_stop: ShouldStop) -> Stage:
    """Return a stage of K = k in linear time: step 2 looks at each wavelength only once."""
    state = _CompressedGraph(network, should_stop)
    state.compress_in_turn(k)
    return state.stage(k)


class _CompressedGraph:
    """The graph G′. A wavelength's components are counted afresh only when they are needed."""

    def __init__(self, network: Network, should_stop: ShouldStop) -> None:
        self._should_stop = should_stop
        self._groups = Supernodes(network.num_nodes, network.terminals)
        self._pieces: list[list[Piece]] = [
            [(network.hubs[h], (h,)) for h in hubs] for hubs in network.hubs_of
        ]
        self._counted_at = [0] * len(self._pieces)
        self._queue = sorted((-len(pieces), w) for w, pieces in enumerate(self._pieces))
        self._compressed: list[Compressed] = []

    def most_components(self) -> int:
        """Bring the wavelength with the most components to the queue's head; return how many."""
        while self._queue:
            negated, w = self._queue[0]
            count = len(self._current(w))
            if count == -negated:
                return count
            heapq.heapreplace(self._queue, (-count, w))
        return 0

    def compress_above(self, k: int) -> None:
        """Do step 2: compress until no wavelength has more than k components."""
        while self.most_components() > k:
            self._compress(heapq.heappop(self._queue)[1])

    def compress_in_turn(self, k: int) -> None:
        """Do step 2 in the order of the first counts, instead of the present ones."""
        for _, w in self._queue:
            if len(self._current(w)) > k:
                self._compress(w)

    def _compress(self, w: int) -> None:
        pieces = self._pieces[w]
        for nodes, _ in pieces:
            self._groups.compress(nodes)
        hubs = [h for _, origin in pieces for h in origin]
        self._compressed.append(Compressed(hubs, len(pieces), len(self._groups.terminals)))

    def stage(self, k: int) -> Stage:
        """Do step 4: make each component a wavelength of its own."""
        terminals = sorted(self._groups.terminals)
        wavelengths = range(len(self._pieces) if len(terminals) > 1 else 0)
        pieces = [piece for w in wavelengths for piece in self._current(w)]
        cover = Cover(len(self._groups.of), terminals, [nodes for nodes, _ in pieces])
        return Stage(k, list(self._compressed), cover, [origin for _, origin in pieces])

    def _current(self, w: int) -> list[Piece]:
        if self._pieces[w] and self._counted_at[w] < len(self._compressed):
            poll(self._should_stop)
            self._counted_at[w] = len(self._compressed)
            self._pieces[w] = _recount(self._pieces[w], self._groups.of)
        return self._pieces[w]


def _recount(pieces: list[Piece], group: list[int]) -> list[Piece]:
    """Move pieces onto supernodes, drop those that became loops and merge those that meet."""
    moved: list[Piece] = []
    at: dict[int, list[int]] = {}
    meet = False
    for nodes, origin in pieces:
        ends = {group[v] for v in nodes}
        if len(ends) > 1:
            for v in ends:
                if v in at:
                    at[v].append(len(moved))
                    meet = True
                else:
                    at[v] = [len(moved)]
            moved.append((tuple(ends), origin))
    if not meet:
        return moved
    merged: list[Piece] = []
    done = [False] * len(moved)
    for first in range(len(moved)):
        if done[first]:
            continue
        done[first] = True
        united, hubs, members = list[int](), list[int](), [first]
        for i in members:
            nodes, origin = moved[i]
            hubs += origin
            for v in nodes:
                if v in at:
                    united.append(v)
                    for j in at.pop(v):
                        if not done[j]:
                            done[j] = True
                            members.append(j)
        merged.append((united, hubs))
    return merged
