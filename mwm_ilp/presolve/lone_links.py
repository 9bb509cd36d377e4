"""The reductions of Steiner trees, for the wavelengths that they hold for.

Their proofs exchange one link of a tree for another. So the wavelength that leaves must be a
*lone link*: it opens one pair of nodes and no more. A tree without it falls into just two pieces,
and any wavelength that joins those can stand in, whatever else it opens.
"""

from __future__ import annotations

from collections import defaultdict

from ..core.problem import Problem

MOST_NEAR = 8  # terminals of one hub that are tried, which keeps the test linear


def links_between_terminals(problem: Problem) -> list[int]:
    """Return lone links between terminals that some optimum holds, all together.

    If the ends cannot be connected without lone links that cost as much or more, then a solution's
    path between them has one, which this link can replace. Each link that is taken then counts as
    any other wavelength.
    """
    terminals = set(problem.terminals)
    lone = [w for w, edges in enumerate(problem.edges) if len(edges) == 1]
    candidates = {w for w in lone if terminals.issuperset(problem.edges[w][0])}
    if not candidates:
        return []
    joined = problem.partition(w for w, edges in enumerate(problem.edges) if len(edges) > 1)
    taken = []
    for w in problem.cheapest_first(
        [*sorted(candidates), *(w for w in lone if w not in candidates)]
    ):
        u, v = problem.edges[w][0]
        if joined.find(u) != joined.find(v):
            joined.join([(u, v)])
            if w in candidates:
                taken.append(w)
    return taken


def bypassed_links(problem: Problem) -> dict[int, tuple[int, ...]]:
    """Map lone links between other nodes to two wavelengths that join their ends to a terminal.

    Without the link, the terminal is in the piece of one end, and one wavelength joins the other
    end to it. This is the bottleneck test, for equal costs.
    """
    terminals = set(problem.terminals)
    lone = [w for w, e in enumerate(problem.edges) if len(e) == 1 and terminals.isdisjoint(e[0])]
    if not lone or not problem.has_equal_costs:
        return {}
    near: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for w, hubs in enumerate(problem.components):
        for hub in hubs:
            if not terminals.isdisjoint(hub):
                reached = dict.fromkeys([v for v in hub if v in terminals][:MOST_NEAR], w)
                for v in hub:
                    near[v] |= reached
    bypassed: dict[int, tuple[int, ...]] = {}
    for w in lone:
        u, v = problem.edges[w][0]
        if u in near and v in near and (shared := near[u].keys() & near[v].keys()):
            bypassed[w] = near[u][min(shared)], near[v][min(shared)]
    return bypassed
