"""The finished jobs of a run, one line each, and their check against the reference values."""

from __future__ import annotations

import csv
import json
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .plan import Job


class Run(NamedTuple):
    job: Job
    lower: int
    upper: int
    seconds: float
    megabytes: float

    def proven(self, within: float = math.inf) -> bool:
        return self.lower == self.upper and self.seconds <= min(within, self.job.limit)

    @property
    def capped(self) -> float:
        """The seconds, with the limit for a job that was stopped."""
        return self.seconds if self.proven() else self.job.limit


def load(path: Path) -> list[Run]:
    """Return the runs so far, and cut off a line that a kill left unfinished."""
    text = path.read_text() if path.exists() else ""
    whole = text[: text.rfind("\n") + 1]
    if whole != text:
        path.write_text(whole)
    lines = map(json.loads, whole.splitlines())
    return [Run(Job(*fields[:-4]), *fields[-4:]) for fields in lines]


def table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def references(data: Path) -> Iterator[tuple[str, int, float, float]]:
    """Yield file, number, lower bound and upper bound of everything that others have proven."""
    for row in table(data / "optima.csv"):
        yield row["file"], 0, int(row["lower"]), int(row["upper"])
    for row in table(data / "mlst" / "optima.csv"):
        upper = float(row["upper"] or math.inf)
        yield f"mlst/{row['file']}", int(row["index"]), int(row["lower"]), upper
    for row in table(data / "mlst" / "optima_n200.csv"):
        optimum = int(row["optimum"])
        yield f"mlst/group2/{row['group']}.txt.gz", int(row["index"]), optimum, optimum


def contradictions(runs: Sequence[Run], data: Path) -> list[str]:
    """Name each instance with a lower bound above an upper one, among runs and references."""
    claims = [(run.job.file, run.job.number, run.lower, run.upper) for run in runs]
    bounds: dict[tuple[str, int], tuple[float, float]] = {}
    for file, number, lower, upper in [*references(data), *claims]:
        highest, lowest = bounds.get((file, number), (0, math.inf))
        bounds[file, number] = max(highest, lower), min(lowest, upper)
    return [
        f"{file} #{number}: at least {lower:g}, yet at most {upper:g}"
        for (file, number), (lower, upper) in bounds.items()
        if lower > upper
    ]
