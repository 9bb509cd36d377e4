"""What is asked, in the user's own names, and the problem that it leaves for the solvers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import networkx as nx

from ..core.checked_results import checked_result, infeasible_result, treeless_result
from ..core.problem import Problem
from ..core.restricting import restricted, set_problem
from ..core.tree_problem import RootedTree, TreeProblem
from ..errors import InputError
from ..formats.selection import select
from ..instance import Instance, Link, Wavelength
from ..result import Result
from ..support.amounts import common_unit, exact, plain
from ..support.arguments import one_of, whole_number
from ..support.clock import Clock
from .conditions import checked_conditions

MEASURES = ("links", "length", "conversions", "wavelengths")
MAX_ALTERNATIVES = 100_000


@dataclass(frozen=True)
class Question:
    """An instance with a planner's conditions. A source is one of its terminals.

    ``conditions`` has the other keywords of ``solve`` that were given, as a result records them.
    """

    instance: Instance
    forbid: tuple[Wavelength, ...] = ()
    lit: tuple[Wavelength, ...] = ()
    then: str | None = None
    alternatives: int = 0
    conditions: dict[str, Any] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @classmethod
    def checked(
        cls,
        instance: Instance,
        forbid: Iterable[Wavelength] = (),
        lit: Iterable[Wavelength] = (),
        then: str | None = None,
        alternatives: int = 0,
        **given: Any,
    ) -> Question:
        """Look the wavelengths and nodes up, and refuse what cannot be answered."""
        forbid, lit = select("forbid", forbid, instance), select("lit", lit, instance)
        if both := [w for w in forbid if w in lit]:
            raise InputError(f"wavelength {both[0]!r} is both forbidden and lit")
        if then is not None:
            one_of("measure", then, MEASURES)
        count = whole_number("alternatives", alternatives, 0, MAX_ALTERNATIVES)
        remarks: list[str] = []
        conditions = checked_conditions(instance, {*forbid, *lit}, remarks, **given)
        if "source" in conditions and conditions["source"] not in instance.terminals:
            instance = replace(instance, terminals=(conditions["source"], *instance.terminals))
        question = cls(instance, forbid, lit, then, count, conditions, remarks)
        if "max_length" in conditions:
            _require_lengths(question.network, set(forbid), "--max-hops")
        elif then == "length":
            _require_lengths(question.network, set(forbid), "--then links")
        return question

    @property
    def minimize(self) -> str:
        return str(self.conditions.get("minimize", "wavelengths"))

    @cached_property
    def network(self) -> Instance:
        """The instance without the links to avoid, and with the source as its first terminal."""
        network, given = self.instance, self.conditions
        if "source" in given:
            terminals = dict.fromkeys([given["source"], *network.terminals])
            network = replace(network, terminals=tuple(terminals))
        nodes, pairs = set(given.get("avoid", ())), set(map(frozenset, given.get("avoid_link", ())))
        if nodes or pairs:
            links = (link for link in network.links if nodes.isdisjoint(link[:2]))
            links = (link for link in links if frozenset(link[:2]) not in pairs)
            network = replace(network, links=tuple(links))
        return network

    @cached_property
    def unit(self) -> Fraction:
        """What 1 in the problem's objective stands for."""
        return common_unit(exact(cost) for _, cost in self.conditions.get("costs", ()))

    @cached_property
    def trees(self) -> TreeProblem:
        """The question in numbers, which are positions in ``network``."""
        network, given, lit = self.network, self.conditions, set(self.lit)
        problem = restricted(Problem.from_instance(network), (), self.numbers(self.forbid))
        prices = {"wavelengths": [int(w not in lit) for w in network.wavelengths]}
        limits, converters, lengths = {}, None, []
        if "costs" in given:
            units = {w: int(exact(cost) / self.unit) for w, cost in given["costs"]}
            prices["cost"] = [units.get(w, 0) for w in network.wavelengths]
        if "max_wavelengths" in given:
            prices["different"] = [1] * problem.num_wavelengths
            limits["different"] = given["max_wavelengths"]
        if "converters" in given:
            equipped = {*given["converters"], given.get("source")}
            converters = frozenset(v for v, node in enumerate(network.nodes) if node in equipped)
        if "max_length" in given or self.then == "length":
            for w, edges in zip(network.wavelengths, problem.edges, strict=True):
                lengths.append([float(self._link(*edge).length_on(w) or 0) for edge in edges])
        return TreeProblem(
            network=problem,
            lengths=lengths,
            prices=prices,
            objective=self.minimize,
            limits=limits,
            converters=converters,
            max_hops=given.get("max_hops"),
            max_length=given.get("max_length"),
        )

    def problem(self) -> Problem:
        """Return the problem of the best set, for an objective that is a price."""
        return set_problem(self.trees, self.minimize)

    def numbers(self, wavelengths: Iterable[Wavelength]) -> list[int]:
        """Return the numbers that wavelengths have in the problem."""
        wanted = set(wavelengths)
        return [i for i, w in enumerate(self.network.wavelengths) if w in wanted]

    def names(self, numbers: Iterable[int]) -> list[Wavelength]:
        """Return the wavelengths that have these numbers in the problem."""
        return [self.network.wavelengths[w] for w in sorted(numbers)]

    def amount(self, value: int) -> int | float:
        """Turn a value of the problem's objective into one of the user's."""
        return plain(value * self.unit)

    def graph_of(self, tree: RootedTree) -> nx.Graph:
        """Return a tree in the user's own names."""
        network, graph = self.network, nx.Graph()
        graph.add_node(network.terminals[0])
        for v, (u, w) in tree.items():
            length = self._link(u, v).length_on(name := network.wavelengths[w])
            known = {} if length is None else {"length": length}
            graph.add_edge(network.nodes[u], network.nodes[v], wavelength=name, **known)
        return graph

    def tree_of(self, graph: nx.Graph) -> RootedTree:
        """Undo `graph_of`."""
        node = {name: v for v, name in enumerate(self.network.nodes)}
        wavelength = {name: w for w, name in enumerate(self.network.wavelengths)}
        return {
            node[v]: (node[u], wavelength[graph.edges[u, v]["wavelength"]])
            for u, v in nx.bfs_edges(graph, self.network.terminals[0])
        }

    def result(
        self, tree: nx.Graph | None, clock: Clock, lower_bound: float | None, **details: Any
    ) -> Result:
        """Check an answer to this question. With neither a tree nor a bound, it is infeasible."""
        details |= {"lower_bound": lower_bound, **self._recorded()}
        if tree is None:
            return treeless_result(self.instance, clock, **details)
        return checked_result(self.instance, (), clock, tree=tree, **details)

    def disconnected(self, clock: Clock, **details: Any) -> Result:
        """Report the groups of terminals that the allowed links and wavelengths leave apart."""
        details |= self._recorded()
        return infeasible_result(self.instance, clock, network=self.network, **details)

    def _recorded(self) -> dict[str, Any]:
        """Return what every result holds of its question."""
        return {
            "forbid": list(self.forbid),
            "lit": list(self.lit),
            "question": self.conditions or None,
            "remarks": tuple(self.remarks),
        }

    def _link(self, u: int, v: int) -> Link:
        return self._links[frozenset((self.network.nodes[u], self.network.nodes[v]))]

    @cached_property
    def _links(self) -> dict[frozenset[Any], Link]:
        return {frozenset(link[:2]): link for link in self.network.links}


def _require_lengths(instance: Instance, forbid: set[Wavelength], instead: str) -> None:
    for link in instance.links:
        for part in link.parts or (link,):
            if part.length is None and not forbid.issuperset(part.wavelengths):
                ends = f"{instance.label(link.source)} - {instance.label(link.target)}"
                raise InputError(
                    f"link {ends} has no length: give every open link one, or use {instead}"
                )
