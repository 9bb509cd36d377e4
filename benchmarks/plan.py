"""Which method meets which instance, and for how long."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

# The options of `mwm_ilp.solve`; None is the peer.
METHODS: dict[str, dict[str, Any] | None] = {
    "mwm": {"threads": 2},
    "mwm-1": {"threads": 1},
    "scip": None,
    **{
        f"{solver}{suffix}": {"solver": solver, "threads": 2, **options}
        for solver in ("cbc", "cpsat")
        for suffix, options in {
            "": {},
            "-flow": {"formulation": "flow"},
            "-plain": {"formulation": "flow", "plain": True},
        }.items()
    },
}
MIP_METHODS = [name for name in METHODS if name.startswith(("cbc", "cpsat"))]
SUITES = ("wdm", "backbones", "sparse", "mlst-200", "mlst-500")


class Job(NamedTuple):
    """One solve. The file is relative to the data folder."""

    suite: str
    method: str
    file: str
    number: int
    limit: float

    @property
    def group(self) -> str:
        """The instance's name, or that of its ten in the spanning-tree benchmark."""
        return re.sub(r"(Graph\d+_\d+).*|\.json", r"\1", Path(self.file).name)


def jobs(data: Path) -> Iterator[Job]:
    """Yield every job. The methods for one instance are neighbours, so they share the weather."""

    def files(pattern: str) -> list[str]:
        return sorted(path.relative_to(data).as_posix() for path in data.glob(pattern))

    for file in files("wdm/*.json"):
        yield from (Job("wdm", method, file, 0, 60) for method in ("mwm", "mwm-1", "scip"))
    for file in files("wdm/*.json"):
        if "gabriel" not in file:
            yield from (Job("backbones", method, file, 0, 20) for method in MIP_METHODS)
    for file in files("sparse/*.json"):
        yield from (Job("sparse", method, file, 0, 60) for method in ("mwm", "mwm-1"))
    for file in files("mlst/group?/*.gz"):
        yield from (Job("mlst-200", "mwm", file, number, 600) for number in range(10))
    for file in files("mlst/n500/*.gz"):
        yield Job("mlst-500", "mwm", file, 0, 600 if "MDGraph500_500" in file else 10)
