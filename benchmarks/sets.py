"""The sets of instances: where their files lie, and what is known of their optima."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

OWN_DATA = Path(__file__).resolve().parent / "data"
OWN_SETS = ("wdm", "sparse")
PATTERNS = {
    "wdm": "wdm/*",
    "sparse": "sparse/*",
    "steinlib": "outside/steinlib/*",
    "assume-a": "outside/assume-a/*",
    "pace": "outside/pace/*",
    "path": "outside/path/*",
    "transit": "outside/transit/*",
    "cover": "outside/cover/*",
    "mlst-200": "mlst/group?/*",
    "mlst-500": "mlst/n500/*_0.*",
}
SETS = tuple(PATTERNS)
GROUP_SIZE = 10  # instances in a file of mlst-200


class Case(NamedTuple):
    """An instance: a path within its data folder or a bundled name, and its place in the file."""

    file: str
    number: int = 0

    @property
    def name(self) -> str:
        return Path(self.file).name.partition(".")[0]

    @property
    def group(self) -> str:
        """The name that ten instances of the spanning-tree benchmark share."""
        return re.sub(r"(Graph\d+_\d+).*", r"\1", self.name)

    @property
    def is_backbone(self) -> bool:
        """Whether this is a load on a real topology."""
        return self.file.startswith("wdm/") and not self.name.startswith("gabriel")

    def source(self, data: Path) -> str:
        """Return what ``mwm_ilp.read`` takes."""
        folder, slash, _ = self.file.partition("/")
        return str((OWN_DATA if folder in OWN_SETS else data) / self.file) if slash else self.file


class Known(NamedTuple):
    """Proven bounds on the optimum of a case, as a count of ``wavelengths`` or as a ``cost``."""

    name: str
    number: int
    unit: str
    lower: float
    upper: float


def cases(name: str, data: Path) -> list[Case]:
    """Return the instances of a set, in the order of their names; none if it is absent."""
    folder = OWN_DATA if name in OWN_SETS else data
    files = sorted(path.relative_to(folder).as_posix() for path in folder.glob(PATTERNS[name]))
    numbers = range(GROUP_SIZE if name == "mlst-200" else 1)
    return [Case(file, number) for file in files for number in numbers]


def known_bounds(data: Path) -> Iterator[Known]:
    """Yield everything that the tables of optima state. A table may be absent."""
    for path in (OWN_DATA / "optima.csv", data / "outside/optima.csv", data / "mlst/optima.csv"):
        for row in _rows(path):
            bounds = float(row["lower"] or 0), float(row["upper"] or math.inf)
            yield Known(Case(row["file"]).name, int(row.get("index", 0)), "wavelengths", *bounds)
    for row in _rows(data / "mlst/optima_n200.csv"):
        optimum = float(row["optimum"])
        yield Known(row["group"], int(row["index"]), "wavelengths", optimum, optimum)
    for unit in ("wavelengths", "cost"):
        for name, optimum in published_optima(data, unit).items():
            yield Known(name, 0, unit, optimum, optimum)


def published_optima(data: Path, unit: str = "wavelengths") -> dict[str, float]:
    """Return the optima that other people have published for the outside sets, by name."""
    column = "published_cost" if unit == "cost" else "published_count"
    rows = _rows(data / "outside/optima.csv")
    return {Case(row["file"]).name: float(row[column]) for row in rows if row[column]}


def published_means(data: Path) -> dict[str, float]:
    """Return the best published mean of each group of the spanning-tree benchmark."""
    return {row["group"]: float(row["best_mean"]) for row in _rows(data / "mlst/published.csv")}


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text("utf-8").splitlines())) if path.exists() else []
