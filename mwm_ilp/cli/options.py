"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")
]
TimeLimit = Annotated[
    float | None, typer.Option(min=0, metavar="S", help="Stop after this many seconds.")
]
Threads = Annotated[
    int | None,
    typer.Option(
        min=1, metavar="N", help="Threads for the exact solver; 2 unless there is 1 core."
    ),
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of every random choice.")]
