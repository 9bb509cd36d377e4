"""Availability masks, which hold one flag a channel, told apart from lists of names.

``[0, 1]`` may be either, so the choice is made once for all the links of a network. A list of
names has no reason to repeat a name, and a mask of three channels cannot help it.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import InputError
from ..instance import Wavelength
from . import limits
from .documents import brief
from .flags import Flags, flags_of, is_surely_mask, items_of

_OCCUPIED = re.compile(
    r"(?<!un)(?:occup|used|alloc|assigned|reserved|blocked)|in.?use|busy|taken|unavail"
)
_MASK = re.compile(r"mask|bit(?:s|map|string)|availability|occupancy")
_LABEL = re.compile(r"(?:label|colou?r|line|carrier|route|id|name|code)s?$")

_BITS = re.compile("'?(?:[01]{4,8} )*+[01]++")
_OTHER_DIGIT = re.compile("[2-9]")
_ROUNDED = re.compile(r"1[.,][01]+[eE]\+[0-9]{2,3}")

_SAMPLE = 1000  # links that suffice to show a habit of repeating one value
_AS_MASK = "if they are masks, write each flag as true or false"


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
    occupied = names_occupied(name) if occupied is None else occupied
    declared = declared or bool(_MASK.search(key))
    values = [value.tolist() if hasattr(value, "tolist") else value for value in values]
    given = {i: value for i, value in enumerate(values) if not _is_empty(value)}
    if not given:
        return None
    if strings := _bit_strings(list(given.values())):
        if not _are_bit_strings(strings, name, declared, notes):
            return None
        masks = [Flags([bit == "1" for bit in bits]) for bits in strings]
    elif not (masks := _flag_lists(list(given.values()), name, occupied, declared, notes)):
        return None
    free = _free_channels(masks, name, occupied, notes)
    every = tuple(dict.fromkeys(w for mask in masks for w in _channels(mask))) if occupied else ()
    of_link = dict(zip(given, free, strict=True))
    return [of_link.get(i, every) for i in range(len(values))]


def names_occupied(name: str) -> bool:
    """Tell whether a column's or an attribute's name says that it holds what is taken."""
    return bool(_OCCUPIED.search(name.lower()))


def could_be_mask(text: str) -> bool:
    """Tell whether a name, written bare as a link's list, might be read as a mask or a flag."""
    return bool(re.fullmatch("[01]{2,}|0[xb][0-9a-f]+|true|false", text, re.IGNORECASE))


def _is_empty(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip().lower() in ("", "-", "none", "[]", "{}", "()")
    return value is None or (isinstance(value, list | tuple | Mapping) and not value)


def _bit_strings(values: list[Any]) -> list[str]:
    """Return the values if all are bits, less a spreadsheet's apostrophe and spaces in groups."""
    if not all(isinstance(value, str) and _BITS.fullmatch(value.strip()) for value in values):
        return []
    if any(" " in value.strip() for value in values) and not re.search(r"\b0", " ".join(values)):
        return []  # 1000 1001 may be two names
    return [value.strip().lstrip("'").replace(" ", "") for value in values]


def _are_bit_strings(strings: list[str], name: str, declared: bool, notes: list[str]) -> bool:
    """``0110`` is a mask, and ``101`` is a channel or a bus line."""
    longest, shortest = max(strings, key=len), min(strings, key=len)
    padded = any(len(bits) > 1 and bits[0] == "0" for bits in strings)
    varied = len(set(strings)) > 1
    labels = not declared and _LABEL.search(name.lower())
    if len(shortest) < len(longest) and not padded:
        if declared or (len(longest) > 4 and not labels):
            raise InputError(
                f"{brief(longest)} and {brief(shortest)} look like masks that have lost their "
                "leading zeros: format the column as text and enter them again (or, if they are "
                "names, put them in double quotes)"
            )
        doubtful = len(longest) > 2 and len(set(strings)) > 2
    elif declared or (not labels and len(shortest) >= (3 if padded else 4 if varied else 5)):
        return True
    else:
        doubtful = len(longest) > 3 or (varied and (padded or len(longest) > 2))
    if doubtful and (not labels or len(longest) > 4):
        notes.append(
            f"{brief(longest)} in {name!r} was read as one wavelength's name, not as a mask; "
            f"{_AS_MASK}"
        )
    return False


def _flag_lists(
    values: list[Any], name: str, occupied: bool, declared: bool, notes: list[str]
) -> list[Flags]:
    """Return the flags of all the values, or nothing if they are lists of names."""
    masks = []
    for value in values:
        if (mask := flags_of(value, occupied)) is None:
            if declared or any(map(is_surely_mask, values)):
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
    if lost := next((v for v in values if isinstance(v, str) and _ROUNDED.fullmatch(v)), None):
        raise InputError(
            f"{lost} looks like a mask that a spreadsheet has rounded: format the column as text "
            "and enter it again"
        )
    like = [v for v in values if isinstance(v, str) and re.fullmatch("(?=.*0)(?=.*1)[01]{6,}", v)]
    if all(isinstance(v, str) and len(v) == len(values[0]) > 3 for v in values):
        signs = set("".join(values))
        like += values if len(signs) == 2 and signs.isdisjoint("0123456789, ") else []
    digitless = [v for v in values if not (isinstance(v, str) and _OTHER_DIGIT.search(v))]
    like += [v for v in digitless if (mask := flags_of(v, False)) and len(mask.flags) > 3]
    if like and not _LABEL.search(name.lower()):
        notes.append(
            f"{brief(like[0])} in {name!r} looks like a mask, but was read as names; a mask "
            "counts if every link has one, in 1 and 0 or in true and false"
        )
        return
    width, uses = len(items_of(values[0])), Counter[str]()
    sample = values[:_SAMPLE]
    for value in sample:
        if width < 3 or len(items := items_of(value)) != width:
            return
        uses.update(map(str, items))
    usual, count = uses.most_common(1)[0]
    if count >= max(2, width / 2) * len(sample) or len(uses) < 3:
        notes.append(
            f"the lists in {name!r} were read as names, though they repeat {usual}; if they hold "
            "a value for each channel, write true for free and false for taken"
        )


def _channels(mask: Flags) -> Sequence[Wavelength]:
    return mask.keys or range(1, len(mask.flags) + 1)


def _free_channels(
    masks: list[Flags], name: str, occupied: bool, notes: list[str]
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
