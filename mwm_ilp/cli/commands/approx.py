"""``mwm approx``."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from ..network import File, Reading, reads_networks
from ..options import Json, Output, Seed, TimeLimit

if TYPE_CHECKING:
    from ...result import Result

Algorithm = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="mwm-ab, mwm-a or mwm-general (Wan and Liang), li (Li et al.), "
        "greedy or local-search (ours).",
    ),
]
Steiner = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="The Steiner step of the mwm- algorithms: bfs (the default), networkx, "
        "robins-zelikovsky or exact.",
    ),
]
ComponentSize = Annotated[
    int | None, typer.Option(help="Most terminals in a component of robins-zelikovsky; 3 to 8.")
]
K = Annotated[int | None, typer.Option("--k", min=1, help="K of mwm-general; else the best K.")]
Ties = Annotated[
    str | None,
    typer.Option(
        metavar="RULE", help="How li breaks ties: first (the default), last, random, best or worst."
    ),
]
Effort = Annotated[
    float | None, typer.Option(min=0, help="Work of local-search, as a multiple of its default.")
]
Cleanup = Annotated[bool, typer.Option("--cleanup", help="Drop redundant wavelengths afterwards.")]
Trace = Annotated[bool, typer.Option("--trace", help="Show the algorithm's steps too.")]


@reads_networks
def command(
    file: File,
    algorithm: Algorithm = "mwm-general",
    steiner: Steiner = None,
    component_size: ComponentSize = None,
    k: K = None,
    ties: Ties = None,
    effort: Effort = None,
    cleanup: Cleanup = False,
    trace: Trace = False,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    as_json: Json = False,
    output: Output = None,
    *,
    reading: Reading,
) -> None:
    """Run an approximation algorithm, and show its tree and its guarantee."""
    from ...approximation import approximate
    from ..output import check_output
    from ..report import report

    check_output(output, file)
    result = approximate(
        reading.load(file),
        algorithm,
        seed=seed,
        steiner=steiner,
        component_size=component_size,
        k=k,
        ties=ties,
        effort=effort,
        cleanup=cleanup,
        time_limit=time_limit,
    )
    if not trace:
        result = replace(result, trace=())
    facts = [("guarantee", _guarantee(result))]
    facts += [(f"step {number}", step.text) for number, step in enumerate(result.trace, 1)]
    report(result, as_json=as_json, output=output, facts=facts)


def _guarantee(result: "Result") -> str:
    if result.guarantee is not None:
        return str(result.guarantee.statement)
    return "none: the run was stopped early" if result.solver.get("stopped") else "none"
