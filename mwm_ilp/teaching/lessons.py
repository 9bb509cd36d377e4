"""`explain`: choosing the lesson."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..exact.question import Question
from ..formats.inputs import as_solvable
from ..formulations import FORMULATIONS
from ..instance import Instance, Node, Terminals, Wavelength
from ..result import Result
from ..support.arguments import one_of
from ..support.text import flag
from .comparison_lesson import ComparisonLesson
from .explanation import Explanation
from .model_lesson import ModelLesson
from .stage import keywords_of
from .textbook_models import TIME_LIMIT, textbook_models
from .trace_lesson import TraceLesson

if TYPE_CHECKING:
    import networkx as nx

    from ..support.files import AnyPath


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
    forbid: Iterable[Wavelength] = (),
    lit: Iterable[Wavelength] = (),
    then: str | None = None,
    minimize: str | None = None,
    costs: Mapping[Wavelength, float] | Iterable[Any] | AnyPath | None = None,
    max_wavelengths: int | None = None,
    source: Node | None = None,
    max_hops: int | None = None,
    max_length: float | None = None,
    converters: Iterable[Node] | str | None = None,
    avoid: Iterable[Node] | str = (),
    avoid_link: Iterable[Iterable[Node] | str] = (),
    **options: Any,
) -> Explanation:
    """Explain a model of a network in the network's own names, or an algorithm's run on it.

    Parameters
    ----------
    subject
        A network, or a result of `approximate`, whose steps are then explained.
    formulation
        ``flow``, ``component-flow``, ``cut``, ``tree``, or ``all`` to set them side by side. By
        default ``flow``, or ``tree`` if no other can state the question.
    algorithm, options
        Step through this approximation instead, with options of `approximate` such as ``ties``.
    full
        Leave out no row, term or step.
    solver
        ``cbc`` or ``cpsat``: what solves the models side by side, and generates rows for ``cut``.
    time_limit
        Seconds for all the solving together; None for no limit.
    forbid, lit, minimize, costs, max_wavelengths, source, max_hops, max_length
        As in `solve`.
    converters, avoid, avoid_link, then
        As in `solve`. With ``then``, the model is that of the second objective, and has the first
        optimum as a row.

    Raises
    ------
    InputError
        If the terminals cannot be connected, or the model would be too large or cannot state the
        question. Limits that no tree meets are no error: the lesson explains them.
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
    question = Question.checked(
        as_solvable(answer.instance if answer else subject, terminals),
        forbid,
        lit,
        then,
        minimize=minimize,
        costs=costs,
        max_wavelengths=max_wavelengths,
        source=source,
        max_hops=max_hops,
        max_length=max_length,
        converters=converters,
        avoid=avoid,
        avoid_link=avoid_link,
    )
    if (answer or algorithm) and (asked := list(keywords_of(question))):
        raise InputError(
            f"the algorithms only look for few wavelengths, and know nothing of {flag(asked[-1])}: "
            "explain a formulation instead"
        )
    lesson: ModelLesson | ComparisonLesson | TraceLesson
    with textbook_models(question, time_limit, threads, seed, solver) as models:
        if algorithm is not None:
            answer = models.approximation(algorithm, 1 / 2, **options)
        if answer is not None:
            lesson = TraceLesson(models, answer, full)
        elif formulation == "all":
            lesson = ComparisonLesson(models)
        else:
            lesson = ModelLesson(models, models.formulation(formulation), full)
    status = lesson.status if isinstance(lesson, ModelLesson) else None
    return Explanation(list(lesson.blocks()), lesson.facts, models.clock.interrupted, status)
