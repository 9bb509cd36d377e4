"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError
from ..support.arguments import parse_duration


def duration(text: str, name: str = "time limit") -> Any:
    """Return an option that takes seconds, or a time such as ``5m``."""
    return typer.Option(
        parser=lambda value: _seconds(value, name),
        metavar="TIME",
        help=f"{text} Seconds, or as in 90s, 5m and 1h30m.",
    )


def output_option(text: str) -> Any:
    """Return the option ``-o``."""
    return typer.Option("--output", "-o", metavar="FILE", help=text)


def _seconds(value: object, name: str) -> float:
    try:
        return parse_duration(str(value), name)
    except InputError as error:  # Typer would show a ValueError without its message
        raise typer.BadParameter(str(error)) from None


Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Output = Annotated[Path | None, output_option("Write to this file.")]
ResultOutput = Annotated[
    Path | None,
    output_option(
        "Write the tree: .csv or .xlsx as a table, .svg, .png or .pdf as a picture, "
        ".txt as text, and else as JSON."
    ),
]
TimeLimit = Annotated[float | None, duration("Stop after this time.")]
Threads = Annotated[
    int | None,
    typer.Option(
        min=1, metavar="N", help="Threads for the exact solver; 2 unless there is 1 core."
    ),
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of every random choice.")]
