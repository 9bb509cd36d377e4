"""Names in one file that are nearly the same: one thing typed twice, or two things?"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable

from ..errors import InputError
from ..support.text import counted
from .cells import folded


def same_spelling(
    names: Iterable[Hashable], kind: str, notes: list[str]
) -> dict[Hashable, Hashable]:
    """Map names that differ only in letter case to the first of them, and say so."""
    first: dict[str, str] = {}
    spelling: dict[Hashable, Hashable] = {}
    for name in names:
        if isinstance(name, str) and (known := first.setdefault(folded(name), name)) != name:
            if len(name) == 1:
                raise InputError(
                    f"{known!r} and {name!r} differ only in letter case: write one {kind} one "
                    "way, or put the names in double quotes within their cells if they are two"
                )
            spelling[name] = known
    if spelling:
        other, usual = next(iter(spelling.items()))
        notes.append(
            f"letter case was ignored in {counted(len(spelling), kind + ' name')}: "
            f"{other!r} is {usual!r}"
        )
    return spelling


def note_lookalikes(names: Iterable[Hashable], kind: str, notes: list[str]) -> None:
    """Point out the first two names that differ by no more than a slip, as 7 and 07 do."""
    seen: dict[str, Hashable] = {}
    for name in names:
        core = re.sub(r"\s", "", folded(str(name))).rstrip(".,;").lstrip("0")
        if kind == "wavelength":  # C21, ch021 and 21
            core = re.sub("^(?:channel|ch|c)[_-]?0*(?=[0-9]+$)", "", core)
        if (first := seen.setdefault(core, name)) is not name:
            notes.append(f"{first!r} and {name!r} look alike but count as two {kind}s")
            return
