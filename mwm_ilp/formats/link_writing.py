"""What the writers of networks share: the links with their ids, and the wavelengths' details."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from ..instance import Instance, Link, Node, unite

Named = tuple[Link, Hashable | None]


def wavelength_details(instance: Instance) -> dict[str, object]:
    """Return the graph's attributes that tell more of its wavelengths, where that is known."""
    details = {
        "frequencies": instance.frequencies,
        "slot_width_ghz": instance.slot_width,
        "costs": instance.costs,
    }
    return {key: value for key, value in details.items() if value}


def links_with_ids(instance: Instance) -> Iterator[Named]:
    """Yield the links to write. Parallel ones stay apart where their lengths or ids differ."""
    between: dict[frozenset[Node], list[Named]] = {}
    for link, id in instance.link_ids:
        between.setdefault(frozenset(link[:2]), []).append((link, id))
    for link in instance.links:
        named = between.get(frozenset(link[:2]), []) if between else []
        yield from _parts(link, named) if link.parts else _split(link, named)


def _parts(link: Link, named: list[Named]) -> Iterator[Named]:
    for part in link.parts:
        place = next((i for i, (original, _) in enumerate(named) if original == part), None)
        yield part, None if place is None else named.pop(place)[1]


def _split(link: Link, named: list[Named]) -> list[Named]:
    """Return the originals of a united link, but only if uniting them gives that very link.

    They may not, since a copy of an instance can have other links and the same ids.
    """
    if not named:
        return [(link, None)]
    covered = {w for original, _ in named for w in original.wavelengths}
    unnamed = tuple(w for w in link.wavelengths if w not in covered)
    rest: list[Named] = [(link._replace(wavelengths=unnamed), None)] if unnamed else []
    if covered or not unnamed:
        for pieces in (named + rest, rest + named, [(link, None), *named]):
            if unite([piece for piece, _ in pieces]) == link:
                return pieces
    return [(link, None)]
