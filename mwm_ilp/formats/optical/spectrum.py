"""Sets of frequencies. They are whole Hz, so that no edge depends on rounding."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...errors import InputError
from ..cells import parse_number

HZ, GHZ, THZ = 1, 10**9, 10**12

# The flexible grid of ITU-T G.694.1 has a centre at every step from its anchor.
ANCHOR, STEP = 193_100 * GHZ, 6_250 * 10**6

_LOWEST, _HIGHEST = 150 * THZ, 400 * THZ
_UNITS = {HZ: "Hz", GHZ: "GHz", THZ: "THz"}

Range = tuple[int, int]


@dataclass(frozen=True)
class Spectrum:
    """Ascending ranges of frequency, no two of which touch. Make one with `of`."""

    ranges: tuple[Range, ...] = ()

    @classmethod
    def of(cls, *ranges: Range) -> Spectrum:
        """Unite ranges, each given by its lower and upper edge."""
        merged: list[Range] = []
        for low, high in sorted(ranges):
            if merged and low <= merged[-1][1]:
                merged[-1] = merged[-1][0], max(high, merged[-1][1])
            elif low < high:
                merged.append((low, high))
        return cls(tuple(merged))

    @classmethod
    def union(cls, spectra: Iterable[Spectrum]) -> Spectrum:
        """Return what any of the spectra has."""
        return cls.of(*(part for spectrum in spectra for part in spectrum.ranges))

    def __or__(self, other: Spectrum) -> Spectrum:
        return Spectrum.of(*self.ranges, *other.ranges)

    def __and__(self, other: Spectrum) -> Spectrum:
        common = []
        i = j = 0
        while i < len(self.ranges) and j < len(other.ranges):
            (a, b), (c, d) = self.ranges[i], other.ranges[j]
            if a < d and c < b:
                common.append((max(a, c), min(b, d)))
            i, j = (i + 1, j) if b < d else (i, j + 1)
        return Spectrum(tuple(common))

    def __sub__(self, other: Spectrum) -> Spectrum:
        if not self:
            return self
        edges = [self.ranges[0][0], *(f for part in other.ranges for f in part), self.ranges[-1][1]]
        gaps = zip(edges[::2], edges[1::2], strict=True)
        return self & Spectrum(tuple((low, high) for low, high in gaps if low < high))

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __str__(self) -> str:
        parts = (f"{low / THZ} to {high / THZ}" for low, high in self.ranges)
        return f"{' and '.join(parts)} THz" if self else "no spectrum"

    def centres(self, width: int, step: int = STEP) -> list[int]:
        """Return each n for which a slot of the width around ``ANCHOR + n * step`` fits."""
        found: list[int] = []
        for low, high in self.ranges:
            first = -((ANCHOR - low - width // 2) // step)
            found += range(first, (high - width // 2 - ANCHOR) // step + 1)
        return found


def hertz(value: Any, what: str, unit: int) -> int:
    """Read a frequency or a width that is given in ``unit``."""
    number = parse_number(value, what)
    if number is None or not 1 <= number * unit < 1e300:
        raise InputError(f"{what} must be a number of {_UNITS[unit]} above 0")
    return round(number * unit)


def band(low: int, high: int, what: str) -> Spectrum:
    """Return a range that a file names, unless it cannot be light in a fibre."""
    if not _LOWEST <= low < high <= _HIGHEST:
        lower, upper = (f"{Decimal(edge) / THZ:.6g}" for edge in (low, high))
        raise InputError(
            f"{what} runs from {lower} to {upper} THz, which is no optical band: "
            "check the order and the units"
        )
    return Spectrum.of((low, high))
