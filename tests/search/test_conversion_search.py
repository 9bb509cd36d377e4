"""The search for few conversions, and each of its rules alone, against every tree."""

import math
import random
from collections import Counter

import numpy as np
import pytest

from mwm_ilp import search
from mwm_ilp.search import conversions
from mwm_ilp.search.kernels import stretch_ascent, stretch_bound, stretch_search, stretches
from mwm_ilp.search.kernels.stretch_bound import UNIT
from mwm_ilp.search.kernels.stretches import ARRIVE, BARRED, OPEN, PICKS, START, TAKEN
from tests.helpers import seeds
from tests.search.crossing import case, fewest_hubs


def fewest_conversions(network, converters, taken, picks, threads, least):
    """Ask for ever fewer, as a solve does, and check each bound against the truth ``least``."""
    searching = conversions.ConversionSearch(network, converters, threads)
    searching.begin(taken, range(network.num_wavelengths), picks, 0)
    best = math.inf
    while not searching.is_exhausted:
        assert searching.bound <= least and not searching.is_stuck
        for links in searching.advance(min(best - 1, network.num_nodes)):
            slots = {(v, w) for *ends, w in links for v in ends}
            assert len({v for v, _ in slots}) == len(links) + 1
            assert len({w for _, w in slots} - taken) <= picks
            best = min(best, len(slots) - len(links) - 1)
    return best


@pytest.mark.parametrize(("threads", "count"), [(1, 80), (3, 40)])
def test_the_search_finds_the_fewest_conversions(threads, count, monkeypatch):
    """With slices of one visit, the threads hand cases to each other all the time."""
    search.prepare()
    monkeypatch.setattr(conversions, "SLICE", 1)
    kinds = Counter()
    for seed in seeds(count):
        (network, trees), rng = case(seed), random.Random(seed)
        kinds["crossing"] += min(len(t.starts) for t in trees) > fewest_hubs(network)
        for converters in (None, set(rng.sample(range(8), rng.randint(3, 7)))):
            taken = set(rng.sample(range(network.num_wavelengths), rng.randint(0, 1)))
            allowed = [t for t in trees if t.converts_only_at(converters)]
            for picks in range(5):
                within = (t.conversions for t in allowed if len(t.wavelengths - taken) <= picks)
                least = min(within, default=math.inf)
                found = fewest_conversions(network, converters, taken, picks, threads, least)
                assert found == least, (seed, converters, taken, picks)
                kinds[least < math.inf] += 1
    assert kinds["crossing"] >= count / 20 and kinds[True] > count < kinds[False]


class RandomCase:
    """A case from deep in a search, on which the kernels run as plain Python."""

    def __init__(self, seed, picks=None):
        (network, self.trees), rng = case(seed), random.Random(seed)
        self.slots = slots = conversions.slots_of(network, None)
        state = stretch_search.new_state(slots, network.num_wavelengths)
        self.case = own = stretch_search.level(state.stack, 0)
        self.parts, self.dual = state.parts, state.dual
        pairs = zip(slots.node.tolist(), slots.wavelength.tolist(), strict=True)
        self.number = {pair: s for s, pair in enumerate(pairs)}
        for (v, _), s in self.number.items():
            arrives = v != network.terminals[0] and rng.random() < 0.9
            own.allowed[s] = START * (rng.random() < 0.9) | ARRIVE * arrives
        own.status[:] = rng.choices([BARRED, OPEN, TAKEN], [1, 12, 6], k=len(own.status))
        own.tally[PICKS] = picks or rng.randint(1, 3)
        stretch_search.settle_picks(own)
        stretches.find_parts(slots, own, self.parts)
        for group in (1, 2):
            w, own_parts = rng.randrange(len(own.status)), self.parts.of_slot
            if own.status[w] == TAKEN:
                some = [p for p in set(own_parts[slots.wavelength == w]) if rng.random() < 0.7]
                own.group[np.isin(own_parts, some) & (own_parts >= 0)] = group
        stretches.find_parts(slots, own, self.parts)
        self.groups = set(own.group.tolist()) - {0}

    def within(self):
        own, number = self.case, self.number
        return [
            tree
            for tree in self.trees
            if all(own.allowed[number[pair]] & START for pair in tree.starts)
            and all(own.allowed[number[pair]] & ARRIVE for pair in tree.arrivals)
            and all(own.status[w] != BARRED for w in tree.wavelengths)
            and sum(own.status[w] == OPEN for w in tree.wavelengths) <= own.tally[PICKS]
            and self.groups <= {own.group[number[pair]] for pair in tree.starts}
        ]


def test_the_bound_holds_and_rules_out_no_tree_within_the_limit():
    kinds = Counter()
    for seed in seeds(80):
        it = RandomCase(seed)
        if not (trees := it.within()):
            continue
        arrays, most = (it.slots, it.case, it.parts, it.dual), min(len(t.starts) for t in trees)
        it.case.tally[stretches.PACE] = UNIT
        for _ in range(2):
            bound, _, last = stretch_ascent.ascend(*arrays, most * UNIT)
            assert bound <= most * UNIT, seed
        allowed, status = it.case.allowed.copy(), it.case.status.copy()
        stretch_bound.rule_out(*arrays, most * UNIT - bound, last)
        assert {t for t in trees if len(t.starts) == most} <= set(it.within()), seed
        kinds["tight"] += bound > (most - 1) * UNIT
        kinds["group"] += bool(it.groups)
        kinds["start"] += (allowed != it.case.allowed).any()
        kinds["wavelength"] += (status != it.case.status).any()
    assert len(+kinds) == 4, kinds


def test_narrowing_the_last_pick_loses_no_tree():
    narrowed = 0
    for seed in seeds(80):
        it = RandomCase(seed, picks=1)
        if trees := it.within():
            narrowed += stretch_search.narrow_last_pick(it.slots, it.case, it.parts)
            assert it.within() == trees, seed
    assert narrowed
