"""The lesson on one formulation. Every line is read off the model that the solvers are given."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from ..core.bounds import Bounds
from ..core.checked_results import checked_result
from ..core.cuts import side
from ..core.problem import Problem
from ..core.sizes import sizes
from ..errors import SolverError
from ..formulations import FORMULATIONS, Family, Key
from ..result import Result
from ..support.text import counted
from .document import Block, Heading, Listing, Math, Paragraph, Tabular, abridged, number
from .textbook_models import TextbookModels
from .vocabulary import Vocabulary

_ROWS, _TERMS, _VALUES, _NAMES, _LEGEND = 8, 8, 20, 12, 30
_TOLERANCE = 1e-6


class ModelLesson:
    """A textbook model of an instance, with its LP relaxation and its best solution."""

    def __init__(self, models: TextbookModels, formulation: str, full: bool) -> None:
        models.require_fit(formulation)
        self._instance, self._full = models.instance, full
        result = models.optimum(1 / 2)
        lazy = FORMULATIONS[formulation].lazy
        bounds = models.run(formulation, 2 / 3, result) if lazy else None
        self._rows_suffice = bounds is None or bounds.closed
        self._model = models.model(formulation, bounds)
        self._relaxed = models.relax(self._model, 1)
        self._result = (
            result if result.status == "optimal" else self._pooled(models, result, bounds)
        )
        self._values = self._model.assignment(models.numbers(self._result))
        self._words = Vocabulary(self._instance, self._model, short=True)
        self._require_feasible()

    def blocks(self) -> Iterator[Block]:
        """Yield the lesson."""
        introduction = list(self._introduction())
        parts = (self._hubs, self._variables, self._constraints, self._relaxation, self._solution)
        body = [block for part in parts for block in part()]
        yield from (*introduction, *self._legends(), *body)  # a legend knows what was used

    def facts(self) -> dict[str, Any]:
        """Return the whole model and its solutions, for programs."""
        model, relaxed = self._model, self._relaxed
        words = Vocabulary(self._instance, model)

        def described(family: Family) -> dict[str, str]:
            return {key: getattr(family, key) for key in ("name", "formula", "latex", "reason")}

        def named(values: Mapping[str, float]) -> dict[str, float]:
            return {words.variable(name).text: value for name, value in self._nonzero(values)}

        return {
            "instance": self._instance.name,
            "formulation": model.name,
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
            "lp_bound": relaxed and round(relaxed.objective or 0.0, 9),
            "lp_values": relaxed and named(relaxed.values or {}),
            **{key: getattr(self._result, key) for key in ("status", "objective", "lower_bound")},
            "wavelengths": self._result.wavelengths,
            "values": named(self._values),
        }

    def _pooled(self, models: TextbookModels, result: Result, bounds: Bounds | None) -> Result:
        """Improve a stopped solve by what the LP and the row generation have found since."""
        wavelengths, proven = result.wavelengths, [result.lower_bound or 0]
        if bounds is not None:
            wavelengths = [self._instance.wavelengths[w] for w in bounds.best]
            proven.append(bounds.lower)
        if self._relaxed is not None:
            proven.append(_rounded_up(self._relaxed.objective or 0.0))
        return checked_result(self._instance, wavelengths, models.clock, lower_bound=max(proven))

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
        symbols = [(Math(text, latex), meaning) for text, latex, meaning in model.notation]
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

    def _variables(self) -> Iterator[Block]:
        model = self._model
        yield Heading(2, "Variables")
        for family, members in model.variables.items():
            yield Heading(3, f"{family.name}: {counted(len(members), 'variable')}")
            yield from _stated(family)
        yield Heading(2, "Objective")
        yield from _stated(model.OBJECTIVE)
        terms = ((variable.name, c) for variable, c in (model.lp.objective or {}).items())
        yield Listing([("here", self._words.sum(terms, self._most(_TERMS)))])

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

    def _relaxation(self) -> Iterator[Block]:
        yield Heading(2, "The LP bound")
        if self._relaxed is None:
            yield Paragraph("The linear program was stopped before it was solved.")
            return
        bound, best = self._relaxed.objective or 0.0, self._result.objective or 0
        whole = _rounded_up(bound)
        verdict = (
            "That meets the solution below, so the LP alone proves it optimal."
            if whole >= best
            else f"The solution below uses {best}, and the LP alone cannot close that gap."
        )
        yield Paragraph(
            f"With each y[w] free to lie between 0 and 1, the minimum is {number(bound)}. So every "
            f"tree needs at least {counted(whole, 'wavelength')}. {verdict}"
        )
        yield from self._value_table(self._relaxed.values or {}, self._model.USED)

    def _solution(self) -> Iterator[Block]:
        result = self._result
        count = counted(result.objective, "wavelength")
        number_of = {w: i for i, w in enumerate(self._instance.wavelengths)}
        used = [number_of[w] for w in result.wavelengths]
        names = self._words.listed("wavelength", used, self._most(_VALUES))
        names = names or "one terminal needs none"
        if result.status == "optimal":
            yield Heading(2, "An optimal solution")
            claim = f"The optimum is {count}: {names}."
        else:
            yield Heading(2, "The best solution found")
            claim = (
                f"The solve was stopped at {count}: {names}. "
                f"The optimum is at least {result.lower_bound}."
            )
        others = [family for family in self._model.variables if family is not self._model.USED]
        values = "With y = 1 for these" + (" and the values below" if others else "")
        yield Paragraph(f"{claim} {values}, and 0 for the rest, every row holds.")
        for family in others:
            yield from self._value_table(self._values, family)

    def _value_table(self, values: Mapping[str, float], family: Family) -> Iterator[Tabular]:
        members = self._words.members
        own = (item for item in self._nonzero(values) if members[item[0]][0] is family)
        shown, more = abridged(own, self._most(_VALUES))
        cells: list[str | Math] = [
            Math(*(f"{form} = {number(value)}" for form in self._words.variable(name)))
            for name, value in shown
        ]
        if cells:
            widest = max(len(cell[0]) for cell in cells)
            across = max(1, min(len(cells), 5, 80 // (widest + 2)))
            cells += [""] * (-len(cells) % across)
            yield Tabular((), [cells[i : i + across] for i in range(0, len(cells), across)], more)

    def _nonzero(self, values: Mapping[str, float]) -> Iterator[tuple[str, float]]:
        names = self._words.members
        return ((n, round(values[n], 9)) for n in names if values.get(n, 0) > _TOLERANCE)

    def _label(self, family: Family, key: Key) -> str:
        if family.indices != ("cut",):
            return self._words.index(family, key)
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

    def _require_feasible(self) -> None:
        """The solution comes from the fastest solver, so hold it against this model's own rows."""
        for row in self._model.lp.constraints():
            slack = row.constant + sum(c * self._values[v.name] for v, c in row.items())
            if slack and slack * row.sense <= 0:
                raise SolverError(f"internal error: the solution breaks the row {row}")


def _rounded_up(bound: float) -> int:
    """Leave a margin well above the LP solver's tolerances."""
    return math.ceil(bound - 1e-4)


def _boundary(problem: Problem, inside: set[int]) -> set[int]:
    crossing = (ws for (u, v), ws in problem.links.items() if (u in inside) != (v in inside))
    return {w for offered in crossing for w in offered}


def _stated(family: Family) -> Iterator[Block]:
    yield Math(family.formula, family.latex)
    yield Paragraph(family.reason)
