"""``mwm convert``."""

from typing import Annotated

import typer

from ...errors import InputError
from ..network import File, Reading, reads_networks
from ..options import Json, Output
from ..output import as_file, check_output, emit, tell


@reads_networks
def command(
    file: File,
    output: Output = None,
    to: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="json, csv or graphml. By default the ending of -o."),
    ] = None,
    as_json: Json = False,
    *,
    reading: Reading,
) -> None:
    """Write a network as JSON, CSV or GraphML."""
    from ...formats import writing

    path = as_file(output)
    format = (to or (writing.format_of(path) if path else "json")).lower()
    if as_json and path is None and format != "json":
        raise InputError(f"--json and --to {format} both want standard output: add -o FILE")
    check_output(path, file, *reading.files)
    try:
        instance = reading.load(file)
    except InputError as error:
        if reading.format in writing.WRITERS and to is None:
            raise InputError(f"{error} (--format is for the input, --to for the output)") from None
        raise
    if instance.cost_fault:
        tell(f"note: no costs are written: {instance.cost_fault}")
    if path is not None:
        writing.write(instance, path, format)
    if path is None or as_json:
        emit(writing.to_text(instance, "json" if as_json else format).encode())
