"""How ``mwm_ilp`` and ``heuristics`` order, count and list names. It is internal to the two.

It belongs to neither: ``heuristics`` imports nothing of ``mwm_ilp``, and ``mwm_ilp`` has to read a
network even where a user's own ``heuristics.py`` hides that package.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from numbers import Real


def natural_key(name: Hashable) -> tuple:
    """Order names of any types: numbers first, then text with ``ch2`` before ``ch10``."""
    if isinstance(name, int | float | Real):
        return (0, name)
    pieces = re.split(r"([0-9]{1,18})", str(name))
    return (1, [int(piece) if i % 2 else piece for i, piece in enumerate(pieces)], repr(name))


def counted(number: float | None, noun: str) -> str:
    """Return ``1 link`` or ``2 links``."""
    return f"{number} {noun}" + ("" if number == 1 else "s")


def and_more(count: int) -> str:
    """Return the end of a list from which so many were left out; nothing, if none were."""
    return f" and {count:,} more" if count > 0 else ""


def joined(names: Iterable[object], most: int | None, separator: str = ", ") -> str:
    """Return names as a list in a sentence. Those beyond ``most`` are only counted."""
    items = list(names)
    shown = items[:most]
    return separator.join(map(str, shown)) + and_more(len(items) - len(shown))
