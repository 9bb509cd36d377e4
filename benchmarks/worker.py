"""Runs jobs of one method in a process of its own: JSON lines in, JSON lines out."""

from __future__ import annotations

import json
import resource
import sys
import time
from pathlib import Path

import mwm_ilp
from mwm_ilp.core import tree_check

from .plan import METHODS, Job


def solve(method: str, instance: mwm_ilp.Instance, limit: float) -> tuple[int, int]:
    """Return the bounds; the upper one has been through the checker."""
    options = METHODS[method]
    if options is not None:
        result = mwm_ilp.solve(instance, time_limit=limit, **options)
        assert result.lower_bound is not None and result.objective is not None
        return result.lower_bound, result.objective
    from . import scip_peer

    lower, upper, wavelengths = scip_peer.solve(instance, limit)
    if tree_check.set_faults(instance, wavelengths):
        sys.exit(f"the peer's answer for {instance.name} does not connect")
    return lower, upper


def peak_megabytes() -> float:
    """Return the most that this process has held, plus the most that a child (CBC) has."""
    whose = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    peak = sum(resource.getrusage(who).ru_maxrss for who in whose)
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def main(data: Path) -> None:
    """Time each job from the loaded instance to the checked answer."""
    jobs = [Job(*json.loads(line)) for line in sys.stdin]
    if jobs[0].method.startswith("mwm"):
        from mwm_ilp import search

        search.prepare()
    solve(jobs[0].method, mwm_ilp.read("nsfnet"), 1)  # so that no timed solve pays for an import
    for job in jobs:
        instance = mwm_ilp.read(data / job.file, index=job.number)
        start = time.perf_counter()
        lower, upper = solve(job.method, instance, job.limit)
        seconds = time.perf_counter() - start
        print(json.dumps([*job, lower, upper, seconds, peak_megabytes()]), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
