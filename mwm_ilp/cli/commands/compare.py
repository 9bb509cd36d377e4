"""``mwm compare``."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...errors import InputError, SolverError
from ...support.option_text import split_list
from ..network import Reading, reads_networks
from ..options import Json, Seed, duration, output_option
from ..output import check_json_name, check_output, console, emit, is_stdout, json_text, tell
from ..status import Status

if TYPE_CHECKING:
    from ...study.comparison import Comparison
    from ...study.runner import Progress


@reads_networks
def command(
    files: Annotated[
        list[str], typer.Argument(help="Network files, folders, or names of bundled instances.")
    ],
    algorithm: Annotated[
        list[str] | None,
        typer.Option(
            "--algorithm",
            "--algorithms",
            "-a",
            help="NAME, file.py:function or module:function, each with any :option=value; "
            "repeat it or list with commas. "
            "By default mwm-ab, mwm-a, mwm-general, li, greedy and local-search.",
        ),
    ] = None,
    solver: Annotated[str, typer.Option(help="auto, cbc, cpsat or search.")] = "auto",
    formulation: Annotated[str | None, typer.Option(help="flow, component-flow or cut.")] = None,
    time_limit: Annotated[float, duration("For each exact solve.")] = 60,
    timeout: Annotated[
        float | None,
        duration("For each algorithm; by default the time limit, at least 10 s.", "timeout"),
    ] = None,
    threads: Annotated[int, typer.Option(min=1, help="Threads for each exact solve.")] = 1,
    seed: Seed = 0,
    seeds: Annotated[
        str | None,
        typer.Option(
            metavar="N|LIST", help="Run each algorithm with N seeds, or with these: 1,2,7 or 10-19."
        ),
    ] = None,
    jobs: Annotated[int, typer.Option("--jobs", "-j", min=1, help="Runs at a time.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    output: Annotated[
        Path | None, output_option("Write rows as they finish: .csv, .json or .txt.")
    ] = None,
    report: Annotated[Path | None, typer.Option(help="Write an HTML page with charts.")] = None,
    journal: Annotated[
        Path | None,
        typer.Option(help="The file to resume from; by default OUTPUT.journal or REPORT.journal."),
    ] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Do not resume; run all again.")] = False,
    as_json: Json = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print the rows as CSV.")] = False,
    *,
    reading: Reading,
) -> None:
    """Measure algorithms, ours or your own, against the optimum."""
    from ...approximation.plugins import file_of
    from ...study import compare

    form = _form(as_json, as_csv)
    algorithms = [name for listed in algorithm or () for name in _split(listed)]
    journal = journal or _journal_beside(output, report)
    written = [path for path in (output, report, journal) if path]
    sources = filter(None, map(file_of, algorithms))
    _check_outputs(written, [*files, *reading.files, *sources], output)
    if output and _form_of(output, form) == "json":
        check_json_name(output, as_json=as_json)
    with _progress_bar() as show:
        watcher = _Watcher(show, output, form)
        comparison = compare(
            files,
            algorithms or None,
            solver=solver,
            formulation=formulation,
            time_limit=time_limit,
            timeout=timeout,
            threads=threads,
            seed=seed,
            seeds=seeds,
            jobs=jobs,
            scheduler=scheduler,
            journal=journal,
            fresh=fresh,
            exclude=written,
            on_progress=watcher.update,
            on_message=lambda message: tell(f"note: {message}"),
            **reading.arguments(),
        )
    watcher.report_reuse(journal)
    _deliver(comparison, form, output, report)
    _conclude(comparison, journal)


class _Watcher:
    """Keeps the bar and the output file up to date. The file is always whole."""

    def __init__(self, show: Callable[[Progress], None], output: Path | None, form: str) -> None:
        self._show = show
        self._output = output if _is_plain_file(output) else None
        self._form = form
        self._progress: Progress | None = None
        self._rows_written = 0
        self._next_write = 0.0

    def update(self, progress: Progress) -> None:
        self._progress = progress
        self._show(progress)
        start = time.monotonic()
        # Until a new row comes, the file of the run that is being resumed says more than we can.
        news = progress.done > max(self._rows_written, progress.reused)
        if self._output and news and start >= self._next_write:
            emit(_render(progress.comparison(), _form_of(self._output, self._form)), self._output)
            self._rows_written = progress.done
            self._next_write = start + 20 * (time.monotonic() - start)

    def report_reuse(self, journal: Path | None) -> None:
        if self._progress and self._progress.reused:
            tell(f"note: rows reused from {journal}: {self._progress.reused} (--fresh runs all)")
        if self._progress and self._progress.outdated:
            tell(
                "note: rows run again because their instance, source or options changed: "
                f"{self._progress.outdated}"
            )


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None]]:
    from rich import progress as rich

    terminal = console()
    columns = (rich.BarColumn(), rich.MofNCompleteColumn(), "rows", rich.TimeElapsedColumn())
    if not terminal.is_terminal:
        yield lambda progress: None
        return
    with rich.Progress("comparing", *columns, console=terminal, transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda progress: bar.update(task, completed=progress.done, total=progress.total)


def _split(listed: str) -> list[str]:
    from ...approximation.plugins import file_of

    file = file_of(listed) or ""
    start = len(file) if os.path.isfile(file) else 0  # a plug-in's path may hold a comma
    first, *others = split_list(listed[start:])
    return [listed[:start] + first, *others]


def _form(as_json: bool, as_csv: bool) -> str:
    if as_json and as_csv:
        raise InputError("give --json or --csv, not both")
    return "json" if as_json else "csv" if as_csv else "txt"


def _form_of(output: Path, asked: str) -> str:
    suffix = output.suffix.lower()[1:]
    if suffix in ("csv", "json", "txt"):
        return suffix
    return "json" if asked == "txt" else asked


def _render(comparison: Comparison, form: str) -> str:
    if form == "json":
        return json_text(comparison.to_dict())
    return comparison.to_csv() if form == "csv" else str(comparison)


def _is_plain_file(path: Path | None) -> bool:
    return path is not None and not is_stdout(path) and (path.is_file() or not path.exists())


def _journal_beside(*outputs: Path | None) -> Path | None:
    return next((Path(f"{path}.journal") for path in outputs if _is_plain_file(path)), None)


def _check_outputs(written: list[Path], inputs: list[str], output: Path | None) -> None:
    if output and output.suffix.lower() in (".html", ".xlsx", ".tsv"):
        raise InputError(f"-o writes .csv, .json or .txt, not {output}; --report writes HTML")
    if len({path.resolve() for path in written}) < len(written):
        raise InputError("-o, --report and --journal must name different files")
    for path in written:
        check_output(path, *inputs)


def _deliver(comparison: Comparison, form: str, output: Path | None, report: Path | None) -> None:
    """Write the files, and show the rows even if that fails."""
    piped = [path for path in (output, report) if path and is_stdout(path)]
    try:
        if output and comparison.rows:
            emit(_render(comparison, _form_of(output, form)), output)
        if report and comparison.rows:
            emit(comparison.to_html(), report)
    finally:
        if not piped:
            emit(_render(comparison, form))


def _conclude(comparison: Comparison, journal: Path | None) -> None:
    """Marked rows are findings, so they fail the command only if nothing could be measured."""
    if comparison.interrupted:
        tell("interrupted; the same command resumes" if journal else "interrupted")
        raise typer.Exit(Status.INTERRUPTED)
    exact = [row for row in comparison.rows if row.algorithm == "exact"]
    for row in exact:
        if row.status not in ("ok", "unreadable", "infeasible"):
            raise SolverError(f"the exact solver failed on {row.instance}: {row.message}")
    if all(row.status == "infeasible" for row in exact):
        raise typer.Exit(Status.INFEASIBLE)
    if not any(row.status == "ok" for row in exact):
        raise InputError(f"no instance could be used: {exact[0].message}")
