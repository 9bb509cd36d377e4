"""`explain`: choosing the lesson."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..formats.inputs import as_solvable
from ..formulations import FORMULATIONS
from ..instance import Instance, Terminals
from ..result import Result
from ..support.arguments import one_of
from .comparison_lesson import ComparisonLesson
from .explanation import Explanation
from .model_lesson import ModelLesson
from .textbook_models import TIME_LIMIT, textbook_models
from .trace_lesson import TraceLesson

if TYPE_CHECKING:
    import networkx as nx


def explain(
    subject: Instance | nx.Graph | Result,
    terminals: Terminals | None = None,
    *,
    formulation: str | None = None,
    algorithm: str | None = None,
    full: bool = False,
    solver: str = "cbc",
    time_limit: float | None = TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    **options: Any,
) -> Explanation:
    """Explain a model of a network in the network's own names, or an algorithm's run on it.

    Parameters
    ----------
    subject
        A network, or a result of `approximate`, whose steps are then explained.
    formulation
        ``flow`` (the default), ``component-flow``, ``cut``, or ``all`` to set them side by side.
    algorithm, options
        Step through this approximation instead, with options of `approximate` such as ``ties``.
    full
        Leave out no row, term or step.
    solver
        ``cbc`` or ``cpsat``: what solves the models side by side, and generates rows for ``cut``.
    time_limit
        Seconds for all the solving together; None for no limit.

    Raises
    ------
    InputError
        If the terminals cannot be connected, or the model would be too large.
    """
    answer = subject if isinstance(subject, Result) else None
    if formulation is not None:
        one_of("formulation", formulation, [*FORMULATIONS, "all"])
    if sum(given is not None for given in (answer, formulation, algorithm)) > 1:
        raise InputError("explain one thing at a time: a formulation, an algorithm or a result")
    if answer is not None and (terminals is not None or not answer.trace):
        raise InputError("pass a network, or else a result of approximate() with no terminals")
    if algorithm is None and (given := [name for name in options if options[name] is not None]):
        raise InputError(f"the option {given[0]!r} needs an algorithm to step through")
    instance = as_solvable(answer.instance if answer else subject, terminals)
    lesson: ModelLesson | ComparisonLesson | TraceLesson
    with textbook_models(instance, time_limit, threads, seed, solver) as models:
        if algorithm is not None:
            answer = models.approximation(algorithm, 1 / 2, **options)
        if answer is not None:
            lesson = TraceLesson(models, answer, full)
        elif formulation == "all":
            lesson = ComparisonLesson(models)
        else:
            lesson = ModelLesson(models, formulation or "flow", full)
    return Explanation(list(lesson.blocks()), lesson.facts, models.clock.interrupted)
