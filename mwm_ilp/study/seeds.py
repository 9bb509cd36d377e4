"""The seeds of a comparison that runs each algorithm several times."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import chain, islice
from typing import TypeAlias

from ..errors import InputError
from ..support.arguments import checked_seed, whole_number

Seeds: TypeAlias = int | str | Iterable[int]

_MOST = 10_000
_RUN = re.compile(r"\s*([0-9]{1,20})\s*(?:(?:-|\.\.)\s*([0-9]{1,20})\s*)?")


def checked_seeds(seeds: Seeds | None, first: int) -> list[int] | None:
    """Return the seeds meant by a count from ``first`` on, a list, or text such as ``1,5-9``."""
    if seeds is None:
        return None
    if isinstance(seeds, str):
        seeds = _read(seeds)
    if not isinstance(seeds, Iterable):
        seeds = range(first, first + whole_number("the number of seeds", seeds, 1, _MOST))
    listed = [checked_seed(seed) for seed in islice(seeds, _MOST + 1)]
    if not 1 <= len(listed) <= _MOST:
        raise InputError(f"give from 1 to {_MOST:,} seeds")
    return list(dict.fromkeys(listed))


def _read(text: str) -> int | Iterable[int]:
    runs = []
    for part in text.split(","):
        match = _RUN.fullmatch(part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise InputError(
                f"seeds are a count such as 5, or a list such as 1,2,7 or 10-19, not {text!r}"
            )
        if part == text and not match[2]:
            return int(part)
        runs.append(range(int(match[1]), int(match[2] or match[1]) + 1))
    return chain(*runs)
