"""Where every wavelength is one link, choose nodes and not links.

A tree has one link fewer than it has nodes, so the fewest links are the fewest nodes besides the
terminals. That is our own problem again: each such node is a wavelength, which joins what the node
is next to. All the spanning trees of one set of nodes are then one solution, which spares every
method much work. Fischetti et al. (Mathematical Programming Computation 9, 2017) model Steiner
trees with uniform costs in this way.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..core.problem import Problem


def suits_node_model(problem: Problem) -> bool:
    """Tell whether all wavelengths cost the same, and each is one link with a non-terminal end."""
    terminals = set(problem.terminals)
    if len(terminals) <= 1 or not problem.has_equal_costs:
        return False
    return all(len(edges) == 1 and not terminals.issuperset(edges[0]) for edges in problem.edges)


class NodeModel:
    """The recast problem, whose optimum is ``offset`` less than the original's.

    Its nodes are the terminals, and then one for each link between two other nodes.
    """

    def __init__(self, original: Problem) -> None:
        self._original = original
        number = {t: i for i, t in enumerate(original.terminals)}
        self._nodes = [v for v in range(original.num_nodes) if v not in number]
        next_to: dict[int, list[int]] = {v: [] for v in self._nodes}
        count = len(number)
        for u, v in original.links:
            if u in number or v in number:
                terminal, other = (u, v) if u in number else (v, u)
                next_to[other].append(number[terminal])
            else:
                next_to[u].append(count)
                next_to[v].append(count)
                count += 1
        stars = [[(hub[0], v) for v in hub[1:]] for hub in map(sorted, next_to.values())]
        price = original.prices[0]
        costs = None if original.costs is None else [price] * len(stars)
        self.problem = Problem(count, tuple(number.values()), stars, costs)
        self.offset = price * (len(number) - 1)

    def lift(self, wavelengths: Iterable[int]) -> list[int]:
        """Return the links of a tree over the terminals and the chosen nodes."""
        original = self._original
        nodes = {*original.terminals, *(self._nodes[w] for w in wavelengths)}
        inside = [w for w, edges in enumerate(original.edges) if nodes.issuperset(edges[0])]
        return sorted(original.without_redundant(inside))

    def project(self, wavelengths: Iterable[int]) -> list[int]:
        """Return the nodes that the links touch."""
        touched = {v for w in wavelengths for v in self._original.edges[w][0]}
        return [w for w, v in enumerate(self._nodes) if v in touched]
