"""Wavelengths as they are typed in an option."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING

from ..errors import InputError
from ..naming import Finder

if TYPE_CHECKING:
    from ..instance import Instance, Wavelength

_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_RANGE = re.compile(rf"({_NUMBER})(?:\s*[-–]\s*({_NUMBER}))?")


def wavelength_list(
    option: str, values: Sequence[str] | None, instance: Instance
) -> list[Wavelength]:
    """Return the instance's wavelengths that lists such as ``1-4,9`` name."""
    if not values:
        return []
    finder, found = Finder("wavelength", instance.wavelengths), []
    for row in csv.reader("\n".join(values).splitlines(), skipinitialspace=True):
        for text in filter(None, map(str.strip, row)):
            try:
                found.append(finder.find(text))
            except InputError as error:
                if not (within := _in_range(text, instance.wavelengths)):
                    raise InputError(f"{option}: {error}") from None
                found += within
    return found


def _in_range(text: str, wavelengths: Sequence[Wavelength]) -> list[Wavelength]:
    if not (match := _RANGE.fullmatch(text)):
        return []
    low, high = float(match[1]), float(match[2] or match[1])
    numeric = (w for w in wavelengths if isinstance(w, Real) or re.fullmatch(_NUMBER, str(w)))
    return [w for w in numeric if low <= float(str(w)) <= high]
