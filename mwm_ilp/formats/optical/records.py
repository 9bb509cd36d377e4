"""What both controllers' readers need for YANG data, and for their account of it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ...support.text import counted
from ..parts import FileParts

Record = dict[str, Any]

_REMARKS = ("comment", "comments", "description", "note", "notes", "remark", "remarks")


def identity(value: Any) -> str:
    """Return the value of an enumeration without its module prefix; empty if it is missing."""
    return str(value or "").rpartition(":")[2].strip()


def word(value: Any) -> str:
    """Like `identity`, but in small letters and without hyphens, for comparing."""
    return re.sub(r"[-_\s]", "", identity(value)).lower()


def account(
    parts: FileParts, kind: str, records: Iterable[Any], used: dict[str, str], irrelevant: str
) -> None:
    """List the keys of some records as parts; ``used`` gives roles, ``irrelevant`` names."""
    keys = {key: None for record in records if isinstance(record, dict) for key in record}
    # A key that begins with @ holds annotations (RFC 7952).
    parts.found(kind, (identity(key) for key in keys if not key.startswith("@")))
    parts.use_found(kind, used)
    parts.ignore(kind, [*irrelevant.split(), *_REMARKS])


class Remarks:
    """Remarks that may apply to many places, and become one note each."""

    def __init__(self) -> None:
        self._places: dict[tuple[str, str, str], dict[str, None]] = {}

    def add(self, remark: str, kind: str, place: str, advice: str = "") -> None:
        """Record a remark about a place of some kind, such as a degree or a link."""
        self._places.setdefault((remark, kind, advice), {})[place] = None

    def notes(self) -> Iterator[str]:
        """Yield each remark with the number of its places, and the first of them."""
        for (remark, kind, advice), places in self._places.items():
            note = f"{remark} at {counted(len(places), kind)}, first {next(iter(places))}"
            yield f"{note}; {advice}" if advice else note
