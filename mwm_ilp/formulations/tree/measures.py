"""The measures of a tree as sums, each of which can be the objective or have a limit."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from pulp import LpAffineExpression, LpConstraint, lpSum

from ...core.tree_problem import TreeProblem
from ..model import ConstraintFamily, Family, Model

if TYPE_CHECKING:
    from .model import TreeModel


class _Sum(NamedTuple):
    formula: str
    latex: str
    meaning: str


_SUMS = {
    "wavelengths": _Sum("Σ_w y[w]", r"\sum_{w} y_w", "the number of wavelengths"),
    "different": _Sum("Σ_w y[w]", r"\sum_{w} y_w", "the number of different wavelengths"),
    "cost": _Sum("Σ_w c[w] · y[w]", r"\sum_{w} c_w\, y_w", "the cost of the used wavelengths"),
    "conversions": _Sum(
        "Σ_{v,w} s[v,w] − 1",
        r"\sum_{v, w} s_{vw} - 1",
        "the conversions, which are the starts of stretches less the first",
    ),
    "links": _Sum("Σ_uv a[u,v]", r"\sum_{uv} a_{uv}", "the number of links"),
    "length": _Sum(
        "Σ_{uv,w} length(uv,w) · x[u,v,w]",
        r"\sum_{uv, w} \ell_{uvw}\, x_{uvw}",
        "the length of the tree",
    ),
}
_NOT_LIT = _Sum(
    "Σ_{w not lit} y[w]",
    r"\sum_{w \text{ not lit}} y_w",
    "the number of wavelengths that are not lit yet",
)


def objective_of(question: TreeProblem) -> Family:
    """Describe a question's objective, which reads the same in every formulation."""
    name, stated = question.objective, _sum(question, question.objective)
    if name == "cost" or stated is _SUMS["wavelengths"]:
        return Model.COST if name == "cost" else Model.OBJECTIVE
    formula, latex, meaning = stated
    return Family(name, (), f"minimise {formula}", rf"\min {latex}", f"Minimise {meaning}.")


def add_objective_and_limits(model: TreeModel) -> None:
    model.objective = objective_of(model.question)
    model.lp.setObjective(_expression(model, model.question.objective))
    for name, most in model.question.limits.items():
        formula, latex, meaning = _sum(model.question, name)
        text = f"{formula} ≤ {most}", rf"{latex} \le {most}", f"A limit on {meaning}."
        _add_row(model, f"{name}_limit", text, _expression(model, name) <= most)


def add_lower_bound(model: TreeModel, least: int) -> None:
    """Tell the solver a bound that is proven, so that it can stop on reaching it."""
    formula, latex, _ = _sum(model.question, model.question.objective)
    text = f"{formula} ≥ {least}", rf"{latex} \ge {least}", "A relaxation has shown this."
    _add_row(model, "lower_bound", text, _expression(model, model.question.objective) >= least)


def _sum(question: TreeProblem, measure: str) -> _Sum:
    some_are_lit = measure == "wavelengths" and 0 in question.prices[measure]
    return _NOT_LIT if some_are_lit else _SUMS[measure]


def _add_row(model: TreeModel, name: str, text: tuple[str, str, str], row: LpConstraint) -> None:
    model.add_constraints(ConstraintFamily(name, (), *text, lambda _: iter([((), row)])))


def _expression(model: TreeModel, measure: str) -> LpAffineExpression:
    if measure == "links":
        return lpSum(model.a.values())
    if measure == "length":
        return LpAffineExpression((x, model.question.ticks(*key)) for key, x in model.x.items())
    if measure == "conversions":
        assert model.stretches is not None
        return lpSum(model.stretches.s.values()) - bool(model.sinks)
    return LpAffineExpression(zip(model.y, model.question.prices[measure], strict=True))
