"""The time that a job has left."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager


class Clock:
    """Wall time since the start, a limit, and the two ways to end early.

    Attributes
    ----------
    ctrl_c
        Ctrl-C was pressed.
    """

    def __init__(
        self, time_limit: float | None = None, cancel: threading.Event | None = None
    ) -> None:
        self._start = time.perf_counter()
        self._limit = math.inf if time_limit is None else time_limit
        self._over_early: Callable[[], bool] = lambda: False
        self._cancel = cancel
        self.ctrl_c = False

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C was pressed, or the work was cancelled."""
        return self.ctrl_c or (self._cancel is not None and self._cancel.is_set())

    @interrupted.setter
    def interrupted(self, value: bool) -> None:
        self.ctrl_c = value

    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    def remaining(self) -> float:
        """Return the seconds left: infinite with no limit, 0 after an interrupt."""
        if self.interrupted or self._over_early():
            return 0.0
        return max(0.0, self._limit - self.elapsed())

    def expired(self) -> bool:
        return self.remaining() <= 0

    def share(self, fraction: float) -> AbstractContextManager[None]:
        """Within the ``with`` block, there is only so much of the time that is left."""
        end = self.elapsed() + fraction * self.remaining()
        return self.ending_when(lambda: self.elapsed() >= end)

    @contextmanager
    def ending_when(self, condition: Callable[[], bool]) -> Iterator[None]:
        """Within the ``with`` block, the time is also up once the condition has held."""
        before, has_held = self._over_early, False

        def is_over() -> bool:
            nonlocal has_held
            has_held = has_held or condition()
            return has_held or before()

        self._over_early = is_over
        try:
            yield
        finally:
            self._over_early = before
