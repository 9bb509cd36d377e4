"""A tree directed away from the root, with a wavelength on each of its arcs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from pulp import LpContinuous, LpInteger, lpSum

from ...core.problem import Problem
from ...core.reach import rooted
from ...core.tree_problem import RootedTree, TreeProblem, wavelengths_of
from ..model import Family, Model, Rows, Size, constraint
from ..routing import parents
from . import measures
from .conversions import Stretches
from .reach import PathLimits


class TreeModel(Model):
    """``question`` is what the model states; by default, what the problem asks."""

    name = "tree"
    summary = (
        "The tree is directed away from the root. Each of its arcs carries one wavelength, and a "
        "unit of flow to each terminal holds it together. The model is large, but it is the only "
        "one that knows the tree itself, so it can count conversions and limit the paths."
    )
    notation = (
        *Model.notation,
        ("r", "r", "the root: the source, or else the first terminal"),
        ("uv", "uv", "an arc: a link in the direction from u to v"),
    )

    ARC = Family(
        "a",
        ("node", "node"),
        formula="a[u,v] ∈ {0, 1}   for each link, in each direction but into r",
        latex=r"a_{uv} \in \{0, 1\} \quad \forall uv \in E,\ v \ne r",
        reason="1 if u is the parent of v in the tree.",
    )
    LIT = Family(
        "x",
        ("node", "node", "wavelength"),
        formula="x[u,v,w] ∈ {0, 1}   for each arc uv and wavelength w ∈ Λ(uv)",
        latex=r"x_{uvw} \in \{0, 1\} \quad \forall uv,\ w \in \Lambda(uv)",
        reason="1 if the signal goes from u to v on wavelength w.",
    )
    SHARE = Family(
        "x",
        ("node", "node", "wavelength"),
        formula="0 ≤ x[u,v,w] ≤ 1   for each arc uv and wavelength w ∈ Λ(uv)",
        latex=r"0 \le x_{uvw} \le 1 \quad \forall uv,\ w \in \Lambda(uv)",
        reason="1 if the signal goes from u to v on wavelength w. It need not be whole here: if "
        "an arc is split among wavelengths, the best of them will do alone.",
    )
    FLOW = Family(
        "f",
        ("node", "node", "node"),
        formula="0 ≤ f[t,u,v] ≤ 1   for each terminal t ≠ r and arc uv",
        latex=r"0 \le f^t_{uv} \le 1 \quad \forall t \in D \setminus \{r\},\ uv",
        reason="1 if the path from the root to terminal t goes from u to v.",
    )

    def __init__(
        self,
        problem: Problem,
        should_stop: Callable[[], bool] = lambda: False,
        question: TreeProblem | None = None,
    ) -> None:
        self.question = question or TreeProblem.plain(problem)
        super().__init__(problem, should_stop)

    def formulate(self) -> None:
        question, self.offered = self.question, dict(_arcs(self.problem))
        self.before: dict[int, list[int]] = {v: [] for arc in self.offered for v in arc}
        self.after: dict[int, list[int]] = {v: [] for v in self.before}
        self.arriving: dict[tuple[int, int], list[int]] = {}
        for (u, v), wavelengths in self.offered.items():
            self.after[u].append(v)
            self.before[v].append(u)
            for w in wavelengths:
                self.arriving.setdefault((v, w), []).append(u)
        # If only the arcs are measured, any used wavelength will do, and no solver need choose.
        any_will_do = question.objective in ("links", "length") and question.max_length is None
        is_split = any_will_do and not question.minds_conversions
        lighting, category = (self.SHARE, LpContinuous) if is_split else (self.LIT, LpInteger)
        self.a = self.add_variables(self.ARC, self.offered, 1, LpInteger)
        lit = ((u, v, w) for (u, v), wavelengths in self.offered.items() for w in wavelengths)
        self.x = self.add_variables(lighting, lit, 1, category)
        self.f = self.add_variables(self.FLOW, ((t, *a) for t in self.sinks for a in self.a), 1)
        for family in (self.colour, self.parent, self.onward, self.conservation, self.sharing):
            self.add_constraints(family)
        self.stretches = Stretches(self) if question.minds_conversions else None
        if self.stretches is None:
            self.add_constraints(self.entry)
            self.add_constraints(self.one_way)
        self.paths = PathLimits(self)
        measures.add_objective_and_limits(self)

    @constraint(
        "node",
        "node",
        formula="Σ_{w ∈ Λ(uv)} x[u,v,w] = a[u,v]   for each arc uv",
        latex=r"\sum_{w \in \Lambda(uv)} x_{uvw} = a_{uv} \quad \forall uv",
        reason="An arc of the tree carries exactly one wavelength, and any other arc none.",
    )
    def colour(self) -> Rows:
        for (u, v), wavelengths in self.offered.items():
            yield (u, v), lpSum(self.x[u, v, w] for w in wavelengths) == self.a[u, v]

    @constraint(
        "node",
        formula="Σ_u a[u,v] ≤ 1, and = 1 at a terminal   for each node v ≠ r",
        latex=r"\sum_{u} a_{uv} \le 1, \text{ and } = 1 \text{ if } v \in D"
        r" \quad \forall v \ne r",
        reason="A node has one parent at most, so each terminal has just one path from the root.",
    )
    def parent(self) -> Rows:
        sinks = set(self.sinks)
        for v in sorted(self.before.keys() - {self.root}):
            entering = lpSum(self.a[u, v] for u in self.before[v])
            yield (v,), entering == 1 if v in sinks else entering <= 1

    @constraint(
        "node",
        formula="Σ_u a[u,v] ≤ Σ_u a[v,u]   for each node v that is no terminal",
        latex=r"\sum_{u} a_{uv} \le \sum_{u} a_{vu} \quad \forall v \notin D",
        reason="Only terminals are leaves. No optimum is lost, and the LP bound gains.",
    )
    def onward(self) -> Rows:
        for v in sorted(self.before.keys() - set(self.problem.terminals)):
            leaving = lpSum(self.a[v, u] for u in self.after[v])
            yield (v,), lpSum(self.a[u, v] for u in self.before[v]) <= leaving

    @constraint(
        "node",
        "node",
        formula="Σ_u f[t,u,v] − Σ_u f[t,v,u] = −1 at r, 1 at t, 0 at other nodes v"
        "   for each terminal t ≠ r",
        latex=r"\sum_{u} f^t_{uv} - \sum_{u} f^t_{vu} = \begin{cases} -1 & v = r \\ 1 & v = t \\"
        r" 0 & \text{otherwise} \end{cases} \quad \forall t \in D \setminus \{r\},\ v \in V",
        reason="One unit leaves the root and arrives at t; other nodes pass on what they get.",
    )
    def conservation(self) -> Rows:
        for t in self.sinks:
            demand = {self.root: -1, t: 1}
            for v in sorted(self.before):
                inflow = lpSum(self.f[t, u, v] for u in self.before[v])
                outflow = lpSum(self.f[t, v, u] for u in self.after[v])
                yield (t, v), inflow - outflow == demand.get(v, 0)

    @constraint(
        "node",
        "node",
        "node",
        formula="f[t,u,v] ≤ a[u,v]   for each terminal t ≠ r and arc uv",
        latex=r"f^t_{uv} \le a_{uv} \quad \forall t \in D \setminus \{r\},\ uv",
        reason="Flow keeps to the tree. The terminals share an arc, and each may use all of it.",
    )
    def sharing(self) -> Rows:
        for t, u, v in self.f:
            yield (t, u, v), self.f[t, u, v] <= self.a[u, v]

    @constraint(
        "node",
        "wavelength",
        formula="Σ_u x[u,v,w] ≤ y[w]   for each node v ≠ r and wavelength w",
        latex=r"\sum_{u} x_{uvw} \le y_w \quad \forall v \ne r,\ w",
        reason="The signal arrives at a node once at most, and only on a wavelength that is used.",
    )
    def entry(self) -> Rows:
        for (v, w), tails in self.arriving.items():
            yield (v, w), lpSum(self.x[u, v, w] for u in tails) <= self.y[w]

    @constraint(
        "node",
        "node",
        "wavelength",
        formula="x[u,v,w] + x[v,u,w] ≤ y[w]   for each link uv away from r, and w ∈ Λ(uv)",
        latex=r"x_{uvw} + x_{vuw} \le y_w \quad \forall uv \not\ni r,\ w \in \Lambda(uv)",
        reason="A link is used in one direction only. Whole solutions obey this anyway, but the "
        "LP would use it in both and pay once.",
    )
    def one_way(self) -> Rows:
        for u, v, w in self.two_way():
            yield (u, v, w), self.x[u, v, w] + self.x[v, u, w] <= self.y[w]

    def two_way(self) -> Iterator[tuple[int, int, int]]:
        """Yield each link that has both of its arcs, with each of its wavelengths."""
        return ((u, v, w) for u, v, w in self.x if u < v and (v, u) in self.offered)

    def routing(self, wavelengths: set[int]) -> dict[str, int]:
        opened = [(w, edge) for w in sorted(wavelengths) for edge in self.problem.edges[w]]
        found = parents(self.root, enumerate(edge for _, edge in opened))
        way_up = {v: (u, opened[i][0]) for v, (u, i) in found.items()}
        return self._values(rooted(way_up, self.sinks))

    def assignment_of(self, tree: RootedTree) -> dict[str, int]:
        """Return a value for every variable, by name, given an allowed tree."""
        values = {v.name: 0 for members in self.variables.values() for v in members.values()}
        return values | {self.y[w].name: 1 for w in wavelengths_of(tree)} | self._values(tree)

    def tree(self, values: Mapping[str, float]) -> RootedTree:
        """Return the tree of a solution."""
        way_up = {
            v: (u, max(wavelengths, key=lambda w: values[self.x[u, v, w].name]))
            for (u, v), wavelengths in self.offered.items()
            if values[self.a[u, v].name] > 0.5
        }
        return rooted(way_up, self.sinks)

    def _values(self, tree: RootedTree) -> dict[str, int]:
        ones = [one for v, (u, w) in tree.items() for one in (self.a[u, v], self.x[u, v, w])]
        for t in self.sinks:
            ones += (self.f[t, u, v] for v, (u, _) in rooted(tree, [t]).items())
        ones += self.stretches.ones(tree) if self.stretches else ()
        return {variable.name: 1 for variable in ones} | self.paths.values(tree)

    @classmethod
    def estimate(cls, problem: Problem) -> Size:
        """Conversions and limits add a few rows for each x, and a nonzero for each f."""
        offered, terminals = dict(_arcs(problem)), set(problem.terminals)
        arcs, lit, sinks = len(offered), sum(map(len, offered.values())), len(terminals) - 1
        nodes = {v for arc in offered for v in arc}
        entries = len({(v, w) for (_, v), wavelengths in offered.items() for w in wavelengths})
        inner_ends = sum(v not in terminals for arc in offered for v in arc)
        two_way = sum(len(ws) for (u, v), ws in offered.items() if u < v and (v, u) in offered)
        node_rows = max(0, len(nodes) - 1) + len(nodes - terminals)
        return Size(
            variables=problem.num_wavelengths + arcs + lit + sinks * arcs,
            rows=arcs + node_rows + sinks * (len(nodes) + arcs) + entries + two_way,
            nonzeros=2 * (arcs + lit) + inner_ends + 4 * sinks * arcs + entries + 3 * two_way,
        )


def _arcs(problem: Problem) -> Iterator[tuple[tuple[int, int], list[int]]]:
    for (u, v), wavelengths in problem.links.items():
        yield from (
            (arc, wavelengths) for arc in ((u, v), (v, u)) if arc[1] != problem.terminals[0]
        )
