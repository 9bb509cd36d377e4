"""``mwm solve``."""

from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...errors import InputError, SolverError
from ...support.arguments import seconds_or_none
from ...support.interrupts import sheltered
from ..live import LiveBounds
from ..network import File, Reading, reads_networks
from ..options import Json, ResultOutput, Seed, Threads, TimeLimit
from ..output import check_json_name, check_output, prints_to_stderr, tell
from ..question import Asking, Then, asks
from ..remaining import check_remaining, write_remaining
from ..report import check_result_output, deliver_result, report
from ..status import Status

if TYPE_CHECKING:
    from ...instance import Instance
    from ...result import Result

Solver = Annotated[str, typer.Option(metavar="NAME", help="auto, search, cbc or cpsat.")]
Formulation = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="flow, component-flow, cut or tree, for cbc and cpsat."),
]
WarmStart = Annotated[
    str,
    typer.Option(
        metavar="NAME|FILE", help="auto, none, an algorithm or plug-in of approx, or a result file."
    ),
]
Presolve = Annotated[bool, typer.Option(help="Reduce the problem first.")]
Plain = Annotated[
    bool, typer.Option("--plain", help="The textbook model: no presolve, cuts or warm start.")
]
Alternatives = Annotated[
    int, typer.Option(min=0, metavar="N", help="List up to N other optimal sets of wavelengths.")
]
Remaining = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Write the network less the tree's channels: .json, .csv or .graphml."
    ),
]
Checkpoint = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Keep the proof here. The same command goes on from it."),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Share the proof among the workers of a Dask cluster."),
]
Certificate = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write a proof that mwm verify can replay.")
]


@reads_networks
@asks()
def command(
    file: File,
    solver: Solver = "auto",
    formulation: Formulation = None,
    warm_start: WarmStart = "auto",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    seed: Seed = 0,
    presolve: Presolve = True,
    plain: Plain = False,
    then: Then = None,
    alternatives: Alternatives = 0,
    remaining: Remaining = None,
    checkpoint: Checkpoint = None,
    scheduler: Scheduler = None,
    certificate: Certificate = None,
    as_json: Json = False,
    output: ResultOutput = None,
    *,
    asking: Asking,
    reading: Reading,
) -> None:
    """Find a tree with the fewest wavelengths, or the least cost or conversions, and prove it."""
    inputs = [file, *reading.files, *asking.files]
    check_result_output(output, *inputs, as_json=as_json)
    check_output(certificate, *inputs)
    check_json_name(certificate, as_json=as_json, option="--certificate")
    check_output(checkpoint, *inputs)
    others = {"certificate": certificate, "network": remaining, "checkpoint": checkpoint}
    _require_distinct({"result": output, **others})
    instance = reading.load(file)
    asked = asking.arguments(instance, reading.encoding)
    if remaining is not None:
        check_remaining(remaining, file, instance, *inputs[1:])
    if certificate is not None:
        from ...certificate.replaying import require_covered

        require_covered(asked)

    from ...exact.solving import solve

    with sheltered() as stop:
        try:
            with LiveBounds() as live, prints_to_stderr():
                result = solve(
                    instance,
                    solver=solver,
                    formulation=formulation,
                    warm_start=warm_start,
                    time_limit=time_limit if certificate is None else _share_of(time_limit),
                    threads=threads,
                    seed=seed,
                    presolve=presolve,
                    plain=plain,
                    **asked,
                    then=then,
                    alternatives=alternatives,
                    checkpoint=checkpoint,
                    scheduler=scheduler,
                    on_bounds=live.on_bounds,
                    on_message=live.on_message,
                    cancel=stop,
                )
        except SolverError as error:
            if (best := error.result) is None:
                raise
            tell(f"error: {error}\nthis is the best tree found before the failure")
            deliver_result(best, as_json=as_json, output=output)
            raise typer.Exit(Status.FAILURE) from error
        if result.status == "feasible" and not result.interrupted:
            cause = "" if time_limit is None else "time limit reached: "
            tell(f"{cause}the tree is valid, but not proven optimal")
        try:
            report(result, as_json=as_json, output=output)
        finally:
            if remaining is not None:
                write_remaining(result, remaining, file)
            if certificate is not None:
                _certify(
                    result.instance or instance, result, time_limit, certificate, stop.is_set()
                )


def _share_of(limit: float | None) -> float | None:
    """Return the solve's share of a time limit; the rest is kept for the certificate."""
    return None if (limit := seconds_or_none(limit)) is None else 0.75 * limit


def _require_distinct(outputs: dict[str, Path | None]) -> None:
    for (first, a), (second, b) in combinations(outputs.items(), 2):
        if a and b and a.resolve() == b.resolve():
            raise InputError(f"the {first} and the {second} cannot both go to {a}")


def _certify(
    instance: "Instance", result: "Result", limit: float | None, path: Path, stopped: bool
) -> None:
    """Write the proof, in what is left of the time limit."""
    from ...certificate import certify

    if result.interrupted or stopped:
        tell("no certificate was written")
        if not result.interrupted:  # the signal came while the result was written
            raise typer.Exit(Status.INTERRUPTED)
        return
    proof = certify(
        instance,
        wavelengths=None if result.status == "infeasible" else result.wavelengths,
        forbid=result.forbid,
        lit=result.lit,
        time_limit=None if limit is None else max(0.0, limit - result.seconds),
        costs=(result.question or {}).get("costs"),
        on_message=tell,
    )
    if result.status == "optimal" and proof.stopped is None and proof.bound != result.objective:
        raise SolverError(
            f"internal error: the certificate gives {proof.bound}, not {result.objective}; "
            "do not trust this result"
        )
    proof.write(path)
    tell(("warning: " if proof.stopped else "") + proof.summary())
    if result.then is not None:
        tell(f"note: the certificate does not cover --then {result.then['measure']}")
    if proof.stopped == "interrupt":
        raise typer.Exit(Status.INTERRUPTED)
