"""The Steiner steps."""

import math
import random
from itertools import combinations

import networkx as nx
import pytest

from heuristics import HeuristicError, LimitError, auxiliary, auxiliary_graph, mwm_ab
from heuristics.auxiliary import essentials, implicit
from heuristics.errors import never
from heuristics.named import NamedNetwork
from heuristics.steiner import loss_contraction_ratio, robins_zelikovsky, steiner_method
from heuristics.steiner.robins_zelikovsky import contract_loss
from heuristics.steiner.subtrees import Segment, Subtrees
from tests.helpers import seeds
from tests.heuristics.support import assert_valid, connected_wavelengths, network, steps


def larger(seed):
    return connected_wavelengths(seed, b=True, most_nodes=60, most_wavelengths=45, most_terminals=7)


def num_edges(graph, steiner, **options):
    answer = mwm_ab(graph, steiner=steiner, **options)
    assert_valid(graph, answer)
    return len(steps(answer, "steiner")[0].details["edges"])


def one_wavelength_a_link(edges, terminals):
    return network([(u, v, [w]) for w, (u, v) in enumerate(edges)], terminals)


def test_each_method_keeps_its_ratio_and_the_tree_of_distances_as_a_limit():
    gained = 0
    for seed in seeds(40):
        graph = larger(seed)
        g_ab = auxiliary_graph(graph)
        distances = nx.Graph()
        for a, b in combinations(g_ab.graph["terminals"], 2):
            distances.add_edge(a, b, weight=nx.shortest_path_length(g_ab, a, b))
        limit = nx.minimum_spanning_tree(distances).size("weight")
        best = num_edges(graph, "exact")
        for name, size in [
            ("bfs", None),
            ("networkx", None),
            *(("robins-zelikovsky", k) for k in (3, 4, 5)),
        ]:
            found = num_edges(graph, name, component_size=size)
            assert best <= found <= min(limit, steiner_method(name, size).rho * best)
        gained += num_edges(graph, "bfs") - num_edges(graph, "robins-zelikovsky")
    assert gained > 0


def test_robins_zelikovsky_is_exact_for_three_terminals():
    for seed in seeds(40):
        graph = connected_wavelengths(
            seed, b=True, most_nodes=50, most_wavelengths=35, most_terminals=3
        )
        assert num_edges(graph, "robins-zelikovsky") == num_edges(graph, "exact")


def test_robins_zelikovsky_finds_the_star_that_shortest_paths_miss():
    # Five terminals lie 5 links apart in a row, and each is 3 links from a centre.
    graph = nx.Graph()
    for t in range(5):
        nx.add_path(graph, [t, (t, "x"), (t, "y"), "centre"])
    for t in range(4):
        nx.add_path(graph, [t, *((t, i) for i in range(4)), t + 1])
    graph = one_wavelength_a_link(graph.edges, range(5))
    assert mwm_ab(graph, steiner="bfs").value == 20
    assert mwm_ab(graph, steiner="networkx").value == 20
    assert mwm_ab(graph, steiner="robins-zelikovsky").value == 15
    assert mwm_ab(graph, steiner="exact").value == 15


def test_loss_contraction_moves_each_fork_to_its_nearest_terminal():
    def segment(upper, lower, length):
        return Segment(upper, lower, [0] * (length + 1))

    left, right = (0, 1), (2, 3)
    component = [
        segment(left, (0,), 2),
        segment(left, (1,), 5),
        segment(left, right, 1),
        segment(right, (2,), 3),
        segment(right, (3,), 4),
    ]
    loss, edges = contract_loss(component)
    assert loss == 1 + 2
    assert sorted(edges) == [(0, 1, 5), (0, 2, 3), (0, 3, 4)]


def test_a_components_loss_is_at_most_half_its_cost():
    for seed in seeds(15):
        cover = implicit(NamedNetwork(larger(seed)).network)
        subtrees = Subtrees(cover, 1, never)
        for subset in combinations(range(len(cover.terminals)), 4):
            component = subtrees.tree(subset)
            cost = sum(len(segment.path) - 1 for segment in component)
            loss, edges = contract_loss(component)
            assert cost == subtrees.reaching(subset).min()
            assert loss + sum(length for _, _, length in edges) == cost >= 2 * loss


