"""``mwm tradeoff``."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...errors import SolverError
from ...support.interrupts import sheltered
from ..live import LiveBounds
from ..network import File, Reading, reads_networks
from ..options import Json, Seed, Threads, TimeLimit, output_option
from ..output import check_ending, check_output, deliver, tell
from ..question import Asking, asks
from ..status import Status
from .solve import Solver

if TYPE_CHECKING:
    from ...core.tradeoff import Tradeoff

Output = Annotated[
    Path | None,
    output_option(
        "Write the points: .csv or .xlsx as a table, .svg, .png or .pdf as a chart, "
        ".html as a page to explore, .txt as text, and else as JSON."
    ),
]


@reads_networks
@asks("minimize", "costs")
def command(
    file: File,
    solver: Solver = "auto",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: Json = False,
    output: Output = None,
    *,
    asking: Asking,
    reading: Reading,
) -> None:
    """Weigh wavelengths against conversions: every undominated pair, with its tree."""
    from ...exact.tradeoff import tradeoff
    from ...reports.tradeoff import ENDINGS, progress_text

    check_output(output, file, *reading.files, *asking.files)
    check_ending(output, ENDINGS, as_json=as_json)
    instance = reading.load(file)
    live, so_far = LiveBounds(kept="the points"), None

    def on_progress(found: "Tradeoff") -> None:
        nonlocal so_far
        so_far = found
        live.show(progress_text(found))

    with sheltered() as stop:
        try:
            with live:
                found = tradeoff(
                    instance,
                    solver=solver,
                    time_limit=time_limit,
                    threads=threads,
                    seed=seed,
                    **asking.arguments(instance, reading.encoding),
                    on_progress=on_progress,
                    on_message=live.on_message,
                    cancel=stop,
                )
        except SolverError as error:
            if so_far is None:
                raise
            tell(f"error: {error}\nthese are the trees found before the failure, with no bounds")
            _deliver(_without_proofs(so_far), as_json, output)
            raise typer.Exit(Status.FAILURE) from error
        _deliver(found, as_json, output)
    _conclude(found, has_limit=time_limit is not None)


def _deliver(found: "Tradeoff", as_json: bool, output: Path | None) -> None:
    from ...reports.tradeoff import tradeoff_text

    for note in found.notes[len(found.instance.notes) :]:  # the reader's were told already
        tell(f"note: {note}")
    text = tradeoff_text(found, notes=False)
    deliver(found.to_dict(), text, as_json=as_json, output=output, write=found.save)
    if as_json and found.refusal is not None:
        tell(text)


def _conclude(found: "Tradeoff", has_limit: bool) -> None:
    """Say why the answer is incomplete, and exit as ``solve`` would."""
    if found.interrupted and not found.complete:
        tell("interrupted: " + ("these are the points so far" if found.points else "no tree yet"))
        raise typer.Exit(Status.INTERRUPTED)
    if found.refusal is not None:
        raise typer.Exit(Status.INFEASIBLE if found.complete else Status.UNKNOWN)
    if not found.complete:
        cause = "time limit reached: " if has_limit else ""
        tell(f"{cause}every tree is valid, but better ones may exist")


def _without_proofs(found: "Tradeoff") -> "Tradeoff":
    """Keep the trees, which are checked, and drop the bounds of a solver that has failed."""
    points = [
        replace(
            point,
            lower_bound=0,
            proven=False,
            result=replace(point.result, status="feasible", lower_bound=0),
        )
        for point in found.points
    ]
    return replace(found, points=points, complete=False)
