"""The part of the tree model that limits each path from the root, in hops and in length."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from pulp import LpAffineExpression, LpVariable, lpSum

from ...core.reach import SLACK, rooted
from ...core.tree_problem import RootedTree
from ...support.amounts import exact
from ..model import Family, Key, Rows, constraint

if TYPE_CHECKING:
    from .model import TreeModel

MOST_STEPS = 10**6  # in the limit; solvers cannot be trusted with finer lengths

DISTANCE = Family(
    "d",
    ("node",),
    formula="0 ≤ d[v] ≤ L   for each node v",
    latex=r"0 \le d_v \le L \quad \forall v",
    reason="At least the length of the tree's path from the root to v.",
)


class PathLimits:
    """Adds the question's limits to a model.

    Attributes
    ----------
    step, is_exact
        Lengths are whole multiples of ``step``. If they had to be rounded down for that, a path
        that is slightly too long can pass, and must then be ruled out with `exclude`.
    """

    def __init__(self, model: TreeModel) -> None:
        self._model, question = model, model.question
        self.step, self.is_exact = Fraction(1), True
        self.d: dict[Key, LpVariable] = {}
        self.excluded = 0
        if question.max_hops is not None:
            model.add_constraints(hop_limit)
        if question.max_length is not None:
            self._limit_lengths(question.max_length)

    def _limit_lengths(self, longest: float) -> None:
        model = self._model
        lengths = {key: model.question.length(*key) for key in model.x}
        farthest = exact(longest * (1 + 2 * SLACK))
        amounts = {length: exact(length) for length in set(lengths.values())}
        relevant = [amount for amount in amounts.values() if amount <= farthest]
        while farthest / self.step > MOST_STEPS:
            self.step *= 10
        while any(a % self.step for a in relevant) and 10 * farthest / self.step <= MOST_STEPS:
            self.step /= 10
        self.is_exact = not any(amount % self.step for amount in relevant)
        self.limit = math.floor(farthest / self.step)
        whole = {k: a // self.step if a <= farthest else self.limit + 1 for k, a in amounts.items()}
        self.steps: dict[Key, int] = {key: whole[length] for key, length in lengths.items()}
        self.least = {
            (u, v): min(self.steps[u, v, w] for w in wavelengths)
            for (u, v), wavelengths in model.offered.items()
        }
        model.add_constraints(length_limit, self)
        if any(steps > self.least[u, v] for (u, v, _), steps in self.steps.items()):
            self.d = model.add_variables(DISTANCE, ((v,) for v in model.before), self.limit)
            model.add_constraints(distance, self)

    def values(self, tree: RootedTree) -> dict[str, int]:
        """Return the distances that go with a tree, if the model has those variables."""
        if not self.d:
            return {}
        found = {self._model.root: 0}
        for v, (u, w) in tree.items():
            found[v] = found[u] + self.steps[u, v, w]
        return {self.d[v,].name: steps for v, steps in found.items()}

    def exclude(self, tree: RootedTree, node: int) -> None:
        """Rule out the tree's path to a node, and the same path on any links that are as long."""
        model, length, path = self._model, self._model.question.length, rooted(tree, [node])
        along = [
            model.x[u, v, other]
            for v, (u, w) in path.items()
            for other in model.offered[u, v]
            if length(u, v, other) >= length(u, v, w)
        ]
        self.excluded += 1
        model.lp += lpSum(along) <= len(path) - 1, f"too_long_{self.excluded}"


@constraint(
    "node",
    formula="Σ_uv f[t,u,v] ≤ H   for each terminal t ≠ r",
    latex=r"\sum_{uv} f^t_{uv} \le H \quad \forall t \in D \setminus \{r\}",
    reason="The path to each terminal has at most H links.",
)
def hop_limit(model: TreeModel) -> Rows:
    for t in model.sinks:
        yield (t,), lpSum(model.f[t, u, v] for u, v in model.a) <= model.question.max_hops


@constraint(
    "node",
    formula="Σ_uv length(uv) · f[t,u,v] ≤ L   for each terminal t ≠ r",
    latex=r"\sum_{uv} \ell_{uv}\, f^t_{uv} \le L \quad \forall t \in D \setminus \{r\}",
    reason="The path to each terminal is at most L long.",
)
def length_limit(model: TreeModel, paths: PathLimits) -> Rows:
    for t in model.sinks:
        terms = ((model.f[t, u, v], steps) for (u, v), steps in paths.least.items() if steps)
        yield (t,), LpAffineExpression(terms) <= paths.limit


@constraint(
    "node",
    "node",
    formula="d[v] ≥ d[u] + Σ_w length(uv,w) · x[u,v,w] − L · (1 − a[u,v])   for each arc uv",
    latex=r"d_v \ge d_u + \sum_{w} \ell_{uvw}\, x_{uvw} - L\, (1 - a_{uv}) \quad \forall uv",
    reason="Where parallel links differ in length, the one that carries the wavelength counts.",
)
def distance(model: TreeModel, paths: PathLimits) -> Rows:
    d = paths.d
    for (u, v), wavelengths in model.offered.items():
        taken = lpSum(paths.steps[u, v, w] * model.x[u, v, w] for w in wavelengths)
        yield (u, v), d[v,] >= d[u,] + taken - paths.limit * (1 - model.a[u, v])
