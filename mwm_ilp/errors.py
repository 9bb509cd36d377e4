"""The errors that the package raises on purpose."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Result


class MwmError(Exception):
    """Base of our errors. The message is complete and fit to show to a user.

    Attributes
    ----------
    result
        The best checked tree that a solve had found when it failed, if any.
    """

    result: Result | None = None


class InputError(MwmError, ValueError):
    """A file, graph or option cannot be used. The message names the place and the cause."""

    _named_file: str | None = None  # set once the message starts with that file's name


class SolverError(MwmError, RuntimeError):
    """A solver failed, or an answer did not pass the checker."""
