"""The value of ``--columns``: the roles of columns, and the meanings of status words."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Mapping

from ...errors import InputError
from . import words
from .words import State, as_word

ROLES = (
    *("source", "target", "wavelengths", "occupied", "mask", "length", "unit", "id", "status"),
    *("direction", "ignore"),
)


def parse_columns(columns: Mapping[str, str | int] | str | None) -> dict[str, str]:
    """Read ``source=From,target=To``, or check the same as a mapping.

    The keys of the result are roles, ``status:WORD`` for a word's meaning, and ``ignore:HEADER``.
    """
    pairs: Iterable[tuple[object, object]]
    if isinstance(columns, str):
        items = next(csv.reader([" ".join(columns.splitlines())], skipinitialspace=True), [])
        pairs = (item.partition("=")[::2] for item in items)
    else:
        pairs = (columns or {}).items()
    named: dict[str, str] = {}
    for given, value in pairs:
        for one in value if isinstance(value, list | tuple) else [value]:
            key, name = _entry(str(given), str(one).strip())
            if named.setdefault(key, name) != name:
                raise InputError(
                    f"--columns gives {key} as {named[key]!r} and as {name!r}: keep one"
                )
    if len(both := [role for role in ("wavelengths", "occupied", "mask") if role in named]) > 1:
        raise InputError(f"--columns takes {both[0]} or {both[1]}, not both")
    return named


def _entry(given: str, name: str) -> tuple[str, str]:
    role, colon, word = given.strip().lower().partition(":")
    role = "wavelengths" if role in ("wavelength", "free") else role
    if role == "status" and colon:
        meaning = {"taken": "used", "occupied": "used"}.get(name.lower(), name.lower())
        if meaning not in [state.value for state in State]:
            raise InputError(
                f"--columns {given}= takes free or used for a channel, and up or down for a link; "
                f"not {name!r}"
            )
        return f"status:{as_word(word) or words.BLANK}", meaning
    if role not in ROLES or not name or (colon and role != "ignore"):
        raise InputError(
            f"--columns takes ROLE=HEADER, with the roles {', '.join(ROLES)}; not {given!r}"
        )
    return f"ignore:{name}" if role == "ignore" else role, name
