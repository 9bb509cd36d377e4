"""``mwm export``."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ...support.text import counted
from ..network import File, Reading, reads_networks
from ..options import Json, Seed, Threads, duration, output_option
from ..output import as_file, check_output, emit, json_text, tell
from ..question import Asking, Then, asks
from ..report import report
from ..status import Status

Output = Annotated[Path | None, output_option("A .lp or .mps file; else standard output.")]
Formulation = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="flow, component-flow, cut or tree. The default is tree if the question needs it.",
    ),
]
Kind = Annotated[
    str | None, typer.Option("--as", metavar="lp|mps", help="By default, as the -o ending says.")
]
TimeLimit = Annotated[float, duration("For the rows of cut, and the first objective of --then.")]


@reads_networks
@asks()
def command(
    context: typer.Context,
    file: File,
    output: Output = None,
    formulation: Formulation = "flow",
    kind: Kind = None,
    time_limit: TimeLimit = 60,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: Json = False,
    then: Then = None,
    *,
    asking: Asking,
    reading: Reading,
) -> None:
    """Write a model of the network as an LP or MPS file, for any other solver."""
    from ...teaching.model_files import export
    from ...teaching.textbook_models import InfeasibleError

    check_output(output, file, *reading.files, *asking.files)
    path = as_file(output)
    is_default = getattr(context.get_parameter_source("formulation"), "name", "") == "DEFAULT"
    instance = reading.load(file)
    try:
        model = export(
            instance,
            path,
            formulation=None if is_default else formulation,
            kind=kind,
            time_limit=time_limit,
            threads=threads,
            seed=seed,
            then=then,
            **asking.arguments(instance, reading.encoding),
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
        tell(f"wrote {path}: the {model.formulation} model, with {size}")
    if model.note:
        tell(f"{'note' if model.same_optimum else 'warning'}: {model.note}")
    if model.interrupted:
        raise typer.Exit(Status.INTERRUPTED)
