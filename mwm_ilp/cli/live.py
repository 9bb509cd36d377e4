"""The bounds of a long solve, live on a terminal."""

from __future__ import annotations

import sys
import threading
import time
from contextlib import ExitStack, suppress
from typing import Self

from .output import console, tell

QUIET = 0.5  # seconds before the line appears; a shorter solve does not import Rich


class LiveBounds:
    """One line on standard error that is redrawn while a solve runs, and erased at its end.

    Messages go above the line. Where standard error is no terminal, only they appear.
    """

    on_message = staticmethod(tell)

    def __init__(self, kept: str = "the best tree") -> None:
        self._kept = kept
        self._start = time.perf_counter()
        self._bounds = "presolving"
        self._timer = threading.Timer(QUIET, self._appear)
        self._shown = ExitStack()

    def __enter__(self) -> Self:
        if sys.stderr is not None and sys.stderr.isatty():
            self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.cancel()
        if self._timer.is_alive():
            self._timer.join()
        with suppress(OSError):  # the terminal may be gone
            self._shown.close()

    def on_bounds(self, lower: float, upper: float) -> None:
        """Note new bounds."""
        self._bounds = f"best {upper}, lower bound {lower}" if lower < upper else f"optimum {upper}"

    def show(self, state: str) -> None:
        """Note a state that is not a pair of bounds."""
        self._bounds = state

    def _appear(self) -> None:
        from rich.live import Live

        terminal = console()
        terminal.soft_wrap = True
        live = Live(
            console=terminal, get_renderable=self._line, transient=True, redirect_stdout=False
        )
        with suppress(OSError):
            self._shown.enter_context(live)

    def _line(self) -> str:
        seconds = time.perf_counter() - self._start
        return f"{seconds:.1f} s  {self._bounds}  (Ctrl-C keeps {self._kept})"
