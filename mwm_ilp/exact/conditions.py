"""Looking up and checking a planner's conditions, as they are given to ``solve``."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from ..core.question_text import has_costs
from ..errors import InputError
from ..formats.draft import at
from ..instance import Instance, Node, Wavelength
from ..support.amounts import common_unit, exact, plain
from ..support.arguments import one_of, whole_number
from ..support.names import Finder
from ..support.text import listed

OBJECTIVES = ("wavelengths", "cost", "conversions")
LARGEST_LIMIT = 10**9
LARGEST_AMOUNT = 10**300  # sums of such amounts are still floats
MOST_UNITS = 10**9  # in one cost; beyond that, CBC could not tell two sums apart


def checked_conditions(
    instance: Instance,
    unpaid: Collection[Wavelength],
    notes: list[str] | None = None,
    *,
    minimize: str | None = None,
    costs: Any = None,
    max_wavelengths: int | None = None,
    source: Node | None = None,
    max_hops: int | None = None,
    max_length: float | None = None,
    converters: Iterable[Node] | str | None = None,
    avoid: Iterable[Node] | str = (),
    avoid_link: Iterable[Any] | str = (),
) -> dict[str, Any]:
    """Return those that are given, in exact ids. ``unpaid`` wavelengths need no cost.

    ``notes`` gets a sentence for whatever is assumed or left out.
    """
    notes = [] if notes is None else notes
    found: dict[str, Any] = {}
    if minimize is None:
        minimize = "wavelengths" if costs is None else "cost"
    one_of("objective", minimize, OBJECTIVES)
    if minimize != "wavelengths":
        found["minimize"] = minimize
    if minimize == "cost":
        found["costs"] = _costs(instance, costs, unpaid, notes)
        if instance.cost_fault:
            notes.append(f"the network's own costs are left out: {instance.cost_fault}")
    elif costs is not None or has_costs(instance):
        notes.append("the costs are left out: they count only with --minimize cost")
    if max_wavelengths is not None:
        found["max_wavelengths"] = _limit("the most wavelengths", max_wavelengths)
    if source is not None:
        found["source"] = _source(instance, source)
    elif max_hops is not None or max_length is not None:
        raise InputError("a limit on hops or length counts from the sender: give --source too")
    if max_hops is not None:
        found["max_hops"] = _limit("the most hops", max_hops)
    if max_length is not None:
        found["max_length"] = plain(_amount(max_length, "the greatest length"))
    if converters is not None:
        found["converters"] = _converters(instance, converters)
    if nodes := _nodes("avoid", instance, avoid):
        found["avoid"] = nodes
        if needed := [v for v in nodes if v in instance.terminals or v == found.get("source")]:
            raise InputError(f"avoid: {instance.label(needed[0])} is a terminal")
    if links := _links(instance, avoid_link):
        found["avoid_link"] = links
    return found


def _limit(name: str, value: Any) -> int:
    return whole_number(name, value, 0, LARGEST_LIMIT)


def _amount(value: Any, name: str) -> Fraction:
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    if not (
        is_number
        and not (isinstance(value, Decimal) and value.is_nan())
        and 0 <= value < LARGEST_AMOUNT
    ):
        raise InputError(f"{name} must be a number, 0 or more, not {value!r}")
    return exact(value)


def _costs(
    instance: Instance, given: Any, unpaid: Collection[Wavelength], notes: list[str]
) -> list[list[Any]]:
    """Return a pair for each wavelength that may be paid for. A price list may name others too."""
    place, name = "costs", instance.name or "the network"
    if given is None:
        if instance.cost_fault:
            raise InputError(f"the costs of {name} cannot be used: {instance.cost_fault}")
        if not instance.costs and not set(instance.wavelengths).issubset(unpaid):
            raise InputError(f"{name} has no costs: give --costs FILE")
        place, given = f"the costs of {name}", instance.costs
    elif isinstance(given, str | os.PathLike):
        from ..formats.costs import read_costs

        place, given = os.fspath(given), read_costs(given, instance, notes=notes)
    finder, costs = Finder("wavelength", instance.wavelengths), dict[Wavelength, Fraction]()
    for w, value in _pairs(given):
        cost = _amount(value, f"{place}: the cost of wavelength {w!r}")
        if finder.knows(w) and costs.setdefault(finder.find(w), cost) != cost:
            raise InputError(f"{place}: wavelength {w!r} has two different costs")
    paid = [w for w in instance.wavelengths if w not in unpaid]
    if missing := [w for w in paid if w not in costs]:
        raise InputError(f"{place}: no cost is given for wavelength {listed(missing, most=10)}")
    amounts = [costs[w] for w in paid]
    if max(amounts, default=0) > MOST_UNITS * common_unit(amounts):
        finest = max(filter(costs.get, paid), key=lambda w: (costs[w].denominator, -costs[w]))
        raise InputError(
            f"{place}: to tell {plain(costs[finest])} (wavelength {finest!r}) exactly beside "
            f"{plain(max(amounts))} takes more than nine digits: round the costs"
        )
    return [[w, plain(costs[w])] for w in paid]


def _pairs(given: Any) -> list[tuple[Any, Any]]:
    try:
        pairs = given.items() if isinstance(given, Mapping) or hasattr(given, "items") else given
        found = [(tuple(w) if isinstance(w, list) else w, cost) for w, cost in pairs]
        hash(tuple(w for w, _ in found))
        return found
    except (TypeError, ValueError):
        raise InputError(
            "costs must be a file, or give a number for each wavelength as in {7: 3, 8: 1.5}"
        ) from None


def _source(instance: Instance, given: Any) -> Node:
    nodes = _nodes("source", instance, [given])
    if len(nodes) != 1:
        raise InputError(f"source: give one node, not {given!r}")
    return nodes[0]


def _converters(instance: Instance, given: Any) -> list[Node]:
    """A word counts as one unless a node has that very name."""
    words = [given] if isinstance(given, str) else given
    if isinstance(words, list) and len(words) == 1 and isinstance(word := words[0], str):
        everywhere = {"none": [], "all": list(instance.nodes)}
        if word.strip().lower() in everywhere and word not in map(instance.label, instance.nodes):
            return everywhere[word.strip().lower()]
    return _nodes("converters", instance, given)


def _nodes(option: str, instance: Instance, given: Any) -> list[Node]:
    if not isinstance(given, Iterable):
        raise InputError(f"{option} must be a list of nodes, not {given!r}")
    if isinstance(given, tuple) and not given:
        return []
    from ..formats.terminals import find_nodes

    with at(option):
        return list(dict.fromkeys(find_nodes(instance, given)))


def _links(instance: Instance, given: Any) -> list[list[Node]]:
    if not isinstance(given, Iterable):
        raise InputError(f"avoid link must be a list of pairs of nodes, not {given!r}")
    found = {}
    for pair in [given] if isinstance(given, str) else given:
        ends = _named_link(instance, pair) or _nodes("avoid link", instance, pair)
        if len(ends) != 2:
            raise InputError(f"avoid link: give its two ends, as in A,B, not {pair!r}")
        if not any({link.source, link.target} == set(ends) for link in instance.links):
            name = " - ".join(map(instance.label, ends))
            raise InputError(f"avoid link: the network has no link {name}")
        found[frozenset(ends)] = ends
    return list(found.values())


def _named_link(instance: Instance, text: Any) -> list[Node]:
    """Return the ends of the link that goes by this id, or by ``A - B`` as we print it."""
    if not isinstance(text, str):
        return []
    found = {frozenset(link[:2]): link for link, id in instance.link_ids if str(id) == text}
    for link, id in instance.link_ids if found else ():
        if frozenset(link[:2]) in found and str(id) != text:
            raise InputError(
                f"avoid link: {text} is parallel to {id}, and only both can be avoided: give "
                "their two ends, or close the link in the network's file"
            )
    for link in instance.links if not found and "," not in text else ():
        a, b = map(instance.label, link[:2])
        if text in (f"{a} - {b}", f"{b} - {a}", f"{a}-{b}", f"{b}-{a}"):
            found[frozenset(link[:2])] = link
    return [end for link in found.values() for end in link[:2]]
