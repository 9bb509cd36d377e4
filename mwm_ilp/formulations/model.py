"""What all formulations share: the variables y, the objective, cut rows and self-description."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias, TypeVar

import pulp

from ..core.cuts import PartitionInequality
from ..core.problem import Problem

T = TypeVar("T")
Index: TypeAlias = Literal["wavelength", "node", "hub", "cut", "partition"]
Key: TypeAlias = tuple[int, ...]
Rows: TypeAlias = Iterator[tuple[Key, pulp.LpConstraint]]

MAX_NONZEROS = 400_000
"""Beyond this, PuLP's copy of a model and CBC's together can pass 1 GB."""


@dataclass(frozen=True)
class Family:
    """The mathematics of a family of variables or of constraints.

    Attributes
    ----------
    name
        An identifier. A member's name in PuLP is this and its key, joined by underscores.
    indices
        What each number in a member's key counts: a node or wavelength of the problem, or a
        position in the model's ``hubs``, ``cuts`` or ``partitions``.
    formula, latex, reason
        The family in plain text and in LaTeX, and what it is for.
    """

    name: str
    indices: tuple[Index, ...]
    formula: str
    latex: str
    reason: str


@dataclass(frozen=True)
class ConstraintFamily(Family):
    """A family together with the method that writes its rows."""

    rows: Callable[..., Rows]


def constraint(
    *indices: Index, formula: str, latex: str, reason: str
) -> Callable[[Callable[..., Rows]], ConstraintFamily]:
    """Declare a method that yields (key, row) as a constraint family of the same name."""
    return lambda rows: ConstraintFamily(rows.__name__, indices, formula, latex, reason, rows)


class Hub(NamedTuple):
    """A connected component of one wavelength."""

    wavelength: int
    nodes: list[int]


class Size(NamedTuple):
    variables: int
    rows: int
    nonzeros: int


class BuildStopped(Exception):
    """The caller's ``should_stop`` turned true before the model was complete."""


