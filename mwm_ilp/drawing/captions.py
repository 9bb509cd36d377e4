"""A result with what a picture says of it."""

from __future__ import annotations

from typing import NamedTuple

from ..result import Result
from ..support.text import counted


class Panel(NamedTuple):
    """A result, where it comes from, what may be said of it and of the optimum, and any notes."""

    source: str
    caption: str
    optimum: str
    result: Result
    notes: tuple[str, ...] = ()


def caption_of(result: Result, with_proof: bool = True) -> str:
    """Say what a result achieved. Without ``with_proof``, an optimum is only counted."""
    if result.status == "optimal" and not with_proof:
        return count_text(result.objective, result)
    panel = panel_of("", result)
    return panel.caption + panel.optimum


def panel_of(source: str, result: Result) -> Panel:
    """Return the panel of a result whose status and bound can be trusted."""
    if result.status == "infeasible":
        return Panel(source, "the terminals cannot be connected", "", result)
    count = count_text(result.objective, result)
    if result.status == "optimal":
        return Panel(source, f"{count}, proven optimal", "", result)
    return Panel(source, count, optimum_text(result.lower_bound, None), result)


def optimum_text(lower: float | None, upper: float | None) -> str:
    if lower is not None and lower == upper:
        return f" (the optimum is {lower})"
    return f" (the optimum is at least {lower})" if (lower or 0) > 1 else ""


def count_text(count: float | None, result: Result) -> str:
    return counted(count, "new wavelength" if result.lit else "wavelength")
