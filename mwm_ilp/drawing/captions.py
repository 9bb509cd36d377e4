"""A result with what a picture says of it."""

from __future__ import annotations

from typing import NamedTuple

from ..core.question_text import amount_text, in_unit
from ..instance import Instance
from ..result import Result
from ..support.text import counted, number
from .conditions import Conditions


class Panel(NamedTuple):
    """A result, where it comes from, what may be said of it and of the optimum, and any notes.

    ``best`` is the value of a better tree, if one is known.
    """

    source: str
    caption: str
    optimum: str
    result: Result
    notes: tuple[str, ...] = ()
    best: float | None = None


def caption_of(result: Result, with_proof: bool = True) -> str:
    """Say what a result achieved. Without ``with_proof``, an optimum is only counted."""
    if result.status == "optimal" and not with_proof:
        return count_text(result.objective, result)
    panel = panel_of("", result)
    return panel.caption + panel.optimum


def panel_of(source: str, result: Result) -> Panel:
    """Return the panel of a result whose status and bound can be trusted."""
    if result.status == "infeasible":
        why = "the terminals cannot be connected" if result.groups else "no tree meets the limits"
        return Panel(source, why, "", result)
    if result.status == "unknown":
        return Panel(source, "no tree was found in time", "", result)
    count = count_text(result.objective, result)
    if result.status == "optimal":
        return Panel(source, f"{count}, proven optimal", "", result)
    return Panel(source, count, optimum_text(result.lower_bound, None), result)


def optimum_text(lower: float | None, upper: float | None) -> str:
    if lower is not None and lower == upper:
        return f" (the optimum is {amount_text(lower)})"
    return f" (the optimum is at least {amount_text(lower)})" if lower and lower != 1 else ""


def count_text(value: float | None, result: Result) -> str:
    """Give a value in the unit of the result's objective."""
    return in_unit(value, result.question, result.lit)


def details_of(result: Result, instance: Instance) -> list[str]:
    """Return the lines under a caption: the other measures or why there is no tree; the rules."""
    if result.status == "unknown":
        first = "none is proven impossible, so a longer time limit may find one"
    else:
        first = result.reason or ("" if result.objective is None else _measures(result))
    return list(filter(None, [first, Conditions.of(result).text(instance)]))


def _measures(result: Result) -> str:
    texts = {
        "wavelengths": counted(result.num_wavelengths, "wavelength"),
        "conversions": counted(result.conversions, "conversion"),
        "links": counted(result.tree.number_of_edges(), "link"),
    }
    if result.length is not None:
        texts["length"] = f"length {number(result.length)}"
    if result.conversions:
        texts["conversions"] += f" at {counted(len(result.conversions_at), 'node')}"
    texts.pop(Conditions.of(result).measure, None)  # the caption has it
    return ", ".join(texts.values())
