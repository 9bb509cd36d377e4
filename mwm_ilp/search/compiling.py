"""The one-off compile, in processes of its own so that it can be stopped at any moment."""

from __future__ import annotations

import gc
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from types import TracebackType

from ..errors import SolverError
from ..support.children import Child
from . import cache

ANNOUNCEMENT = (
    "Compiling the search, once; it takes under a minute. 'mwm compile' does it ahead of time."
)
WAITING = "Another process is compiling the search; this one will use its result."
PROCESSES = 2  # one for each of `exercises.SHARES`
_POLL_SECONDS = 0.05
# Numba makes so many objects that Python's collector, at its usual pace, takes a tenth of the time.
_OBJECTS_BETWEEN_COLLECTIONS = 500_000


def why_not_kept() -> str | None:
    """Say why a compile would be lost when this process ends, if it would."""
    if cache.is_kept():
        return None
    places = " or ".join(map(str, cache.homes()))
    return (
        f"the compiled search cannot be kept, since nothing can be written to {places}; "
        "set NUMBA_CACHE_DIR to a folder that you can write to"
    )


def prepare(
    on_message: Callable[[str], None] = lambda message: None, announcement: str | None = None
) -> None:
    """Compile the kernels if need be, and load them, so that no later solve pays for it."""
    if not cache.is_filled():
        with Compiler(on_message, announcement or _announcement()) as compiling:
            compiling.wait(lambda: False)
    from .exercises import SHARES

    for exercise in SHARES:
        exercise()


def compiler(on_message: Callable[[str], None], delay: float = 0.0) -> Compiler:
    """Return a context in which the kernels compile, and the user is told so."""
    return Compiler(on_message, _announcement(), delay)


def _announcement() -> str:
    if obstacle := why_not_kept():
        return f"Compiling for this run alone, which takes under a minute: {obstacle}."
    return ANNOUNCEMENT


class Compiler:
    """Compiles during a ``with`` block, from ``delay`` seconds on; leaving the block kills it.

    While another process compiles it only waits, and takes over if that one ends too soon.
    """

    def __init__(
        self, on_message: Callable[[str], None], announcement: str, delay: float = 0.0
    ) -> None:
        self._on_message, self._announcement, self._delay = on_message, announcement, delay
        self._thread = threading.Thread(target=self._compile, name="mwm-compile")
        self._cancelled = threading.Event()
        self._complaint = ""

    def __enter__(self) -> Compiler:
        self._thread.start()
        return self

    def __exit__(self, kind: type | None, error: object, trace: TracebackType | None) -> None:
        self._cancelled.set()
        self._thread.join()

    def wait(self, should_stop: Callable[[], bool]) -> None:
        """Return when the kernels are ready or ``should_stop`` says so."""
        while self._thread.is_alive() and not should_stop():
            self._thread.join(_POLL_SECONDS)
        if not self._thread.is_alive() and not cache.is_filled():
            raise SolverError(
                f"the search could not be compiled ({self._complaint}); "
                "--solver cpsat and --solver cbc need no compile"
            )

    def _compile(self) -> None:
        if self._cancelled.wait(self._delay):
            return
        try:
            with cache.turn_to_fill(
                lambda: self._on_message(WAITING), self._cancelled.is_set
            ) as ours:
                if ours:
                    self._on_message(self._announcement)
                    self._run_children()
        except OSError as error:
            self._complaint = str(error)

    def _run_children(self) -> None:
        said: deque[str] = deque(maxlen=1)
        with ExitStack() as stack:
            children = [stack.enter_context(Child(said.append)) for _ in range(PROCESSES)]
            for share, child in enumerate(children):
                child.start_python(_compile_share, NUMBA_CACHE_DIR=str(cache.folder().parent))
                child.send(share)
            while not (failed := [child for child in children if child.status]):
                if all(child.status == 0 for child in children):
                    cache.mark_filled()
                    return
                if self._cancelled.wait(_POLL_SECONDS):
                    return
        self._complaint = said[0] if said and failed[0].status == 1 else failed[0].cause_of_death()


def _compile_share(messages: Iterator[int]) -> None:
    from . import exercises
    from .kernels import calling
    from .native import building

    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    calling.Entry.build = building.build
    exercises.SHARES[next(messages)]()
