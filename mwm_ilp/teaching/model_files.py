"""`export`: a model as an LP or MPS file for any other solver."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..core.bounds import Bounds
from ..errors import InputError
from ..exact.obstacles import out_of_reach
from ..exact.question import Question
from ..formats.inputs import as_solvable
from ..formulations import FORMULATIONS, Model, TreeModel
from ..instance import Instance, Node, Terminals, Wavelength
from ..support.arguments import one_of
from ..support.files import AnyPath, require_writable, write_whole
from .model_text import COMMENT_MARKS, FileNames, comments, renamed, written
from .question_words import remarks
from .stage import QuestionStage, decimal
from .textbook_models import TIME_LIMIT, InfeasibleError, TextbookModels, textbook_models
from .vocabulary import Vocabulary

if TYPE_CHECKING:
    import networkx as nx


class _Default(str):
    """A default that can be told from the same word when a caller gives it."""


_FLOW = _Default("flow")


@dataclass(frozen=True)
class ModelFile:
    """What `export` returns.

    Attributes
    ----------
    text, kind
        The file's content, and ``lp`` or ``mps``.
    size
        The numbers of ``variables``, ``rows`` and ``nonzeros``.
    wavelengths
        For the name of each variable y in the file, the wavelength that it stands for.
    same_optimum
        Whether the file's optimum is sure to be the question's. It is not if a solve behind the
        file was stopped, or if the lengths in a limit had to be rounded.
    note
        In those cases, and for a ``cut`` model, what the file is good for.
    """

    text: str = field(repr=False)
    kind: str
    formulation: str
    size: dict[str, int]
    wavelengths: dict[str, Any] = field(repr=False)
    same_optimum: bool
    note: str
    interrupted: bool


def export(
    network: Instance | nx.Graph,
    path: str | os.PathLike[str] | None = None,
    terminals: Terminals | None = None,
    *,
    formulation: str | None = _FLOW,
    kind: str | None = None,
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
) -> ModelFile:
    """Write the textbook model of a network, with names made from the network's own.

    Parameters
    ----------
    path
        The file to write, whole or not at all.
    formulation
        ``flow``, ``component-flow``, ``cut`` or ``tree``. By default ``flow``, or ``tree`` if no
        other can state the question. As ``cut`` has exponentially many rows, it is solved first,
        and the file gets the rows that this generated.
    kind
        ``lp`` (CPLEX LP) or ``mps`` (free MPS). By default the ending of ``path``, or ``lp``.
    time_limit, threads, seed
        For generating the rows of ``cut``, and for the first objective before ``then``.
    forbid, lit, minimize, costs, max_wavelengths, source, max_hops, max_length
        As in `solve`.
    converters, avoid, avoid_link, then
        As in `solve`. With ``then``, the model is that of the second objective, and has the first
        optimum as a row.

    Raises
    ------
    InputError
        If the terminals cannot be connected or are out of reach, if ``then`` finds no first tree,
        or if the model would be too large or cannot state the question.
    """
    kind = kind_of(path, kind)
    if path is not None:
        require_writable(path)
    question = Question.checked(
        as_solvable(network, terminals),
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
    with textbook_models(question, time_limit, threads, seed) as models:
        name = models.formulation(None if formulation is _FLOW else formulation)
        stage = _stage(models)
        bounds = models.run(name, 1, models.optimum(1 / 4)) if FORMULATIONS[name].lazy else None
    model = models.model(name, stage, bounds)
    names = FileNames(Vocabulary(question.network, model), model)
    doubts = list(_doubts(stage, model))
    rows = [] if bounds is None else [_on_generated_rows(stage, bounds)]
    note = " ".join([*rows, *doubts, *remarks(stage)])
    is_same = not doubts and (bounds is None or bounds.closed)
    text = comments(stage, model, names, note, kind) + written(renamed(stage, model, names), kind)
    if path is not None:
        write_whole(path, text)
    pairs = zip(model.y, question.network.wavelengths, strict=True)
    used = {names.variables[y.name]: w for y, w in pairs}
    size = model.size._asdict()
    size["variables"] += bool(model.lp.objective.constant)
    return ModelFile(text, kind, name, size, used, is_same, note, models.clock.interrupted)


def kind_of(path: str | os.PathLike[str] | None, kind: str | None) -> str:
    """Return the kind of file that is asked for."""
    if kind is None:
        kind = "lp" if path is None else Path(path).suffix.lstrip(".")
        if kind.lower() not in COMMENT_MARKS:
            raise InputError(f"cannot tell what to write to {path}: end it with .lp or .mps")
    one_of("kind of model file", kind.lower(), COMMENT_MARKS)
    return kind.lower()


def _stage(models: TextbookModels) -> QuestionStage:
    """Solve nothing but a first objective. What is known by then to have no tree is refused."""
    question = models.question
    if reason := out_of_reach(question):
        raise InfeasibleError(question.result(None, models.clock, None, reason=reason))
    first = models.optimum(1, then=None) if question.then else None
    if first is not None and first.objective is None:
        raise InfeasibleError(first)
    return QuestionStage.of(question, first)


def _doubts(stage: QuestionStage, model: Model) -> Iterator[str]:
    """Yield each reason why a tree model's optimum may not be the question's."""
    if stage.first is not None and stage.first.status != "optimal":
        yield (
            "The first objective was stopped before its proof, so this file asks only for trees "
            "that are as good by it as the best one found."
        )
    if isinstance(model, TreeModel) and not model.paths.is_exact:
        yield (
            f"Lengths are rounded down to steps of {decimal(model.paths.step)}, so this file's "
            "optimum is a lower bound. It is the true one if its tree keeps the length limit: "
            "check that with mwm verify."
        )


def _on_generated_rows(stage: QuestionStage, bounds: Bounds) -> str:
    start = "The rows are those generated so far, out of exponentially many."
    lower, upper = (decimal(value * stage.unit) for value in (bounds.lower, bounds.upper))
    if bounds.closed:
        return (
            f"{start} They give the true optimum, {upper}, but a solution of this file may "
            "break a row that is missing: check it with mwm verify."
        )
    return (
        f"{start} Their generation was stopped early, so this file's optimum is only a lower "
        f"bound; the true one lies between {lower} and {upper}."
    )
