"""The reference model: the root sends one unit of flow to every other terminal."""

from __future__ import annotations

from collections import Counter

from pulp import lpSum

from ..core.problem import Problem
from .model import Family, Model, Rows, Size, constraint
from .routing import parents


class FlowModel(Model):
    """Single-commodity flow over the links that the chosen wavelengths open."""

    name = "flow"
    summary = (
        "The root sends one unit of flow to every other terminal, over links that a used "
        "wavelength opens. Compact, but its LP bound is weak: a link that carries one unit "
        "pays for only 1/(|D| − 1) of a wavelength."
    )
    notation = (*Model.notation, ("r", "r", "the root, which is the first terminal"))

    FLOW = Family(
        "f",
        ("node", "node"),
        formula="0 ≤ f[u,v] ≤ |D| − 1   for each link, in both directions",
        latex=r"0 \le f_{uv}, f_{vu} \le |D| - 1 \quad \forall uv \in E",
        reason="The flow from u to v: how many terminals are served through that link.",
    )

    def formulate(self) -> None:
        arcs = [arc for u, v in self.problem.links for arc in ((u, v), (v, u))]
        self.f = self.add_variables(self.FLOW, arcs, len(self.sinks))
        self.add_constraints(self.conservation)
        self.add_constraints(self.capacity)

    @constraint(
        "node",
        formula="Σ_u f[u,v] − Σ_u f[v,u] = 1 − |D| at r, 1 at other terminals, 0 at other nodes v",
        latex=r"\sum_{u} f_{uv} - \sum_{u} f_{vu} = \begin{cases} 1 - |D| & v = r \\"
        r" 1 & v \in D \setminus \{r\} \\ 0 & v \notin D \end{cases} \quad \forall v \in V",
        reason="Each terminal but the root keeps one unit, and other nodes pass on what they "
        "get. So a path leads from the root to every terminal.",
    )
    def conservation(self) -> Rows:
        f = self.f
        demand = {self.root: -len(self.sinks)} | dict.fromkeys(self.sinks, 1)
        neighbours: dict[int, list[int]] = {}
        for v, u in f:
            neighbours.setdefault(v, []).append(u)
        for v, around in sorted(neighbours.items()):
            inflow, outflow = lpSum(f[u, v] for u in around), lpSum(f[v, u] for u in around)
            yield (v,), inflow - outflow == demand.get(v, 0)

    @constraint(
        "node",
        "node",
        formula="f[u,v] + f[v,u] ≤ (|D| − 1) · Σ_{w ∈ Λ(uv)} y[w]   for each link uv",
        latex=r"f_{uv} + f_{vu} \le (|D| - 1) \sum_{w \in \Lambda(uv)} y_w \quad \forall uv \in E",
        reason="A link carries flow only if one of its wavelengths is used, and then it may "
        "carry all of it.",
    )
    def capacity(self) -> Rows:
        f, y = self.f, self.y
        for (u, v), offered in self.problem.links.items():
            yield (u, v), f[u, v] + f[v, u] <= len(self.sinks) * lpSum(y[w] for w in offered)

    def routing(self, wavelengths: set[int]) -> dict[str, int]:
        opened = (edge for w in sorted(wavelengths) for edge in self.problem.edges[w])
        served = Counter(self.sinks)
        values = {}
        for v, (u, _) in reversed(parents(self.root, enumerate(opened)).items()):
            values[self.f[u, v].name] = served[v]
            served[u] += served[v]
        return values

    @classmethod
    def estimate(cls, problem: Problem) -> Size:
        links, offers = len(problem.links), problem.num_edges
        return Size(
            variables=problem.num_wavelengths + 2 * links,
            rows=len({v for edge in problem.links for v in edge}) + links,
            nonzeros=6 * links + offers,
        )
