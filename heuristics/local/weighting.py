"""A weighting search for a small set of wavelengths that hits every cut.

A *cut* is a set of wavelengths without which the terminals fall apart. The search holds one
wavelength fewer than the best answer. It swaps the one that is least needed for the best one of
an unhit cut, and each cut that stays unhit gains weight, which drives it out of local optima.
When all known cuts are hit, either the set connects the terminals or it yields new cuts.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from .bit_graph import BitGraph, mask_of, members_of

TABU = 2  # swaps for which a wavelength that left stays out
SIDES = 2  # groups of terminals that give a cut when a set fails to connect them
LAYERS = 2  # times that this is done, with the smallest boundary opened in between
WEIGHT_BITS = 10  # past these, all weights are halved
PATIENCE = 20  # fruitless swaps for each pair of a chosen wavelength and any other


class Cuts:
    """The known cuts. A set of cuts is a bitset, and so is each binary digit of their weights."""

    def __init__(self, num_wavelengths: int) -> None:
        self.members: list[list[int]] = []
        self.hit_by = [0] * num_wavelengths
        self.digits = [0]  # the most significant first

    def add(self, cut: int) -> None:
        """Add a bitset of wavelengths, with weight 1."""
        bit = 1 << len(self.members)
        self.members.append(members_of(cut))
        self.digits[-1] |= bit
        for w in self.members[-1]:
            self.hit_by[w] |= bit

    def cover(self, chosen: Sequence[int]) -> tuple[int, int]:
        """Return the cuts that the wavelengths hit not at all, and exactly once."""
        once = twice = 0
        for w in chosen:
            twice |= once & self.hit_by[w]
            once |= self.hit_by[w]
        return ((1 << len(self.members)) - 1) ^ once, once ^ twice

    def weight(self, w: int, among: int) -> int:
        """Return the total weight of those of the cuts that a wavelength hits."""
        cuts, total = self.hit_by[w] & among, 0
        if cuts:
            for digit in self.digits:
                total += total + (cuts & digit).bit_count()
        return total

    def raise_weights(self, cuts: int) -> None:
        """Add 1 to the weight of each of the cuts."""
        digits, carry = self.digits, cuts
        for i in reversed(range(len(digits))):
            digits[i], carry = digits[i] ^ carry, digits[i] & carry
        if carry:
            digits.insert(0, carry)
        if len(digits) > WEIGHT_BITS:
            odd = digits.pop()
            digits[-1] |= odd


class WeightingSearch:
    """The state of the search. ``separating`` is the work that went into finding cuts."""

    def __init__(self, graph: BitGraph, num_wavelengths: int, rng: random.Random) -> None:
        self.separating = 0
        self._graph = graph
        self._rng = rng
        self._cuts = Cuts(num_wavelengths)
        self._moved_at = [-TABU] * num_wavelengths
        self._swaps = 0

    def improve(self, start: Sequence[int]) -> Iterator[list[int]]:
        """Yield ever smaller connecting sets, until the patience or the budget runs out."""
        cuts, chosen = self._cuts, list(start)
        if not cuts.members:
            for cut in self._graph.boundaries():
                self._graph.budget.spend(cut.bit_count())
                cuts.add(cut)
        while len(chosen) > 1:
            self._remove(chosen, cuts.cover(chosen)[1])
            if not self._repair(chosen):
                return
            yield list(chosen)

    def _repair(self, chosen: list[int]) -> bool:
        """Swap wavelengths until they connect the terminals; tell whether that came about."""
        newest = None
        for _ in range(PATIENCE * len(chosen) * len(self._moved_at)):
            unhit, single = self._cuts.cover(chosen)
            if unhit:
                unhit |= self._cuts.hit_by[self._remove(chosen, single, newest)] & single
                newest = self._add(chosen, unhit)
            elif not self._separate(chosen):
                return True
        return False

    def _remove(self, chosen: list[int], single: int, spared: int | None = None) -> int:
        weight, moved_at = self._cuts.weight, self._moved_at
        candidates = [w for w in chosen if w != spared] or chosen
        _, _, gone = min([(weight(w, single), moved_at[w], w) for w in candidates])
        chosen.remove(gone)
        self._swaps += 1
        moved_at[gone] = self._swaps
        return gone

    def _add(self, chosen: list[int], unhit: int) -> int:
        cuts, moved_at = self._cuts, self._moved_at
        offset = self._rng.randrange(unhit.bit_length())
        later = unhit >> offset
        cut = cuts.members[offset + (later & -later).bit_length() - 1]
        candidates = [w for w in cut if self._swaps - moved_at[w] > TABU] or cut
        _, _, best = max([(cuts.weight(w, unhit), -moved_at[w], w) for w in candidates])
        chosen.append(best)
        moved_at[best] = self._swaps
        cuts.raise_weights(unhit & ~cuts.hit_by[best])
        per_weight = (len(cuts.digits) + 3) * (3000 + len(cuts.members))
        self._graph.budget.spend((len(chosen) + len(candidates)) * per_weight // 12_000 + 10)
        return best

    def _separate(self, chosen: Sequence[int]) -> bool:
        """Add cuts that the wavelengths miss; tell whether there are any."""
        before = self._graph.budget.used
        graph = self._graph.opened(mask_of(chosen))
        missed = not graph.connected
        for layer in range(LAYERS):
            if graph.connected:
                break
            boundaries = graph.boundaries()
            for cut in sorted({self._minimal(graph, side) for side in boundaries[:SIDES]}):
                self._cuts.add(cut)
            if layer + 1 < LAYERS:
                graph = graph.opened(boundaries[0])
        self.separating += self._graph.budget.used - before
        return missed

    def _minimal(self, graph: BitGraph, cut: int) -> int:
        """Open all other wavelengths, then each of the cut that still leaves terminals apart."""
        graph = graph.opened(~cut)
        if (smaller := graph.boundaries()[0]) != cut:
            cut, graph = smaller, graph.opened(~smaller)
        needed = 0
        if len(graph.terminals) == 2:
            needed = sum(offered for u, v, offered in graph.links if {u, v} == graph.terminals)
        undecided = members_of(cut & ~needed)
        self._rng.shuffle(undecided)
        for w in undecided:
            if (rest := graph.opened(1 << w)).connected:
                needed |= 1 << w
            else:
                graph = rest
        return needed
