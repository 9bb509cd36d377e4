"""Ctrl-C as a request to stop and report."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .board import Clock

PATIENCE = 3.0  # seconds after which a further Ctrl-C no longer waits


@contextmanager
def interruptible(clock: Clock) -> Iterator[None]:
    """Let Ctrl-C expire the clock, and put the caller's signal handler back afterwards.

    Nothing changes outside the main thread, or where the signal is ignored.
    """
    first: list[float] = []

    def on_interrupt(*_: object) -> None:
        clock.interrupted = True
        if not first:
            first.append(time.monotonic())
        elif time.monotonic() - first[0] > PATIENCE:
            raise KeyboardInterrupt

    ignored = signal.getsignal(signal.SIGINT) == signal.SIG_IGN
    with nullcontext() if ignored else _handling(signal.SIGINT, on_interrupt):
        yield


@contextmanager
def stoppable() -> Iterator[None]:
    """Let ``kill`` act as Ctrl-C, and ``kill -INT`` too in a script's background job."""
    with (
        _handling(signal.SIGINT, signal.default_int_handler),
        _handling(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT)),
    ):
        yield


@contextmanager
def _handling(number: signal.Signals, handler: Callable[..., None]) -> Iterator[None]:
    previous = signal.getsignal(number)  # None if set from C, and then it cannot be put back
    if previous is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)
