"""What each link of a graph has free: which attribute says so, and in which notation."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from numbers import Integral
from typing import Any

from ...errors import InputError
from ...instance import Wavelength
from ..cells import as_name
from ..documents import brief
from ..masks import names_occupied, read_masks
from ..table.channels import Offers
from ..table.headers import has_role, names_labels, names_one_channel
from ..table.list_words import unlikely_name
from ..table.rows import header_key
from ..wavelength_lists import ListParser, uses_decimal_comma
from .as_table import keys_for, unoccupied, worded_lists
from .records import LINK, Notation, Records

_USUAL = ("wavelengths", "free_wavelengths", "available_wavelengths", "wavelength")
# Not 'slots' or 'spectrum': in simulators, a flag there as often means taken as free.
_LISTS = re.compile("(?:wavelengths|channels|lambdas|frequencies)(?:list)?")
_ONE = ("channel", "lambda", "frequency")


def free_wavelengths(
    records: Records, channels: int | None
) -> tuple[str, Offers] | tuple[None, None]:
    """Return the attribute that tells what is free, if any, and each link's free wavelengths.

    What is occupied comes off the link's own list or, failing that, the channels 1 to ``channels``.
    """
    named, notes = records.named, records.notes
    listed, taken = _find_keys(records)
    if listed is None:
        offers = _all_but(records, taken, channels) if taken else None
        return (taken, offers) if taken and offers is not None else (None, None)
    records.parts.use(LINK, listed, "wavelengths")
    if not all(listed in link for link in records.links):
        records.each_link(lambda link: _require(link, listed), records.links)
    values = records.column(listed)
    offers = None
    if "mask" in named or has_role(header_key(listed), "mask"):
        offers = read_masks(list(map(_plain, values)), listed, notes, occupied=False, declared=True)
    elif not records.ours and _has_text(values, records.notation, listed):
        offers = worded_lists(records, listed, channels)
    if offers is None:
        single = "wavelengths" in named or names_one_channel(header_key(listed))
        offers = read_lists(records, listed, values, single)
        plain = records.ours or names_labels(header_key(listed))
        if not plain and (name := unlikely_name(dict.fromkeys(chain.from_iterable(offers)))):
            notes.append(
                f"{brief(name)} in {listed!r} counts as one wavelength's name; list each free "
                "channel, or none to close a link"
            )
        if channels is not None:
            notes.append(f"--channels has no effect, since {listed!r} names the channels")
    if taken is not None:
        try:
            offers = _less(records, offers, listed, taken)
        except InputError:
            if "occupied" in named:
                raise
    return listed, offers


def _parses_text(notation: Notation, key: str) -> bool:
    """Text is a list such as ``1-8, 12``, but not a label, nor under JSON's usual names."""
    typed = names_labels(header_key(key)) or (notation is Notation.JSON and key in _USUAL)
    return notation is Notation.TEXT or not typed


def _has_text(values: list[Any], notation: Notation, key: str) -> bool:
    """Tell whether the values have text that is read as a table's cell is, and else only lists."""
    kinds = set(map(type, values))
    cells = str in kinds and kinds <= {str, list, int} and _parses_text(notation, key)
    return notation is Notation.TEXT or cells


def _require(link: Mapping[str, Any], key: str) -> None:
    if key not in link:
        raise InputError(f"it has no {key!r}, as other links do; an empty list closes it")


def _find_keys(records: Records) -> tuple[str | None, str | None]:
    """Return the attributes that list what is free and what is occupied.

    Under any but the usual names, a number on each link is a count of channels, and no list.
    """
    named = records.named

    def lists(keys: list[str]) -> list[str]:
        return [key for key in keys if any(map(_is_list, records.column(key)))]

    if "slots" in records.link_keys and not lists(["slots"]):
        records.parts.ignore(LINK, ["slots"])  # FlexNetSim's capacity
    spare = [key for key in records.parts.unclaimed(LINK) if key not in named.values()]
    masks = [named["mask"]] if "mask" in named else lists(keys_for(records, "mask"))
    free = [
        *(key for key in _USUAL if key in spare),
        *lists([key for key in keys_for(records, "free") if key in spare]),
        *(key for key in masks if not names_occupied(key)),
        *lists([key for key in spare if _LISTS.fullmatch(header_key(key))]),
        *(key for key in _ONE if key in spare),
    ]
    taken = [*lists(keys_for(records, "occupied")), *filter(names_occupied, masks)]
    if "mask" in named:
        return (None, masks[0]) if names_occupied(masks[0]) else (masks[0], None)
    listed = named.get("wavelengths") or next((key for key in free if key in spare), None)
    return listed, named.get("occupied") or next((key for key in taken if key in spare), None)


def _is_list(value: Any) -> bool:
    if isinstance(value, str):
        return re.search(r"[0-9\]] ?[-,;| ] ?\w|^[\[{]|^0[01]|^[01]{5}", value) is not None
    return isinstance(value, Iterable)


