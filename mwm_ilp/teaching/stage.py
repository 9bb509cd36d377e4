"""What one integer program states of a planner's question."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..core.tree_problem import TreeProblem
from ..exact.planning.over_trees import second_objective
from ..exact.question import Question
from ..result import Result
from ..support.amounts import common_unit, exact
from ..support.text import counted, flag

_NOUNS = {"wavelengths": "wavelength", "conversions": "conversion", "links": "link"}
_ABOUT_THE_TREE = ("max_wavelengths", "max_hops", "max_length", "converters")


@dataclass(frozen=True)
class QuestionStage:
    """The question itself or, with ``then``, its second half.

    Attributes
    ----------
    problem
        The objective and the limits, in whole numbers.
    unit, is_rounded
        What 1 in the objective stands for, and whether lengths had to be rounded to that.
    first
        In a second stage, the answer to the first objective, whose value is now a limit.
    """

    question: Question
    problem: TreeProblem
    unit: Fraction
    is_rounded: bool = False
    first: Result | None = None

    @classmethod
    def of(cls, question: Question, answer: Result | None = None) -> QuestionStage:
        """Return the second stage if one is asked for, and the first has an answer to start it."""
        if question.then is None or answer is None or answer.objective is None:
            return cls(question, question.trees, question.unit)
        problem = second_objective(question, question.trees, question.tree_of(answer.tree))
        if question.then != "length":
            return cls(question, problem, Fraction(1), first=answer)
        # Small coefficients read best, so take the coarsest unit that loses nothing.
        unit = common_unit(exact(length) for own in problem.lengths for length in own)
        if is_rounded := bool(answer.length) and unit < exact(problem.tick):
            unit = exact(problem.tick)
        return cls(question, replace(problem, tick=float(unit)), unit, is_rounded, answer)

    def in_words(self, value: float) -> str:
        """Say a value of the model's objective in the user's unit."""
        return measured(self.problem.objective, value * self.unit)


def measured(measure: str, amount: Any) -> str:
    """Return words such as "3 wavelengths" and "a cost of 4.5"."""
    if measure in _NOUNS:
        return counted(int(amount), _NOUNS[measure])
    return f"a {measure} of {decimal(amount)}"


def decimal(amount: Any) -> str:
    """Return an amount with all the digits that a sum of costs can have."""
    return f"{float(amount):.13g}"


def keywords_of(question: Question) -> dict[str, Any]:
    """Return what was asked beyond the fewest wavelengths, as keywords of ``solve``."""
    others = {"forbid": list(question.forbid), "lit": list(question.lit), "then": question.then}
    return question.conditions | {name: value for name, value in others.items() if value}


def options_about_the_tree(question: Question) -> list[str]:
    """Return those of a question's options that only the tree model can state, as flags."""
    asked = keywords_of(question)
    flags = ["--minimize conversions"] if question.minimize == "conversions" else []
    return flags + [flag(name) for name in (*_ABOUT_THE_TREE, "then") if name in asked]
