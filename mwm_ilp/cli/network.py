"""The argument and options of every command that reads a network."""

from __future__ import annotations

import csv
import functools
import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from ..instance import Instance

File = Annotated[str, typer.Argument(help="A network file, or the name of a bundled instance.")]


@dataclass(frozen=True)
class Reading:
    """How to read networks. Each field is an option of the commands marked `reads_networks`."""

    terminals: Annotated[str | None, typer.Option(help="a,b,c or all or @file.")] = None
    index: Annotated[int | None, typer.Option(help="Which instance of the file, from 0.")] = None
    format: Annotated[str | None, typer.Option(help="The file's format; else detected.")] = None

    def arguments(self) -> dict[str, Any]:
        """Return the keyword arguments for ``read``."""
        terminals: str | list[str] | None = self.terminals
        if self.terminals not in (None, "all"):
            terminals = next(csv.reader([self.terminals or ""], skipinitialspace=True), [])
        return {"terminals": terminals, "index": self.index, "format": self.format}

    def load(self, file: str) -> Instance:
        """Read a network, and show the reader's notes on standard error."""
        from ..formats import read

        instance = read(file, **self.arguments())
        for note in instance.notes:
            print(f"note: {note}", file=sys.stderr)
        return instance


def reads_networks(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a command's keyword-only parameter ``reading`` into the options of `Reading`."""
    own = inspect.signature(command, eval_str=True).parameters
    shared = inspect.signature(Reading, eval_str=True).parameters

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        reading = Reading(**{name: values.pop(name) for name in shared})
        command(reading=reading, **values)

    parameters = [p for name, p in own.items() if name != "reading"]
    parameters += [p.replace(kind=p.KEYWORD_ONLY) for p in shared.values()]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper
