"""The one-off compile, in a process of its own so that it can be stopped at any moment."""

from __future__ import annotations

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from ..errors import SolverError
from . import cache

_PACKAGE_HOME = Path(__file__).parents[2]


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
    """Compiles during a ``with`` block, from ``delay`` seconds on; leaving the block kills it."""

    def __init__(self, announce: Callable[[], None], delay: float = 0.0) -> None:
        self._announce, self._delay = announce, delay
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
            self._thread.join(0.05)
        if not self._thread.is_alive() and not cache.is_filled():
            raise SolverError(
                f"the search could not be compiled ({self._complaint}); "
                "--solver cpsat and --solver cbc need no compile"
            )

    def _compile(self) -> None:
        if self._cancelled.wait(self._delay):
            return
        self._announce()
        try:
            with _start_child() as child:
                while child.poll() is None:
                    if self._cancelled.wait(0.05):
                        child.kill()
                said = child.stdout.read() if child.stdout else ""
                self._complaint = said.strip() or f"exit status {child.returncode}"
        except OSError as error:
            self._complaint = str(error)
        cache.drop_unfinished()


def _start_child() -> subprocess.Popen[str]:
    code = f"import sys; sys.path[:] = {[str(_PACKAGE_HOME), *map(str, sys.path)]!r}; "
    code += f"from {__name__} import serve; serve()"
    return subprocess.Popen(
        [sys.executable, "-c", code],
        env={**os.environ, "NUMBA_CACHE_DIR": str(cache.folder().parent)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )


def serve() -> None:
    """Be the child: compile, say in one line what went wrong, and never outlive the parent."""

    def follow_parent() -> None:
        os.read(0, 1)  # returns when the parent's end of the pipe closes
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    try:
        warm_up()
    except Exception as error:
        print(f"{type(error).__name__}: {error}".splitlines()[0][:300])
