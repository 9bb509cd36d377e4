"""The model in y alone: every cut between terminals must be crossed."""

from __future__ import annotations

from ..core.cuts import smallest, terminal_cuts
from ..core.problem import Problem
from .model import MAX_NONZEROS, Model, Size


class CutModel(Model):
    """The rows of `Model.cut` and nothing else; it starts with those around the terminals."""

    name = "cut"
    summary = (
        "Every node set that separates terminals needs a used wavelength on its boundary. There "
        "are exponentially many such rows, so the model starts with one around each terminal "
        "and gains others as solutions violate them."
    )
    notation = (
        ("D", "D", "the terminals"),
        ("δ(S)", r"\delta(S)", "the links with exactly one end in the node set S"),
        ("Λ(δ(S))", r"\Lambda(\delta(S))", "the wavelengths that those links offer"),
    )
    lazy = True

    def formulate(self) -> None:
        self.add_cuts(_first_cuts(self.problem))

    def routing(self, wavelengths: set[int]) -> dict[str, int]:
        return {}

    @classmethod
    def estimate(cls, problem: Problem) -> Size:
        cuts = _first_cuts(problem)
        return Size(problem.num_wavelengths, len(cuts), sum(map(len, cuts)))


def _first_cuts(problem: Problem) -> list[frozenset[int]]:
    """Any row may wait until it is violated, so this model is never too large."""
    return smallest(terminal_cuts(problem), MAX_NONZEROS // 4)
