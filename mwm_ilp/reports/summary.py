"""A result as a person reads it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..core.sizes import sizes
from ..support.names import printable
from ..support.text import counted, listed, number, quoted, table
from .ranges import in_ranges

if TYPE_CHECKING:
    from ..instance import Node
    from ..result import Result

Fact = tuple[str, object]

FREQUENCY = "frequency (THz)"


def result_text(result: Result, facts: Sequence[Fact] = (), *, notes: bool = True) -> str:
    """Return the verdict, the summary and the tree by node names.

    ``facts`` are further lines of the summary, each a heading and a value.
    """
    rows = [*summary(result), *facts, *(("note", note) for note in result.notes if notes)]
    head = f"{printable(headline(result))}\n{table(rows, indent='  ')}"
    return "\n\n".join(filter(None, [head, tree_text(result), alternatives_text(result)]))


def headline(result: Result) -> str:
    """Say what was found, and what is proven about it."""
    if result.status == "infeasible":
        why = f" without {_forbidden(result)}" if result.forbid else ""
        return (
            f"infeasible: the terminals cannot be connected{why}; "
            "these groups are cut off from each other"
        )
    count = counted(result.objective, "new wavelength" if result.lit else "wavelength")
    if result.status == "optimal":
        return f"optimal: {count}"
    return f"feasible: {count}; the optimum is at least {result.lower_bound}"


def summary(result: Result) -> Iterator[Fact]:
    """Yield the lines that stand under the headline."""
    if result.status == "infeasible":
        for count, group in enumerate(result.groups, 1):
            yield f"group {count}", listed(_label(result, node) for node in group)
        return
    if (instance := result.instance) is not None:
        yield "network", (f"{instance.name}: " if instance.name else "") + sizes(instance)
    yield "wavelengths", wavelengths_text(result)
    if result.forbid:
        yield "forbidden", _forbidden(result)
    yield "tree", _size(result) + _shortness(result)
    yield "found by", result.solver.get("found_by") or result.solver.get("name", "")
    if proved_by := result.solver.get("proved_by"):
        yield "proved by" if result.status == "optimal" else "bound by", proved_by
    if result.warm_starts:
        yield "warm starts", _warm_starts(result)
    yield "time", f"{result.seconds:.3f} s"
    if "stopped" in result.solver:  # only an approximation records that
        yield "guarantee", _guarantee(result)


def link_columns(result: Result) -> dict[str, list[Any]]:
    """Return what is known of the tree's links beyond their ends and wavelengths, by heading."""
    links, instance = list(result.tree.edges(data="wavelength")), result.instance
    centres = dict(instance.frequencies) if instance else {}
    columns = {
        FREQUENCY: [centres.get(w) for _, _, w in links],
        "length": [length for _, _, length in result.tree.edges(data="length")],
        "link id": [instance.link_id(*link) if instance else None for link in links],
    }
    return {name: cells for name, cells in columns.items() if any(c is not None for c in cells)}


def tree_text(result: Result) -> str:
    """Return the tree's links as a table; empty if it has none."""
    columns = link_columns(result)
    rows = [
        [
            _label(result, u),
            _label(result, v),
            w,
            *(_shown(name, columns[name][i]) for name in columns),
        ]
        for i, (u, v, w) in enumerate(result.tree.edges(data="wavelength"))
    ]
    return table([["from", "to", "wavelength", *columns], *rows], indent="  ") if rows else ""


def wavelengths_text(result: Result) -> str:
    """List the tree's wavelengths, each with its frequency and whether it is lit."""
    centres = dict(result.instance.frequencies) if result.instance else {}
    parts = []
    for w in result.wavelengths:
        remarks = [f"{number(centres[w])} THz"] if w in centres else []
        remarks += ["lit"] if w in result.lit else []
        parts.append(quoted(w) + (f" ({', '.join(remarks)})" if remarks else ""))
    return ", ".join(parts) or "none needed"


def alternatives_text(result: Result) -> str:
    """List the other optimal sets; empty if none were asked for."""
    if result.alternatives_complete is None:
        return ""
    ending = "no more exist" if result.alternatives_complete else "there may be more"
    heading = f"{counted(len(result.alternatives), 'other optimal set')}; {ending}"
    rows = [(wavelengths_text(other), _size(other)) for other in result.alternatives]
    return f"{heading}\n{table(rows, indent='  ')}".rstrip()


def _forbidden(result: Result) -> str:
    if result.instance is None:
        return listed(result.forbid)
    return in_ranges(result.forbid, result.instance, most=len(result.forbid))


def _size(result: Result) -> str:
    length = "" if result.length is None else f", length {number(result.length)}"
    return counted(result.tree.number_of_edges(), "link") + length


def _shortness(result: Result) -> str:
    if result.then is None:
        return ""
    claim = "proven" if result.then["proven"] else "not proven"
    return f" ({claim} shortest by {result.then['measure']})"


def _warm_starts(result: Result) -> str:
    remarks = result.solver.get("warm_start_remarks", {})
    return ", ".join(
        f"{name} {value}" + (f" ({remarks[name]})" if name in remarks else "")
        for name, value in result.warm_starts.items()
    )


def _guarantee(result: Result) -> str:
    if result.guarantee is not None:
        return str(result.guarantee.statement)
    return "none: the run was stopped early" if result.solver["stopped"] else "none"


def _shown(column: str, value: Any) -> object:
    if value is None:
        return ""
    return value if column == "link id" else number(value)


def _label(result: Result, node: Node) -> str:
    return str(node) if result.instance is None else result.instance.label(node)
