import copy
import csv
import json
import signal
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import heuristics
from mwm_ilp import InputError, SolverError, describe, read, solve
from mwm_ilp.exact import methods
from mwm_ilp.formats.reading import read_all
from mwm_ilp.instance import Instance, Link
from tests.helpers import DATA, backbones, connects, needs_data, optimum, random_instance, seeds

MODELS = [(s, f) for s in ("cbc", "cpsat") for f in ("flow", "component-flow", "cut")]
SOLVERS = ["auto", "search", "cbc", "cpsat"]


def network(*links, terminals):
    return Instance.build([], [Link(u, v, tuple(w)) for u, v, w in links], terminals)


def assert_proven(instance, result, expected):
    assert (result.status, result.objective, result.lower_bound) == ("optimal", expected, expected)
    assert len(result.wavelengths) == expected and connects(instance, result.wavelengths)
    assert nx.is_tree(result.tree) and set(result.tree) >= set(instance.terminals)
    assert {v for v, degree in result.tree.degree if degree == 1} <= set(instance.terminals)


@pytest.mark.parametrize(("solver", "formulation"), [("auto", None), ("search", None), *MODELS])
def test_every_method_agrees_with_enumeration(solver, formulation):
    for seed in seeds(8 if formulation else 60):
        instance = random_instance(seed + 1000 * len(formulation or solver))
        expected = optimum(instance)
        for presolve in (True, False):
            for start in ("auto", "none"):
                options = {"presolve": presolve, "warm_start": start, "threads": 1 + seed % 2}
                result = solve(instance, solver=solver, formulation=formulation, **options)
                assert_proven(instance, result, expected)


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
def test_the_plain_model_has_no_help(solver):
    instance = random_instance(3)
    result = solve(instance, solver=solver, plain=True)
    assert_proven(instance, result, optimum(instance))
    assert result.warm_starts == {} and not result.solver["presolve"]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("presolve", [True, False])
def test_odd_networks(solver, presolve):
    graph = nx.MultiGraph()
    graph.add_node("isolated")
    graph.add_edge(1, 1, wavelengths=["loop"])
    graph.add_edge(1, "1", wavelengths=[7])
    graph.add_edge("1", 1, wavelengths={"x+"})
    graph.add_edge("1", (0, "b"), wavelengths=("x+", "x-"))
    graph.add_edge((0, "b"), 2.5, wavelengths=[(1, 2)])
    graph.add_edge(1, 2.5, wavelengths=[])
    before = copy.deepcopy(graph)
    result = solve(graph, [1, 2.5, 1], solver=solver, presolve=presolve)
    assert (result.status, set(result.wavelengths)) == ("optimal", {"x+", (1, 2)})
    assert set(result.tree) == {1, "1", (0, "b"), 2.5}
    assert nx.utils.graphs_equal(graph, before)

    alone = solve(graph, ["isolated"], solver=solver, presolve=presolve)
    assert (alone.status, alone.objective, alone.lower_bound) == ("optimal", 0, 0)
    assert list(alone.tree) == ["isolated"]


def test_names_come_back_as_given_and_go_into_json():
    graph = nx.Graph()
    graph.add_edge((0, 0), np.int64(4), wavelengths=np.array([10, 9]), length=np.float32(1.5))
    result = solve(graph, "all", forbid=[9], threads=np.int64(1))
    assert type(result.wavelengths[0]) is np.int64
    document = json.loads(json.dumps(result.to_dict()))
    assert document["tree"] == [{"source": [0, 0], "target": 4, "wavelength": 10}]
    assert (document["length"], document["forbid"]) == (1.5, [9])


def test_cut_off_terminals_are_grouped():
    instance = network(("a", "b", [1]), ("b", "c", []), ("c", "d", [1]), terminals=list("cab"))
    result = solve(instance)
    assert (result.status, result.objective, result.wavelengths) == ("infeasible", None, [])
    assert result.groups == [["a", "b"], ["c"]]


def test_an_unknown_terminal_gets_the_nearest_names():
    with pytest.raises(InputError, match=r"unknown terminal 'Berln'; nearest: 'Berlin'"):
        solve(network(("Berlin", "Ulm", [1]), terminals=None), ["Berln", "Ulm"])


def test_one_thread_and_one_seed_give_one_tree():
    first, second = (solve(read("geant2012"), threads=1, seed=5).to_dict() for _ in range(2))
    assert first["tree"] == second["tree"]
    assert (first["solver"]["seed"], first["solver"]["threads"]) == (5, 1)
    assert first["solver"]["versions"]["networkx"] == nx.__version__


