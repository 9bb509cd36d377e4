"""What the algorithms raise, and how they are stopped."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TypeAlias

ShouldStop: TypeAlias = Callable[[], bool]


class HeuristicError(ValueError):
    """The graph or an option cannot be used. The message names the cause."""


class DisconnectedError(HeuristicError):
    """Even all wavelengths together do not connect the terminals."""


class LimitError(HeuristicError):
    """The instance is too large for the chosen Steiner step."""


class AssumptionError(HeuristicError):
    """The paper's ``assumption``, "A" or "B", fails at ``wavelength``."""

    def __init__(self, message: str, assumption: str = "", wavelength: Hashable = None) -> None:
        super().__init__(message)
        self.assumption = assumption
        self.wavelength = wavelength


class Stopped(Exception):
    """Unwinds an algorithm that was asked to stop. It never leaves this package."""


def never() -> bool:
    """The default of ``should_stop``."""
    return False


def poll(should_stop: ShouldStop) -> None:
    """Raise `Stopped` if the caller wants the run to end."""
    if should_stop():
        raise Stopped