def _all_but(records: Records, key: str, channels: int | None) -> Offers | None:
    """Return what is not occupied. A link that lacks the attribute has nothing occupied."""
    values = [_plain(value) for value in records.column(key)]
    offers = read_masks(values, key, records.notes, occupied=True, declared="mask" in records.named)
    if offers is None and channels is None and key not in records.named.values():
        advice = f"{key!r} lists occupied channels: give --channels N, the number on a fibre"
        records.parts.found(LINK, [key], advice)
        return None
    records.parts.use(LINK, key, "occupied")
    if offers is not None:
        return offers
    plain = [{key: value} for value in values]
    return unoccupied(replace(records, links=plain), key, channels)


def _less(records: Records, offers: Offers, listed: str, key: str) -> Offers:
    """Take off what is occupied, in case the first list is of all that is installed."""
    values = [_plain(value) for value in records.column(key)]
    if (free := read_masks(values, key, records.notes, occupied=True)) is not None:
        kept = [set(channels) for channels in free]
    else:
        lists: list[Any] = [[] if value is None else value for value in values]
        taken = records.each_link(_list_reader(records.notation, key, lists, True), lists)
        kept = [set(offered) - set(names) for offered, names in zip(offers, taken, strict=True)]
    left = [tuple(w for w in ws if w in keep) for ws, keep in zip(offers, kept, strict=True)]
    records.parts.use(LINK, key, "occupied")
    if left != offers:
        records.notes.append(f"what {key!r} has as occupied was taken off the lists in {listed!r}")
    return left


def read_lists(records: Records, key: str, values: list[Any], single: bool = False) -> Offers:
    """Read each link's value as a mask or a list of names or, if ``single``, as one name."""
    if records.notation is Notation.OBJECTS:
        values = [value if type(value) is list else _plain(value) for value in values]
    if _are_plain_names(values, records.notation):
        return list(map(tuple, values))
    if all(value is not None for value in values):
        read = _own_masks if records.ours else partial(read_masks, occupied=False)
        if (masks := read(values, key, records.notes)) is not None:
            return masks
    return records.each_link(_list_reader(records.notation, key, values, single), values)


def _plain(value: Any) -> Any:
    """Return an array or any other collection as a list, and flags by channel as a dictionary."""
    if isinstance(value, list | str | bytes | Mapping):
        return value
    if hasattr(value, "to_dict") and value.dtype == bool:
        return value.to_dict()
    listed = isinstance(value, Iterable) and getattr(value, "shape", None) != ()
    return list(value) if listed else value


def _are_plain_names(values: list[Any], notation: Notation) -> bool:
    """A quick test for the usual case: lists that repeat nothing, of more than two names in all."""
    if not set(map(type, values)) <= {list}:
        return False
    plain = {Notation.TEXT: int, Notation.JSON: int | str}.get(notation, Integral | str)
    kinds = set(map(type, chain.from_iterable(values)))
    if bool in kinds or not all(issubclass(kind, plain) for kind in kinds):
        return False
    names = set(chain.from_iterable(values))
    if str in kinds and re.search("[\ud800-\udfff]", "".join(map(str, names))):
        return False  # half a character, which no file can hold
    return len(names) > 2 and sum(map(len, map(set, values))) == sum(map(len, values))


def _own_masks(values: list[Any], key: str, notes: list[str]) -> Offers | None:
    """In a file of ours, ``1001`` is a name. Only what we would never write can be a mask."""
    if all(isinstance(value, str) and value.isalnum() for value in values):
        # The first release also left 0110 bare. On its own it joins what the mask would join.
        names = set(values) - {"none"}
        if not any(name[0] == "0" and (len(names) > 1 or "1" not in name) for name in names):
            return None
    said: list[str] = []
    with suppress(InputError):
        if (masks := read_masks(values, key, said)) is not None:
            notes += said
            return masks
    return None


def _list_reader(
    notation: Notation, key: str, values: list[Any], single: bool
) -> Callable[[Any], tuple[Wavelength, ...]]:
    texts = [value for value in values if isinstance(value, str)]
    parsed = _parses_text(notation, key)
    parser = ListParser(parsed and uses_decimal_comma(texts))
    check = _hashable_name if notation is Notation.OBJECTS else as_name

    def from_text(value: Any) -> tuple[Wavelength, ...]:
        items = value if isinstance(value, list) else [value]
        lists = (parser.parse(item) if isinstance(item, str) else [as_name(item)] for item in items)
        return tuple(chain.from_iterable(lists))

    def typed(value: Any) -> tuple[Wavelength, ...]:
        if isinstance(value, list):
            return tuple(map(check, value))
        if isinstance(value, Mapping) and not value:
            return ()
        if isinstance(value, str) and parsed:
            return parser.parse(value)
        if single and value is not None:
            return (check(value),)
        raise InputError(f"{key!r} must be a list, not {brief(value)}")

    return from_text if notation is Notation.TEXT else typed


def _hashable_name(value: Any) -> Wavelength:
    flag = type(value).__name__ in ("bool", "bool_")
    with suppress(TypeError, ValueError):
        if not flag and value is not None and isinstance(value, Hashable) and value == value:
            hash(value)
            return value
    raise InputError(f"{brief(value)} cannot name a wavelength")