def test_the_library_is_silent_and_restores_the_signal_handler(capfd):
    before, seen = signal.getsignal(signal.SIGINT), []
    result = solve(read("nsfnet"), on_bounds=lambda *pair: seen.append(pair))
    assert signal.getsignal(signal.SIGINT) is before
    assert capfd.readouterr() == ("", "")
    assert seen[-1] == (result.objective, result.objective)
    assert all(lower <= result.objective <= upper for lower, upper in seen)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(solve, read("demo")).result().objective == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "gurobi"}, "unknown solver 'gurobi'; choose from auto"),
        ({"formulation": "mtz"}, "unknown formulation 'mtz'; choose from flow"),
        ({"solver": "search", "formulation": "flow"}, "search has no flow model"),
        ({"solver": "search", "plain": True}, "search has no plain model"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"time_limit": "5"}, "time limit"),
        ({"threads": 0}, "threads must be"),
        ({"seed": 1.5}, "seed must be"),
        ({"warm_start": "gredy"}, "neither a file nor one of auto, none, .*greedy"),
        ({"warm_start": 3}, "a warm start is"),
        ({"warm_start": [1]}, r"is no solution: .* in 2 groups: a \| c$"),
        ({"warm_start": [99]}, "unknown wavelength 99"),
        ({"warm_start": "greedy", "plain": True}, "takes no warm start"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(read("demo"), **options)


@pytest.mark.parametrize("name", heuristics.ALGORITHMS)
def test_any_algorithm_can_be_the_warm_start(name):
    instance = read("two-assumptions")
    result = solve(instance, warm_start=name)
    assert result.objective == optimum(instance) <= result.warm_starts[name]


def test_a_given_start_is_the_incumbent(tmp_path, monkeypatch):
    solved = [(i, solve(i)) for i in map(random_instance, seeds(40))]
    monkeypatch.setattr(methods, "run", lambda *_, **__: None)
    for instance, best in solved:
        (path := tmp_path / "old.json").write_text(json.dumps(best.to_dict()))
        for start in (best, set(best.wavelengths), path, str(path)):
            result = solve(instance, warm_start=start)
            assert [result.objective] == list(result.warm_starts.values()) == [best.objective]


def test_a_start_that_is_now_forbidden_is_mended():
    instance = network(("a", "b", [1, 2]), ("b", "c", [1, 3]), terminals="all")
    result = solve(instance, warm_start=[1], forbid=[1])
    assert (result.wavelengths, result.warm_starts) == ([2, 3], {"given": 2})


@pytest.mark.parametrize("error", [SolverError("killed"), MemoryError(), OSError(28, "full")])
def test_a_failure_keeps_the_best_tree_and_bound(monkeypatch, error):
    def fail(bounds, *_, **__):
        bounds.prove(2, "a method")
        raise error

    monkeypatch.setattr(methods, "run", fail)
    with pytest.raises(SolverError) as failure:
        solve(instance := read("tatanld"), presolve=False, warm_start=None)
    kept = failure.value.result
    assert (kept.status, kept.lower_bound) == ("feasible", 2)
    assert connects(instance, kept.wavelengths)


def test_no_bound_survives_a_contradiction(monkeypatch):
    def overclaim(bounds, *_, **__):
        bounds.prove(bounds.upper, "a method")
        bounds.prove(bounds.upper + 1, "a method")

    monkeypatch.setattr(methods, "run", overclaim)
    with pytest.raises(SolverError, match="claims a lower bound") as failure:
        solve(read("tatanld"), warm_start=None)
    assert (failure.value.result.status, failure.value.result.lower_bound) == ("feasible", 1)


def test_describe_measures_what_the_paper_defines():
    links = ("a", "b", [1]), ("b", "c", [1, 2]), ("c", "d", []), ("d", "e", [2, 3])
    facts = describe(network(*links, terminals=["a", "e"]))
    assert [facts[key] for key in ("nodes", "links", "wavelengths", "terminals")] == [5, 4, 3, 2]
    assert (facts["assumption_a"], facts["breaks_a"], facts["assumption_b"]) == (False, [2], True)
    assert (facts["delta"], facts["c"], facts["closed_links"], facts["feasible"]) == (
        3,
        2,
        1,
        False,
    )
    assert describe(network(*links, terminals=["b", "e"]))["breaks_b"] == [2]
    assert describe(network(*links, terminals=None))["assumption_b"] is None
    assert describe(nx.path_graph(3))["assumption_a"] is None


def reference(path):
    with open(DATA / path, newline="") as file:
        return list(csv.DictReader(file))


def test_the_backbones_match_their_reference_optima():
    for file, best in backbones():
        instance = read(file)
        assert_proven(instance, solve(instance), best)


@needs_data
def test_the_small_spanning_tree_groups_match_their_published_means():
    published = {row["group"]: float(row["best_mean"]) for row in reference("mlst/published.csv")}
    files = sorted((DATA / "mlst" / "group1").iterdir())
    assert len(files) == 12
    for file in files:
        results = [solve(instance) for instance in read_all(file)]
        assert [result.status for result in results] == ["optimal"] * 10
        total = sum(result.objective for result in results)
        assert total == round(10 * published[file.name.partition(".")[0]])
