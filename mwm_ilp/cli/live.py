"""The bounds of a long solve, live on a terminal."""

from __future__ import annotations

import os
import sys
import threading
import time
from contextlib import suppress
from typing import Self

from .output import tell

QUIET = 0.5  # seconds before the line appears
REFRESH = 0.2


class LiveBounds:
    """One line on standard error that is redrawn while a solve runs, and erased at its end.

    Where standard error is no terminal, only the messages appear.
    """

    def __init__(self) -> None:
        self._start = time.perf_counter()
        self._bounds = "presolving"
        self._width = 0
        self._lock = threading.Lock()
        self._done = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> Self:
        if sys.stderr is not None and sys.stderr.isatty():
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._painter.is_alive():
            self._painter.join()
        self._erase()

    def on_bounds(self, lower: int, upper: int) -> None:
        """Note new bounds."""
        self._bounds = f"best {upper}, lower bound {lower}" if lower < upper else f"optimum {upper}"

    def on_message(self, message: str) -> None:
        """Print a sentence above the line."""
        with self._lock:
            self._erase()
            tell(message)

    def _paint(self) -> None:
        pause = QUIET
        while not self._done.wait(pause):
            seconds, pause = time.perf_counter() - self._start, REFRESH
            line = f"{seconds:.1f} s  {self._bounds}  (Ctrl-C keeps the best tree)"
            with self._lock, suppress(OSError):
                columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
                line = line.ljust(self._width)[: columns - 1]
                self._width = len(line)
                print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def _erase(self) -> None:
        if self._width:
            with suppress(OSError):  # two more columns for the ^C that a terminal echoes
                print("\r" + " " * (self._width + 2), end="\r", file=sys.stderr, flush=True)
            self._width = 0
