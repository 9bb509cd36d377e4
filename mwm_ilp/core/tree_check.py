"""The independent checker.

It sees the instance in the user's own names and shares no code with presolve, the solvers or
the tree builder, so a mistake in one of them cannot hide itself here.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ..instance import Instance, Node, Wavelength
from ..support import text

TreeLink: TypeAlias = tuple[Node, Node, Wavelength]


class Fault(NamedTuple):
    """One thing that is wrong: a fixed word for programs, and a sentence for people."""

    kind: str
    message: str


def faults(
    instance: Instance,
    tree_links: Iterable[TreeLink],
    *,
    wavelengths: Iterable[Wavelength] | None = None,
    forbid: Collection[Wavelength] = (),
) -> list[Fault]:
    """List everything that keeps the links from being a multicast tree of the instance.

    Parameters
    ----------
    tree_links
        Triples (node, node, wavelength), by the instance's exact ids.
    wavelengths
        What the answer claims to use; checked where given.
    forbid
        Wavelengths that may not be used.

    Returns
    -------
    list of Fault
        Empty for a valid tree. The kinds are ``unknown-node``, ``unknown-link``,
        ``unknown-wavelength``, ``no-wavelength``, ``wavelength-not-free``,
        ``forbidden-wavelength``, ``repeated-link``, ``cycle``, ``missing-terminal``,
        ``disconnected``, ``unlisted-wavelength``, ``unused-wavelength`` and ``wrong-count``.
    """
    links = list(tree_links)
    used = dict.fromkeys(w for _, _, w in links if w is not None)
    found = [*_link_faults(instance, links), *_shape_faults(instance, links)]
    found += _naming_faults(instance, used, forbid)
    if wavelengths is not None:
        found += _listing_faults(instance, list(wavelengths), used)
    return found


def set_faults(instance: Instance, wavelengths: Iterable[Wavelength]) -> list[Fault]:
    """List what keeps a bare set of wavelengths from connecting the terminals."""
    chosen = dict.fromkeys(wavelengths)
    found = list(_naming_faults(instance, chosen, ()))
    groups = terminal_groups(instance, chosen)
    if len(groups) > 1:
        apart = " | ".join(_some(instance, group) for group in groups[:10])
        message = f"the wavelengths leave the terminals in {len(groups)} groups: {apart}"
        found.append(Fault("disconnected", message))
    return found


def terminal_groups(instance: Instance, wavelengths: Iterable[Wavelength]) -> list[list[Node]]:
    """Return the groups of terminals that the wavelengths connect, the largest first."""
    chosen, pieces = set(wavelengths), _Pieces()
    for link in instance.links:
        if not chosen.isdisjoint(link.wavelengths):
            pieces.join(link.source, link.target)
    return pieces.split(instance.terminals)


def _link_faults(instance: Instance, links: Sequence[TreeLink]) -> Iterator[Fault]:
    known = set(instance.nodes)
    for node in _ends(links):
        if node not in known:
            yield Fault("unknown-node", f"the network has no node {node!r}")
    asked: dict[Node, set[Node]] = {node: set() for node in known}
    real = [(u, v, w) for u, v, w in links if u in known and v in known]
    for u, v, _ in real:
        asked[u].add(v)
        asked[v].add(u)
    free = {
        frozenset(link[:2]): link.wavelengths
        for link in instance.links
        if link.target in asked[link.source]
    }
    for u, v, w in real:
        offered = free.get(frozenset((u, v)))
        if offered is None:
            yield Fault("unknown-link", f"the network has no link {_link(instance, u, v)}")
        elif w is None:
            yield Fault("no-wavelength", f"link {_link(instance, u, v)} is given no wavelength")
        elif w not in offered and w in instance.wavelengths:
            message = f"wavelength {w!r} is not free on link {_link(instance, u, v)}"
            yield Fault("wavelength-not-free", message)


def _shape_faults(instance: Instance, links: Sequence[TreeLink]) -> Iterator[Fault]:
    pieces, seen = _Pieces(), set()
    for u, v, _ in links:
        pair = frozenset((u, v))
        if pair in seen:
            yield Fault("repeated-link", f"link {_link(instance, u, v)} is listed again")
        elif not pieces.join(u, v):
            yield Fault("cycle", f"link {_link(instance, u, v)} closes a cycle")
        seen.add(pair)
    nodes = _ends(links)
    if links or len(instance.terminals) > 1:
        for t in instance.terminals:
            if t not in nodes:
                message = f"terminal {instance.label(t)} is missing from the tree"
                yield Fault("missing-terminal", message)
    parts = pieces.split(nodes)
    if len(parts) > 1:
        apart = " | ".join(_some(instance, part) for part in parts[:10])
        yield Fault("disconnected", f"the tree is disconnected, in {len(parts)} pieces: {apart}")


def _naming_faults(
    instance: Instance, wavelengths: Iterable[Wavelength], forbid: Collection[Wavelength]
) -> Iterator[Fault]:
    known = set(instance.wavelengths)
    for w in wavelengths:
        if w in forbid:
            yield Fault("forbidden-wavelength", f"wavelength {w!r} is forbidden")
        elif w not in known:
            yield Fault("unknown-wavelength", f"no link of the network offers wavelength {w!r}")


def _listing_faults(
    instance: Instance, listed: Sequence[Wavelength], used: Collection[Wavelength]
) -> Iterator[Fault]:
    distinct = dict.fromkeys(listed)
    if len(distinct) < len(listed):
        yield Fault("wrong-count", "the list of wavelengths repeats one")
    for w in used:
        if w not in distinct:
            yield Fault(
                "unlisted-wavelength", f"the tree uses wavelength {w!r}, which is not listed"
            )
    if unused := [w for w in distinct if w not in used]:
        yield from _naming_faults(instance, unused, ())
    for w in unused:
        yield Fault("unused-wavelength", f"wavelength {w!r} is listed, but on no link of the tree")


class _Pieces:
    """Which nodes are joined so far."""

    def __init__(self) -> None:
        self._piece: dict[Node, list[Node]] = {}

    def join(self, u: Node, v: Node) -> bool:
        """Join two nodes, and tell whether they were apart."""
        small, large = self._of(u), self._of(v)
        if small is large:
            return False
        if len(small) > len(large):
            small, large = large, small
        large += small
        for node in small:
            self._piece[node] = large
        return True

    def split(self, nodes: Iterable[Node]) -> list[list[Node]]:
        """Group the nodes by piece, the largest group first."""
        groups: dict[Node, list[Node]] = {}
        for node in nodes:
            groups.setdefault(self._of(node)[0], []).append(node)
        return sorted(groups.values(), key=len, reverse=True)

    def _of(self, node: Node) -> list[Node]:
        return self._piece.setdefault(node, [node])


def _ends(links: Sequence[TreeLink]) -> dict[Node, None]:
    return dict.fromkeys(node for u, v, _ in links for node in (u, v))


def _link(instance: Instance, u: Node, v: Node) -> str:
    return f"{instance.label(u)} - {instance.label(v)}"


def _some(instance: Instance, nodes: Sequence[Node]) -> str:
    return text.listed(map(instance.label, nodes), most=8)
