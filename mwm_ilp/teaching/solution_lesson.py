"""The end of a lesson on a model: its LP bound and its best solution, or why it has none."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ..backends import Outcome
from ..backends.dispatch import LARGEST_FOR_CBC
from ..backends.root import LP_ERROR
from ..errors import SolverError
from ..formulations import Family, Model, TreeModel
from ..result import Result
from ..support.text import counted
from .document import Block, Heading, Math, Paragraph, Tabular, abridged, number
from .stage import QuestionStage, decimal, measured
from .vocabulary import Vocabulary

_VALUES = 20
_TOLERANCE = 1e-6


class SolutionLesson:
    """A solve's result and a relaxation's, as values of one model's variables."""

    def __init__(
        self, stage: QuestionStage, model: Model, result: Result, relaxed: Outcome | None
    ) -> None:
        self._stage, self._model, self._result, self._relaxed = stage, model, result, relaxed
        self._tree = None if result.objective is None else stage.question.tree_of(result.tree)
        self._values: dict[str, int] = {}
        if self._tree is not None:
            self._values = (
                model.assignment_of(self._tree)
                if isinstance(model, TreeModel)
                else model.assignment(w for _, w in self._tree.values())
            )
            self._require_feasible()

    def blocks(self, words: Vocabulary, full: bool) -> Iterator[Block]:
        """Yield the two sections."""
        most = None if full else _VALUES
        yield Heading(2, "The LP bound")
        yield Paragraph(self._on_the_bound())
        if self._relaxed is not None:
            measuring = {words.members[v.name][0] for v in self._model.lp.objective or ()}
            for family in filter(measuring.__contains__, self._model.variables):
                yield from _value_table(words, self._relaxed.values or {}, family, most)
        yield from self._no_solution() if self._tree is None else self._solution(words, most)

    def facts(self, words: Vocabulary) -> dict[str, Any]:
        """Return the same for programs. Bounds are in the user's unit."""

        def named(values: Mapping[str, float]) -> dict[str, float]:
            return {words.variable(name).text: value for name, value in _nonzero(words, values)}

        relaxed, recorded = self._relaxed, self._result.to_dict()
        solved = relaxed if relaxed is not None and relaxed.status == "optimal" else None
        keys = ("status", "objective", "lower_bound", "wavelengths", "tree", "conversions")
        return {
            "lp_bound": solved and lp_amount(solved, self._stage),
            "lp_values": solved and named(solved.values or {}),
            **{key: recorded[key] for key in (*keys, "then", "reason") if key in recorded},
            "values": named(self._values),
        }

    def _on_the_bound(self) -> str:
        stage, relaxed = self._stage, self._relaxed
        if relaxed is None:
            is_hard = max(stage.problem.prices.get("cost", ()), default=0) > LARGEST_FOR_CBC
            digits = ", or else these costs have too many digits for floating point" * is_hard
            return f"The linear program was stopped before it was solved{digits}."
        binary = "binary" if isinstance(self._model, TreeModel) else "y[w]"
        free = f"each {binary} free to lie between 0 and 1"
        if relaxed.objective is None:
            return f"Even with {free}, no values meet all the rows. So there is no tree."
        bound, whole = relaxed.objective, rounded_up(relaxed.objective)
        minimum = number(bound)
        if stage.unit != 1:
            minimum += f", which stands for {lp_amount(relaxed, stage):.7g}"
        need = f"So every tree needs at least {stage.in_words(whole)}."
        return f"With {free}, the minimum is {minimum}. {need} {self._verdict(bound, whole)}"

    def _verdict(self, bound: float, whole: int) -> str:
        if self._tree is None:
            return "Fractions can meet the limits, so the LP cannot tell whether a tree does."
        best = self._stage.problem.value(self._tree)
        if whole >= best:
            return "That meets the solution below, so the LP alone proves it optimal."
        if bound >= best * (1 - _TOLERANCE):
            return "That meets the solution below, as far as floating point can tell."
        amount = decimal(best * self._stage.unit)
        verb = "uses" if self._stage.problem.objective == "wavelengths" else "has"
        return f"The solution below {verb} {amount}, and the LP alone cannot close that gap."

    def _no_solution(self) -> Iterator[Block]:
        if self._result.status == "infeasible":
            yield Heading(2, "There is no solution")
            yield Paragraph(f"The limits cannot be met: {self._result.reason}.")
        else:
            yield Heading(2, "No solution was found")
            yield Paragraph("The solve was stopped before it had a tree within the limits.")

    def _solution(self, words: Vocabulary, most: int | None) -> Iterator[Block]:
        model, result = self._model, self._result
        used = words.listed("wavelength", self._stage.question.numbers(result.wavelengths), most)
        value = self._value(used or "one terminal needs none")
        if result.status == "optimal" and (result.then is None or result.then["proven"]):
            yield Heading(2, "An optimal solution")
            claim = f"The optimum is {value}."
        else:
            yield Heading(2, "The best solution found")
            claim = f"The solve was stopped at {value}."
            if result.then is None:
                claim += f" The optimum is at least {decimal(result.lower_bound)}."
        others = [family for family in model.variables if family is not model.USED]
        values = "With y = 1 for these" + (" and the values below" if others else "")
        yield Paragraph(f"{claim} {values}, and 0 for the rest, every row holds.")
        for family in others:
            yield from _value_table(words, self._values, family, most)
        if isinstance(model, TreeModel) and self._tree:
            yield from self._conversions(words, most)

    def _value(self, used: str) -> str:
        measure, result = self._stage.problem.objective, self._result
        value = measured(measure, result.then["value"] if result.then else result.objective)
        if not self._tree or (measure == "wavelengths" and not result.lit):
            return f"{value}: {used}"
        return f"{value}. The tree's wavelengths are {used}"

    def _conversions(self, words: Vocabulary, most: int | None) -> Iterator[Block]:
        result, nodes = self._result, self._stage.question.network.nodes
        converting = result.conversions_at
        places = words.listed("node", [v for v, n in enumerate(nodes) if n in converting], most)
        count = counted(result.conversions, "conversion")
        yield Paragraph(f"The tree has {count}" + (f", at {places}." if places else "."))
        links, more = abridged((self._tree or {}).items(), most)
        rows = [
            (words.word("node", u), words.word("node", v), words.word("wavelength", w))
            for v, (u, w) in links
        ]
        yield Tabular(("from", "to", "wavelength"), rows, more)

    def _require_feasible(self) -> None:
        """The solution comes from the fastest solver, so hold it against this model's own rows."""
        for row in self._model.lp.constraints():
            slack = row.constant + sum(c * self._values[v.name] for v, c in row.items())
            if slack and slack * row.sense <= 0:
                raise SolverError(f"internal error: the solution breaks the row {row}")


