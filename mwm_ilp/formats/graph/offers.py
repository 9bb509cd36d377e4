"""What each link of a graph has free: which attribute says so, and in which notation."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import chain
from numbers import Integral
from typing import Any

from ...errors import InputError
from ...instance import Wavelength
from .. import limits
from ..cells import as_name
from ..documents import brief
from ..masks import read_masks
from ..wavelength_lists import ListParser, uses_decimal_comma
from .records import LINK, Notation, Records

Offers = list[tuple[Wavelength, ...]]

_USUAL = ("wavelengths", "free_wavelengths", "available_wavelengths", "wavelength")
_ONE = "wavelength|channel|lambda|frequency"
_MANY = "(?:wavelengths?|channels?|lambdas?|frequencies|slots?|spectrum)(?:list|mask)?"
_FREE = "(?:free|available|avail|unused)"
_TAKEN = "(?:occupied|used|inuse|busy|taken|allocated|assigned|reserved|blocked)"
_FREE_LISTS = (f"{_FREE}{_MANY}|{_MANY}{_FREE}|{_FREE}", "channels|lambdas|frequencies")
_TAKEN_LISTS = f"{_TAKEN}(?:{_MANY})?|{_MANY}{_TAKEN}|occupancy"


def free_wavelengths(
    records: Records, named: Mapping[str, str], channels: int | None, notes: list[str]
) -> Offers | None:
    """Return each link's free wavelengths, or None if the graph does not tell them.

    What is occupied comes off the link's own list or, failing that, the channels 1 to ``channels``.
    """
    listed = named.get("wavelengths") or _listing_key(records)
    if listed is not None and listed == named.get("occupied"):
        listed = None
    taken = named.get("occupied") or _find_lists(records, _TAKEN_LISTS, but=listed)
    if "slots" in records.link_keys and not _find_lists(records, "slots"):
        records.parts.ignore(LINK, ["slots"])  # FlexNetSim's capacity
    if channels is not None and taken is None:
        notes.append("--channels has no effect: no attribute of the links lists occupied channels")
    if listed is None:
        return _all_but(records, taken, channels, "occupied" in named, notes) if taken else None
    records.parts.use(LINK, listed, "wavelengths")
    if not all(listed in link for link in records.links):
        records.each_link(lambda link: _require(link, listed), records.links)
    single = "wavelengths" in named or re.fullmatch(_ONE, listed) is not None
    offers = read_lists(records, listed, records.column(listed), notes, single)
    return _less(records, offers, listed, taken, notes) if taken else offers


def _require(link: Mapping[str, Any], key: str) -> None:
    if key not in link:
        raise InputError(f"it has no {key!r}, as other links do; an empty list closes it")


def _listing_key(records: Records) -> str | None:
    found = chain(
        (key for key in _USUAL if key in records.link_keys),
        (_find_lists(records, pattern) for pattern in (*_FREE_LISTS, "wavelengths")),
        (key for key in records.link_keys if re.fullmatch(_ONE, key)),
    )
    return next(filter(None, found), None)


def _find_lists(records: Records, pattern: str, but: str | None = None) -> str | None:
    """Find an attribute by its name, unless it has a number on each link: that is a count."""
    for key in records.link_keys:
        fits = key != but and re.fullmatch(pattern, re.sub(r"[\W_]", "", key))
        if fits and any(map(_is_list, records.column(key))):
            return key
    return None


def _is_list(value: Any) -> bool:
    if isinstance(value, str):
        return re.search(r"[0-9\]] ?[-,;| ] ?\w|^[\[{]|^0[01]|^[01]{5}", value) is not None
    return isinstance(value, Iterable)


def _all_but(
    records: Records, key: str, channels: int | None, named: bool, notes: list[str]
) -> Offers | None:
    """Return what is not occupied. A link that lacks the attribute has nothing occupied."""
    values = [_plain(value) for value in records.column(key)]
    offers = read_masks(values, key, notes, occupied=True)
    if offers is None and channels is None:
        advice = f"{key!r} lists occupied channels: give --channels N, the number on a fibre"
        if named:
            raise InputError(advice)
        records.parts.found(LINK, [key], advice)
        return None
    records.parts.use(LINK, key, "occupied")
    if offers is not None or channels is None:
        return offers
    limits.OFFERS.check(len(values) * channels)

    def free(taken: tuple[Wavelength, ...]) -> tuple[Wavelength, ...]:
        if not (numbers := set(taken)) <= set(range(1, channels + 1)):
            raise InputError(f"{brief(taken)} is not among the channels 1 to {channels}")
        return tuple(k for k in range(1, channels + 1) if k not in numbers)

    return records.each_link(free, _taken_names(records, key, values))


def _less(records: Records, offers: Offers, listed: str, key: str, notes: list[str]) -> Offers:
    """Take off what is occupied, in case the first list is of all that is installed."""
    records.parts.use(LINK, key, "occupied")
    values = [_plain(value) for value in records.column(key)]
    if (free := read_masks(values, key, notes, occupied=True)) is not None:
        kept = [set(channels) for channels in free]
    else:
        taken = _taken_names(records, key, values)
        kept = [set(offered) - set(names) for offered, names in zip(offers, taken, strict=True)]
    left = [tuple(w for w in ws if w in keep) for ws, keep in zip(offers, kept, strict=True)]
    if left != offers:
        notes.append(f"what {key!r} has as occupied was taken off the lists in {listed!r}")
    return left


def _taken_names(records: Records, key: str, values: list[Any]) -> Offers:
    lists = [[] if value is None else value for value in values]
    return records.each_link(_list_reader(records.notation, key, lists, True), lists)


def read_lists(
    records: Records, key: str, values: list[Any], notes: list[str], single: bool = False
) -> Offers:
    """Read each link's value as a mask or a list of names or, if ``single``, as one name."""
    if records.notation is Notation.OBJECTS:
        values = [value if type(value) is list else _plain(value) for value in values]
    if _are_plain_names(values, records.notation):
        return list(map(tuple, values))
    if all(value is not None for value in values):
        masks = (
            _own_masks(values) if records.ours else read_masks(values, key, notes, occupied=False)
        )
        if masks is not None:
            return masks
    return records.each_link(_list_reader(records.notation, key, values, single), values)


def _plain(value: Any) -> Any:
    """Return an array or any other collection as a list, and flags by channel as a dictionary."""
    if isinstance(value, list | str | bytes | Mapping):
        return value
    if hasattr(value, "to_dict") and value.dtype == bool:
        return value.to_dict()
    return (
        list(value)
        if isinstance(value, Iterable) and getattr(value, "shape", None) != ()
        else value
    )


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


def _own_masks(values: list[Any]) -> Offers | None:
    """In a file of ours, ``1001`` is a name. Only what we would never write can be a mask."""
    if not all(isinstance(value, str) and value[:1] != "0" and value.isalnum() for value in values):
        with suppress(InputError):
            return read_masks(values, "wavelengths", [])
    return None


def _list_reader(
    notation: Notation, key: str, values: list[Any], single: bool
) -> Callable[[Any], tuple[Wavelength, ...]]:
    texts = [value for value in values if isinstance(value, str)]
    parser = ListParser(notation is not Notation.JSON and uses_decimal_comma(texts))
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
        if isinstance(value, str) and notation is Notation.OBJECTS and not single:
            return parser.parse(value)  # as networkx has it from a GraphML file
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
