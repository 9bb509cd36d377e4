"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Output = Annotated[Path | None, typer.Option("--output", "-o", help="Write to this file.")]
TimeLimit = Annotated[float | None, typer.Option(min=0, help="Stop after this many seconds.")]
Threads = Annotated[
    int | None, typer.Option(min=1, help="Threads for the exact solver; 2 if there are two cores.")
]
Seed = Annotated[int, typer.Option(help="Seed of every random choice.")]
