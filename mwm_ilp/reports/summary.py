"""A result as a person reads it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..core.question_text import amount_text, conditions, in_unit, labeller
from ..core.sizes import sizes, tree_size
from ..support.names import printable
from ..support.text import counted, joined, listed, number, quoted, rows_of, table
from .ranges import in_ranges

if TYPE_CHECKING:
    from ..result import Result

Fact = tuple[str, object]

FREQUENCY = "frequency (THz)"
FEW_NODES = 8  # that are named for their conversions, unless those were asked about


def result_text(result: Result, facts: Sequence[Fact] = (), *, notes: bool = True) -> str:
    """Return the verdict, the summary and the tree by node names.

    ``facts`` are further lines of the summary, each a heading and a value.
    """
    rows = [*summary(result), *facts, *(("note", note) for note in result.notes if notes)]
    head = f"{printable(headline(result))}\n{table(rows, indent='  ')}"
    return "\n\n".join(filter(None, [head, tree_text(result), alternatives_text(result)]))


def headline(result: Result) -> str:
    """Say what was found, and what is proven about it."""
    if result.reason:
        return f"infeasible: {result.reason}"
    if result.status == "infeasible":
        lacking = [_forbidden(result)] if result.forbid else []
        if {"avoid", "avoid_link"} & set(result.question or ()):
            lacking.append("what is avoided")
        why = f" without {' and '.join(lacking)}" if lacking else ""
        return (
            f"infeasible: the terminals cannot be connected{why}; "
            "these groups are cut off from each other"
        )
    if result.status == "unknown":
        return "unknown: no tree that meets the limits was found, and none is ruled out"
    value = in_unit(result.objective, result.question, result.lit)
    if result.status == "optimal":
        return f"optimal: {value}"
    return f"feasible: {value}; the optimum is at least {amount_text(result.lower_bound or 0)}"


def group_texts(result: Result) -> list[str]:
    """Return the members of each group of terminals that cannot reach the others."""
    return [listed(map(labeller(result.instance), group)) for group in result.groups or ()]


def summary(result: Result) -> Iterator[Fact]:
    """Yield the lines that stand under the headline."""
    instance = result.instance
    if result.groups:
        yield from ((f"group {n}", text) for n, text in enumerate(group_texts(result), 1))
        yield from conditions(result.question, instance)
        return
    if instance is not None:
        yield "network", (f"{instance.name}: " if instance.name else "") + sizes(instance)
    yield from conditions(result.question, instance)
    if result.objective is not None:
        yield "wavelengths", wavelengths_text(result)
    if result.forbid:
        yield "forbidden", _forbidden(result)
    if result.objective is None:
        if result.lower_bound:
            yield "lower bound", in_unit(result.lower_bound, result.question, result.lit)
        yield "time", f"{result.seconds:.3f} s"
        return
    yield "tree", tree_size(result) + _shortness(result)
    yield "conversions", _conversions(result)
    if result.then is not None and result.then["measure"] in ("conversions", "wavelengths"):
        value = in_unit(result.then["value"], {"minimize": result.then["measure"]}, result.lit)
        yield "then", f"{value} ({_claim(result.then)} fewest of all optimal trees)"
    yield "found by", result.solver.get("found_by") or result.solver.get("name", "")
    if proved_by := result.solver.get("proved_by"):
        yield "proved by" if result.status == "optimal" else "bound by", proved_by
    if result.warm_starts:
        yield "warm starts", _warm_starts(result)
    yield "time", f"{result.seconds:.3f} s"
    if "stopped" in result.solver:  # only an approximation records that
        yield "guarantee", _guarantee(result)


def rest_of_question(result: Result) -> Iterator[Fact]:
    """Yield what a file must add to the summary to tell the whole of a planner's question."""
    if result.instance is not None and (result.question or result.lit or result.forbid):
        yield "terminals", listed(map(result.instance.label, result.instance.terminals))
    if result.forbid and result.groups:
        yield "forbidden", _forbidden(result)
    if result.lit:
        yield "lit", listed(result.lit)
    question = result.question or {}
    if "minimize" in question:
        yield "minimised", question["minimize"]
    if "costs" in question:
        yield "costs", ", ".join(f"{quoted(w)}={amount_text(c)}" for w, c in question["costs"])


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
    links, label = result.tree.edges(data="wavelength"), labeller(result.instance)
    columns = {
        "from": [label(u) for u, _, _ in links],
        "to": [label(v) for _, v, _ in links],
        "wavelength": [w for _, _, w in links],
        **{name: [_shown(name, c) for c in cells] for name, cells in link_columns(result).items()},
    }
    return table(rows_of(columns), indent="  ") if links else ""


def wavelengths_text(result: Result) -> str:
    """List the tree's wavelengths, each with its frequency, and its cost or that it is lit."""
    centres = dict(result.instance.frequencies) if result.instance else {}
    costs, parts = dict((result.question or {}).get("costs", ())), []
    for w in result.wavelengths:
        remarks = [f"{number(centres[w])} THz"] if w in centres else []
        remarks += [f"cost {amount_text(costs[w])}"] if w in costs else []
        remarks += ["lit"] if w in result.lit else []
        parts.append(quoted(w) + (f" ({', '.join(remarks)})" if remarks else ""))
    return ", ".join(parts) or "none needed"


def alternatives_text(result: Result) -> str:
    """List the other optimal sets; empty if none were asked for."""
    if result.alternatives_complete is None:
        return ""
    ending = "no more exist" if result.alternatives_complete else "there may be more"
    heading = f"{counted(len(result.alternatives), 'other optimal set')}; {ending}"
    rows = [(wavelengths_text(other), tree_size(other)) for other in result.alternatives]
    return f"{heading}\n{table(rows, indent='  ')}".rstrip()


def _forbidden(result: Result) -> str:
    if result.instance is None:
        return listed(result.forbid)
    return in_ranges(result.forbid, result.instance, most=len(result.forbid))


def _shortness(result: Result) -> str:
    if result.then is None or result.then["measure"] not in ("links", "length"):
        return ""
    return f" ({_claim(result.then)} shortest by {result.then['measure']})"


def _claim(then: dict[str, Any]) -> str:
    return "proven" if then["proven"] else "not proven"


def _conversions(result: Result) -> str:
    """Count them, and name their nodes. A number in brackets is that of several at one node."""
    at, question = result.conversions_at, result.question or {}
    measures = question.get("minimize"), (result.then or {}).get("measure")
    most = None if "conversions" in measures or "converters" in question else FEW_NODES
    label = labeller(result.instance)
    nodes = [quoted(label(v)) + (f" ({at[v]})" if at[v] > 1 else "") for v in at]
    return f"{sum(at.values())}, at {joined(nodes, most)}" if at else "0"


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
