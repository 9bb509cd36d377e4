"""A model as the text of an LP or MPS file, in names that every reader accepts."""

from __future__ import annotations

import tempfile
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pulp

from .. import __version__
from ..formulations import Family, Key, Model, TreeModel
from . import question_words
from .identifiers import legal_words, unique
from .stage import QuestionStage, decimal
from .vocabulary import Vocabulary

COMMENT_MARKS = {"lp": "\\", "mps": "*"}
_ONE = "one"  # every other variable has an underscore in its name


class FileNames:
    """The file's name for each variable and each row, by its name in PuLP."""

    def __init__(self, vocabulary: Vocabulary, model: Model) -> None:
        self.words = vocabulary.words
        self.legal = {kind: legal_words(words, kind) for kind, words in self.words.items()}
        self.variables = self._of(model.variables)
        self.rows = self._of(model.constraints)

    def listed(self, kind: str, numbers: Sequence[int]) -> str:
        return ", ".join(self._word(kind, number) for number in numbers)

    def _of(self, families: Mapping[Family, Mapping[Key, Any]]) -> dict[str, str]:
        names = {
            member.name: "_".join([family.name, *map(self._word, family.indices, key)])
            for family, members in families.items()
            for key, member in members.items()
        }
        return dict(zip(names, unique(names.values()), strict=True))

    def _word(self, kind: str, number: int) -> str:
        return self.legal[kind][number]


def renamed(stage: QuestionStage, model: Model, names: FileNames) -> pulp.LpProblem:
    """Copy the model under the file's names, with its objective in the user's unit."""
    lp = pulp.LpProblem(model.lp.name, pulp.LpMinimize)
    copies = {
        v.name: lp.add_variable(names.variables[v.name], v.lowBound, v.upBound, v.cat)
        for members in model.variables.values()
        for v in members.values()
    }
    objective = [(copies[name], c) for name, c in _coefficients(stage, model).items()]
    if constant := model.lp.objective.constant:  # readers drop it, or disagree about its sign
        objective.append((lp.add_variable(_ONE, 1, 1), constant))
    lp += pulp.LpAffineExpression(objective), model.objective.name
    for row in model.lp.constraints():
        terms = pulp.LpAffineExpression([(copies[v.name], c) for v, c in row.items()])
        lp += pulp.LpConstraint(terms, row.sense, names.rows[row.name], -row.constant)
    return lp


def _coefficients(stage: QuestionStage, model: Model) -> dict[str, float]:
    """A variable that is in no row stands in the objective with 0, or the file would lack it."""
    if isinstance(model, TreeModel) and stage.problem.objective == "length":
        found = {x.name: stage.problem.length(*key) for key, x in model.x.items()}
    else:
        found = {v.name: float(c * stage.unit) for v, c in model.lp.objective.items()}
    in_rows = {v.name for row in model.lp.constraints() for v in row}
    unused = (y.name for y in model.y if y.name not in in_rows and y.name not in found)
    return found | dict.fromkeys(unused, 0.0)


def comments(stage: QuestionStage, model: Model, names: FileNames, note: str, kind: str) -> str:
    """Return short lines of ASCII: readers differ in what else they take, even in a comment."""
    lines = []
    for paragraph in _paragraphs(stage, model, names, note):
        plain = paragraph.replace("δ", "delta").encode("ascii", "backslashreplace").decode()
        lines += textwrap.wrap(plain, 76, subsequent_indent="  ")
    return "".join(f"{COMMENT_MARKS[kind]} {line}\n" for line in lines)


def _paragraphs(stage: QuestionStage, model: Model, names: FileNames, note: str) -> Iterator[str]:
    question = stage.question
    yield f"The {model.name} model of {question.instance.name!a}, from mwm-ilp {__version__}."
    yield note
    yield from question_words.conditions(stage, model, names.listed)
    yield f"{model.objective.name}: {model.objective.reason}"
    if stage.problem.objective in ("cost", "length"):
        yield "The objective is in your own unit."
    if "cost" in stage.problem.limits and question.unit != 1:
        yield f"The row cost_limit counts in units of {decimal(question.unit)}."
    if model.lp.objective.constant:
        yield f"The variable {_ONE} is fixed at 1. It carries the objective's constant."
    yield "A name is its family and then its indices:"
    for family in (*model.variables, *model.constraints):
        yield f"{'_'.join([family.name, *map(str.upper, family.indices)])}: {family.reason}"
    if model.hubs:
        yield "A HUB is a wavelength and the number of one of its components."
    for kind in ("node", "wavelength"):
        changed = zip(names.words[kind], names.legal[kind], strict=True)
        yield from (f"{new} is the {kind} {old!a}" for old, new in changed if old != new)


def written(lp: pulp.LpProblem, kind: str) -> str:
    """PuLP writes only to files."""
    with tempfile.TemporaryDirectory(prefix="mwm-") as folder:
        draft = Path(folder, "model")
        (lp.writeLP if kind == "lp" else lp.writeMPS)(str(draft))
        return draft.read_text()
