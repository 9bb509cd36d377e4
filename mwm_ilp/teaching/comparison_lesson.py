"""The formulations side by side, each as in the textbook and on the same solver."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..core.sizes import sizes
from ..core.solvers import load_mip_solvers
from ..errors import InputError
from ..formulations import FORMULATIONS, MAX_NONZEROS, TreeModel
from ..support.text import flag
from .document import Block, Heading, Paragraph, Tabular, number
from .solution_lesson import lp_amount
from .stage import QuestionStage, decimal, keywords_of
from .textbook_models import TextbookModels


@dataclass(frozen=True)
class Measurement:
    """How one formulation fared; ``status`` is that of a result, or ``too-large``."""

    formulation: str
    variables: int
    rows: int
    nonzeros: int
    status: str = "too-large"
    lp_bound: float | None = None
    objective: float | None = None
    lower_bound: float | None = None
    seconds: float | None = None

    def cells(self) -> list[str]:
        """Return a row of the table."""
        cells = [self.formulation, f"{self.variables:,}", f"{self.rows:,}", f"{self.nonzeros:,}"]
        if self.seconds is None:
            return [*cells, "–", "too large", "–"]
        unproven = "" if self.status == "optimal" else f"{decimal(self.lower_bound)} to "
        bound = "stopped" if self.lp_bound is None else _bound(self.lp_bound)
        return [*cells, bound, f"{unproven}{decimal(self.objective)}", f"{self.seconds:.2f}"]


def _bound(value: float) -> str:
    """Costs may be too small for three decimals."""
    return number(value) if value >= 1 else f"{value:.3g}"


class ComparisonLesson:
    """Size, LP bound, optimum and time of every formulation."""

    def __init__(self, models: TextbookModels) -> None:
        models.require_sets("so there is nothing to compare")
        self._models, self._stage = models, QuestionStage.of(models.question)
        self._solvers = {models.solver}
        load_mip_solvers(models.solver)
        self._entries = [
            self._measure(name, 1 / (len(FORMULATIONS) - i)) for i, name in enumerate(FORMULATIONS)
        ]

    def blocks(self) -> Iterator[Block]:
        """Yield the lesson."""
        models = self._models
        yield Heading(1, f"The formulations of {models.instance.name or 'the network'}")
        yield Paragraph(
            f"The network has {sizes(models.instance)}. Each model is the plain one, with no "
            f"presolve, added cuts or warm start, and is solved by {models.solver}."
        )
        if asked := keywords_of(models.question):
            measure = "costs" if "costs" in asked else "numbers of wavelengths, lit ones aside"
            flags = ", ".join(flag(name) for name in asked if name != "minimize")
            yield Paragraph(f"Each states {flags}. The bounds and optima are {measure}.")
        header = ("model", "variables", "rows", "nonzeros", "LP bound", "optimum", "seconds")
        yield Tabular(header, [entry.cells() for entry in self._entries])
        remarks = ["The rows of cut, and so its LP bound, are those generated so far."]
        if any(entry.status == "feasible" for entry in self._entries):
            remarks.append("A range means that the model was stopped before it had a proof.")
        if len(self._solvers) > 1:
            remarks.append("These costs have too many digits for CBC, so CP-SAT took over.")
        yield Paragraph(" ".join(remarks))
        for name, model in FORMULATIONS.items():
            yield Heading(3, name)
            yield Paragraph(model.summary)

    def facts(self) -> dict[str, Any]:
        """Return the table, for programs. ``models`` has those that choose a set of wavelengths."""
        entries = {entry.formulation: entry for entry in self._entries}
        tree = entries.pop(TreeModel.name)
        return {
            "instance": self._models.instance.name,
            "solver": self._models.solver,
            "question": keywords_of(self._models.question),
            "models": list(entries.values()),
            "tree_model": tree,
        }

    def _measure(self, name: str, share: float) -> Measurement:
        models = self._models
        estimate = FORMULATIONS[name].estimate(self._stage.problem.network)
        if estimate.nonzeros > MAX_NONZEROS:
            return Measurement(name, *estimate)
        try:
            bounds = models.run(name, 0.7 * share)
        except InputError:  # CP-SAT has a lower limit
            return Measurement(name, *estimate)
        self._solvers |= bounds.solvers
        result = models.result_of(bounds)
        if models.clock.expired():
            size, relaxed = estimate, None
        else:
            model = models.model(name, self._stage, bounds)
            relaxed = models.relax(model, max(0.3 * share, share**2))
            size = model.size
        return Measurement(
            name,
            *size,
            status=result.status,
            lp_bound=None if relaxed is None else lp_amount(relaxed, self._stage),
            objective=result.objective,
            lower_bound=result.lower_bound,
            seconds=round(result.seconds, 6),
        )
