"""Showing and writing a result, and the exit status that goes with it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from ..support.names import printable
from .output import check_ending, check_output, deliver, tell
from .status import Status

if TYPE_CHECKING:
    from ..reports.summary import Fact
    from ..result import Result


def check_result_output(output: Path | None, *inputs: str, as_json: bool) -> None:
    """Like `check_output`, and warn of an ending that promises what a result cannot be."""
    from ..reports.saving import PICTURES, TABLES

    check_output(output, *inputs)
    check_ending(output, (*TABLES, *PICTURES, ".txt"), as_json=as_json)


def report(
    result: Result, *, as_json: bool, output: Path | None, facts: Sequence[Fact] = ()
) -> None:
    """Show and write a result, and exit with its status unless that is 0.

    ``facts`` are further lines of the summary, each a heading and a value.
    """
    from ..reports.summary import result_text

    deliver_result(result, as_json=as_json, output=output, facts=facts)
    if result.objective is None:
        if as_json:
            tell(result_text(result, notes=False))
        if result.interrupted:
            tell("interrupted: no tree was found so far")
            raise typer.Exit(Status.INTERRUPTED)
        raise typer.Exit(Status.INFEASIBLE if result.status == "infeasible" else Status.UNKNOWN)
    if result.interrupted:
        tell("interrupted: this is the best tree found so far")
        raise typer.Exit(Status.INTERRUPTED)


def deliver_result(
    result: Result, *, as_json: bool, output: Path | None, facts: Sequence[Fact] = ()
) -> None:
    """Show a result, and write the file that the ending of ``output`` asks for."""
    from ..reports.saving import save
    from ..reports.summary import result_text

    def write(path: Path) -> None:
        for note in save(result, path, facts):
            tell(f"note: {note}")

    for remark in result.remarks:  # the other notes were told when the network was read
        tell(f"note: {printable(remark)}")
    text = result_text(result, facts, notes=False)
    deliver(result.to_dict(), text, as_json=as_json, output=output, write=write)
