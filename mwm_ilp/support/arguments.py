"""One rule for each argument that several functions take. Nothing here loads a solver."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

from ..errors import InputError

MAX_THREADS = 256
MAX_SEED = 2**31 - 1  # what both MIP solvers take

_SECONDS_IN = {"d": 86_400, "h": 3_600, "m": 60, "s": 1}
_AMOUNT = r"([0-9]+(?:\.[0-9]*)?|\.[0-9]+) *"
_DURATION = re.compile(
    " *".join(
        f"(?:{_AMOUNT}(?:{unit}))?"
        for unit in ("d|days?", "h|hrs?|hours?", "m|mins?|minutes?", "s|secs?|seconds?")
    )
)


def checked_seed(value: Any) -> int:
    """Return a seed as an int, or refuse it."""
    return whole_number("seed", value, 0, MAX_SEED)


def checked_threads(value: Any) -> int:
    """Return a number of threads as an int, or refuse it. None stands for the default."""
    return default_threads() if value is None else whole_number("threads", value, 1, MAX_THREADS)


def default_threads() -> int:
    """Return 2, or 1 if this process has a single core."""
    affinity = getattr(os, "sched_getaffinity", None)
    return min(2, len(affinity(0)) if affinity else os.cpu_count() or 1)


def seconds_or_none(value: Any, name: str = "time limit") -> float | None:
    """Return a time limit as a float, or refuse it."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"the {name} must be a number of seconds, 0 or more, not {value!r}")
    return float(value)


def event_or_none(value: Any) -> threading.Event | None:
    """Return the event that cancels a job, or refuse it."""
    if value is not None and not callable(getattr(value, "is_set", None)):
        raise InputError(f"cancel must be a threading.Event, not {value!r}")
    return value


def parse_duration(text: str, name: str = "time limit") -> float:
    """Return the seconds of a typed time: ``90``, ``90s``, ``5m``, ``2h`` or ``1h30m``."""
    match = _DURATION.fullmatch(text.strip().lower())
    if match and match.lastindex:
        amounts = zip(match.groups("0"), _SECONDS_IN.values(), strict=True)
        return sum(float(amount) * seconds for amount, seconds in amounts)
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise InputError(
        f"the {name} must be 0 or more seconds, or a time such as 90s, 5m or 1h30m, not {text!r}"
    )


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not among the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    """Return the value as an int, or refuse it."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)
