"""Checks on the generators' options."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from ..errors import InputError

MAX_OFFERS = 2_000_000


def whole(name: str, value: Any, least: int, most: int | None = None) -> int:
    """Return the option as an integer, or say which values it may take."""
    valid = isinstance(value, Integral) and not isinstance(value, bool)
    if not valid or value < least or (most is not None and value > most):
        span = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r}")
    return int(value)


def require_size(offers: int) -> None:
    """Refuse an instance with too many pairs of a link and a wavelength."""
    if offers > MAX_OFFERS:
        raise InputError(
            f"these options need {offers:,} pairs of a link and a wavelength; "
            f"the generators' limit is {MAX_OFFERS:,}"
        )
