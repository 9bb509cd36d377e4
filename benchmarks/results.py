"""The finished columns of a journal, and the ways to compare and to print them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean, median

from .journal import Run
from .plan import COLUMNS, Column, Job, cases_of
from .sets import SETS, Case

Pair = tuple[Run, Run]
NOT_RUN = "not run"


class Results:
    """A column counts only once all its jobs are done, so that no figure rests on a part of it."""

    def __init__(self, runs: Iterable[Run], data: Path) -> None:
        self.data = data
        self.done = {run.job: run for run in runs}
        self._columns: dict[tuple[str, str], list[Run]] = {}
        for column in COLUMNS:
            jobs = _jobs(column, data, self.done)
            is_known = self.has("mwm", column.suite) if column.sample.proven_within else jobs
            if is_known and all(job in self.done for job in jobs):
                self._columns[column.suite, column.method] = [self.done[job] for job in jobs]

    def has(self, method: str, *suites: str) -> bool:
        return all((suite, method) in self._columns for suite in suites)

    def of(self, method: str, *suites: str) -> list[Run]:
        return [run for suite in suites for run in self._columns.get((suite, method), [])]

    def pairs(self, method: str, *suites: str, against: str = "mwm") -> list[Pair]:
        """Return each run of a method with our run on the same instance."""
        ours = {(run.job.suite, run.job.case): run for run in self.of(against, *suites)}
        keyed = (((run.job.suite, run.job.case), run) for run in self.of(method, *suites))
        return [(run, ours[key]) for key, run in keyed if key in ours]

    def groups(self) -> dict[str, list[Pair]]:
        """Return the earlier release beside ours, on each spanning-tree group and two sets."""
        groups = defaultdict(list)
        for pair in self.pairs("earlier", "mlst-200", "mlst-500", "transit", "cover"):
            job = pair[0].job
            groups[job.case.group if job.suite.startswith("mlst") else job.suite].append(pair)
        return groups

    def shuffles(self, *suites: str) -> dict[Case, list[Run]]:
        by_case = defaultdict(list)
        for run in self.of("shuffled", *(suites or SETS)):
            by_case[run.job.case].append(run)
        return by_case

    def median_seconds(self, method: str, suite: str) -> float | None:
        runs = self.of(method, suite)
        return median(run.seconds for run in runs) if runs else None

    def presolve_seconds(self) -> dict[str, list[float]]:
        """Return the seconds at the small and the large size, for each shape of network."""
        by_shape = defaultdict(list)
        for run in self.of("mwm", "presolve"):
            by_shape[run.job.case.file].append(run.seconds)
        return by_shape


def in_turns(
    columns: Sequence[Column], suite: str, data: Path, done: Mapping[Job, Run]
) -> Iterator[Job]:
    """Yield a suite's jobs, instance by instance, so that a drift of speed meets every method.

    Some samples depend on our own time, so the caller adds each run to ``done`` as it ends.
    """
    for case in cases_of(suite, data):
        for column in columns:
            if column.suite == suite:
                yield from (job for job in _jobs(column, data, done) if job.case == case)


def _jobs(column: Column, data: Path, done: Mapping[Job, Run]) -> list[Job]:
    ours = (run for job, run in done.items() if job[:2] == (column.suite, "mwm"))
    return column.jobs(data, {run.job.case: run.seconds for run in ours if run.proven()})


def ratios(pairs: Iterable[Pair]) -> list[float]:
    """Return the first's time over the second's, both cut off at the shorter of their limits.

    A pair in which neither made a proof by then says nothing about speed, and is left out.
    """
    found = []
    for first, second in pairs:
        limit = min(first.job.limit, second.job.limit)
        if first.proven(limit) or second.proven(limit):
            found.append(min(first.capped, limit) / min(second.capped, limit))
    return found


def speed_up(pairs: Iterable[Pair]) -> float | None:
    """Return how many times as fast the second is, as a geometric mean."""
    found = ratios(pairs)
    return geometric_mean(found) if found else None


def spread(shuffles: Sequence[Run]) -> float:
    """Return the time of the slowest run over the median time."""
    return max(run.capped for run in shuffles) / median(run.capped for run in shuffles)


def count(runs: Sequence[Run], within: float = math.inf) -> str:
    return f"{sum(run.proven(within) for run in runs)} of {len(runs)}" if runs else NOT_RUN


def figure(value: float | None, digits: int = 2) -> str:
    """Return a positive number with so many significant digits, and at least its whole part."""
    if value is None:
        return NOT_RUN
    return f"{value:.{max(0, digits - 1 - math.floor(math.log10(value)))}f}"


def span(lower: float, upper: float, form: str = "g") -> str:
    if upper == math.inf:
        return "no answer"
    return f"{upper:{form}}" if lower == upper else f"{lower:{form}} to {upper:{form}}"


def outcome(run: Run | None) -> str:
    """Return the seconds to a proof, or in brackets the bounds at the limit."""
    if run is None:
        return ""
    if run.finished:
        return figure(run.seconds)
    return "(unfinished)" if run.lower == run.upper else f"({span(run.lower, run.upper)})"