def test_the_ratio_falls_towards_the_papers_and_never_reaches_it():
    ratios = [loss_contraction_ratio(k) for k in (3, 4, 8, 2**40)]
    assert ratios[:2] == pytest.approx([1.947, 1.883], abs=1e-3)
    assert ratios == sorted(ratios, reverse=True)
    assert 0 < ratios[-1] - (1 + math.log(3) / 2) < 0.03


def star(rays):
    return one_wavelength_a_link([("centre", t) for t in range(rays)], range(rays))


@pytest.mark.parametrize(
    ("rays", "options", "message"),
    [
        (14, {"steiner": "exact"}, "at most 13 terminals, and G_AB has 14"),
        (700, {"steiner": "robins-zelikovsky"}, "components of 700 terminals"),
        (2100, {"steiner": "networkx"}, "bfs has the same ρ"),
    ],
)
def test_a_step_past_its_limit_refuses_and_bfs_does_not(rays, options, message):
    with pytest.raises(LimitError, match=message):
        mwm_ab(star(rays), **options)
    assert mwm_ab(star(rays)).value == rays


def test_the_table_of_subtrees_has_a_limit(monkeypatch):
    monkeypatch.setattr("heuristics.steiner.subtrees.MAX_CELLS", 100)
    with pytest.raises(LimitError, match="distances for each"):
        mwm_ab(star(6), steiner="exact")


@pytest.mark.parametrize(
    "options",
    [
        {"steiner": "kou"},
        {"component_size": 3},
        {"steiner": "robins-zelikovsky", "component_size": 2},
    ],
)
def test_bad_options(options):
    with pytest.raises(HeuristicError):
        mwm_ab(star(3), **options)


def test_g_ab_by_hand(monkeypatch):
    links = [("a", "x", ["red"]), ("x", "y", ["blue"]), ("y", "b", ["red"])]
    graph = auxiliary_graph(network(links, "ab"))
    first, second, blue = (
        ("wavelength", "red", 0),
        ("wavelength", "red", 1),
        ("wavelength", "blue", 0),
    )
    path = nx.path_graph([("terminal", "a"), first, blue, second, ("terminal", "b")])
    assert nx.utils.edges_equal(graph.edges, path.edges)
    assert graph.nodes[second] == {"kind": "wavelength", "label": "red (2)", "covers": ["y", "b"]}
    monkeypatch.setattr(auxiliary, "MAX_EDGES", 3)
    with pytest.raises(LimitError):
        auxiliary_graph(network(links, "ab"))


def tree_cost(edges):
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(edges)
    return nx.minimum_spanning_tree(graph).size("weight")


def gain_for_loss(component, edges):
    """By the definitions of Robins and Zelikovsky, for T given as weighted edges."""
    first, *others = (j[0] for segment in component for j in segment[:2] if len(j) == 1)
    saving = tree_cost(edges) - tree_cost([*edges, *((first, t, 0) for t in others)])
    gain = saving - sum(len(segment.path) - 1 for segment in component)
    return gain / contract_loss(component)[0] if gain > 0 else 0


@pytest.mark.parametrize("k", [3, 4])
def test_each_accepted_component_has_the_most_gain_for_its_loss(k, monkeypatch):
    accepted, accept, total = [], robins_zelikovsky._accept, 0
    monkeypatch.setattr(
        robins_zelikovsky, "_accept", lambda *state: accepted.extend(accept(*state)) or accepted
    )
    for seed in seeds(8):
        accepted.clear()
        rng, grid = random.Random(seed), nx.grid_2d_graph(9, 9)
        graph = one_wavelength_a_link(grid.edges, rng.sample([v for v in grid if sum(v) % 2], 7))
        mwm_ab(graph, steiner="robins-zelikovsky", component_size=k)
        subtrees = Subtrees(essentials(implicit(NamedNetwork(graph).network))[0], 1, never)
        every = [subtrees.tree(s) for n in range(3, k + 1) for s in combinations(range(7), n)]
        edges = [(a, b, subtrees.reaching((a,))[b]) for a, b in combinations(range(7), 2)]
        for component in accepted:
            best = max(gain_for_loss(other, edges) for other in every)
            assert gain_for_loss(component, edges) == best > 0
            edges += contract_loss(component)[1]
        assert not any(gain_for_loss(other, edges) for other in every)
        total += len(accepted)
    assert total > 8
