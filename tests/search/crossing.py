"""Small networks whose hubs cross, and every tree of them. Shares nothing with the product."""

import random
from functools import cache
from itertools import combinations
from typing import NamedTuple

from mwm_ilp.core.problem import Problem
from mwm_ilp.instance import Instance, Link


class Tree(NamedTuple):
    """``starts`` and ``arrivals`` are pairs of a node and a wavelength."""

    starts: frozenset
    arrivals: frozenset

    @property
    def wavelengths(self):
        return {w for _, w in self.arrivals}

    @property
    def conversions(self):
        return len(self.starts) - 1

    def converts_only_at(self, converters):
        nodes = [v for v, _ in self.starts | self.arrivals]
        return converters is None or all(v in converters for v in nodes if nodes.count(v) > 1)


def crossing(seed, nodes=8, chords=2, walks=5, wavelengths=5):
    """Wavelengths lie along random walks in a thin network, so they often share a link.

    In every other network, most nodes hang on a short trunk, which the walks then have to share.
    """
    rng = random.Random(seed)
    trunk = nodes // 4 if seed % 2 else nodes
    pairs = {(rng.randrange(min(v, trunk)), v) for v in range(1, nodes)}
    pairs |= {tuple(sorted(rng.sample(range(nodes), 2))) for _ in range(rng.randint(0, chords))}
    offered = {pair: set() for pair in sorted(pairs)}
    for walk in range(walks):
        path = [nodes - 1 - walk % nodes]
        for _ in range(rng.randint(3, 5)):
            if onward := [p for p in offered if path[-1] in p and sum(p) - path[-1] not in path]:
                along_trunk = [p for p in onward if max(p) < trunk]
                offered[pair := rng.choice(along_trunk or onward)].add(walk % wavelengths)
                path.append(sum(pair) - path[-1])
    links = [
        Link(*p, tuple(sorted(ws)) or (rng.randrange(wavelengths),)) for p, ws in offered.items()
    ]
    terminals = rng.sample(range(nodes), rng.choice([nodes, nodes, rng.randint(2, nodes)]))
    return Instance.build(range(nodes), links, terminals)


@cache
def case(seed):
    network = Problem.from_instance(crossing(seed))
    return network, every_tree(network)


def every_tree(network):
    """List the trees from the first terminal whose leaves are terminals."""
    arcs = [(*pair, w) for w, own in enumerate(network.edges) for e in own for pair in (e, e[::-1])]
    found, wanted = [], set(network.terminals)

    def grow(arrives, starts, parents, left_out):
        arc = next(
            (a for a in arcs if a[0] in arrives and a[1] not in arrives and a[:2] not in left_out),
            None,
        )
        if arc is None:
            if wanted <= arrives.keys() <= wanted | parents:
                arrivals = frozenset(pair for pair in arrives.items() if pair[1] is not None)
                found.append(Tree(starts, arrivals))
            return
        u, v, _ = arc
        for w in (a[2] for a in arcs if a[:2] == (u, v)):
            new = set() if arrives[u] == w else {(u, w)}
            grow({**arrives, v: w}, starts | new, parents | {u}, left_out)
        grow(arrives, starts, parents, left_out | {(u, v)})

    grow({network.terminals[0]: None}, frozenset(), set(), set())
    return found


def fewest_hubs(network):
    hubs = [set(hub) for own in network.components for hub in own]
    for size in range(1, len(hubs) + 1):
        for chosen in combinations(hubs, size):
            reached = {network.terminals[0]}
            for _ in chosen:
                reached = reached.union(*(hub for hub in chosen if hub & reached))
            if reached.issuperset(network.terminals):
                return size
