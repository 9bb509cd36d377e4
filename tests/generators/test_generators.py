"""The generators are seeded, and keep their promises."""

import random
from itertools import combinations

import networkx as nx
import pytest

import mwm_ilp
from mwm_ilp import InputError, generate
from mwm_ilp.generators import label_cover
from tests.helpers import connects, optimum, seeds

CALLS = [
    ("wdm", {"topology": "Nsfnet"}),
    ("wdm", {"topology": "Nsfnet", "traffic": "lightpath"}),
    ("random", {"assume_a": True, "per_link": 2}),
    ("ring", {}),
    ("label-cover", {}),
]


@pytest.mark.parametrize(("kind", "options"), CALLS)
def test_the_seed_decides(kind, options):
    first, again, other = (generate(kind, seed=seed, **options) for seed in (1, 1, 2))
    assert first == again
    assert first.links != other.links
    assert connects(first, first.wavelengths)


def test_theorem_1_keeps_the_cost_in_both_directions():
    """A set of labels is a cover exactly when the same set of wavelengths holds a path."""
    for seed in seeds(25):
        rng = random.Random(seed)
        cover = label_cover.random_cover(2, rng.randint(1, 4), 2, rng.randint(1, 3), rng)
        instance = label_cover.reduction(cover)
        labels = [(node, f"a{i}") for node in ("u1", "u2") for i in (1, 2)]
        labels += [(node, f"b{i}") for node in ("v1", "v2") for i in (1, 2)]
        costs = []
        for given in (s for size in range(9) for s in combinations(labels, size)):
            covers = all(
                any((u, a) in given and (v, b) in given for a, b in pairs)
                for (u, v), pairs in cover.items()
            )
            assert covers == connects(instance, [f"{node}:{label}" for node, label in given])
            costs += [len(given)] * covers
        assert optimum(instance) == min(costs)
        assert len(instance.links) == 2 * sum(map(len, cover.values()))


def test_random_networks_meet_the_assumptions_that_are_asked_for():
    broken = set()
    for seed in seeds(400):
        rng = random.Random(seed)
        n, a, b = rng.randint(3, 25), rng.random() < 0.6, rng.random() < 0.6
        t = rng.randint(1, n - 1)
        channels, m = rng.randint(max(2, t), 40), rng.randint(n - 1, (n - t) * (n + t - 1) // 2)
        sizes = {"nodes": n, "links": m, "channels": channels, "num_terminals": t}
        instance = generate(
            "random", **sizes, per_link=rng.randint(1, 2), assume_a=a, assume_b=b, seed=seed
        )
        parts = instance.nodes, instance.links, instance.wavelengths, instance.terminals
        assert list(map(len, parts)) == list(sizes.values())
        assert all(link.wavelengths for link in instance.links)
        assert nx.is_connected(instance.to_graph())
        for w in instance.wavelengths:
            layer = nx.Graph(link[:2] for link in instance.links if w in link.wavelengths)
            if not nx.is_connected(layer):
                broken.add(("A", a))
            if len(set(layer) & set(instance.terminals)) > 1:
                broken.add(("B", b))
    assert broken == {("A", False), ("B", False)}


@pytest.mark.parametrize("n", [4, 5, 12])
def test_the_ring_has_a_way_of_2_and_a_way_of_n_minus_2(n):
    ring = generate("ring", nodes=n, seed=n)
    ways = nx.all_simple_edge_paths(ring.to_graph(), *ring.terminals)
    assert sorted(map(len, ways)) == [2, n - 2]
    assert (len(ring.wavelengths), optimum(ring)) == (n, 2)


@pytest.mark.parametrize("traffic", ["independent", "lightpath"])
@pytest.mark.parametrize("free", [0.001, 0.1, 0.5, 1])
def test_a_load_leaves_its_share_free_and_no_link_closed(traffic, free):
    instance = generate("wdm", "sndlib/germany50", channels=80, free=free, traffic=traffic)
    counts = [len(link.wavelengths) for link in instance.links]
    assert sum(counts) / len(counts) / 80 == pytest.approx(free, abs=0.02)
    assert min(counts) >= 1
    assert set(instance.wavelengths) <= set(range(1, 81))
    assert "Berlin" in instance.names.values()
    assert len(instance.positions) == 50
    assert all(link.length > 0 for link in instance.links)


def test_a_load_on_a_graph_draws_terminals_that_can_be_connected():
    graph = nx.disjoint_union(nx.path_graph(2), nx.cycle_graph(5))
    graph.add_node("alone")
    assert generate("wdm", graph, traffic="lightpath").terminals == (2, 3, 4, 5, 6)
    assert not any(data for *_, data in graph.edges(data=True))


def test_the_command_loads_a_bare_file(cli, tmp_path):
    (tmp_path / "bare.csv").write_text("source,target\nA,B\nB,C\nC,A\n")
    out = tmp_path / "loaded.json"
    done = cli("generate", "wdm", tmp_path / "bare.csv", "--terminals", "A,C", "-o", out)
    assert (done.returncode, done.stdout) == (0, "")
    assert mwm_ilp.read(out).terminals == ("A", "C")
    assert cli("solve", out, "--json").json["objective"] == 1


def test_the_command_finds_topohub_names_and_terminals_as_typed(cli):
    made = cli("generate", "wdm", "GEANT2012", "--terminals", "de,FR").json
    names = {node["id"]: node["name"] for node in made["nodes"]}
    assert [names[t] for t in made["graph"]["terminals"]] == ["DE", "FR"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("mesh", "choose from wdm, random, ring, label-cover"),
        ("wdm", "needs a topology"),
        ("wdm Geant2021", "geant2012"),
        ("wdm Nsfnet --free 10", "0.1 is 10%"),
        ("wdm Nsfnet --free nan", "0.1 is 10%"),
        ("wdm Nsfnet --traffic heavy", "independent, lightpath"),
        ("wdm Nsfnet --num-terminals 14", "from 1 to 13"),
        ("wdm Nsfnet --num-terminals 2 --terminals all", "not both"),
        ("wdm Nsfnet --channels 1000000", "limits"),
        ("wdm Nsfnet --index 1", "--index is for reading"),
        ("ring --per-link 2", "no option --per-link"),
        ("ring Nsfnet", "no topology"),
        ("ring --nodes 3", "from 4 to"),
        ("random --nodes 5 --links 11", "from 4 to 10"),
        ("random --assume-b --channels 2", "at least 5 channels"),
        ("label-cover --pairs 10", "from 1 to 9"),
    ],
)
def test_bad_options_are_explained(cli, arguments, message):
    done = cli("generate", *arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_an_option_of_another_kind_is_refused_in_python():
    with pytest.raises(InputError, match="ring has no option 'free'"):
        generate("ring", free=0.5)


def test_a_bundled_instance_serves_as_a_topology():
    assert generate("wdm", "ring").terminals == ("a", "b")
