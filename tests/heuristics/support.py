"""Seeded networks that meet the paper's assumptions, and checks that share no code with it."""

import random
from itertools import combinations

import networkx as nx

from mwm_ilp.instance import Instance
from tests import helpers as support


def network(links, terminals):
    """A graph from (node, node, wavelengths) triples."""
    graph = nx.Graph(terminals=list(terminals))
    graph.add_edges_from((u, v, {"wavelengths": wavelengths}) for u, v, wavelengths in links)
    return graph


def connected_wavelengths(seed, *, b, most_nodes=14, most_wavelengths=11, most_terminals=5):
    """A feasible network that meets assumption A, and B too if ``b``."""
    rng = random.Random(seed)
    while True:
        n = rng.randint(most_nodes // 2, most_nodes)
        count = rng.randint(2, min(most_terminals, n - 2))
        graph = nx.Graph(terminals=list(range(count)))
        graph.add_nodes_from(range(n))
        for w in range(rng.randint(most_wavelengths * 2 // 3, most_wavelengths)):
            pool = [w % count, *range(count, n)] if b else range(n)
            nodes = rng.sample(pool, min(len(pool), rng.choice([2, 2, 3, 3, 4])))
            if w < count and w not in nodes:
                nodes[0] = w
            for i, v in enumerate(nodes[1:], 1):
                u = rng.choice(nodes[:i])
                graph.add_edge(u, v)
                graph[u][v].setdefault("wavelengths", []).append(w)
        if nx.node_connected_component(graph, 0).issuperset(range(count)):
            return graph


def general(seed, **sizes):
    return support.random_instance(seed, **sizes).to_graph()


def optimum(graph):
    return support.optimum(Instance.from_graph(graph))


def steiner_optimum(graph, terminals):
    """The fewest edges of a Steiner tree, by enumeration of its other nodes."""
    others = [node for node in graph if node not in terminals]
    for size in range(len(others) + 1):
        for extra in combinations(others, size):
            nodes = {*terminals, *extra}
            reached = [terminals[0]]
            for node in reached:
                reached += [other for other in graph[node] if other in nodes - set(reached)]
            if len(reached) == len(nodes):
                return len(nodes) - 1
    raise AssertionError("the terminals are not connected")


def components(graph):
    """The node sets of each wavelength's components."""
    links = {}
    for u, v, wavelengths in graph.edges(data="wavelengths"):
        for w in wavelengths:
            links.setdefault(w, []).append((u, v))
    return {w: list(nx.connected_components(nx.Graph(edges))) for w, edges in links.items()}


def delta(graph):
    return max(len(nodes) for own in components(graph).values() for nodes in own)


def steps(answer, action):
    return [step for step in answer.trace if step.action == action]


def assert_valid(graph, answer):
    terminals, tree = set(graph.graph["terminals"]), answer.tree
    assert nx.is_tree(tree)
    assert {node for node, degree in tree.degree if degree <= 1} <= terminals <= set(tree)
    links = list(tree.edges(data="wavelength"))
    assert all(w in graph[u][v]["wavelengths"] for u, v, w in links)
    assert {w for _, _, w in links} == set(answer.wavelengths)
    assert answer.value == len(set(answer.wavelengths))
