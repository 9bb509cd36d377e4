"""``mwm draw``."""

from pathlib import Path
from typing import Annotated

import typer

from ..live import LiveBounds
from ..network import File, Reading, reads_networks
from ..options import Json, Seed, Threads, TimeLimit, output_option
from ..output import check_output, emit, json_text, tell
from ..question import Asking, Then, asks
from ..status import Status
from .solve import Solver

Output = Annotated[Path, output_option("A .svg, .png or .pdf picture, or an .html page.")]
Stored = Annotated[
    str | None,
    typer.Option(
        metavar="ANSWER", help="Draw a result file, wavelengths as in 3,7, or an algorithm's tree."
    ),
]
Beside = Annotated[
    str | None,
    typer.Option(metavar="ANSWER", help="Add a panel with another answer, given as for --result."),
]
View = Annotated[
    str, typer.Option(metavar="NAME", help="tree, network (solves nothing) or auxiliary (G_AB).")
]
Labels = Annotated[
    str, typer.Option(metavar="WHICH", help="Nodes to name: auto, all, terminals or none.")
]
Title = Annotated[str | None, typer.Option(help="A heading in place of the network's name.")]


@reads_networks
@asks()
def command(
    file: File,
    output: Output,
    result: Stored = None,
    beside: Beside = None,
    view: View = "tree",
    labels: Labels = "auto",
    title: Title = None,
    then: Then = None,
    solver: Solver = "auto",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: Json = False,
    *,
    asking: Asking,
    reading: Reading,
) -> None:
    """Draw the network and its best tree as SVG, PNG or PDF, or as a page to explore."""
    from ...teaching.draw import draw

    check_output(output, file, result or file, beside or file, *reading.files, *asking.files)
    instance = reading.load(file)
    with LiveBounds() as live:
        picture = draw(
            instance,
            output,
            None if reading.terminals is None else instance.terminals,
            result=result,
            beside=beside,
            view=view,
            labels=labels,
            title=title,
            **asking.arguments(instance, reading.encoding),
            then=then,
            solver=solver,
            time_limit=time_limit,
            threads=threads,
            seed=seed,
            on_bounds=live.on_bounds,
            on_message=live.on_message,
        )
    for note in picture.notes:
        tell(f"note: {note}")
    if as_json:
        results = [shown.to_dict() for shown in picture.results]
        emit(json_text({"file": str(output), "results": results, "notes": picture.notes}))
    else:
        tell(f"wrote {output}")
    if any(shown.interrupted for shown in picture.results):
        tell("interrupted: the picture shows the best tree found so far")
        raise typer.Exit(Status.INTERRUPTED)
    for shown in picture.results:
        if shown.status == "infeasible":
            tell(
                shown.reason or "the terminals cannot be connected: the picture shows their groups"
            )
            raise typer.Exit(Status.INFEASIBLE)
        if shown.status == "unknown":
            tell("no tree that meets the limits was found in time: the picture shows the network")
            raise typer.Exit(Status.UNKNOWN)
