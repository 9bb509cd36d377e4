"""Choosing wavelengths as a planner types them: ``1-4,9``, ``193.1-193.2`` or ``193100 GHz``."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from ..errors import InputError
from ..instance import Instance, Wavelength
from ..support.names import Finder
from ..support.text import number
from .draft import at
from .wavelength_lists import ListParser

_LIGHT = 299_792.458  # nm · THz
_LOWEST, _HIGHEST = 178, 240  # THz: the bands of a fibre, from U to O
_PER_THZ = {"thz": 1, "ghz": 1e3, "mhz": 1e6, "hz": 1e12}
_SAME = 1e-6  # THz: far below any grid's step, and far above rounding
_SAME_IN_NM = 7e-4  # THz: tables round to 0.01 nm

_AMOUNT = r"([0-9]{1,18}(?:\.[0-9]*)?(?:e\+?[0-9]{1,2})?) *([tgm]?hz|nm)?"
_SPAN = re.compile(rf"{_AMOUNT}(?: *(?:[-‐‑‒–—−~]|\.\.\.?|…|to) *{_AMOUNT})?", re.IGNORECASE)
_ITEM = re.compile(r"""(?:"[^"]*"|[^,;|\n])+""")


def select(option: str, given: Any, instance: Instance) -> tuple[Wavelength, ...]:
    """Return the wavelengths that the items name, each once. ``option`` is for messages.

    An item is a wavelength, a frequency, or text that lists those and ranges of them.
    """
    if isinstance(given, str) and not given.isalnum():  # "12" might stand for 1 and 2
        given = [given]
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{option} must be a list of wavelengths, not {given!r}")
    chooser = Chooser(instance)
    with at(option):
        return tuple(dict.fromkeys(w for item in given for w in chooser.choose(item)))


class Chooser:
    """The wavelengths of one network, by name and by frequency.

    A ``lenient`` one passes over the parts of a text that name none of them.
    """

    def __init__(self, instance: Instance, *, lenient: bool = False) -> None:
        self._instance, self._lenient = instance, lenient
        self._finder = Finder("wavelength", instance.wavelengths)

    def knows(self, name: Any) -> bool:
        """Tell whether one wavelength has this very name."""
        return self._finder.knows(name)

    def choose(self, item: Any) -> list[Wavelength]:
        """Return the wavelengths that one item names."""
        if not isinstance(item, str | int | float) or self._finder.knows(item):
            return [self._finder.find(item)]
        if not isinstance(item, str):
            return self._at_frequencies(str(item)) or [self._finder.find(item)]
        found, others = [], []
        parts = _ITEM.findall(self._with_decimal_points(item))
        for part in map(str.strip, parts):
            if (within := self._at_frequencies(part)) is None:
                others.append(part)
            else:
                found += within
        return found + self._by_name(", ".join(others) if len(others) < len(parts) else item)

    def _by_name(self, text: str) -> list[Wavelength]:
        """Read a list as in a table's cell. A range may span channels that no link offers."""
        parser = ListParser()
        names = list(parser.parse(text))
        if self._lenient:
            names = list(filter(self.knows, names))
        elif parser.has_ranges:
            spanned = {n for n in names if not isinstance(n, float) and str(n)[-1:].isdigit()}
            names = [n for n in names if n not in spanned or self._finder.knows(n)] or [text]
        return [self._finder.find(name) for name in names]

    def _at_frequencies(self, text: str) -> list[Wavelength] | None:
        """Return what lies at a frequency or between two; None if the text gives neither."""
        if self._finder.knows(text) or not (match := _SPAN.fullmatch(text)):
            return None
        first, first_unit, last, last_unit = match.groups()
        unit = first_unit or last_unit
        amounts = [(first, unit), (last or first, last_unit or unit)]
        ends = [end for amount in amounts if (end := _in_thz(*amount))]
        if not unit and (len(ends) < 2 or self._spans_channels(first, last or first)):
            return None
        if not self._centres:
            if unit or (last and not (first + last).isdigit()):
                raise InputError(
                    f"{text!r} is a frequency, but this network does not tell the frequencies of "
                    "its wavelengths: give their names or numbers"
                )
            return None
        if len(ends) < 2:
            raise InputError(f"{text!r} lies outside the bands of a fibre: check the unit")
        (low, slack), (high, _) = sorted(ends)
        within = [
            w
            for w, (centre, own) in self._centres.items()
            if low - max(slack, own) <= centre <= high + max(slack, own)
        ]
        if not within and not self._lenient:
            nearest = min(self._centres, key=lambda w: abs(self._centres[w][0] - (low + high) / 2))
            raise InputError(
                f"no link offers a wavelength {'in' if last else 'at'} {text!r}; "
                f"the nearest is {nearest!r}, at {number(self._centres[nearest][0])} THz"
            )
        return within

    def _spans_channels(self, first: str, last: str) -> bool:
        """Tell whether whole numbers such as 190-200 are those of channels, and not THz."""
        if not (first + last).isdigit():
            return False
        channels = (w for w, _ in self._instance.frequencies if isinstance(w, int))
        return any(int(first) <= channel <= int(last) for channel in channels)

    def _with_decimal_points(self, text: str) -> str:
        """Read ``193,1-193,2`` as two frequencies, and not as three items."""

        def mended(match: re.Match[str]) -> str:
            whole, fraction = match.groups()
            # 193,225 lies on a grid, while 193,194 is a list.
            is_list = _in_thz(fraction, None) and (len(whole) > 3 or int(fraction) % 25)
            decimal = _in_thz(whole, None) and not (is_list or self._spans_channels(whole, whole))
            return f"{whole}.{fraction}" if decimal else match[0]

        if not self._centres:
            return text
        return re.sub(r"(?<![0-9.])([0-9]{3,4}),([0-9]{1,5})(?![0-9.])", mended, text)

    @cached_property
    def _centres(self) -> dict[Wavelength, tuple[float, float]]:
        return _centres(self._instance.wavelengths, dict(self._instance.frequencies))


def centres_of(
    wavelengths: Iterable[Wavelength], known: Mapping[Wavelength, float]
) -> dict[Wavelength, float]:
    """Return the wavelengths' frequencies in THz: those ``known``, or else what the names say."""
    return {w: thz for w, (thz, _) in _centres(wavelengths, known).items()}


def _centres(
    wavelengths: Iterable[Wavelength], known: Mapping[Wavelength, float]
) -> dict[Wavelength, tuple[float, float]]:
    """Return each frequency with its precision."""
    if known:
        return {w: (known[w], _SAME) for w in wavelengths if w in known}
    amounts = ((w, re.fullmatch(_AMOUNT, str(w), re.IGNORECASE)) for w in wavelengths)
    named = {w: _in_thz(*match.groups()) for w, match in amounts if match}
    centres = {w: centre for w, centre in named.items() if centre}
    # Among the channels 1 to 400, 193 is no frequency.
    return centres if len(centres) == len(named) else {}


def _in_thz(amount: str, unit: str | None) -> tuple[float, float] | None:
    """Return an optical frequency and its precision. With no unit, the size tells which it is."""
    value = float(amount)
    readings = {name: (value / scale, _SAME) for name, scale in _PER_THZ.items()}
    readings["nm"] = (_LIGHT / value if value else 0, _SAME_IN_NM)
    possible = [readings[unit.lower()]] if unit else readings.values()
    return next((reading for reading in possible if _LOWEST <= reading[0] <= _HIGHEST), None)
