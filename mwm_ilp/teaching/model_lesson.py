"""The lesson on one formulation. Every line is read off the model that the solvers are given."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from ..backends import Outcome
from ..core.bounds import Bounds
from ..core.cuts import side
from ..core.problem import Problem
from ..core.sizes import sizes
from ..formulations import FORMULATIONS, Family, Key
from ..result import Result
from ..support.text import counted
from . import question_words
from .document import Block, Heading, Listing, Math, Paragraph, Tabular, abridged
from .solution_lesson import SolutionLesson, rounded_up
from .stage import QuestionStage, keywords_of
from .textbook_models import TextbookModels
from .vocabulary import Vocabulary

_ROWS, _TERMS, _NAMES, _LEGEND = 8, 8, 12, 30


class ModelLesson:
    """A textbook model of a question, with its LP relaxation and its best solution."""

    def __init__(self, models: TextbookModels, formulation: str, full: bool) -> None:
        self._instance, self._full = models.instance, full
        result = models.optimum(1 / 2)
        lazy = FORMULATIONS[formulation].lazy
        bounds = models.run(formulation, 2 / 3, result) if lazy else None
        self._rows_suffice = bounds is None or bounds.closed
        self._stage = QuestionStage.of(models.question, result)
        self._model = models.model(formulation, self._stage, bounds)
        relaxed = models.relax(self._model, 1)
        if relaxed and relaxed.status == "infeasible" and result.objective is not None:
            relaxed = None  # a checked tree outweighs floating point
        if result.status in ("feasible", "unknown") and self._stage.first is None:
            result = _pooled(models, result, bounds, relaxed)
        self.status = result.status
        self._solution = SolutionLesson(self._stage, self._model, result, relaxed)
        self._words = Vocabulary(models.question.network, self._model, short=True)

    def blocks(self) -> Iterator[Block]:
        """Yield the lesson."""
        introduction = list(self._introduction())
        parts = (self._hubs, self._question, self._variables, self._constraints)
        body = [block for part in parts for block in part()]
        body += self._solution.blocks(self._words, self._full)
        yield from (*introduction, *self._legends(), *body)  # a legend knows what was used

    def facts(self) -> dict[str, Any]:
        """Return the whole model and its solutions, for programs."""
        model, stage = self._model, self._stage
        words = Vocabulary(stage.question.network, model)

        def described(family: Family) -> dict[str, str]:
            return {key: getattr(family, key) for key in ("name", "formula", "latex", "reason")}

        return {
            "instance": self._instance.name,
            "formulation": model.name,
            "question": keywords_of(stage.question),
            "minimises": {
                **described(model.objective),
                "sum": words.objective(model, None).text,
                "unit": float(stage.unit),
            },
            "size": model.size._asdict(),
            "variables": [
                {**described(family), "members": [words.name(family, key) for key in members]}
                for family, members in model.variables.items()
            ],
            "constraints": [
                {
                    **described(family),
                    "rows": {
                        words.name(family, k): words.row(r, None).text for k, r in rows.items()
                    },
                }
                for family, rows in model.constraints.items()
            ],
            **self._solution.facts(words),
        }

    def _introduction(self) -> Iterator[Block]:
        model = self._model
        size = model.size
        yield Heading(1, f"The {model.name} model of {self._instance.name or 'the network'}")
        yield Paragraph(model.summary)
        root = f", and the root is {self._nodes([model.root])}" if not model.lazy else ""
        yield Paragraph(
            f"The network has {sizes(self._instance)}. The terminals are "
            f"{self._nodes(model.problem.terminals)}{root}. "
            f"The model has {counted(size.variables, 'variable')}, {counted(size.rows, 'row')} "
            f"and {counted(size.nonzeros, 'nonzero')}."
        )
        notation = question_words.symbols(self._stage, model)
        symbols = [(Math(text, latex), meaning) for text, latex, meaning in notation]
        yield Tabular(("symbol", "meaning"), symbols)

    def _legends(self) -> Iterator[Block]:
        for kind in ("node", "wavelength"):
            if rows := self._words.legend(kind, self._most(_LEGEND)):
                yield Paragraph(f"In this lesson, each {kind} goes by a short id.")
                yield Tabular(("id", kind), rows)

    def _hubs(self) -> Iterator[Block]:
        model = self._model
        if model.hubs:
            yield Paragraph("Hub w/j is component j of wavelength w.")
            hubs, more = abridged(enumerate(model.hubs), self._most(_ROWS))
            rows = [(self._words.word("hub", h), self._nodes(hub.nodes)) for h, hub in hubs]
            yield Tabular(("hub", "nodes"), rows, more)

    def _question(self) -> Iterator[Block]:
        def names(kind: str, numbers: Sequence[int]) -> str:
            return self._words.listed(kind, numbers, self._most(_NAMES))

        stage = self._stage
        told = [
            *question_words.conditions(stage, self._model, names),
            *question_words.scaling(stage),
        ]
        if paragraphs := [*told, *question_words.remarks(stage)]:
            yield Heading(2, "The question")
            yield from map(Paragraph, paragraphs)

    def _variables(self) -> Iterator[Block]:
        model = self._model
        yield Heading(2, "Variables")
        for family, members in model.variables.items():
            yield Heading(3, f"{family.name}: {counted(len(members), 'variable')}")
            yield from _stated(family)
        yield Heading(2, "Objective")
        yield from _stated(model.objective)
        yield Listing([("here", self._words.objective(model, self._most(_TERMS)))])

    def _constraints(self) -> Iterator[Block]:
        model, most = self._model, self._most(_TERMS)
        yield Heading(2, "Constraints")
        for family, members in model.constraints.items():
            yield Heading(3, f"{family.name.replace('_', ' ')}: {counted(len(members), 'row')}")
            yield from _stated(family)
            rows, more = abridged(members.items(), self._most(_ROWS))
            lines = [(self._label(family, key), self._words.row(row, most)) for key, row in rows]
            if lines:
                yield Listing(lines, more)
        if model.lazy:
            enough = (
                "They are enough to prove"
                if self._rows_suffice
                else "Time ran out before they proved"
            )
            yield Paragraph(f"These rows are those generated so far. {enough} the optimum.")

    def _label(self, family: Family, key: Key) -> str:
        if family.indices != ("cut",):
            return self._words.index(family, key) or "here"
        problem, cut = self._model.problem, self._model.cuts[key[0]]
        alone = [[t] for t in problem.terminals if self._around[t] == cut]
        inside = alone[0] if alone else side(problem, cut)
        exact = alone or _boundary(problem, set(inside)) == cut
        return f"{'' if exact else 'implied by '}S = {{{self._nodes(inside, 4)}}}"

    @cached_property
    def _around(self) -> dict[int, set[int]]:
        around: dict[int, set[int]] = {v: set() for v in range(self._model.problem.num_nodes)}
        for edge, offered in self._model.problem.links.items():
            for v in edge:
                around[v].update(offered)
        return around

    def _nodes(self, nodes: Sequence[int], most: int = _NAMES) -> str:
        return self._words.listed("node", nodes, self._most(most))

    def _most(self, most: int) -> int | None:
        return None if self._full else most


def _pooled(
    models: TextbookModels, result: Result, bounds: Bounds | None, relaxed: Outcome | None
) -> Result:
    """Improve a stopped solve by what the LP and the row generation have found since."""
    question, proven = models.question, [result.lower_bound or 0]
    if bounds is not None:
        result = models.result_of(bounds)
        proven.append(result.lower_bound or 0)
    if relaxed is not None and relaxed.objective is not None:
        proven.append(question.amount(rounded_up(relaxed.objective)))
    if result.objective is not None:
        return question.result(result.tree, models.clock, max(proven))
    if relaxed is not None and relaxed.status == "infeasible":
        return question.result(None, models.clock, None, reason="not even fractions meet them")
    return replace(result, lower_bound=max(proven))


def _boundary(problem: Problem, inside: set[int]) -> set[int]:
    crossing = (ws for (u, v), ws in problem.links.items() if (u in inside) != (v in inside))
    return {w for offered in crossing for w in offered}


def _stated(family: Family) -> Iterator[Block]:
    yield Math(family.formula, family.latex)
    yield Paragraph(family.reason)
