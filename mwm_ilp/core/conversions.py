"""Which wavelength each link of a given tree should take, so that conversions are few.

Below a link, the conversions differ by at most one with the wavelength that it takes. So it has
*best* wavelengths, and to take another is no better than to convert to one of those. A node then
needs the fewest wavelengths that serve all its children, and the link above it does best with one
that belongs to such a set. Sets of wavelengths are bits here.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence

EXACT_CHILDREN = 6  # a node with more different children gets a greedy choice


def fewest_conversions(tree: Mapping[int, tuple[int, Sequence[int]]]) -> dict[int, int]:
    """Choose the wavelength on each node's link to its parent; lower numbers win ties.

    ``tree`` gives each node but the root its parent and the wavelengths on offer, with parents
    before their children.
    """
    best: dict[int, int] = {}
    needs: dict[int, set[int]] = {}
    for node, (parent, wavelengths) in reversed(list(tree.items())):
        offered, below = sum(1 << w for w in set(wavelengths)), needs.get(node, ())
        if len(below) > 1 and offered & (offered - 1):
            fewest = _serving(below).bit_count()
            good = sum(w for w in _bits(offered) if _serving(below, w).bit_count() <= fewest)
        else:
            good = offered & next(iter(below), 0)
        best[node] = good or offered
        needs.setdefault(parent, set()).add(best[node])
    chosen: dict[int, int] = {}
    present: dict[int, int] = {}
    for node, (parent, _) in tree.items():
        if parent not in present:
            present[parent] = _serving(needs[parent], chosen.get(parent, 0))
        chosen[node] = next(_bits(best[node] & present[parent]))
    return {node: bit.bit_length() - 1 for node, bit in chosen.items()}


def _serving(needs: Collection[int], taken: int = 0) -> int:
    """Add as few wavelengths as will put one in each of the sets."""
    while left := [need for need in needs if not need & taken]:
        options = _bits(min(left, key=int.bit_count))
        if len(left) <= EXACT_CHILDREN:
            served = {frozenset(n for n in left if n & w): w for w in reversed(list(options))}
            return min((_serving(left, taken | w) for w in served.values()), key=_size_and_order)
        taken |= max(options, key=lambda w: sum(need & w > 0 for need in left))
    return taken


def _size_and_order(bits: int) -> tuple[int, int]:
    return bits.bit_count(), bits


def _bits(bits: int) -> Iterator[int]:
    while bits:
        yield bits & -bits
        bits &= bits - 1
