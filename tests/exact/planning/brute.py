"""Instances with lengths, and the shortest tree by trying every set of nodes."""

import math
import random
from itertools import combinations

from mwm_ilp.instance import Instance, Link
from tests.helpers import random_instance


def measured_instance(seed, **sizes):
    """A random instance with whole, zero or fractional lengths, and some parallel links."""
    instance, rng = random_instance(seed, **sizes), random.Random(seed)
    length = rng.choice([lambda: rng.randint(0, 4), rng.random, lambda: rng.uniform(100, 900)])
    links = [link._replace(length=length()) for link in instance.links]
    for link in rng.sample(links, len(links) // 4):
        links.append(Link(link.target, link.source, (rng.choice(instance.wavelengths),), length()))
    return Instance.build(instance.nodes, links, instance.terminals)


def shortest(instance, wavelengths, measure):
    edges = sorted(
        (part.length if measure == "length" else 1, link.source, link.target)
        for link in instance.links
        for part in link.parts or (link,)
        if set(part.wavelengths) & set(wavelengths)
    )
    others = [v for v in instance.nodes if v not in instance.terminals]
    subsets = (extra for size in range(len(others) + 1) for extra in combinations(others, size))
    return min(spanning(edges, [*instance.terminals, *extra]) for extra in subsets)


def spanning(edges, nodes):
    group, total = {v: v for v in nodes}, 0
    for cost, u, v in edges:
        if u in group and v in group and group[u] != group[v]:
            group = {x: group[u] if g == group[v] else g for x, g in group.items()}
            total += cost
    return total if len(set(group.values())) == 1 else math.inf
