"""Do k wavelengths suffice? A search over cuts as bitsets, for when k is small.

Every solution hits every cut, so branch on an unhit cut with few allowed wavelengths.
Cuts are learned as needed: a set that hits all known ones either connects or yields a new one.
"""

from __future__ import annotations

import numpy as np

from . import effort
from .cut_pool import LAST_PICKS, CountingState, connects_or_learns, refresh
from .jit import (
    EXHAUSTED,
    FOUND,
    FULL,
    PAUSED,
    Array,
    clear_bit,
    copy,
    entry,
    fill,
    has_bit,
    inline,
    kernel,
    list_bits,
    lowest_bit,
    popcount,
    signed,
    sort_by,
)
from .last_picks import intersect, one_pick, transpose, two_picks

COUNTED = 48  # coverage is taken over this many of the smallest cuts, and one for each terminal
MOST_FOR_TERMINALS = 1024
HEAVIEST = 2.0**40  # a cut weighs this over the cube of its size, so that sums fit an integer


@inline
def allowed_in(cut: Array, allowed: Array) -> int:
    size = 0
    for index in range(len(cut)):
        size += popcount(cut[index] & allowed[index])
    return size


@kernel
def count_coverage(tree: CountingState, d: int, unhit: Array) -> None:
    """Give each cut a weight, more for a short one, and each wavelength that of its cuts."""
    allowed, coverage = tree.allowed[d], tree.coverage[d]
    fill(coverage, 0)
    for c in unhit:
        cut = tree.cuts[c]
        size = allowed_in(cut, allowed)
        weight = 1 + int(HEAVIEST / (size + 1.0) ** 3)
        tree.total[d] += weight
        for index in range(len(allowed)):
            word = cut[index] & allowed[index]
            while word:
                coverage[np.uint64(64 * index + lowest_bit(word))] += weight
                word &= word - 1
        tree.state[0].work += effort.COVERAGE_WORD * len(allowed) + size


@inline
def at_least(coverage: Array, index: int, least: int) -> int:
    """Return one word of the bitset of the wavelengths with this much coverage."""
    word = 0
    for bit in range(64):
        word |= signed(coverage[np.uint64(64 * index + bit)] >= least) << bit
    return word


@kernel
def coverage_reaches(tree: CountingState, d: int, picks: int) -> bool:
    """The counting bound: the coverages of the picks must add up to the total.

    Tell whether the largest ones do, and forbid each wavelength that cannot with their help.
    """
    coverage, top, missing = tree.coverage[d], tree.top[:picks], tree.total[d]
    fill(top, 0)
    lowest = 0
    for w in range(len(coverage)):
        if coverage[w] > lowest:
            i = picks - 1
            while i and top[i - 1] < coverage[w]:
                top[i] = top[i - 1]
                i -= 1
            top[i] = coverage[w]
            lowest = top[picks - 1]
    for i in range(picks - 1):
        missing -= top[i]
    if lowest < missing:
        return False
    for index in range(len(coverage) // 64):
        tree.allowed[d, index] &= at_least(coverage, index, missing)
    return True


@kernel
def candidates(tree: CountingState, d: int, picks: int, unhit: Array) -> int:
    """List in ``members[0]`` few wavelengths of which one must be picked; return how many.

    Any unhit cut will do. So will the wavelengths whose coverage is at least an even share of
    the total.
    """
    allowed, chosen = tree.allowed[d], tree.bits[0]
    for index in range(len(allowed)):
        chosen[index] = at_least(tree.coverage[d], index, -(-tree.total[d] // picks))
    fewest = allowed_in(chosen, allowed)
    for c in unhit:
        size = allowed_in(tree.cuts[c], allowed)
        if size < fewest:
            fewest = size
            copy(chosen, tree.cuts[c])
    tree.state[0].work += len(unhit) * (effort.CUT_TEST + len(allowed))
    intersect(chosen, allowed)
    return list_bits(chosen, tree.members[0])


@kernel
def last_three(tree: CountingState, d: int, picks: int, unhit: Array) -> int:
    """Settle a level that has one, two or three picks left, unless the deadline comes."""
    if picks == 1:
        return FOUND if one_pick(tree, d, d) else EXHAUSTED
    low, high = transpose(tree, d, unhit)
    if picks == 2:
        return two_picks(tree, d, d, low, high)
    lows, highs, coverage = tree.hits[0], tree.hits[1], tree.coverage[d]
    tree.total[d] = popcount(low) + popcount(high)
    for w in range(len(coverage)):
        coverage[w] = popcount(lows[w]) + popcount(highs[w])
    if not coverage_reaches(tree, d, picks):
        return EXHAUSTED
    order = tree.members[0, : candidates(tree, d, picks, unhit[:64])]
    sort_by(order, coverage)
    for w in order:
        tree.picks[d] = w
        outcome = two_picks(tree, d, d + 1, low & ~lows[w], high & ~highs[w])
        if outcome != EXHAUSTED:
            return outcome
        clear_bit(tree.allowed[d], w)
        lows[w] = highs[w] = 0
        if tree.state[0].work >= tree.state[0].deadline:
            return PAUSED
    return EXHAUSTED


@kernel
def branch(tree: CountingState, d: int, picks: int, unhit: Array) -> bool:
    """Open the level above with the best candidate, and forbid it here; false if there is none."""
    coverage = tree.coverage[d]
    counted = unhit[: COUNTED + min(tree.state[0].terminals, MOST_FOR_TERMINALS)]
    if tree.total[d] == 0:
        count_coverage(tree, d, counted)
    if not coverage_reaches(tree, d, picks):
        return False
    order = tree.members[0, : candidates(tree, d, picks, counted)]
    if len(order) == 0:
        return False
    best = order[0]
    for w in order:
        if coverage[w] > coverage[best]:
            best = w
    tree.picks[d], coverage[best] = best, 0
    clear_bit(tree.allowed[d], best)
    copy(tree.allowed[d + 1], tree.allowed[d])
    above, length = tree.unhit[d + 1], 0
    for c in unhit:
        above[length] = c
        length += not has_bit(tree.cuts[c], best)
    tree.length[d + 1], tree.seen[d + 1], tree.total[d + 1] = length, tree.seen[d], 0
    tree.state[0].work += effort.CUT_TEST * len(unhit)
    return True


@entry
def advance(tree: CountingState, budget: int) -> int:
    """Search for about ``budget`` units of work. After FOUND, the picks up to ``depth`` connect."""
    state = tree.state[0]
    state.deadline = state.work + budget
    while state.work < state.deadline:
        if state.cuts == len(tree.cuts):
            return FULL
        d = state.depth
        unhit, picks = tree.unhit[d, : refresh(tree, d)], state.k - d
        state.nodes += 1
        state.work += effort.COUNTING_NODE + effort.COUNTING_WAVELENGTH * tree.coverage.shape[1]
        if len(unhit) == 0:
            if connects_or_learns(tree, d, d):
                return FOUND
            continue
        if picks <= LAST_PICKS:
            outcome = last_three(tree, d, picks, unhit)
            if outcome != EXHAUSTED:
                return outcome
        elif branch(tree, d, picks, unhit):
            state.depth += 1
            continue
        if d == state.floor:
            return EXHAUSTED
        state.depth -= 1
    return PAUSED
