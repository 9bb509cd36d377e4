"""Time mwm-ilp beside its peers, check every value, and rewrite the figures in the docs.

Each finished job is kept in the journal, so the same command goes on where it was stopped.
docs/benchmarks.md and the README's headline are rewritten from every finished column.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import time
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from . import cactus, journal, tables
from .pages import DATA, ROOT, update
from .plan import COLUMNS, DEFAULT_SOLVER_METHODS, EARLIER, METHODS, QUESTIONS, TIMINGS, Column
from .results import Results, in_turns, outcome
from .running import JobError, Runner, python
from .sets import SETS


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("data", nargs="?", type=_path, default=DATA, help="the folder with mlst/ and outside/")
    add("--earlier", type=_path, metavar="FOLDER", help=f"a checkout of the release {EARLIER}")
    add("--suites", nargs="*", choices=SETS + TIMINGS + QUESTIONS, default=SETS + TIMINGS)
    add("--methods", nargs="+", choices=METHODS)
    add("--redo", action="store_true", help="first forget our own columns, or those of --methods")
    add("--journal", type=_path, default=ROOT / "benchmarks/runs/speed.jsonl")
    add("--page", type=_path, default=ROOT / "docs/benchmarks.md")
    add("--readme", type=_path, default=ROOT / "README.md")
    options = parser.parse_args(arguments)
    if options.data != DATA and not options.data.is_dir():
        parser.error(f"there is no folder {options.data}")
    if options.earlier:
        asked = ["git", "-C", options.earlier, "rev-parse", "HEAD"]
        if not subprocess.run(asked, capture_output=True, text=True).stdout.startswith(EARLIER):
            parser.error(f"{options.earlier} is not a checkout of {EARLIER}")
    return options


def _path(text: str) -> Path:
    return Path(text).resolve()


def wanted_columns(options: argparse.Namespace) -> list[Column]:
    """Return the columns that were asked for, and say which methods cannot run."""
    asked = [c for c in COLUMNS if c.suite in options.suites]
    asked = [c for c in asked if c.method in (options.methods or METHODS)]
    obstacles = {} if options.earlier else {"earlier": "--earlier names no checkout"}
    for name, method in METHODS.items():
        if method.peer and not find_spec(method.peer):
            obstacles[name] = "it is not installed"
    for name in sorted(obstacles.keys() & {column.method for column in asked}):
        print(f"Leaving out {METHODS[name].title}: {obstacles[name]}.")
    return [column for column in asked if column.method not in obstacles]


def measure(columns: Sequence[Column], options: argparse.Namespace) -> list[str]:
    """Run what the journal lacks. A failure costs only its column; return each one's message."""
    start, failures, compiled = time.monotonic(), {}, set()
    done = {run.job: run for run in journal.load(options.journal)}
    for suite in options.suites:
        with Runner(options.data) as runner:
            for job in in_turns(columns, suite, options.data, done):
                if job in done or job[:2] in failures:
                    continue
                checkout = options.earlier if job.method == "earlier" else ROOT
                try:
                    if checkout not in compiled:
                        python(checkout, "-m", "mwm_ilp", "compile")
                        compiled.add(checkout)
                    done[job] = runner.run(job, checkout)
                except JobError as error:
                    failures[job[:2]] = f"{job.method} on {suite}, {job.case.name}: {error}"
                    print(failures[job[:2]], file=sys.stderr, flush=True)
                    continue
                journal.append(options.journal, done[job])
                place = f"{(time.monotonic() - start) / 60:5.1f} min  {suite:12}{job.method:12}"
                print(f"{place}{job.case.name:40}{outcome(done[job])}", flush=True)
    return list(failures.values())


def publish(results: Results, page: Path, readme: Path) -> None:
    sections = tables.sections(results)
    update(page, sections)
    update(readme, {"headline": tables.headline(results)})
    if results.of("mwm", *SETS):
        cactus.draw(results, page.parent / "images" / "cactus.png")
    print(sections["targets"])


def main(arguments: Sequence[str] | None = None) -> None:
    options = parse(arguments)
    options.journal.parent.mkdir(parents=True, exist_ok=True)
    columns = wanted_columns(options)
    if options.redo:
        methods = options.methods or DEFAULT_SOLVER_METHODS
        outdated = {column[:2] for column in columns if column.method in methods}
        journal.drop(options.journal, lambda job: job[:2] in outdated)
    failures = measure(columns, options)
    runs = journal.load(options.journal)
    if faults := journal.contradictions(runs, options.data):
        sys.exit("\n".join(["The pages are unchanged, since values contradict:", *faults]))
    if runs:  # an empty journal must not wipe the figures
        publish(Results(runs, options.data), options.page, options.readme)
    print(f"{len(runs)} jobs are done, and no value contradicts another.")
    if failures:
        sys.exit("\n".join(["These failed, and their columns are left out:", *failures]))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command goes on from here.")
