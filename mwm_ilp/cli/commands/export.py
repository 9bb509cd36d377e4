"""``mwm export``."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ...support.text import counted
from ..network import File, Reading, reads_networks
from ..options import Json, Seed, Threads, duration
from ..output import check_output, emit, is_stdout, json_text, tell
from ..report import report
from ..status import Status

Output = Annotated[
    Path | None, typer.Option("--output", "-o", help="A .lp or .mps file; else standard output.")
]
Formulation = Annotated[str, typer.Option(metavar="NAME", help="flow, component-flow or cut.")]
Kind = Annotated[
    str | None, typer.Option("--as", metavar="lp|mps", help="By default, as the -o ending says.")
]
TimeLimit = Annotated[float, duration("For generating the rows of cut.")]


@reads_networks
def command(
    file: File,
    output: Output = None,
    formulation: Formulation = "flow",
    kind: Kind = None,
    time_limit: TimeLimit = 60,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: Json = False,
    *,
    reading: Reading,
) -> None:
    """Write a model of the network as an LP or MPS file, for any other solver."""
    from ...teaching.model_files import export
    from ...teaching.textbook_models import InfeasibleError

    check_output(output, file, *reading.files)
    path = None if output is None or is_stdout(output) else output
    try:
        model = export(
            reading.load(file),
            path,
            formulation=formulation,
            kind=kind,
            time_limit=time_limit,
            threads=threads,
            seed=seed,
        )
    except InfeasibleError as error:
        report(error.answer, as_json=as_json, output=None)
        return
    if as_json:
        document = {"format": 1, "file": path and str(path), **asdict(model)}
        emit(json_text(document | ({"text": None} if path else {})))
    elif path is None:
        emit(model.text)
    else:
        size = ", ".join(counted(n, noun.removesuffix("s")) for noun, n in model.size.items())
        tell(f"wrote {path}: the {formulation} model, with {size}")
    if model.note:
        tell(f"{'note' if model.same_optimum else 'warning'}: {model.note}")
    if model.interrupted:
        raise typer.Exit(Status.INTERRUPTED)
