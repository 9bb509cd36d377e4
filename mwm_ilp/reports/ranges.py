"""Many wavelengths in little room: ``1-8, 12``, with their frequencies where those are known."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import TYPE_CHECKING

from ..support.text import and_more, number, quoted

if TYPE_CHECKING:
    from ..instance import Instance, Wavelength

_LEAST_GHZ = 100_000  # a whole number this large is a frequency, and no channel
_NUMBERED = re.compile(r"([^\W\d]+)([0-9]{1,9})")


def in_ranges(wavelengths: Iterable[Wavelength], instance: Instance, most: int = 12) -> str:
    """List wavelengths in their natural order, as ``most`` ranges and a count of the rest."""
    chosen, centres = set(wavelengths), dict(instance.frequencies)
    step = _step(instance.wavelengths)
    runs: list[list[Wavelength]] = []
    for w in filter(chosen.__contains__, instance.wavelengths):
        if runs and _follows(runs[-1][-1], w, step):
            runs[-1].append(w)
        else:
            runs.append([w])
    # Two neighbours are as short as their range, and plainer.
    runs = [part for run in runs for part in ([run] if len(run) > 2 else ([w] for w in run))]
    text = ", ".join(_span(run, centres) for run in runs[:most])
    if step != 1 and any(len(run) > 1 and not isinstance(run[0], str) for run in runs[:most]):
        text += f" (in steps of {number(step)})"
    return text + and_more(sum(map(len, runs[most:])))


def _span(run: list[Wavelength], centres: dict[Wavelength, float]) -> str:
    ends = list(dict.fromkeys((run[0], run[-1])))
    text = "-".join(map(quoted, ends))
    if all(w in centres for w in ends):
        text += f" ({'-'.join(number(centres[w]) for w in ends)} THz)"
    return text


def _step(wavelengths: Iterable[Wavelength]) -> float:
    """Return 1 for numbered channels, and for frequencies the least distance between two."""
    numbers = [w for w in wavelengths if isinstance(w, int | float)]
    if all(isinstance(w, int) and w < _LEAST_GHZ for w in numbers):
        return 1
    return min((round(b - a, 9) for a, b in pairwise(numbers)), default=1)


def _follows(first: Wavelength, second: Wavelength, step: float) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float):
        return round(second - first, 9) == step
    a, b = (_NUMBERED.fullmatch(w) if isinstance(w, str) else None for w in (first, second))
    return a is not None and b is not None and (a[1], int(a[2]) + 1) == (b[1], int(b[2]))
