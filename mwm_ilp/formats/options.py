"""What the user can tell a reader that the file does not."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import InputError
from ..support.files import AnyPath
from . import limits


@dataclass(frozen=True)
class Options:
    """The options of ``read``, which describes them."""

    index: int = 0
    columns: Mapping[str, str | int] | str | None = None
    channels: int | None = None
    response: AnyPath | None = None
    node_table: AnyPath | None = None
    wavelength_table: AnyPath | None = None
    sheet: str | None = None
    encoding: str | None = None
    directed: bool = False
    width: float | None = None
    equipment: AnyPath | None = None

    def __post_init__(self) -> None:
        if self.channels is None:
            return
        if isinstance(self.channels, bool) or not isinstance(self.channels, int):
            raise InputError(f"--channels must be a whole number, not {self.channels!r}")
        if not 1 <= self.channels <= limits.RANGE_WIDTH.most:
            raise InputError(f"--channels must be from 1 to the limit, {limits.RANGE_WIDTH.most:,}")
