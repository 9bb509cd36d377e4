"""The fixed grid on which the controllers' spectrum is read.

Channel k, from 1 to 96, is 50 GHz wide and centred on 196.10 − 0.05 (k − 1) THz. It is free only
if all of it is. Frequencies here are whole MHz, so that no edge depends on rounding.
"""

from __future__ import annotations

CHANNELS = range(1, 97)
THZ, GHZ = 1_000_000, 1_000


def band(channel: int) -> tuple[int, int]:
    """Return the lower and upper edge of a channel."""
    centre = 196_100 * GHZ - 50 * GHZ * (channel - 1)
    return centre - 25 * GHZ, centre + 25 * GHZ


def channels_touched(low: int, high: int) -> set[int]:
    """Return the channels that overlap a band."""
    return {k for k in CHANNELS if band(k)[0] < high and low < band(k)[1]}


def channels_within(low: int, high: int) -> set[int]:
    """Return the channels that lie wholly inside a band."""
    return {k for k in CHANNELS if low <= band(k)[0] and band(k)[1] <= high}
