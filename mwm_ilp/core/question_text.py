"""A recorded question in words: its objective's unit, and its conditions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ..support.text import counted, listed, number

if TYPE_CHECKING:
    from ..instance import Instance, Node

COSTS_LEFT_OUT = (
    "the costs are left out, and every wavelength counts as one: only solve with --minimize cost "
    "counts them"
)


def amount_text(value: float) -> str:
    """Return a cost with all its digits, so that two different ones never look alike."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def in_unit(value: Any, question: Mapping[str, Any] | None, lit: Collection[Any] = ()) -> str:
    """Return an objective's value, as in ``4 wavelengths``, ``cost 7.5`` or ``1 conversion``."""
    minimize = (question or {}).get("minimize")
    if minimize == "cost":
        return f"cost {amount_text(value)}"
    if minimize == "conversions":
        return counted(value, "conversion")
    return counted(value, "new wavelength" if lit else "wavelength")


def labeller(instance: Instance | None) -> Callable[[Node], str]:
    """Return what names a node for a person. Without its network, a result has only the ids."""
    return str if instance is None else instance.label


def at_least(value: Any, question: Mapping[str, Any] | None) -> str:
    """Put a lower bound into words."""
    if (question or {}).get("minimize") == "cost":
        return f"every tree costs at least {amount_text(value)}"
    return f"every tree needs at least {in_unit(value, question)}"


def conditions(
    question: Mapping[str, Any] | None, instance: Instance | None, most: int | None = None
) -> Iterator[tuple[str, str]]:
    """Yield a heading and a text for each condition that a tree must meet.

    Names beyond ``most`` in a list are only counted.
    """
    given, label = question or {}, labeller(instance)
    if "source" in given:
        yield "source", label(given["source"])
    limits = []
    if "max_wavelengths" in given:
        limits.append(counted(given["max_wavelengths"], "wavelength"))
    if "max_hops" in given:
        limits.append(f"{counted(given['max_hops'], 'hop')} from the source")
    if "max_length" in given:
        limits.append(f"length {number(given['max_length'])} from the source")
    if limits:
        yield "at most", ", ".join(limits)
    if "converters" in given:
        yield "converters", listed(map(label, given["converters"]), most) or "none"
    if "avoid" in given:
        yield "avoided nodes", listed(map(label, given["avoid"]), most)
    if "avoid_link" in given:
        links = (" - ".join(map(label, ends)) for ends in given["avoid_link"])
        yield "avoided links", listed(links, most)


def has_costs(instance: Instance) -> bool:
    """Tell whether the network's own costs say more than a count of wavelengths does."""
    return any(cost != 1 for _, cost in instance.costs)