def rounded_up(bound: float) -> int:
    """Leave a margin well above the LP solver's tolerances. No objective is negative."""
    return max(0, math.ceil(bound * (1 - LP_ERROR) - 1e-4))


def lp_amount(relaxed: Outcome, stage: QuestionStage) -> float:
    """Return the optimum of a relaxation in the user's unit, without the solver's noise."""
    return float(decimal(round(relaxed.objective or 0.0, 9) * stage.unit))


def _value_table(
    words: Vocabulary, values: Mapping[str, float], family: Family, most: int | None
) -> Iterator[Tabular]:
    own = (item for item in _nonzero(words, values) if words.members[item[0]][0] is family)
    shown, more = abridged(own, most)
    cells: list[str | Math] = [
        Math(*(f"{form} = {number(value)}" for form in words.variable(name)))
        for name, value in shown
    ]
    if cells:
        widest = max(len(cell[0]) for cell in cells)
        across = max(1, min(len(cells), 5, 80 // (widest + 2)))
        cells += [""] * (-len(cells) % across)
        yield Tabular((), [cells[i : i + across] for i in range(0, len(cells), across)], more)


def _nonzero(words: Vocabulary, values: Mapping[str, float]) -> Iterator[tuple[str, float]]:
    return ((n, round(values[n], 9)) for n in words.members if values.get(n, 0) > _TOLERANCE)
