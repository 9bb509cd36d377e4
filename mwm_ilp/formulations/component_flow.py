"""Multicommodity flow on the bipartite graph of nodes and wavelength components."""

from __future__ import annotations

from pulp import lpSum

from ..core.problem import Problem
from .model import Family, Hub, Model, Rows, Size, constraint
from .routing import parents


class ComponentFlowModel(Model):
    """One directed commodity for each terminal, through hubs that the commodities share."""

    name = "component-flow"
    summary = (
        "Each connected component of each wavelength becomes a hub, joined to its nodes. The "
        "root sends a commodity of its own to every other terminal, from node to hub to node. "
        "Larger than flow and far tighter: it suits few terminals, and many rare wavelengths."
    )
    notation = (
        ("D", "D", "the terminals"),
        ("r", "r", "the root, which is the first terminal"),
        ("h", "h", "a hub: the nodes of one connected component of one wavelength"),
        ("w(h)", "w(h)", "the wavelength of hub h"),
    )

    ARC = Family(
        "x",
        ("node", "hub"),
        formula="0 ≤ x[v,h] ≤ 1   for each hub h and node v ∈ h",
        latex=r"0 \le x_{vh} \le 1 \quad \forall h,\ v \in h",
        reason="1 if the tree, directed away from the root, enters hub h from node v.",
    )
    FLOW_IN = Family(
        "f",
        ("node", "node", "hub"),
        formula="0 ≤ f[t,v,h] ≤ 1   for each terminal t ≠ r, hub h and node v ∈ h",
        latex=r"0 \le f^t_{vh} \le 1 \quad \forall t \in D \setminus \{r\},\ h,\ v \in h",
        reason="The flow bound for terminal t that goes from node v into hub h.",
    )
    FLOW_OUT = Family(
        "g",
        ("node", "hub", "node"),
        formula="0 ≤ g[t,h,v] ≤ 1   for each terminal t ≠ r, hub h and node v ∈ h",
        latex=r"0 \le g^t_{hv} \le 1 \quad \forall t \in D \setminus \{r\},\ h,\ v \in h",
        reason="The flow bound for terminal t that goes out of hub h to node v.",
    )

    def formulate(self) -> None:
        components = enumerate(self.problem.components)
        self.hubs = [Hub(w, sorted(nodes)) for w, hubs in components for nodes in hubs]
        arcs = [(v, h) for h, hub in enumerate(self.hubs) for v in hub.nodes]
        sinks = self.sinks
        self.x = self.add_variables(self.ARC, arcs, 1)
        self.f = self.add_variables(self.FLOW_IN, ((t, v, h) for t in sinks for v, h in arcs), 1)
        self.g = self.add_variables(self.FLOW_OUT, ((t, h, v) for t in sinks for v, h in arcs), 1)
        self.add_constraints(self.node_conservation)
        self.add_constraints(self.hub_conservation)
        self.add_constraints(self.sharing)
        self.add_constraints(self.entry)

    @constraint(
        "node",
        "node",
        formula="Σ_{h ∋ v} (g[t,h,v] − f[t,v,h]) = −1 at r, 1 at t, 0 at other nodes v"
        "   for each terminal t ≠ r",
        latex=r"\sum_{h \ni v} (g^t_{hv} - f^t_{vh}) = \begin{cases} -1 & v = r \\ 1 & v = t \\"
        r" 0 & \text{otherwise} \end{cases} \quad \forall t \in D \setminus \{r\},\ v \in V",
        reason="One unit leaves the root and arrives at t; other nodes pass on what they get.",
    )
    def node_conservation(self) -> Rows:
        f, g = self.f, self.g
        hubs_at: dict[int, list[int]] = {}
        for v, h in self.x:
            hubs_at.setdefault(v, []).append(h)
        for t in self.sinks:
            demand = {self.root: -1, t: 1}
            for v, hubs in sorted(hubs_at.items()):
                inflow, outflow = lpSum(g[t, h, v] for h in hubs), lpSum(f[t, v, h] for h in hubs)
                yield (t, v), inflow - outflow == demand.get(v, 0)

    @constraint(
        "node",
        "hub",
        formula="Σ_{v ∈ h} f[t,v,h] = Σ_{v ∈ h} g[t,h,v]   for each terminal t ≠ r and hub h",
        latex=r"\sum_{v \in h} f^t_{vh} = \sum_{v \in h} g^t_{hv}"
        r" \quad \forall t \in D \setminus \{r\},\ h",
        reason="What enters a hub leaves it, at any of its nodes: one wavelength joins them all.",
    )
    def hub_conservation(self) -> Rows:
        f, g = self.f, self.g
        for t in self.sinks:
            for h, (_, nodes) in enumerate(self.hubs):
                yield (t, h), lpSum(f[t, v, h] for v in nodes) == lpSum(g[t, h, v] for v in nodes)

    @constraint(
        "node",
        "node",
        "hub",
        formula="f[t,v,h] ≤ x[v,h]   for each terminal t ≠ r, hub h and node v ∈ h",
        latex=r"f^t_{vh} \le x_{vh} \quad \forall t \in D \setminus \{r\},\ h,\ v \in h",
        reason="Flow keeps to the tree. The commodities share an arc, and each may use all of it.",
    )
    def sharing(self) -> Rows:
        for t, v, h in self.f:
            yield (t, v, h), self.f[t, v, h] <= self.x[v, h]

    @constraint(
        "hub",
        formula="Σ_{v ∈ h} x[v,h] ≤ y[w(h)]   for each hub h",
        latex=r"\sum_{v \in h} x_{vh} \le y_{w(h)} \quad \forall h",
        reason="A tree enters a hub at most once, and only if the hub's wavelength is used.",
    )
    def entry(self) -> Rows:
        for h, (w, nodes) in enumerate(self.hubs):
            yield (h,), lpSum(self.x[v, h] for v in nodes) <= self.y[w]

    def routing(self, wavelengths: set[int]) -> dict[str, int]:
        lit = ((h, nodes) for h, (w, nodes) in enumerate(self.hubs) if w in wavelengths)
        parent = parents(self.root, lit)
        values = {}
        for t in self.sinks:
            v = t
            while v != self.root:
                u, h = parent[v]
                for variable in (self.x[u, h], self.f[t, u, h], self.g[t, h, v]):
                    values[variable.name] = 1
                v = u
        return values

    @classmethod
    def estimate(cls, problem: Problem) -> Size:
        hubs = [hub for hubs in problem.components for hub in hubs]
        arcs, nodes = sum(map(len, hubs)), len({v for hub in hubs for v in hub})
        sinks = len(problem.terminals) - 1
        return Size(
            variables=problem.num_wavelengths + arcs + 2 * sinks * arcs,
            rows=sinks * (nodes + len(hubs) + arcs) + len(hubs),
            nonzeros=6 * sinks * arcs + arcs + len(hubs),
        )
