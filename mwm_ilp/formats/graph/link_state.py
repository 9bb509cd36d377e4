"""A link's length, from the attributes of a graph."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Real
from typing import Any

from ...errors import InputError
from ..cells import parse_length
from .records import LINK, Notation, Records

_LENGTHS = ("length", "distance", "dist", "length_km")


def link_lengths(records: Records, named: Mapping[str, str], notes: list[str]) -> list[Any]:
    """Return each link's length, or None, from the first of the usual attributes that it has."""
    keys = [named["length"]] if "length" in named else _LENGTHS
    lengths: list[Any] = [None] * len(records.links)
    for key in (key for key in keys if key in records.link_keys):
        values = [
            v if known is None else None
            for v, known in zip(records.column(key), lengths, strict=True)
        ]
        try:
            found = records.each_link(_length, values)
        except InputError:
            if records.notation is Notation.OBJECTS and key != keys[0]:
                continue
            raise
        records.parts.use(LINK, key, "length")
        lengths = [
            new if known is None else known for new, known in zip(found, lengths, strict=True)
        ]
    return lengths


def _length(value: Any) -> Any:
    if type(value) in (int, float, bool) or not isinstance(value, Real):
        return parse_length(value)
    parse_length(float(value))
    return value
