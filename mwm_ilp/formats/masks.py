"""Availability masks, which hold one flag a channel, told apart from lists of names.

``[0, 1]`` may be either, so the choice is made once for all the links of a network. A list of
names has no reason to repeat a name, and a mask of three channels cannot help it.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..errors import InputError
from ..instance import Wavelength
from . import limits
from .cells import parse_name
from .documents import brief

_OCCUPIED = re.compile(r"occup|(?<!un)(?:used|alloc|assigned|reserved)|in.?use|busy|taken|unavail")
_MASK = re.compile(r"mask|bit(?:s|map|string)|availability|occupancy")
_LABEL = re.compile(r"(?:label|colou?r|line|carrier|route|id|name|code)s?$")

_BOOLEANS = {"true": True, "false": False}
_STATES = dict.fromkeys(("free", "available", "idle"), True) | dict.fromkeys(
    ("used", "occupied", "busy", "taken"), False
)
_WORDS = _BOOLEANS | {"yes": True, "no": False}
_NUMERAL = re.compile(r"[01](?:\.0*)?(?:e\+00)?")
_BITS = re.compile("[01]+")
_NUMPY = re.compile(r"\bnp\.\w+\(|\bnp\.|(?<=rue|lse)_\b|\barray\(|,\s*dtype=\w+")
_PAIR = re.compile(r"""\s*["']?([^"':,]+?)["']?\)?\s*:\s*["']?([\w.]+)["']?\)?\s*""")

_AS_MASK = "if they are masks, write each flag as true or false"


class _Flags(NamedTuple):
    """One link's flags. ``sure`` says that they can be nothing else, as booleans cannot."""

    flags: list[bool]
    sure: bool = False
    keys: list[Wavelength] | None = None


def read_masks(
    values: Sequence[Any],
    name: str,
    notes: list[str],
    *,
    occupied: bool | None = None,
    declared: bool = False,
) -> list[tuple[Wavelength, ...]] | None:
    """Return each link's free channels if the values are masks, and None if they are not.

    Parameters
    ----------
    values
        One for each link: a list, tuple or array of flags, a mapping from channel to flag, any of
        these as text, or a string of bits. None, or an empty value, sets no flag.
    name
        The column or attribute. Under ``mask`` the values are masks however short they are, and
        under ``label`` or ``line`` a string of bits is a name.
    notes
        Receives what was assumed, also where the values were taken for names but may be masks.
    occupied
        A set flag means taken. By default the name decides.
    declared
        The user has said that the values are masks.
    """
    key = name.lower()
    occupied = bool(_OCCUPIED.search(key)) if occupied is None else occupied
    declared = declared or bool(_MASK.search(key))
    values = [value.tolist() if hasattr(value, "tolist") else value for value in values]
    given = {i: value for i, value in enumerate(values) if not _is_empty(value)}
    if not given:
        return None
    if all(isinstance(v, str) and _BITS.fullmatch(v.strip()) for v in given.values()):
        strings = [value.strip() for value in given.values()]
        if not _are_bit_strings(strings, name, declared, notes):
            return None
        masks = [_Flags([bit == "1" for bit in bits]) for bits in strings]
    elif not (masks := _flag_lists(list(given.values()), name, occupied, declared, notes)):
        return None
    free = _free_channels(masks, name, occupied, notes)
    every = tuple(dict.fromkeys(w for mask in masks for w in _channels(mask))) if occupied else ()
    of_link = dict(zip(given, free, strict=True))
    return [of_link.get(i, every) for i in range(len(values))]


def could_be_mask(text: str) -> bool:
    """Tell whether a name, written bare as a link's list, might be read as a mask or a flag."""
    word = text.lower()
    return word in _WORDS or word in _STATES or bool(re.fullmatch("[01]{2,}|0[xb][0-9a-f]+", word))


def _is_empty(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip().lower() in ("", "-", "none", "[]", "{}", "()")
    return value is None or (isinstance(value, list | tuple | Mapping) and not value)


def _are_bit_strings(strings: list[str], name: str, declared: bool, notes: list[str]) -> bool:
    """``0110`` is a mask, and ``101`` is a channel or a bus line."""
    longest, shortest = max(strings, key=len), min(strings, key=len)
    padded = any(len(bits) > 1 and bits[0] == "0" for bits in strings)
    labels = not declared and _LABEL.search(name.lower())
    if len(shortest) < len(longest) and not padded:
        if declared or (len(longest) > 4 and not labels):
            raise InputError(
                f"{brief(longest)} and {brief(shortest)} look like masks that have lost their "
                "leading zeros: format the column as text and enter them again (or, if they are "
                "names, put them in double quotes)"
            )
        doubtful = len(longest) > 2 and len(set(strings)) > 2
    elif declared or (not labels and len(shortest) >= (3 if padded else 4)):
        return True
    else:
        doubtful = len(set(strings)) > 1 and (padded or len(longest) > 2)
    if doubtful and (not labels or len(longest) > 4):
        notes.append(
            f"{brief(longest)} in {name!r} was read as one wavelength's name, not as a mask; "
            f"{_AS_MASK}"
        )
    return False


def _flag_lists(
    values: list[Any], name: str, occupied: bool, declared: bool, notes: list[str]
) -> list[_Flags]:
    """Return the flags of all the values, or nothing if they are lists of names."""
    masks = []
    for value in values:
        if (mask := _flags(value, occupied)) is None:
            if declared or any(map(_is_surely_mask, values)):
                raise InputError(
                    f"{brief(value)} is no mask, though {name!r} holds masks: give every link "
                    "one flag a channel, 1 or 0, or give every link a list of names"
                )
            _doubt_names(values, name, notes)
            return []
        masks.append(mask)
    widths = {len(mask.flags) for mask in masks}
    repeats = any(len(set(mask.flags)) < len(mask.flags) for mask in masks)
    alike = len(widths) == 1 or min(widths) > 2
    if declared or any(mask.sure for mask in masks) or (repeats and alike):
        return masks
    if repeats or (widths == {2} and len({mask.flags[0] for mask in masks}) > 1):
        widest = max(zip(values, masks, strict=True), key=lambda pair: len(pair[1].flags))[0]
        notes.append(f"{brief(widest)} in {name!r} was read as a list of names; {_AS_MASK}")
    return []


def _is_surely_mask(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(type(_plain(item)) is bool for item in value)
    if isinstance(value, str) and not re.search(r"(?i)true|false|^\s*\{.*:", value):
        return False
    return (mask := _flags(value, False)) is not None and mask.sure


def _doubt_names(values: list[Any], name: str, notes: list[str]) -> None:
    """Speak up where values are neither flags nor likely names."""
    if all(isinstance(v, str) and re.fullmatch("(?i)0[xb][0-9a-f]+", v) for v in values):
        if not _LABEL.search(name.lower()):
            raise InputError(
                f"{brief(values[0])} looks like a mask as one number, whose order of bits is not "
                "known: write one flag a channel, as in 0110 (or, if it is a name, put it in "
                "double quotes)"
            )
        return
    width, uses = len(_items(values[0])), Counter[str]()
    for value in values:
        if width < 3 or len(items := _items(value)) != width:
            return
        uses.update(map(str, items))
    usual, count = uses.most_common(1)[0]
    if count >= max(2, width / 2) * len(values):
        notes.append(
            f"the lists in {name!r} were read as names, though they repeat {usual}; if they hold "
            "a value for each channel, write true for free and false for taken"
        )


def _plain(item: Any) -> Any:
    """Return a NumPy scalar as Python's own."""
    return item.tolist() if hasattr(item, "tolist") else item


def _items(value: Any) -> Sequence[Any]:
    """Return the items of a list, also of one that Python, NumPy or a person wrote as text."""
    if not isinstance(value, str):
        return value if isinstance(value, list | tuple) else ()
    limits.CELL.check(len(value))
    if value.lstrip().startswith("{"):
        return ()
    return re.findall(r"[^\s,;|\[\]()]+", _NUMPY.sub("", value))


def _flags(value: Any, occupied: bool) -> _Flags | None:
    if isinstance(value, str) and (pairs := _pairs(value)):
        value = pairs
    if isinstance(value, Mapping):
        return _keyed_flags(value, occupied)
    items, flags = _items(value), list[bool]()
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
    return _Flags(flags, sure) if flags else None


def _pairs(text: str) -> dict[str, str]:
    """Read ``{1: True, 2: False}`` in Python's or JSON's notation."""
    text = text.strip()
    if text[:1] + text[-1:] != "{}":
        return {}
    parts = _NUMPY.sub("", text[1:-1]).split(",")
    found = [match for part in parts if len(part) < 200 and (match := _PAIR.fullmatch(part))]
    return {match[1]: match[2] for match in found} if len(found) == len(parts) else {}


def _keyed_flags(value: Mapping[Any, Any], occupied: bool) -> _Flags:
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
    return _Flags(flags, True, keys)


def _flag(item: Any, occupied: bool) -> bool | None:
    if not isinstance(item, str):
        item = _plain(item)
        return bool(item) if isinstance(item, int | float) and item in (0, 1) else None
    if _NUMERAL.fullmatch(item):
        return item[0] == "1"
    word = item.lower()
    return _STATES[word] != occupied if word in _STATES else _WORDS.get(word)


def _channels(mask: _Flags) -> Sequence[Wavelength]:
    return mask.keys or range(1, len(mask.flags) + 1)


def _free_channels(
    masks: list[_Flags], name: str, occupied: bool, notes: list[str]
) -> list[tuple[Wavelength, ...]]:
    limits.OFFERS.check(sum(len(mask.flags) for mask in masks))
    if widths := sorted({len(mask.flags) for mask in masks if mask.keys is None}):
        size = widths[0] if len(widths) == 1 else f"{widths[0]} to {widths[-1]}"
        notes.append(
            f"{name!r} was read as masks of {size} flags: the first flag is channel 1, "
            f"and 1 or true means {'taken' if occupied else 'free'}"
        )
    return [
        tuple(w for w, flag in zip(_channels(mask), mask.flags, strict=True) if flag != occupied)
        for mask in masks
    ]
