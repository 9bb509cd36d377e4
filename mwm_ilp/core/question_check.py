"""The independent checker of a planner's conditions, for links that are known to form a tree.

Like `tree_check`, it works in the user's own names and shares no code with any solver. A question
is the record that a result holds: the keywords of ``solve``, with nodes as their exact ids.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..instance import Instance, Node, Wavelength
from ..support.amounts import exact, plain
from ..support.text import counted, number
from .tree_check import Fault, TreeLink

ROUNDING = 1e-9  # the share by which a sum of lengths may pass its limit


def objective_of(
    links: Sequence[TreeLink], question: Mapping[str, Any], lit: Collection[Wavelength] = ()
) -> int | float:
    """Return the tree's value in the unit that the question minimises."""
    paid = {w for _, _, w in links}.difference(lit)
    if question.get("minimize") == "conversions":
        return conversions_of(links)
    if question.get("minimize") == "cost":
        return plain(sum((exact(cost) for w, cost in question["costs"] if w in paid), Fraction()))
    return len(paid)


def conversions_of(links: Sequence[TreeLink]) -> int:
    return sum(len(here) - 1 for here in _meeting(links).values())


def faults(
    instance: Instance, links: Sequence[TreeLink], question: Mapping[str, Any]
) -> list[Fault]:
    """List the conditions that a tree breaks.

    The kinds are ``too-many-wavelengths``, ``avoided-node``, ``avoided-link``, ``no-converter``,
    ``too-many-hops`` and ``too-long``.
    """
    found = [*_avoided(instance, links, question), *_unequipped(instance, links, question)]
    most, used = question.get("max_wavelengths"), len({w for _, _, w in links})
    if most is not None and used > most:
        message = f"the tree uses {counted(used, 'wavelength')}, and the limit is {most}"
        found.append(Fault("too-many-wavelengths", message))
    if "source" in question:
        found += _too_far(instance, links, question)
    return found


def _avoided(
    instance: Instance, links: Sequence[TreeLink], question: Mapping[str, Any]
) -> Iterator[Fault]:
    for node in filter(_meeting(links).__contains__, question.get("avoid", ())):
        yield Fault("avoided-node", f"the tree visits {instance.label(node)}, which is avoided")
    pairs = {frozenset(link[:2]) for link in links}
    for u, v in question.get("avoid_link", ()):
        if frozenset((u, v)) in pairs:
            name = f"{instance.label(u)} - {instance.label(v)}"
            yield Fault("avoided-link", f"the tree uses link {name}, which is avoided")


def _unequipped(
    instance: Instance, links: Sequence[TreeLink], question: Mapping[str, Any]
) -> Iterator[Fault]:
    if "converters" in question:
        equipped = {*question["converters"], question.get("source")}
        for node, here in _meeting(links).items():
            if len(here) > 1 and node not in equipped:
                where = f"{instance.label(node)}, which has no converter"
                yield Fault("no-converter", f"{len(here)} wavelengths meet at {where}")


def _too_far(
    instance: Instance, links: Sequence[TreeLink], question: Mapping[str, Any]
) -> Iterator[Fault]:
    most_hops, longest = question.get("max_hops"), question.get("max_length")
    real = {frozenset(link[:2]): link for link in instance.links} if longest is not None else {}
    around: dict[Node, list[tuple[Node, float]]] = {}
    for u, v, w in links:
        length = (real[frozenset((u, v))].length_on(w) or 0.0) if real else 0.0
        around.setdefault(u, []).append((v, length))
        around.setdefault(v, []).append((u, length))
    terminals, seen = set(instance.terminals), {question["source"]}
    walk = [(question["source"], 0, 0.0)]
    for node, hops, distance in walk:
        walk += [(v, hops + 1, distance + d) for v, d in around.get(node, ()) if v not in seen]
        seen.update(v for v, _ in around.get(node, ()))
        if node not in terminals:
            continue
        name = f"terminal {instance.label(node)}"
        if most_hops is not None and hops > most_hops:
            message = f"{name} is {counted(hops, 'hop')} from the source, and the limit is"
            yield Fault("too-many-hops", f"{message} {most_hops}")
        if longest is not None and distance > longest * (1 + ROUNDING):
            message = f"{name} is {number(distance)} from the source, and the limit is"
            yield Fault("too-long", f"{message} {number(longest)}")


def _meeting(links: Sequence[TreeLink]) -> dict[Node, set[Wavelength]]:
    met: dict[Node, set[Wavelength]] = {}
    for u, v, w in links:
        for node in (u, v):
            met.setdefault(node, set()).add(w)
    return met
