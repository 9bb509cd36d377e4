"""``mwm explain``."""

from typing import Annotated

import typer

from ...errors import InputError
from ...support.arguments import one_of
from ..network import File, Reading, reads_networks
from ..options import Json, Output, Seed, Threads, TimeLimit
from ..output import as_file, check_output, emit, json_text, promises_no_json, tell
from ..question import Asking, Then, asks
from ..report import report
from ..status import Status
from .approx import ComponentSize, K, Steiner, Ties

Formulation = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="flow, component-flow, cut, tree, or all. By default flow, or tree if it is needed.",
    ),
]
Algorithm = Annotated[
    str | None, typer.Option(metavar="NAME", help="Step through an algorithm of approx instead.")
]
Style = Annotated[
    str | None,
    typer.Option("--as", metavar="STYLE", help="text, markdown or latex; else by the -o ending."),
]
Full = Annotated[bool, typer.Option("--full", help="Leave out no row, term or step.")]
Solver = Annotated[str, typer.Option(metavar="NAME", help="cbc or cpsat, for all and for cut.")]


@reads_networks
@asks()
def command(
    file: File,
    formulation: Formulation = None,
    algorithm: Algorithm = None,
    style: Style = None,
    full: Full = False,
    solver: Solver = "cbc",
    steiner: Steiner = None,
    component_size: ComponentSize = None,
    k: K = None,
    ties: Ties = None,
    time_limit: TimeLimit = 60,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: Json = False,
    output: Output = None,
    then: Then = None,
    *,
    asking: Asking,
    reading: Reading,
) -> None:
    """Show a model of the network in its own names, or an algorithm step by step."""
    from ...teaching.explanation import STYLES, style_of
    from ...teaching.lessons import explain
    from ...teaching.textbook_models import InfeasibleError

    if style is not None:
        one_of("style", style, STYLES)
        if as_json:
            raise InputError("give --as or --json, not both")
    check_output(output, file, *reading.files, *asking.files)
    if output and promises_no_json(output) and not (style or as_json):
        tell(f"note: {output} gets plain text; the endings for other forms are .md, .tex, .json")
    instance = reading.load(file)
    try:
        lesson = explain(
            instance,
            formulation=formulation,
            algorithm=algorithm,
            full=full,
            solver=solver,
            time_limit=time_limit,
            threads=threads,
            seed=seed,
            steiner=steiner,
            component_size=component_size,
            k=k,
            ties=ties,
            then=then,
            **asking.arguments(instance, reading.encoding),
        )
    except InfeasibleError as error:
        report(error.answer, as_json=as_json, output=None)
        return
    if as_json:
        emit(json_text(lesson.to_dict()))
    if not as_json or as_file(output):
        style = style or style_of(output or "", "json" if as_json else "text")
        emit(json_text(lesson.to_dict()) if style == "json" else lesson.render(style), output)
    if lesson.interrupted:
        tell("interrupted: this is what was known so far")
        raise typer.Exit(Status.INTERRUPTED)
    if lesson.status in ("infeasible", "unknown"):
        tell(f"{lesson.status}: there is no tree to show; the end of the lesson says why")
        raise typer.Exit(Status[lesson.status.upper()])
