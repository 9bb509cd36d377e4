"""What is left of a network once a tree has taken its channels."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ..instance import Instance, Node, Wavelength, unite
from .graph.writing import Named, links_with_ids

_GHZ_PER_THZ = 1000
_ROUNDING = 1e-3  # GHz: far below the grid's step, so slots that just touch do not overlap


def remaining(instance: Instance, tree: Iterable[tuple[Node, Node, Wavelength]]) -> Instance:
    """Take each of the tree's wavelengths off the link that carries it, and keep all else."""
    taken = {frozenset((u, v)): w for u, v, w in tree}
    fibres: dict[frozenset[Node], list[Named]] = {pair: [] for pair in taken}
    for link, id in links_with_ids(instance):
        if (pair := frozenset(link[:2])) in taken:
            fibres[pair].append((link, id))
    left = {pair: _less(fibres[pair], w, instance.slot_width) for pair, w in taken.items()}
    links = (
        unite([part for part, _ in left[pair]]) if (pair := frozenset(link[:2])) in left else link
        for link in instance.links
    )
    ids = [named for named in instance.link_ids if frozenset(named[0][:2]) not in taken]
    ids += [(link, id) for named in left.values() for link, id in named if id is not None]
    return replace(instance, links=tuple(links), link_ids=tuple(ids), notes=(), roles=())


def _less(parallel: list[Named], taken: Wavelength, width: float | None) -> list[Named]:
    """The shortest link that offers the wavelength carries it, as in `Instance.link_id`."""
    carrier = min(
        (named for named in parallel if taken in named[0].wavelengths),
        key=lambda named: (named[0].length is None, named[0].length, named[1] is None),
    )
    left = []
    for link, id in parallel:
        if _may_be_same((link, id), carrier):
            free = tuple(w for w in link.wavelengths if not _overlap(w, taken, width))
            link = link._replace(wavelengths=free)
        left.append((link, id))
    return left


def _may_be_same(first: Named, second: Named) -> bool:
    """Tell whether two records may describe one fibre. In doubt, no channel is given out twice."""
    (a, a_id), (b, b_id) = first, second
    if a.source != b.source and set(a.wavelengths) == set(b.wavelengths):
        return True  # its other direction
    return a.length == b.length if None in (a_id, b_id) else a_id == b_id


def _overlap(first: Wavelength, second: Wavelength, width: float | None) -> bool:
    """Slots of the flexible grid are named by their centres in THz."""
    if width and isinstance(first, int | float) and isinstance(second, int | float):
        return abs(first - second) * _GHZ_PER_THZ < width - _ROUNDING
    return first == second
