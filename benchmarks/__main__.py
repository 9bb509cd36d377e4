"""Time mwm-ilp beside its peers, check every value, and rewrite docs/benchmarks.md.

Each finished job is kept in the journal, so the same command goes on where it was stopped.
The page is rewritten only when every job is done.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
import time
from itertools import groupby
from pathlib import Path
from statistics import median

from mwm_ilp.support.files import write_whole

from . import journal
from .pages import DATA, ROOT, machine, markdown, rewrite
from .plan import METHODS, SUITES, Job, jobs
from .report import Report


def run_batch(batch: list[Job], data: Path, path: Path) -> None:
    """Run jobs of one method in a fresh process, and append each outcome as it comes."""
    command = [sys.executable, "-m", "benchmarks.worker", str(data.resolve())]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe, text=True) as worker:
        assert worker.stdin and worker.stdout
        worker.stdin.writelines(json.dumps(job) + "\n" for job in batch)
        worker.stdin.close()
        for job, line in zip(batch, worker.stdout, strict=False):
            with path.open("a") as file:
                file.write(line)
            lower, upper, seconds, _ = json.loads(line)[-4:]
            print(f"{job.method:12}{job.group:38}{lower:3}{upper:3}{seconds:9.3f} s", flush=True)
    if worker.returncode:
        sys.exit(f"{batch[0].method} failed on {batch[0].group}")


def command_times(data: Path) -> str:
    """Return the median wall time of whole commands, beside that of Python alone."""

    def seconds(*arguments: str) -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        return time.perf_counter() - start

    germany = [str(path) for path in sorted(data.glob("wdm/germany50-*"))]
    medians = {
        "`python -c pass`": median(seconds("-c", "pass") for _ in germany),
        "`mwm --help`": median(seconds("-m", "mwm_ilp", "--help") for _ in germany),
        "`mwm solve`, germany50": median(seconds("-m", "mwm_ilp", "solve", f) for f in germany),
    }
    return markdown(["command", "seconds"], ([name, f"{s:.2f}"] for name, s in medians.items()))


def publish(report: Report, data: Path, page: Path) -> None:
    sections = {
        "conditions": f"{machine()}.",
        "summary": report.summary(),
        "commands": command_times(data),
        "wdm": report.instances("wdm", ["mwm", "mwm-1", "scip"]),
        "sparse": report.instances("sparse", ["mwm", "mwm-1"]),
        "mlst": report.groups(),
    }
    write_whole(page, rewrite(page.read_text("utf-8"), sections))
    report.draw_cactus(page.parent / "images" / "cactus.png")
    print(sections["summary"])


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=DATA, help="the data folder")
    parser.add_argument("--journal", type=Path, default=ROOT / "benchmarks/runs/journal.jsonl")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "benchmarks.md")
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=SUITES)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    options = parser.parse_args()
    if not (options.data / "optima.csv").is_file():
        parser.error(f"{options.data} has no optima.csv; docs/benchmarks.md describes the data")
    options.journal.parent.mkdir(parents=True, exist_ok=True)

    planned = list(jobs(options.data))
    done = {run.job for run in journal.load(options.journal)}
    wanted = (j for j in planned if j.suite in options.suites and j.method in options.methods)
    for _, batch in groupby((j for j in wanted if j not in done), lambda j: (j.method, j.group)):
        run_batch(list(batch), options.data, options.journal)

    runs = {run.job: run for run in journal.load(options.journal)}
    if faults := journal.contradictions(list(runs.values()), options.data):
        sys.exit("\n".join(["Contradictions:", *faults]))
    print(f"{len(runs)} of {len(planned)} jobs are done, and no value contradicts another.")
    if runs.keys() >= set(planned):
        publish(Report([runs[job] for job in planned], options.data), options.data, options.page)


if __name__ == "__main__":
    main()