class Model(ABC):
    """A formulation, built for one feasible problem. The first terminal is the root.

    Attributes
    ----------
    name, summary, notation
        The formulation's name, its idea, and its symbols as (plain text, LaTeX, meaning).
    lazy
        Whether the rows at hand are only some of the model's, so that a solution may be false.
    objective
        What is minimised.
    lp
        The PuLP problem. No name in it comes from the user's text.
    variables, constraints
        For each family, its members by key: the very objects that ``lp`` holds.
    hubs, cuts, partitions
        What the indices "hub", "cut" and "partition" count.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    lazy: ClassVar[bool] = False
    notation: ClassVar[tuple[tuple[str, str, str], ...]] = (
        ("D", "D", "the terminals"),
        ("Λ(e)", r"\Lambda(e)", "the wavelengths that link e offers"),
    )

    OBJECTIVE = Family(
        "wavelengths",
        (),
        formula="minimise Σ_w y[w]",
        latex=r"\min \sum_{w} y_w",
        reason="Use as few wavelengths as possible.",
    )
    COST = Family(
        "cost",
        (),
        formula="minimise Σ_w c[w] · y[w]",
        latex=r"\min \sum_{w} c_w\, y_w",
        reason="Pay as little as possible. Wavelength w costs c[w], once, if it is used.",
    )
    USED = Family(
        "y",
        ("wavelength",),
        formula="y[w] ∈ {0, 1}   for each wavelength w",
        latex=r"y_w \in \{0, 1\} \quad \forall w",
        reason="1 if wavelength w is used. It is paid for once, however many links it opens.",
    )

    def __init__(self, problem: Problem, should_stop: Callable[[], bool] = lambda: False) -> None:
        self.problem = problem
        self.root, *self.sinks = problem.terminals
        self.lp = pulp.LpProblem(self.name.replace("-", "_"), pulp.LpMinimize)
        self.variables: dict[Family, dict[Key, pulp.LpVariable]] = {}
        self.constraints: dict[Family, dict[Key, pulp.LpConstraint]] = {}
        self.hubs: list[Hub] = []
        self.cuts: list[frozenset[int]] = []
        self.partitions: list[PartitionInequality] = []
        self._should_stop = should_stop

        keys = [(w,) for w in range(problem.num_wavelengths)]
        self.y = list(self.add_variables(self.USED, keys, 1, pulp.LpInteger).values())
        self.objective = self.OBJECTIVE if problem.costs is None else self.COST
        self.lp.setObjective(pulp.lpSum(problem.cost([w]) * y for w, y in enumerate(self.y)))
        self.formulate()

    @abstractmethod
    def formulate(self) -> None:
        """Add the formulation's own variables and constraints."""

    @classmethod
    @abstractmethod
    def estimate(cls, problem: Problem) -> Size:
        """Return the size of the model before any cut is added, without building it."""

    @abstractmethod
    def routing(self, wavelengths: set[int]) -> Mapping[str, int]:
        """Return the nonzero values, besides y, that go with a connecting set; by name."""

    @constraint(
        "cut",
        formula="Σ_{w ∈ Λ(δ(S))} y[w] ≥ 1   for each node set S that separates terminals",
        latex=r"\sum_{w \in \Lambda(\delta(S))} y_w \ge 1"
        r" \quad \forall S : \emptyset \ne S \cap D \ne D",
        reason="The tree must leave S, so it uses a wavelength of some link on the boundary δ(S).",
    )
    def cut(self, first: int) -> Rows:
        for i in range(first, len(self.cuts)):
            yield (i,), pulp.lpSum(self.y[w] for w in sorted(self.cuts[i])) >= 1

    @constraint(
        "partition",
        formula="Σ_w r[P,w] · y[w] ≥ |P| − 1   for each partition P into groups with a terminal",
        latex=r"\sum_{w} r_{Pw}\, y_w \ge |P| - 1 \quad \forall P",
        reason="Joining the groups takes |P| − 1 merges, and w makes at most the r[P,w] that it "
        "makes alone.",
    )
    def partition(self, first: int) -> Rows:
        for i in range(first, len(self.partitions)):
            merges, needed = self.partitions[i]
            yield (i,), pulp.LpAffineExpression((self.y[w], r) for w, r in merges) >= needed

    def add_partitions(self, inequalities: Iterable[PartitionInequality]) -> None:
        """Add a row for each new partition inequality. They are valid in every formulation."""
        first = len(self.partitions)
        self.partitions = list(dict.fromkeys([*self.partitions, *inequalities]))
        if self.partitions:
            self.add_constraints(self.partition, first)

    def add_cuts(self, cuts: Iterable[frozenset[int]]) -> None:
        """Add a row for each new cut. Cut rows are valid in every formulation."""
        first = len(self.cuts)
        self.cuts = list(dict.fromkeys([*self.cuts, *cuts]))
        if self.cuts:
            self.add_constraints(self.cut, first)

    def add_variables(
        self, family: Family, keys: Iterable[Key], upper: int, category: str = pulp.LpContinuous
    ) -> dict[Key, pulp.LpVariable]:
        """Add a variable between 0 and ``upper`` for each key."""
        members = self.variables.setdefault(family, {})
        for key in until_stopped(keys, self._should_stop):
            members[key] = self.lp.add_variable(_name(family, key), 0, upper, category)
        return members

    def add_constraints(self, family: ConstraintFamily, *arguments: Any) -> None:
        """Add the family's rows."""
        members = self.constraints.setdefault(family, {})
        for key, row in until_stopped(family.rows(self, *arguments), self._should_stop):
            members[key] = row
            self.lp += row, _name(family, key)

    def assignment(self, wavelengths: Iterable[int]) -> dict[str, int]:
        """Return a feasible value for every variable, by name, given a connecting set."""
        chosen = set(wavelengths)
        values = {v.name: 0 for members in self.variables.values() for v in members.values()}
        values.update((self.y[w].name, 1) for w in chosen)
        values.update(self.routing(chosen))
        return values

    def chosen(self, values: Mapping[str, float]) -> list[int]:
        """Return the wavelengths that a solution uses."""
        return [w for w, y in enumerate(self.y) if values.get(y.name, 0) > 0.5]

    @property
    def size(self) -> Size:
        rows = self.lp.constraints()
        return Size(sum(map(len, self.variables.values())), len(rows), sum(map(len, rows)))


def until_stopped(items: Iterable[T], should_stop: Callable[[], bool]) -> Iterator[T]:
    """Yield the items, but raise `BuildStopped` soon after ``should_stop`` turns true."""
    for count, item in enumerate(items):
        if count % 64 == 0 and should_stop():
            raise BuildStopped
        yield item


def _name(family: Family, key: Key) -> str:
    return "_".join([family.name, *map(str, key)])
