"""What is left of a network once a tree has taken its channels."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ..errors import InputError
from ..instance import Instance, Node, Wavelength, unite
from ..support.text import number
from .link_writing import Named, links_with_ids
from .selection import centres_of

_GHZ_PER_THZ = 1000
_ROUNDING = 1e-3  # GHz: far below the grid's step, so slots that just touch do not overlap


def remaining(instance: Instance, tree: Iterable[tuple[Node, Node, Wavelength]]) -> Instance:
    """Take each of the tree's wavelengths off the link that carries it, and keep all else."""
    taken = {frozenset((u, v)): w for u, v, w in tree}
    fibres: dict[frozenset[Node], list[Named]] = {pair: [] for pair in taken}
    for link, id in links_with_ids(instance):
        if (pair := frozenset(link[:2])) in taken:
            fibres[pair].append((link, id))
    centres = slot_centres(instance)
    lost = {w: _overlapping(w, centres, instance.slot_width) for w in set(taken.values())}
    left = {pair: _less(fibres[pair], w, lost[w]) for pair, w in taken.items()}
    links = (
        unite([part for part, _ in left[pair]]) if (pair := frozenset(link[:2])) in left else link
        for link in instance.links
    )
    ids = [named for named in instance.link_ids if frozenset(named[0][:2]) not in taken]
    ids += [(link, id) for named in left.values() for link, id in named if id is not None]
    return replace(instance, links=tuple(links), link_ids=tuple(ids), notes=(), roles=())


def slot_centres(instance: Instance) -> dict[Wavelength, float]:
    """Return the centre in THz of every slot, if the wavelengths are slots of the flexible grid."""
    if not instance.slot_width:
        return {}
    centres = centres_of(instance.wavelengths, {}) | dict(instance.frequencies)
    if unknown := [w for w in instance.wavelengths if w not in centres]:
        raise InputError(
            f"cannot tell what remains: the slots are {number(instance.slot_width)} GHz wide and "
            f"may overlap, but the network does not give the centre of {unknown[0]!r}. Name the "
            "slots by their centres in THz, or give their frequencies"
        )
    return centres


def _less(parallel: list[Named], taken: Wavelength, lost: set[Wavelength]) -> list[Named]:
    """The shortest link that offers the wavelength carries it, as in `Instance.link_id`."""
    carrier = min(
        (named for named in parallel if taken in named[0].wavelengths),
        key=lambda named: (named[0].length is None, named[0].length, named[1] is None),
    )
    left = []
    for link, id in parallel:
        if _may_be_same((link, id), carrier):
            free = tuple(w for w in link.wavelengths if w not in lost)
            link = link._replace(wavelengths=free)
        left.append((link, id))
    return left


def _may_be_same(first: Named, second: Named) -> bool:
    """Tell whether two records may describe one fibre. In doubt, no channel is given out twice."""
    (a, a_id), (b, b_id) = first, second
    if a.source != b.source and set(a.wavelengths) == set(b.wavelengths):
        return True  # its other direction
    return a.length == b.length if None in (a_id, b_id) else a_id == b_id


def _overlapping(
    taken: Wavelength, centres: dict[Wavelength, float], width: float | None
) -> set[Wavelength]:
    if not width:
        return {taken}
    apart = ((w, abs(thz - centres[taken]) * _GHZ_PER_THZ) for w, thz in centres.items())
    return {taken, *(w for w, ghz in apart if ghz < width - _ROUNDING)}
