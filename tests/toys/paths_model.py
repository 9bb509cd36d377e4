"""A toy formulation: a path of its own from the root to each other terminal."""

from pulp import lpSum

from mwm_ilp.formulations.model import Family, Model, Size, constraint
from mwm_ilp.formulations.routing import parents


class PathsModel(Model):
    name = "paths"
    summary = "Each terminal but the root gets a path of its own, over links that are open."

    ON_PATH = Family(
        "x",
        ("node", "node", "node"),
        formula="0 ≤ x[t,u,v] ≤ 1",
        latex=r"0 \le x_{tuv} \le 1",
        reason="1 if the path to t goes from u to v.",
    )

    def formulate(self):
        self.arcs = [arc for u, v in self.problem.links for arc in ((u, v), (v, u))]
        keys = [(t, *arc) for t in self.sinks for arc in self.arcs]
        self.x = self.add_variables(self.ON_PATH, keys, 1)
        self.add_constraints(self.unbroken)
        self.add_constraints(self.opened)

    @constraint(
        "node",
        "node",
        formula="Σ_u x[t,u,v] − Σ_u x[t,v,u] = 1 at t, −1 at the root, 0 at other nodes v",
        latex=r"\sum_u x_{tuv} - \sum_u x_{tvu} = [v = t] - [v = r]",
        reason="A path ends only at its terminal.",
    )
    def unbroken(self):
        for t in self.sinks:
            for v in sorted({v for _, v in self.arcs}):
                net = lpSum(self.x[t, a, b] - self.x[t, b, a] for a, b in self.arcs if b == v)
                yield (t, v), net == (v == t) - (v == self.root)

    @constraint(
        "node",
        "node",
        "node",
        formula="x[t,u,v] + x[t,v,u] ≤ Σ_{w ∈ Λ(uv)} y[w]",
        latex=r"x_{tuv} + x_{tvu} \le \sum_{w \in \Lambda(uv)} y_w",
        reason="A path takes only links that a used wavelength opens.",
    )
    def opened(self):
        for t in self.sinks:
            for (u, v), offered in self.problem.links.items():
                both_ways = self.x[t, u, v] + self.x[t, v, u]
                yield (t, u, v), both_ways <= lpSum(self.y[w] for w in offered)

    def routing(self, wavelengths):
        edges = (edge for w in sorted(wavelengths) for edge in self.problem.edges[w])
        before, values = parents(self.root, enumerate(edges)), {}
        for t in self.sinks:
            v = t
            while v != self.root:
                u = before[v][0]
                values[self.x[t, u, v].name], v = 1, u
        return values

    @classmethod
    def estimate(cls, problem):
        paths, links = len(problem.terminals) - 1, len(problem.links)
        return Size(
            variables=problem.num_wavelengths + paths * 2 * links,
            rows=paths * (problem.num_nodes + links),
            nonzeros=paths * (6 * links + sum(map(len, problem.edges))),
        )
