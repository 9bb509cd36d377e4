"""The flags of one link's mask, in each form that Python, NumPy or a person gives them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..errors import InputError
from ..instance import Wavelength
from . import limits
from .cells import parse_name
from .documents import brief

_BOOLEANS = {"true": True, "false": False}
_STATES = dict.fromkeys(("free", "available", "idle"), True) | dict.fromkeys(
    ("used", "occupied", "busy", "taken"), False
)
_WORDS = _BOOLEANS | {"yes": True, "no": False, "y": True, "n": False, "t": True, "f": False}
_NUMERAL = re.compile(r"[01](?:\.0*)?(?:e\+00)?")
_NUMPY = re.compile(r"\bnp\.\w+\(|\bnp\.|(?<=rue|lse)_\b|\barray\(|,\s*dtype=\w+")
_PAIR = re.compile(r"""\s*["']?([^"':,]+?)["']?\)?\s*:\s*["']?([\w.]+)["']?\)?\s*""")


class Flags(NamedTuple):
    """One link's flags. ``sure`` says that they can be nothing else, as booleans cannot."""

    flags: list[bool]
    sure: bool = False
    keys: list[Wavelength] | None = None


def _plain(item: Any) -> Any:
    """Return a NumPy scalar as Python's own."""
    return item.tolist() if hasattr(item, "tolist") else item


def items_of(value: Any) -> Sequence[Any]:
    """Return the items of a list, also of one that Python, NumPy or a person wrote as text."""
    if not isinstance(value, str):
        return value if isinstance(value, list | tuple) else ()
    limits.CELL.check(len(value))
    if value.lstrip().startswith("{"):
        return ()
    return re.findall(r"[^\s,;|\[\]()]+", _NUMPY.sub("", value))


def flags_of(value: Any, occupied: bool) -> Flags | None:
    """Return a value's flags, or None if it has other items. ``occupied`` says what is set."""
    if isinstance(value, str) and (pairs := _pairs(value)):
        value = pairs
    if isinstance(value, Mapping):
        return _keyed_flags(value, occupied)
    items, flags = items_of(value), list[bool]()
    for item in items:
        if isinstance(value, str) and item == "..." and len(flags) > 2:
            raise InputError(f"the mask {brief(value)} is cut short by '...': save it as a list")
        if (flag := _flag(item, occupied)) is None:
            return None
        flags.append(flag)
    if len(set(flags)) < len(flags) == len(set(map(repr, items))):
        return None  # 1 and "1", or "free" and "idle", are two names
    if isinstance(value, str):
        listed = len(items) > 1 or value.lstrip().startswith("[")
        sure = listed and any(item.lower() in _BOOLEANS for item in items)
    else:
        sure = any(type(_plain(item)) is bool for item in items)
    return Flags(flags, sure) if flags else None


def _pairs(text: str) -> dict[str, str]:
    """Read ``{1: True, 2: False}`` in Python's or JSON's notation."""
    text = text.strip()
    if text[:1] + text[-1:] != "{}":
        return {}
    parts = _NUMPY.sub("", text[1:-1]).split(",")
    found = [match for part in parts if len(part) < 200 and (match := _PAIR.fullmatch(part))]
    return {match[1]: match[2] for match in found} if len(found) == len(parts) else {}


def _keyed_flags(value: Mapping[Any, Any], occupied: bool) -> Flags:
    flags = []
    for channel, item in value.items():
        if (flag := _flag(item, occupied)) is None:
            raise InputError(
                f"{brief(value)} gives the channel {channel!r} the value {brief(item)}: "
                "use true or false, or list the free channels"
            )
        flags.append(flag)
    # JSON has only text for keys, so "7" is the channel 7.
    keys = [parse_name(key) if isinstance(key, str) else _plain(key) for key in value]
    return Flags(flags, True, keys)


def _flag(item: Any, occupied: bool) -> bool | None:
    if not isinstance(item, str):
        item = _plain(item)
        return bool(item) if isinstance(item, int | float) and item in (0, 1) else None
    if _NUMERAL.fullmatch(item):
        return item[0] == "1"
    word = item.lower()
    return _STATES[word] != occupied if word in _STATES else _WORDS.get(word)


def is_surely_mask(value: Any) -> bool:
    """Tell whether a value has booleans or is a mapping, which no list of names does."""
    if isinstance(value, list | tuple):
        return any(type(_plain(item)) is bool for item in value)
    if isinstance(value, str) and not re.search(r"(?i)true|false|^\s*\{.*:", value):
        return False
    return (mask := flags_of(value, False)) is not None and mask.sure
