"""The one-off compile, in a process of its own so that it can be stopped at any moment."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from types import TracebackType

from ..errors import SolverError
from ..support.children import Child
from . import cache

WAITING = "Another process is compiling the search; this one will use its result."
_POLL_SECONDS = 0.05


def warm_up() -> None:
    """Run every kernel on a triangle, which compiles it or loads it from the cache."""
    from ..problem import Problem
    from .arrays import graph_of, terminal_cuts
    from .kernels import rerouting, swapping, weighting
    from .trees import CountingSearch, CuttingSearch, Subproblem

    graph = graph_of(Problem(3, (0, 2), [[(0, 1)], [(1, 2)], [(0, 2)]]))
    weighting.advance(weighting.new_state(graph, 64, 0), terminal_cuts(graph, 2), 1, 1)
    rerouting.advance(rerouting.new_state(graph, [2], 0), 1, 1)
    swapping.advance(swapping.new_state(graph, 0), 1, 1)
    counting = CountingSearch(graph, 1, 0)
    counting.load(Subproblem(1, CountingSearch.whole(graph, terminal_cuts(graph, 2))))
    counting.advance(1)
    cutting = CuttingSearch(graph, 1, 0)
    cutting.begin_root()
    cutting.tighten_root(0, 1)
    cutting.advance(1)
    cache.mark_filled()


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
                    self._run_child()
        except OSError as error:
            self._complaint = str(error)

    def _run_child(self) -> None:
        said: deque[str] = deque(maxlen=1)
        with Child(said.append) as child:
            child.start_python(_compile_here, NUMBA_CACHE_DIR=str(cache.folder().parent))
            while child.status is None and not self._cancelled.wait(_POLL_SECONDS):
                pass
        self._complaint = said[0] if said and child.status == 1 else child.cause_of_death()


def _compile_here(_: object) -> None:
    warm_up()
