"""Ctrl-C and other signals as a request to stop and report."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .clock import Clock

PATIENCE = 3.0  # seconds after which a further Ctrl-C no longer waits


@contextmanager
def interruptible(clock: Clock, *, raising: bool = False) -> Iterator[None]:
    """Let Ctrl-C expire the clock, and put the caller's signal handler back afterwards.

    With ``raising``, the `KeyboardInterrupt` follows once the block has ended in good order.
    Nothing changes outside the main thread, or where the signal is ignored.
    """
    with _on_ctrl_c(lambda: setattr(clock, "interrupted", True)):
        yield
    if raising and clock.ctrl_c:
        raise KeyboardInterrupt


@contextmanager
def stoppable() -> Iterator[None]:
    """Let ``kill`` and a closed terminal act as Ctrl-C, and ``kill -INT`` in a background job."""

    def interrupt(*_: object) -> None:
        signal.raise_signal(signal.SIGINT)

    def hang_up(*_: object) -> None:
        signal.signal(signal.SIGHUP, lambda *_: None)  # the shell and the system each send one
        interrupt()

    heeded = hasattr(signal, "SIGHUP") and not _is_ignored(signal.SIGHUP)  # nohup ignores it
    with (
        _handling(signal.SIGINT, signal.default_int_handler),
        _handling(signal.SIGTERM, interrupt),
        _handling(signal.SIGHUP, hang_up) if heeded else nullcontext(),
    ):
        yield


@contextmanager
def sheltered() -> Iterator[threading.Event]:
    """Like `stoppable`, but a signal only sets the event, so that a result can still be saved."""
    stop = threading.Event()
    with stoppable(), _on_ctrl_c(stop.set):
        yield stop


@contextmanager
def _on_ctrl_c(action: Callable[[], None]) -> Iterator[None]:
    first: list[float] = []

    def on_interrupt(*_: object) -> None:
        if not first:
            first.append(time.monotonic())
            action()
        elif time.monotonic() - first[0] > PATIENCE:
            raise KeyboardInterrupt

    with nullcontext() if _is_ignored(signal.SIGINT) else _handling(signal.SIGINT, on_interrupt):
        yield


def _is_ignored(number: signal.Signals) -> bool:
    return signal.getsignal(number) == signal.SIG_IGN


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
