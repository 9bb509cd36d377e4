"""``mwm info``."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...core.question_text import amount_text
from ...reports.ranges import in_ranges
from ...support.text import counted, joined, listed, number, rows_of, table
from ..network import File, Reading, reads_networks
from ..options import Json, Output
from ..output import check_json_name, check_output, deliver

if TYPE_CHECKING:
    from ...instance import Instance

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
    """Show how a file is understood, the network's size, and assumptions A and B."""
    from ...reports.description import describe

    check_output(output, file, *reading.files)
    check_json_name(output, as_json=as_json)
    instance = reading.load(file)
    facts = describe(instance, names=names)
    parts = [table(_rows(facts, instance)), table(_reading(facts)), _first_links(facts, instance)]
    if output is not None and output.suffix.lower() == ".txt":  # else they are on standard error
        parts.append(table(("note", note) for note in facts["notes"]))
    if names:
        nodes = [(n["id"], n["name"], "yes" if n["terminal"] else "") for n in facts["node_names"]]
        parts.append(table([("id", "name", "terminal"), *nodes]))
    deliver(facts, "\n\n".join(filter(None, parts)), as_json=as_json, output=output)


def _reading(facts: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """Yield a line for the parts of the file that share a kind and a role."""
    if facts["format"]:
        yield "format", facts["format"], ""
    groups: dict[tuple[str, str], list[str]] = {}
    for part in facts["roles"]:
        groups.setdefault((part["kind"], part["role"]), []).append(part["name"])
    for (kind, role), names in groups.items():
        yield kind, listed(names, most=6), f"-> {role}"


def _first_links(facts: dict[str, Any], instance: "Instance") -> str:
    links = facts["first_links"]
    columns = {
        "from": [instance.label(link["source"]) for link in links],
        "to": [instance.label(link["target"]) for link in links],
        "link id": [listed(link["ids"], most=2) for link in links],
        "length": ["" if link["length"] is None else number(link["length"]) for link in links],
        "free wavelengths": [
            "" if instance.bare else in_ranges(link["wavelengths"], instance, most=6) or "none"
            for link in links
        ],
    }
    shown = rows_of({heading: cells for heading, cells in columns.items() if any(cells)})
    rest = facts["links"] - len(links)
    return table(shown) + (f"\nand {counted(rest, 'more link')}" if rest else "")


def _rows(facts: dict[str, Any], instance: "Instance") -> Iterator[tuple[str, object]]:
    if facts["name"]:
        yield "name", facts["name"]
    closed = f" ({facts['closed_links']} closed)" if facts["closed_links"] else ""
    apart = " (they cannot be connected)" if facts["feasible"] is False else ""
    yield "nodes", facts["nodes"]
    yield "links", f"{facts['links']}{closed}"
    yield "wavelengths", "0 (a bare topology)" if facts["bare"] else facts["wavelengths"]
    if facts["costs"]:
        yield "costs", _costs(instance)
    yield "terminals", f"{facts['terminals']}{apart}"
    if facts["bare"]:
        return
    yield "assumption A", _verdict(facts["breaks_a"], "the links of each wavelength are connected")
    yield "assumption B", _verdict(facts["breaks_b"], "no wavelength covers two terminals")
    yield "Δ", f"{facts['delta']} (most nodes in a component of one wavelength)"
    yield "c", f"{facts['c']} (most components of one wavelength)"


def _costs(instance: "Instance") -> str:
    """Name the wavelengths at each cost or, if there are many costs, give their range."""
    costs = dict(instance.costs)
    at: dict[float, list[Any]] = {}
    for w in filter(costs.__contains__, instance.wavelengths):
        at.setdefault(costs[w], []).append(w)
    parts = [f"{amount_text(c)} for {in_ranges(at[c], instance, most=6)}" for c in sorted(at)[:5]]
    if len(at) > len(parts):
        parts = [f"from {amount_text(min(at))} to {amount_text(max(at))}"]
    if missing := [w for w in instance.wavelengths if w not in costs]:
        parts.append(f"none is given for {in_ranges(missing, instance, most=6)}")
    return "; ".join(parts)


def _verdict(at_fault: list[Any] | None, claim: str) -> str:
    if at_fault is None:
        return f"needs terminals ({claim})"
    if not at_fault:
        return f"holds ({claim})"
    return f"fails at wavelength {joined(at_fault, 1)} (it asks that {claim})"
