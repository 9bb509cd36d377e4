"""``mwm verify``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...core.question_text import amount_text, at_least, in_unit
from ...reports.summary import tree_text, wavelengths_text
from ...support.interrupts import stoppable
from ...support.names import printable
from ...support.text import counted, table
from ..live import LiveBounds
from ..network import File, Reading, reads_networks
from ..options import Json, Output, Seed, Threads, TimeLimit
from ..output import check_json_name, check_output, deliver, tell
from ..question import Asking, asks
from ..status import Status

if TYPE_CHECKING:
    from ...checking.findings import Verdict

Answer = Annotated[
    str | None,
    typer.Argument(help="A result file, a table of tree links, or wavelengths: a file or 3,7,12."),
]
Certificate = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Replay this proof from solve --certificate.")
]
Strict = Annotated[
    bool,
    typer.Option("--strict", help="Ignore the terminals and conditions that a result records."),
]


@reads_networks
@asks()
def command(
    file: File,
    solution: Answer = None,
    certificate: Certificate = None,
    strict: Strict = False,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: Json = False,
    output: Output = None,
    *,
    asking: Asking,
    reading: Reading,
) -> None:
    """Check anyone's answer, and measure its gap to the optimum."""
    check_output(output, file, solution or "", certificate or "", *reading.files, *asking.files)
    check_json_name(output, as_json=as_json)
    instance = reading.load(file)

    from ...checking.verification import verify

    with stoppable(), LiveBounds() as live:
        verdict = verify(
            instance,
            solution,
            None if reading.terminals is None else instance.terminals,
            certificate=certificate,
            strict=strict,
            encoding=reading.encoding,
            time_limit=time_limit,
            threads=threads,
            seed=seed,
            **asking.arguments(instance, reading.encoding),
            on_bounds=live.on_bounds,
            on_message=live.on_message,
        )
    deliver(verdict.to_dict(), _text(verdict), as_json=as_json, output=output)
    if verdict.interrupted:
        tell("interrupted: these are the bounds found so far")
        raise typer.Exit(Status.INTERRUPTED)
    if not verdict.valid:
        raise typer.Exit(Status.REJECTED)


def _text(verdict: "Verdict") -> str:
    lines = [_headline(verdict)]
    if rows := [*verdict.faults, *_measures(verdict), *(("note", n) for n in verdict.notes)]:
        lines.append(table(rows, indent="  "))
    if verdict.points:
        lines += ["", table(_points(verdict), indent="  ")]
    if (better := verdict.better) is not None:
        kind = "valid" if verdict.objective is None else "better"
        listed = printable(wavelengths_text(better))
        size = in_unit(better.objective, better.question, better.lit)
        lines += ["", f"a {kind} tree, with {size}: {listed}", tree_text(better)]
    return "\n".join(lines).rstrip()


def _headline(verdict: "Verdict") -> str:
    if not verdict.valid:
        return f"rejected: {counted(len(verdict.faults), 'fault')}"
    if verdict.points:
        return f"valid: {counted(len(verdict.points), 'point')}"
    if verdict.infeasible:
        return f"valid: {_why_no_tree(verdict)}"
    if verdict.objective is None and verdict.lower_bound is None:
        return "valid: the answer has no tree, and claims nothing"
    if verdict.objective is None:
        return f"valid: {at_least(verdict.lower_bound, verdict.question)}"
    if verdict.gap == 0:
        quality = "optimal"
    else:
        quality = "not proven optimal" if verdict.better is None else "not optimal"
    return f"valid: {in_unit(verdict.objective, verdict.question)}, {quality}"


def _why_no_tree(verdict: "Verdict") -> str:
    if verdict.reason is None:
        return "the terminals cannot be connected"
    return printable(f"the limits cannot be met: {verdict.reason}")


def _points(verdict: "Verdict") -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = [("point", "wavelengths", "conversions", "fewest", "verdict")]
    for number, point in enumerate(verdict.points, start=1):
        word = "rejected" if point.faults else "valid" if point.better is None else "valid, beaten"
        conversions = "" if point.conversions is None else point.conversions
        rows.append((number, point.num_wavelengths, conversions, _optimum(point), word))
    return rows


def _optimum(verdict: "Verdict") -> str:
    if verdict.lower_bound is None or verdict.upper_bound is None:
        return ""
    lower, upper = amount_text(verdict.lower_bound), amount_text(verdict.upper_bound)
    return lower if lower == upper else f"from {lower} to {upper}"


def _measures(verdict: "Verdict") -> list[tuple[str, str]]:
    rows = []
    lower, upper = verdict.lower_bound, verdict.upper_bound
    if verdict.infeasible and not verdict.valid:
        rows.append(("optimum", f"none: {_why_no_tree(verdict)}"))
    if lower is not None and upper is not None:
        rows.append(("optimum", _optimum(verdict)))
        if verdict.gap_range is not None:
            least, most = verdict.gap_range
            gaps = dict.fromkeys([_gap(least, upper), _gap(most, lower)])
            rows.append(("gap", "from " * (len(gaps) > 1) + " to ".join(gaps)))
    if verdict.conversions is not None:
        rows.append(("conversions", str(verdict.conversions)))
    if verdict.certified:
        proves = "that no tree exists" if lower is None else f"the lower bound {lower}"
        rows.append(("certificate", f"replayed; it proves {proves}"))
    return rows


def _gap(excess: float, optimum: float) -> str:
    share = f" ({excess / optimum:.1%})" if excess and optimum else ""
    return amount_text(excess) + share
