"""Ctrl-C as a request to stop and report."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .board import Clock

PATIENCE = 3.0  # seconds after which a further Ctrl-C no longer waits


@contextmanager
def interruptible(clock: Clock) -> Iterator[None]:
    """Let Ctrl-C expire the clock, and put the caller's signal handler back afterwards.

    Nothing changes outside the main thread, or where the signal is ignored.
    """
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or previous in (
        None,
        signal.SIG_IGN,
    ):
        yield
        return
    first: list[float] = []

    def on_interrupt(*_: object) -> None:
        clock.interrupted = True
        if not first:
            first.append(time.monotonic())
        elif time.monotonic() - first[0] > PATIENCE:
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
