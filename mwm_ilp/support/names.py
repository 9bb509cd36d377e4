"""Finding and ordering the names that users give to nodes and wavelengths."""

from __future__ import annotations

import difflib
import math
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import fields, is_dataclass
from functools import cached_property
from numbers import Integral, Real
from typing import Any

from mwm_names import natural_key as natural_key

from ..errors import InputError

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def jsonable(value: Any) -> Any:
    """Return the value in JSON's own types: a tuple as a list, and what has no match as text."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real) and math.isfinite(value):
        return float(value)
    if isinstance(value, Mapping):
        return {str(key): jsonable(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return jsonable(sorted(value, key=natural_key))
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if is_dataclass(value):
        return jsonable({field.name: getattr(value, field.name) for field in fields(value)})
    return str(value)


def printable(text: object) -> str:
    """Spell out control characters, so that a name cannot steer a terminal or break a line."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], str(text))


class Finder:
    """Look things up as a person would type them.

    In order: the id itself, the id as text, the display name, and either of these without
    regard to case and spacing. ``kind`` is the word for the thing in error messages.
    """

    def __init__(
        self, kind: str, ids: Iterable[Hashable], names: Mapping[Hashable, str] | None = None
    ) -> None:
        self._kind = kind
        self._ids = {key: key for key in ids}
        self._names = names or {}

    def knows(self, wanted: Hashable) -> bool:
        """Tell whether anything goes by this name."""
        return wanted in self._ids or _fold(str(wanted)) in self._tables[2]

    def find(self, wanted: Hashable) -> Hashable:
        """Return the id that is meant, or raise an `InputError` with the nearest names."""
        try:
            if wanted in self._ids:
                return self._ids[wanted]
        except TypeError:
            raise InputError(f"{wanted!r} cannot name a {self._kind}") from None
        text = str(wanted)
        by_id, by_name, loosely = self._tables
        found = by_id.get(text) or by_name.get(text) or loosely.get(_fold(text))
        if not found:
            raise InputError(f"unknown {self._kind} {wanted!r}{self._suggest(text)}")
        if len(found) > 1:
            ids = ", ".join(map(repr, list(found)[:10]))
            raise InputError(f"{self._kind} {wanted!r} is ambiguous: give one of the ids {ids}")
        return next(iter(found))

    @cached_property
    def _tables(self) -> tuple[dict[str, dict[Hashable, None]], ...]:
        tables: tuple[dict[str, dict[Hashable, None]], ...] = ({}, {}, {})
        by_id, by_name, loosely = tables
        for key in self._ids:
            for table, text in ((by_id, str(key)), (by_name, self._names.get(key))):
                if text is not None:
                    table.setdefault(text, {})[key] = None
                    loosely.setdefault(_fold(text), {})[key] = None
        return tables

    def _suggest(self, text: str) -> str:
        by_id, by_name, _ = self._tables
        spelling = {_fold(known): known for known in (*by_id, *by_name)}
        typed = _fold(text)
        nearest = difflib.get_close_matches(typed, spelling, n=3, cutoff=0.5)
        nearest += [known for known in spelling if len(typed) > 2 and typed in known][:3]
        if nearest:
            return "; nearest: " + ", ".join(repr(spelling[k]) for k in dict.fromkeys(nearest))
        some = list(by_name or by_id)[:5]
        return "; known ones include " + ", ".join(map(repr, some)) if some else ""


def _fold(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())
