"""``mwm approx``."""

from dataclasses import replace
from typing import Annotated

import typer

from ...support.interrupts import sheltered
from ..network import File, Reading, reads_networks
from ..options import Json, ResultOutput, Seed, TimeLimit
from ..output import prints_to_stderr
from ..report import check_result_output, report

Algorithm = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="mwm-ab, mwm-a or mwm-general (Wan and Liang), li (Li et al.), "
        "greedy or local-search (ours), or your own as file.py:function[:option=value].",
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
    output: ResultOutput = None,
    *,
    reading: Reading,
) -> None:
    """Run an approximation algorithm, and show its tree and its guarantee."""
    check_result_output(output, file, *reading.files, as_json=as_json)
    instance = reading.load(file)

    from ...approximation.running import approximate

    with sheltered() as stop:
        with prints_to_stderr():
            result = approximate(
                instance,
                algorithm,
                seed=seed,
                steiner=steiner,
                component_size=component_size,
                k=k,
                ties=ties,
                effort=effort,
                cleanup=cleanup,
                time_limit=time_limit,
                cancel=stop,
            )
        if not trace:
            result = replace(result, trace=())
        steps = [(f"step {number}", step.text) for number, step in enumerate(result.trace, 1)]
        report(result, as_json=as_json, output=output, facts=steps)
