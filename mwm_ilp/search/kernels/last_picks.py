"""The last three picks of the counting search, where nearly all of its time goes.

The first 128 unhit cuts are transposed: ``hits[0, w]`` and ``hits[1, w]`` say which of them
wavelength w hits. A set of those cuts is then two machine words, ``low`` and ``high``.

A wavelength stays allowed during its own branch, so a pick may repeat the one before it. That
is how a solution with fewer picks is found.
"""

from __future__ import annotations

import numpy as np

from . import effort
from .cut_pool import PACKED, CountingState, connects_or_learns, misses, refresh
from .jit import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    Array,
    copy,
    fill,
    inline,
    kernel,
    list_bits,
    lowest_bit,
    popcount,
    signed,
)

OVERTIME = 200_000_000  # a pause here repeats work, so it comes only this long after it is due


@kernel
def transpose(tree: CountingState, d: int, unhit: Array) -> tuple[int, int]:
    """Fill ``hits``, and ``packed`` with the first 64 cuts; return the set of all these cuts."""
    allowed, count = tree.allowed[d], min(len(unhit), PACKED)
    for half in range(2):
        hits, cuts = tree.hits[half], unhit[64 * half : min(count, 64 * half + 64)]
        fill(hits, 0)
        for index in range(len(allowed)):
            block = hits[64 * index :]
            for i in range(len(cuts)):
                block[i] = tree.cuts[cuts[i], index] & allowed[index]
            if half == 0:
                copy(tree.packed[index], block[:64])
        if len(cuts):
            transpose_blocks(hits)
    tree.state[0].work += effort.TRANSPOSED_WORD * count * len(allowed)
    return first_bits(count), first_bits(count - 64)


@kernel
def transpose_blocks(words: Array) -> None:
    """Transpose each run of 64 words as a matrix of bits, by swapping ever smaller corners."""
    swap_corners(words, 32, 0x00000000FFFFFFFF)
    swap_corners(words, 16, 0x0000FFFF0000FFFF)
    swap_corners(words, 8, 0x00FF00FF00FF00FF)
    swap_corners(words, 4, 0x0F0F0F0F0F0F0F0F)
    swap_corners(words, 2, 0x3333333333333333)
    swap_corners(words, 1, 0x5555555555555555)


@inline
def swap_corners(words: Array, size: int, mask: int) -> None:
    for square in range(len(words) // (2 * size)):
        for i in range(size):
            upper, lower = np.uint64(2 * size * square + i), np.uint64(2 * size * square + size + i)
            differing = ((words[upper] >> size) ^ words[lower]) & mask
            words[upper] ^= differing << size
            words[lower] ^= differing


@inline
def first_bits(count: int) -> int:
    return -1 if count >= 64 else (1 << max(count, 0)) - 1


@inline
def may_finish(packed: Array, hits: Array, low: int, high: int) -> bool:
    """Tell whether one wavelength hits all these transposed cuts.

    Intersecting eight of them, with no branch in between, leaves few wavelengths to look at.
    """
    r0 = low
    r1 = r0 & (r0 - 1)
    r2 = r1 & (r1 - 1)
    r3 = r2 & (r2 - 1)
    r4 = r3 & (r3 - 1)
    r5 = r4 & (r4 - 1)
    r6 = r5 & (r5 - 1)
    r7 = r6 & (r6 - 1)
    for index in range(len(packed)):
        word = -1
        for rest in (r0, r1, r2, r3, r4, r5, r6, r7):
            word &= packed[index, np.uint64(lowest_bit(rest))]
        while word:
            w = np.uint64(64 * index + lowest_bit(word))
            if (low & ~hits[0, w]) | (high & ~hits[1, w]) == 0:
                return True
            word &= word - 1
    return False


@kernel
def one_pick(tree: CountingState, d: int, count: int) -> bool:
    """With ``count`` picks made, try each wavelength that lies in all the cuts they miss."""
    common = tree.bits[0]
    copy(common, tree.allowed[d])
    for c in tree.unhit[d, : refresh(tree, d)]:
        tree.state[0].work += effort.LAST_PICK_CUT
        if misses(tree.cuts[c], tree.picks[d:count]) and not intersect(common, tree.cuts[c]):
            return False
    for index in range(len(common)):
        while common[index]:
            tree.picks[count] = 64 * index + lowest_bit(common[index])
            if connects_or_learns(tree, d, count + 1):
                return True
            intersect(common, tree.cuts[tree.state[0].cuts - 1])
    return False


@inline
def intersect(bits: Array, other: Array) -> bool:
    """Keep the bits that are in both; tell whether any is left."""
    left = 0
    for index in range(len(bits)):
        bits[index] &= other[index]
        left |= bits[index]
    return left != 0


@kernel
def two_picks(tree: CountingState, d: int, count: int, low: int, high: int) -> int:
    """Of two wavelengths that hit all these cuts, one hits at least half: try each such one."""
    hits, packed, heavy = tree.hits, tree.packed, tree.bits[1]
    lows, highs = hits[0], hits[1]
    half = (popcount(low) + popcount(high) + 1) // 2
    for index in range(len(heavy)):
        word = 0
        for bit in range(64):
            w = np.uint64(64 * index + bit)
            word |= signed(popcount(lows[w] & low) + popcount(highs[w] & high) >= half) << bit
        heavy[index] = word & tree.allowed[d, index]
    candidates = tree.members[1, : list_bits(heavy, tree.members[1])]
    each_word = effort.HEAVY_WORD + effort.FINISH_WORD * len(candidates)
    tree.state[0].work += effort.TWO_PICKS + len(heavy) * each_word
    for w in candidates:
        if may_finish(packed, hits, low & ~lows[w], high & ~highs[w]):
            tree.picks[count] = w
            if one_pick(tree, d, count + 1):
                return FOUND
            if tree.state[0].work > tree.state[0].deadline + OVERTIME:
                return PAUSED
    return EXHAUSTED
