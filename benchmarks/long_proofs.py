"""Measure one long proof in pieces and on a cluster, and rewrite docs/long-proofs.md."""

from __future__ import annotations

import argparse
import heapq
import pickle
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any
from unittest import mock

import mwm_ilp
from mwm_ilp import search
from mwm_ilp.search.cluster import lending, tasks
from mwm_ilp.support.text import markdown

from .pages import ROOT, machine, update
from .sets import OWN_DATA

# Each takes about a minute on one thread: the first in the search, and the second on CBC.
SPANNING = {"nodes": 200, "links": 3000, "channels": 250, "num_terminals": 200, "seed": 2}
FOR_CBC = OWN_DATA / "wdm" / "gabriel500-independent-w96-f10-t50.json.gz"
RUNS, PAIRS = 4, 3
SIMULATED = (16, 256)
LATENCY, SCHEDULING = 0.02, 0.001  # assumed seconds: of a task's round trip, and of the scheduler


def proven(instance: mwm_ilp.Instance, **options: Any) -> mwm_ilp.Result:
    result = mwm_ilp.solve(instance, threads=1, **options)
    if result.status != "optimal":
        sys.exit(f"the proof of {instance.name} did not end")
    print(f"{result.seconds:.1f} s with {options or 'no options'}", file=sys.stderr, flush=True)
    return result


def in_pieces(instance: mwm_ilp.Instance, whole: float, **options: Any) -> list[str]:
    """Return the table's row for a proof that is stopped after each share of the whole time."""
    with tempfile.TemporaryDirectory() as folder:
        path, seconds, size = Path(folder, "proof.json"), 0.0, 0
        options["checkpoint"] = path
        for _ in range(RUNS - 1):
            seconds += mwm_ilp.solve(
                instance, threads=1, time_limit=whole / RUNS, **options
            ).seconds
            size = max(size, path.stat().st_size)
        seconds += proven(instance, **options).seconds
    remark = f"{seconds / whole:.2f} times one run; the file has up to {size / 1000:.0f} kB"
    return [f"{RUNS} runs with a checkpoint, together", f"{seconds:.1f}", remark]


def on_dask(instance: mwm_ilp.Instance, workers: int) -> float:
    """Time the proof on one-thread worker processes on loopback, which are started beforehand."""
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        return proven(instance, scheduler=cluster.scheduler_address).seconds


class SimulatedLink:
    """Runs each task at once and records its time, then answers as so many workers would.

    The client's own time passes as it is measured. All simulated workers share one set of caches.
    """

    latest: SimulatedLink

    def __init__(self, slots: int, problem: Any, tell: Any) -> None:
        self.slots, self._problem = slots, pickle.dumps(problem)
        self.busy = self._skipped = self._scheduler_free = 0.0
        self._start = time.perf_counter()
        self._running: list[tuple[float, int, tasks.Report]] = []
        SimulatedLink.latest = self

    def now(self) -> float:
        return time.perf_counter() - self._start - self.busy + self._skipped

    def submit(self, key: int, assignment: tasks.Assignment) -> None:
        self._scheduler_free = max(self._scheduler_free, self.now()) + SCHEDULING
        begun = time.perf_counter()
        report = tasks.run(tasks.RELEASE, self._problem, assignment)
        self.busy += (took := time.perf_counter() - begun)
        heapq.heappush(self._running, (self._scheduler_free + LATENCY + took, key, report))

    def answer(self, patience: float) -> tuple[int, tasks.Report] | None:
        wait = max(0.0, self._running[0][0] - self.now()) if self._running else float("inf")
        self._skipped += min(wait, patience)
        return heapq.heappop(self._running)[1:] if wait <= patience else None

    def close(self) -> None:
        self.seconds = self.now()


def simulated(instance: mwm_ilp.Instance, workers: int) -> tuple[float, float]:
    """Return the simulated seconds of the search, and those that all its tasks took together."""
    with (
        mock.patch.multiple(lending, DaskLink=SimulatedLink, OVERDUE_SECONDS=float("inf")),
        mock.patch("mwm_ilp.support.schedulers.require_scheduler"),
    ):
        proven(instance, scheduler=workers)
    return SimulatedLink.latest.seconds, SimulatedLink.latest.busy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", help="for the search, in place of the generated network")
    parser.add_argument("--index", type=int, default=0)
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "long-proofs.md")
    options = parser.parse_args()
    if options.file:
        instance = mwm_ilp.read(options.file, index=options.index)
    else:
        instance = mwm_ilp.generate("random", **SPANNING)
    search.prepare()

    whole, threads = proven(instance).seconds, mwm_ilp.solve(instance, threads=2).seconds
    pairs = [(on_dask(instance, 1), on_dask(instance, 2)) for _ in range(PAIRS)]
    one, two = map(median, zip(*pairs, strict=True))
    gains = ", ".join(f"{first / second:.2f}" for first, second in pairs)
    rows = [
        ["one run on one thread", f"{whole:.1f}", ""],
        in_pieces(instance, whole),
        ["two threads", f"{threads:.1f}", f"{whole / threads:.2f} times faster than one"],
        ["one Dask worker", f"{one:.1f}", f"{one / whole:.2f} times one run"],
        [
            "two Dask workers",
            f"{two:.1f}",
            f"{one / two:.2f} times faster than one worker; the pairs gave {gains}",
        ],
    ]
    for workers in SIMULATED:
        seconds, busy = simulated(instance, workers)
        remark = (
            f"{whole / seconds:.0f} times faster than one run; the tasks take {busy:.0f} s in all"
        )
        rows.append([f"{workers} workers, **a simulation**", f"{seconds:.1f}", remark])
    instance = mwm_ilp.read(FOR_CBC)
    whole = proven(instance, solver="cbc").seconds
    on_cbc = [
        ["one run on one thread", f"{whole:.1f}", ""],
        in_pieces(instance, whole, solver="cbc"),
    ]
    tables = {"the search": rows, f"CBC on `{instance.name}`": on_cbc}
    parts = [markdown([name, "seconds", "compared"], lines) for name, lines in tables.items()]
    text = "\n\n".join([*parts, f"{machine()}."])
    print(text)
    update(options.page, {"long proofs": text})


if __name__ == "__main__":
    main()
