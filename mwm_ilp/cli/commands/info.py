"""``mwm info``."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

from ...text import table
from ..network import File, Reading, reads_networks
from ..options import Json, Output
from ..output import check_output, deliver

Names = Annotated[bool, typer.Option("--names", "--nodes", help="List the nodes' ids and names.")]


@reads_networks
def command(
    file: File,
    names: Names = False,
    as_json: Json = False,
    output: Output = None,
    *,
    reading: Reading,
) -> None:
    """Show a network's size, and whether assumptions A and B hold."""
    from ...description import describe

    check_output(output, file)
    facts = describe(reading.load(file), names=names)
    text = table(_rows(facts))
    if names:
        nodes = [(n["id"], n["name"], "yes" if n["terminal"] else "") for n in facts["node_names"]]
        text += "\n\n" + table([("id", "name", "terminal"), *nodes])
    deliver(facts, text, as_json=as_json, output=output)


def _rows(facts: dict[str, Any]) -> Iterator[tuple[str, object]]:
    if facts["name"]:
        yield "name", facts["name"]
    closed = f" ({facts['closed_links']} closed)" if facts["closed_links"] else ""
    apart = " (they cannot be connected)" if facts["feasible"] is False else ""
    yield "nodes", facts["nodes"]
    yield "links", f"{facts['links']}{closed}"
    yield "wavelengths", "0 (a bare topology)" if facts["bare"] else facts["wavelengths"]
    yield "terminals", f"{facts['terminals']}{apart}"
    if facts["bare"]:
        return
    yield "assumption A", _verdict(facts["breaks_a"], "the links of each wavelength are connected")
    yield "assumption B", _verdict(facts["breaks_b"], "no wavelength covers two terminals")
    yield "Δ", f"{facts['delta']} (most nodes in a component of one wavelength)"
    yield "c", f"{facts['c']} (most components of one wavelength)"


def _verdict(at_fault: list[Any] | None, claim: str) -> str:
    if at_fault is None:
        return f"needs terminals ({claim})"
    if not at_fault:
        return f"holds ({claim})"
    more = f" and {len(at_fault) - 1} more" if len(at_fault) > 1 else ""
    return f"fails at wavelength {at_fault[0]}{more} (it asks that {claim})"
