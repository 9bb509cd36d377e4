"""How much input is too much. Each limit is checked before the memory is spent."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import InputError


class Limit(NamedTuple):
    """The most of something that a file may hold."""

    most: int
    what: str

    def check(self, count: int) -> None:
        """Refuse a count above the limit."""
        if count > self.most:
            raise InputError(f"too large: the limit is {self.most:,} {self.what}")


FILE_BYTES = Limit(100_000_000, "bytes in a file")
UNPACKED_BYTES = Limit(100_000_000, "bytes in a file once unpacked")
NESTING = Limit(100, "levels of nesting")
RECORDS = Limit(2_000_000, "lines, rows, elements, objects or lists in a file")
VALUES = Limit(10_000_000, "values or cells in a file")
CELL = Limit(1_000_000, "characters in a cell")
NODES = Limit(500_000, "nodes")
LINKS = Limit(500_000, "links")
OFFERS = Limit(10_000_000, "pairs of a link and a wavelength")
WAVELENGTHS = Limit(1_000_000, "different wavelengths")
RANGE_WIDTH = Limit(10_000, "channels in one range")
