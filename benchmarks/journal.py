"""The finished jobs of a run, one line each, and their check against each other and the optima."""

from __future__ import annotations

import json
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from mwm_ilp.support.files import write_whole

from .plan import Job
from .sets import Case, known_bounds

# What the bounds of a suite count, where that is not the wavelengths of the plain problem.
UNITS = {"costs": "cost", "conversions": "conversions", "reach": "wavelengths within reach"}


class Run(NamedTuple):
    """How a job ended. One that gave no tree has no upper bound.

    ``detail`` is what else a proof settles: the value of ``then``, or the points of a trade-off.
    """

    job: Job
    seconds: float
    finished: bool = False
    lower: float = 0
    upper: float = math.inf
    megabytes: float = 0
    detail: Any = None

    def proven(self, within: float = math.inf) -> bool:
        return self.finished and self.seconds <= min(within, self.job.limit)

    @property
    def capped(self) -> float:
        """The seconds, with the limit for a job that was stopped."""
        return self.seconds if self.proven() else self.job.limit


def load(path: Path) -> list[Run]:
    """Return the runs so far, and cut off a line that a kill left unfinished."""
    text = path.read_text() if path.exists() else ""
    whole = text[: text.rfind("\n") + 1]
    if whole != text:
        write_whole(path, whole)
    runs = []
    for (suite, method, case, *rest), *outcome in map(json.loads, whole.splitlines()):
        runs.append(Run(Job(suite, method, Case(*case), *rest), *outcome))
    return runs


def append(path: Path, run: Run) -> None:
    with path.open("a") as file:
        file.write(json.dumps(run) + "\n")


def drop(path: Path, is_outdated: Callable[[Job], bool]) -> None:
    kept = (run for run in load(path) if not is_outdated(run.job))
    write_whole(path, "".join(json.dumps(run) + "\n" for run in kept))


def contradictions(runs: Iterable[Run], data: Path) -> list[str]:
    """Name each instance with a lower bound above an upper one, or with two proven details."""
    claims: dict[tuple, list[tuple[float, float, str]]] = defaultdict(list)
    details: dict[tuple, set[str]] = defaultdict(set)
    for known in known_bounds(data):
        claims[known[:3]].append((known.lower, known.upper, "the known optima"))
    for run in runs:
        suite, method, case = run.job[:3]
        unit = UNITS.get(suite, "wavelengths")
        claims[case.name, case.number, unit].append((run.lower, run.upper, method))
        if run.finished:
            details[suite, case.name].add(str(run.detail))
    faults = []
    for (name, number, unit), stated in claims.items():
        lower, _, prover = max(stated)
        _, upper, finder = min(stated, key=lambda claim: claim[1])
        if lower > upper:
            faults.append(
                f"{name} #{number}, {unit}: at least {lower:g} by {prover}, "
                f"yet at most {upper:g} by {finder}"
            )
    for (suite, name), values in details.items():
        if len(values) > 1:
            faults.append(f"{name}, {suite}: proven to be both {' and '.join(sorted(values))}")
    return faults
