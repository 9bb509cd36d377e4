"""A result as a person reads it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from ..naming import printable
from ..text import counted, table
from .output import deliver, tell
from .status import Status

if TYPE_CHECKING:
    from ..instance import Node
    from ..result import Result

Fact = tuple[str, object]


def report(
    result: Result, *, as_json: bool, output: Path | None, facts: Sequence[Fact] = ()
) -> None:
    """Show and write a result, and exit with its status unless that is 0.

    ``facts`` are further lines of the summary, each a heading and a value.
    """
    deliver(result.to_dict(), result_text(result, facts), as_json=as_json, output=output)
    if result.status == "infeasible":
        if as_json:
            tell(_infeasible(result))
        raise typer.Exit(Status.INFEASIBLE)
    if result.interrupted:
        tell("interrupted: this is the best tree found so far")
        raise typer.Exit(Status.INTERRUPTED)


def result_text(result: Result, facts: Sequence[Fact] = ()) -> str:
    """Return the verdict, the summary and the tree by node names."""
    if result.status == "infeasible":
        return _infeasible(result)
    summary = table([*_summary(result), *facts], indent="  ")
    parts = [f"{_verdict(result)}\n{summary}", tree_text(result), _alternatives(result)]
    return "\n\n".join(filter(None, parts))


def tree_text(result: Result) -> str:
    """Return the tree's links as a table; empty if it has none."""
    columns = 3 if result.length is None else 4
    rows = [
        (_label(result, u), _label(result, v), data["wavelength"], _number(data.get("length", 0)))
        for u, v, data in result.tree.edges(data=True)
    ]
    header = ("from", "to", "wavelength", "length")
    return table((row[:columns] for row in (header, *rows)), indent="  ") if rows else ""


def _verdict(result: Result) -> str:
    count = counted(result.objective, "new wavelength" if result.lit else "wavelength")
    if result.status == "optimal":
        return f"optimal: {count}"
    return f"feasible: {count}; the optimum is at least {result.lower_bound}"


def _summary(result: Result) -> Iterator[Fact]:
    if (instance := result.instance) is not None:
        sizes = [
            counted(len(instance.nodes), "node"),
            counted(len(instance.links), "link"),
            counted(len(instance.wavelengths), "wavelength"),
            counted(len(instance.terminals), "terminal"),
        ]
        yield "network", (f"{instance.name}: " if instance.name else "") + ", ".join(sizes)
    yield "wavelengths", _wavelengths(result)
    if result.forbid:
        yield "forbidden", _listed(result.forbid)
    yield "tree", _size(result) + _shortness(result)
    yield "found by", result.solver.get("found_by") or result.solver.get("name", "")
    if proved_by := result.solver.get("proved_by"):
        yield "proved by" if result.status == "optimal" else "bound by", proved_by
    if result.warm_starts:
        yield "warm starts", _listed(f"{name} {n}" for name, n in result.warm_starts.items())
    yield "time", f"{result.seconds:.3f} s"


def _wavelengths(result: Result) -> str:
    lit = set(result.lit)
    return _listed(f"{w} (lit)" if w in lit else w for w in result.wavelengths) or "none needed"


def _size(result: Result) -> str:
    length = "" if result.length is None else f", length {_number(result.length)}"
    return counted(result.tree.number_of_edges(), "link") + length


def _shortness(result: Result) -> str:
    if result.then is None:
        return ""
    claim = "proven" if result.then["proven"] else "not proven"
    return f" ({claim} shortest by {result.then['measure']})"


def _alternatives(result: Result) -> str:
    if result.alternatives_complete is None:
        return ""
    ending = "no more exist" if result.alternatives_complete else "there may be more"
    heading = f"{counted(len(result.alternatives), 'other optimal set')}; {ending}"
    rows = [(_wavelengths(other), _size(other)) for other in result.alternatives]
    return f"{heading}\n{table(rows, indent='  ')}".rstrip()


def _infeasible(result: Result) -> str:
    why = f" without {printable(_listed(result.forbid))}" if result.forbid else ""
    rows = [
        (f"group {number}", _listed(_label(result, node) for node in group))
        for number, group in enumerate(result.groups, 1)
    ]
    return (
        f"infeasible: the terminals cannot be connected{why}; "
        f"these groups are cut off from each other\n{table(rows, indent='  ')}"
    )


def _label(result: Result, node: Node) -> str:
    return str(node) if result.instance is None else result.instance.label(node)


def _listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))


def _number(value: float) -> str:
    return f"{float(value):.10g}"
