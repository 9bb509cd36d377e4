"""Tiny networks with random conditions, and every tree of them. Shares nothing with the product."""

import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx

from mwm_ilp.instance import Instance, Link

OPTIONS = (
    "cost",
    "conversions",
    "max_wavelengths",
    "source",
    "max_hops",
    "max_length",
    "converters",
    "avoid",
    "avoid_link",
    "forbid",
    "lit",
    "then",
    "alternatives",
)


def tiny(seed):
    """Five to seven nodes, a few cycles, some parallel links, and lengths of one of three kinds."""
    rng = random.Random(seed)
    n, count = rng.randint(5, 7), rng.randint(3, 6)
    length = rng.choice([lambda: rng.randint(0, 4), rng.random, lambda: rng.randint(10, 99) / 10])
    pairs = [(rng.randrange(max(0, v - 2), v), v) for v in range(1, n)]
    pairs += [rng.sample(range(n), 2) for _ in range(rng.randint(2, 4))]
    links = [
        Link(u, v, tuple(rng.sample(range(count), rng.choice([1, 1, 2]))), length())
        for u, v in pairs
    ]
    return Instance.build(range(n), links, rng.sample(range(n), rng.randint(2, n)))


def asked(instance, options, seed):
    """Keywords of ``solve`` for the named options, with limits that are likely to bind."""
    rng, wavelengths, keywords = random.Random(seed), list(instance.wavelengths), {}
    rng.shuffle(wavelengths)
    if "cost" in options:
        prices = rng.choice([[0, 1, 2, 3], [0.1, 0.2, 0.3, 1.5], [10**9 - k for k in range(4)]])
        keywords["costs"] = {w: rng.choice(prices) for w in wavelengths}
    if "conversions" in options and ("cost" not in options or rng.random() < 0.5):
        keywords["minimize"] = "conversions"
    if "max_wavelengths" in options:
        keywords["max_wavelengths"] = rng.randint(1, 3)
    if {"source", "max_hops", "max_length"} & set(options):
        keywords["source"] = source = rng.choice(instance.nodes)
        graph = instance.to_graph()
        hops = nx.shortest_path_length(graph, source)
        lengths = nx.shortest_path_length(graph, source, weight="length")
        if "max_hops" in options:
            least = max(hops[t] for t in instance.terminals)
            keywords["max_hops"] = max(0, least + rng.choice([-1, 0, 0, 0, 0, 1, 1]))
        if "max_length" in options:
            least = max(lengths[t] for t in instance.terminals)
            keywords["max_length"] = least * rng.choice([0.9, 1, 1, 1.1, 1.3, 1.6])
    if "converters" in options:
        keywords["converters"] = rng.sample(instance.nodes, rng.randint(0, 4)) or "none"
    others = [v for v in instance.nodes if v not in (*instance.terminals, keywords.get("source"))]
    if "avoid" in options and others:
        keywords["avoid"] = [rng.choice(others)]
    if "avoid_link" in options:
        keywords["avoid_link"] = [rng.choice(instance.links)[1::-1]]
    if "forbid" in options:
        keywords["forbid"] = wavelengths[:1]
    if "lit" in options:
        keywords["lit"] = wavelengths[1:2]
    if "then" in options:
        keywords["then"] = rng.choice(["links", "length", "conversions", "wavelengths"])
    if "alternatives" in options:
        keywords["alternatives"] = 100
    return keywords


def allowed_trees(instance, keywords):
    """Yield the measures of every tree that meets the conditions; its leaves are terminals."""
    source = keywords.get("source")
    terminals = {*instance.terminals, source} - {None}
    avoided = [set(pair) for pair in keywords.get("avoid_link", ())]
    links = [
        link
        for link in instance.links
        if set(link[:2]) not in avoided and set(link[:2]).isdisjoint(keywords.get("avoid", ()))
    ]
    for size in range(len(terminals) - 1, len(instance.nodes)):
        for chosen in combinations(links, size):
            ends = [v for link in chosen for v in link[:2]]
            if len(set(ends)) != size + 1 or not terminals <= set(ends):
                continue
            if any(ends.count(v) == 1 for v in set(ends) - terminals):
                continue
            if order := _outwards(chosen, min(terminals) if source is None else source):
                for colours in product(*(link.wavelengths for _, _, link in order)):
                    yield from _measured(order, colours, keywords)


def _outwards(links, root):
    reached, order = [root], []
    for u in reached:
        for link in links:
            if u in link[:2] and (v := link.source + link.target - u) not in reached:
                reached.append(v)
                order.append((u, v, link))
    return order if len(order) == len(links) else None


def _measured(order, colours, keywords):
    root = order[0][0]
    hops, distance, met, total = {root: 0}, {root: 0}, {root: set()}, 0
    for (u, v, link), w in zip(order, colours, strict=True):
        length = min(part.length for part in link.parts or [link] if w in part.wavelengths)
        hops[v], distance[v], met[v] = hops[u] + 1, distance[u] + length, {w}
        met[u].add(w)
        total += length
    converters = keywords.get("converters", list(met))
    equipped = {keywords.get("source"), *([] if converters == "none" else converters)}
    paid = frozenset(colours).difference(keywords.get("lit", ()))
    if (
        set(colours).isdisjoint(keywords.get("forbid", ()))
        and len(set(colours)) <= keywords.get("max_wavelengths", 99)
        and max(hops.values()) <= keywords.get("max_hops", 99)
        and max(distance.values()) <= keywords.get("max_length", 1e99) * (1 + 1e-12)
        and all(len(here) == 1 or v in equipped for v, here in met.items())
    ):
        yield {
            "set": paid,
            "wavelengths": len(paid),
            "different": len(set(colours)),
            "cost": float(sum(Fraction(str(keywords.get("costs", {}).get(w, 1))) for w in paid)),
            "conversions": sum(len(here) - 1 for here in met.values()),
            "links": len(order),
            "length": total,
        }
