"""The part of the tree model that counts conversions, and keeps them to the converters."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pulp import LpInteger, LpVariable, lpSum

from ...core.tree_problem import RootedTree
from ..model import Family, Hub, Rows, constraint

if TYPE_CHECKING:
    from .model import TreeModel

START = Family(
    "s",
    ("node", "wavelength"),
    formula="s[v,w] ∈ {0, 1}   for the root and each converter v, and each wavelength w there",
    latex=r"s_{vw} \in \{0, 1\} \quad \forall v \text{ that is } r \text{ or a converter},\ w",
    reason="1 if a stretch, a connected part of the tree on one wavelength w, starts at v. Each "
    "stretch but the first takes a conversion.",
)
VISITED = Family(
    "z",
    ("hub",),
    formula="z[h] ∈ {0, 1}   for each hub h",
    latex=r"z_h \in \{0, 1\} \quad \forall h",
    reason="1 if the tree has a link of hub h.",
)


class Stretches:
    """Adds to a model the variables that mark where each stretch of one wavelength starts."""

    def __init__(self, model: TreeModel) -> None:
        components = enumerate(model.problem.components)
        model.hubs = [Hub(w, sorted(nodes)) for w, hubs in components for nodes in hubs]
        self.hub_at = {(v, w): h for h, (w, nodes) in enumerate(model.hubs) for v in nodes}
        starts = (k for k in self.hub_at if k[0] == model.root or model.question.may_convert(k[0]))
        self.s = model.add_variables(START, starts, 1, LpInteger)
        self.z = model.add_variables(VISITED, ((h,) for h in range(len(model.hubs))), 1, LpInteger)
        for family in (continuity, visit, one_way, hub_wavelength, hub_start):
            model.add_constraints(family, self)
        if not model.question.may_convert(model.root):
            model.add_constraints(one_start, self)

    def ones(self, tree: RootedTree) -> Iterator[LpVariable]:
        """Yield the variables that a tree sets to 1."""
        for u, w in tree.values():
            yield self.z[self.hub_at[u, w],]
            if u not in tree or tree[u][1] != w:
                yield self.s[u, w]


@constraint(
    "node",
    "node",
    "wavelength",
    formula="x[u,v,w] ≤ s[u,w] + Σ_{p ≠ v} x[p,u,w]   for each arc uv and wavelength w ∈ Λ(uv)",
    latex=r"x_{uvw} \le s_{uw} + \sum_{p \ne v} x_{puw} \quad \forall uv,\ w \in \Lambda(uv)",
    reason="A wavelength leaves a node only if it arrives there or starts there. A node with no "
    "converter has no s, so it passes on what it gets.",
)
def continuity(model: TreeModel, stretches: Stretches) -> Rows:
    for (u, v, w), leaving in model.x.items():
        arriving = lpSum(model.x[p, u, w] for p in model.arriving.get((u, w), ()) if p != v)
        yield (u, v, w), leaving <= stretches.s.get((u, w), 0) + arriving


@constraint(
    "node",
    "wavelength",
    formula="Σ_u x[u,v,w(h)] ≤ z[h]   for each hub h and node v ≠ r in it",
    latex=r"\sum_{u} x_{uvw(h)} \le z_h \quad \forall h,\ v \in h \setminus \{r\}",
    reason="The signal arrives at a node once at most, and only through a hub that is visited.",
)
def visit(model: TreeModel, stretches: Stretches) -> Rows:
    for (v, w), tails in model.arriving.items():
        yield (v, w), lpSum(model.x[u, v, w] for u in tails) <= stretches.z[stretches.hub_at[v, w],]


@constraint(
    "node",
    "node",
    "wavelength",
    formula="x[u,v,w(h)] + x[v,u,w(h)] ≤ z[h]   for each hub h and link uv in it, away from r",
    latex=r"x_{uvw(h)} + x_{vuw(h)} \le z_h \quad \forall h,\ uv \in h,\ uv \not\ni r",
    reason="A link is used in one direction only. Whole solutions obey this anyway, but the LP "
    "would use it in both and pay once.",
)
def one_way(model: TreeModel, stretches: Stretches) -> Rows:
    for u, v, w in model.two_way():
        yield (u, v, w), model.x[u, v, w] + model.x[v, u, w] <= stretches.z[stretches.hub_at[u, w],]


@constraint(
    "hub",
    formula="z[h] ≤ y[w(h)]   for each hub h",
    latex=r"z_h \le y_{w(h)} \quad \forall h",
    reason="To visit a hub is to use its wavelength.",
)
def hub_wavelength(model: TreeModel, stretches: Stretches) -> Rows:
    for h, hub in enumerate(model.hubs):
        yield (h,), stretches.z[h,] <= model.y[hub.wavelength]


@constraint(
    "hub",
    formula="z[h] ≤ Σ_{v ∈ h} s[v,w(h)]   for each hub h",
    latex=r"z_h \le \sum_{v \in h} s_{vw(h)} \quad \forall h",
    reason="A stretch starts in each visited hub. Whole solutions obey this anyway, but the LP "
    "would let a wavelength circle with no start.",
)
def hub_start(model: TreeModel, stretches: Stretches) -> Rows:
    for h, (w, nodes) in enumerate(model.hubs):
        yield (h,), stretches.z[h,] <= lpSum(stretches.s.get((v, w), 0) for v in nodes)


@constraint(
    formula="Σ_w s[r,w] ≤ 1",
    latex=r"\sum_{w} s_{rw} \le 1",
    reason="The root is neither a converter nor the source, so it has one wavelength.",
)
def one_start(model: TreeModel, stretches: Stretches) -> Rows:
    yield (), lpSum(s for (v, _), s in stretches.s.items() if v == model.root) <= 1
