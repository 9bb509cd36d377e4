"""Measuring algorithms against the optimum.

``cases`` reads the instances and ``lineup`` resolves the algorithms. ``runner`` pairs them into
tasks, an executor hands each to a ``sandbox`` process, and ``journal`` records how it ended.
``comparison`` turns the outcomes into rows, which ``tables`` and ``report`` present.
"""

from __future__ import annotations

import inspect
import math
import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import __version__
from ..errors import InputError
from ..exact.settings import Settings
from ..formats.reading import read
from ..instance import Terminals
from ..support.arguments import checked_seed, checked_threads, seconds_or_none, whole_number
from ..support.clock import Clock
from ..support.interrupts import interruptible
from .algorithms import Exact
from .cases import Cases, Networks
from .comparison import Comparison
from .executors import Cluster, Local
from .journal import Journal
from .lineup import Choices, line_up
from .rows import EXACT
from .runner import Progress, Runner
from .seeds import Seeds, checked_seeds
from .task import Algorithm, Entrant

TRIAL_SECONDS = 3.0  # what CBC gets on an instance before the search is compiled for it
_MAX_JOBS = 1024
_LEAST_DEFAULT_TIMEOUT = 10.0
_GRACE_SECONDS = 60.0  # the exact solver keeps its own limit; this is for one that does not


def compare(
    networks: Networks,
    algorithms: Choices | None = None,
    *,
    terminals: Terminals | None = None,
    solver: str = "auto",
    formulation: str | None = None,
    time_limit: float | None = 60,
    timeout: float | None = None,
    threads: int = 1,
    seed: int = 0,
    seeds: Seeds | None = None,
    jobs: int = 1,
    scheduler: Any = None,
    journal: str | os.PathLike[str] | None = None,
    fresh: bool = False,
    exclude: Iterable[str | os.PathLike[str]] = (),
    on_progress: Callable[[Progress], None] | None = None,
    on_message: Callable[[str], None] | None = None,
    **reading: Any,
) -> Comparison:
    """Run algorithms and the exact solver on each instance, and measure the gaps.

    Every run takes place in another process. One that fails, and an instance that cannot be read
    or connected, becomes a marked row. Ctrl-C returns the rows so far, with ``interrupted`` set.

    Parameters
    ----------
    networks
        Files, folders, names of bundled instances, Instances, networkx graphs or DataFrames: one,
        several, or a mapping from names to them.
    algorithms
        Names of ours (``"li"``, or with options ``"li:ties=random"``), ``"file.py:function"``
        or ``"module:function"`` (with options too), or callables ``function(graph, terminals)``
        that return wavelengths or a tree: one, several, or a mapping from names to them. By
        default all of ours.
    terminals
        For every instance, in place of its own.
    solver, formulation, time_limit, threads
        For each exact solve, as in ``solve``.
    timeout
        Seconds after which an algorithm is killed; by default ``time_limit``, but at least 10.
    seed
        For the solver and for every algorithm.
    seeds
        Run every algorithm once for each of these, or for this many from ``seed`` on. The exact
        solver still runs once.
    jobs, scheduler
        How many runs at a time on this machine; or the address of a Dask scheduler, or a
        ``distributed.Client``, whose workers make the runs.
    journal, fresh
        A file that records each run as it ends. Runs that it already holds, for the same
        instance, source and options, are not made again, unless ``fresh`` is set.
    exclude
        Files to pass over.
    on_progress, on_message
        Called with a `Progress` after each row and while waiting, and from any thread with notes
        for the user.
    **reading
        Further arguments of ``read``, such as ``format`` or ``index``.

    Raises
    ------
    InputError
        An option or algorithm cannot be used, or a named file does not exist.
    SolverError
        The cluster was lost.
    """
    inspect.signature(read).bind("", **reading)
    exact = _exact_options(solver, formulation, time_limit, threads, seed)
    _check_options(timeout, jobs, scheduler)
    limit = math.inf if time_limit is None else float(time_limit)
    timeout = max(limit, _LEAST_DEFAULT_TIMEOUT) if timeout is None else float(timeout)
    seeds = checked_seeds(seeds, exact["seed"])

    timed: dict[Entrant, tuple[Algorithm, float]] = {
        Entrant(EXACT): (Exact(exact, TRIAL_SECONDS), limit + _GRACE_SECONDS)
    }
    for entrant, algorithm in line_up(algorithms, exact["seed"], seeds).items():
        timed[entrant] = algorithm, timeout
    skipped = [Path(path) for path in (*exclude, journal) if path is not None]
    cases = Cases(networks, {"terminals": terminals, **reading}, skipped)
    settings = {**exact, "seeds": seeds, "timeout": _finite(timeout), "version": __version__}
    progress = Progress(list(timed), settings)

    executor = Local(jobs, on_message or _pass) if scheduler is None else Cluster(scheduler)
    clock = Clock()
    with interruptible(clock), closing(executor):
        record = Journal(journal, fresh=fresh)
        runner = Runner(cases, timed, record, progress, on_progress or _pass, on_message or _pass)
        runner.run(executor, clock)
    return replace(progress.comparison(), interrupted=clock.interrupted)


def _exact_options(
    solver: str, formulation: str | None, time_limit: float | None, threads: int, seed: int
) -> dict[str, Any]:
    """Check the options of ``solve`` here, since in a sandbox they would only mark every row."""
    options: dict[str, Any] = {
        "solver": solver,
        "formulation": formulation,
        "threads": checked_threads(threads),
        "seed": checked_seed(seed),
    }
    Settings(**options, presolve=True, plain=False, on_bounds=_pass, on_message=_pass)
    return {**options, "time_limit": _finite(seconds_or_none(time_limit))}


def _check_options(timeout: float | None, jobs: int, scheduler: Any) -> None:
    if seconds_or_none(timeout, "timeout") == 0:
        raise InputError(f"the timeout must be a number of seconds above 0, not {timeout!r}")
    if whole_number("jobs", jobs, 1, _MAX_JOBS) > 1 and scheduler is not None:
        raise InputError("give jobs or a scheduler, not both: a cluster runs as many as it can")


def _finite(seconds: float | None) -> float | None:
    return None if seconds == math.inf else seconds


def _pass(*_: object) -> None:
    """Stand in for a callback."""
