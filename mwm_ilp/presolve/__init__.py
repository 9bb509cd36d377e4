"""Making a problem smaller before it is solved, with the way back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..core.problem import Problem
from .node_model import NodeModel, suits_node_model
from .reduction import Reduction, presolve
from .rules import essential_wavelengths

__all__ = ["Reduction", "Simplified", "essential_wavelengths", "presolve", "simplify"]


class Simplified:
    """A problem after several steps. The original's optimum is ``offset`` more than its own."""

    def __init__(self, steps: Sequence[Reduction | NodeModel]) -> None:
        self._steps = steps
        self.problem = steps[-1].problem
        self.offset = sum(step.offset for step in steps)

    def lift(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the last problem into one of the original."""
        for step in reversed(self._steps):
            wavelengths = step.lift(wavelengths)
        return list(wavelengths)

    def project(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution of the original into one of the last problem, perhaps not minimal."""
        for step in self._steps:
            wavelengths = step.project(wavelengths)
        return list(wavelengths)


def simplify(problem: Problem, should_stop: Callable[[], bool] = lambda: False) -> Simplified:
    """Presolve a feasible problem and, if it is Steiner's, recast it and presolve again."""
    first = presolve(problem, should_stop=should_stop)
    if should_stop() or not suits_node_model(first.problem):
        return Simplified([first])
    nodes = NodeModel(first.problem)
    return Simplified([first, nodes, presolve(nodes.problem, should_stop=should_stop)])
