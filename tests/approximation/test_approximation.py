"""``approximate`` and ``mwm approx``."""

import json
import signal

import networkx as nx
import pytest

import heuristics
import mwm_ilp
from mwm_ilp import InputError, Instance, SolverError, approximate
from mwm_ilp.core.disjoint_cuts import count_disjoint_cuts
from mwm_ilp.core.problem import Problem
from tests.helpers import optimum, random_instance, seeds
from tests.heuristics.support import connected_wavelengths, network


def test_the_result_counts_what_the_algorithm_does_and_is_optimal_only_by_proof():
    statuses = set()
    for seed in seeds(60):
        instance = random_instance(seed)
        best = optimum(instance)
        for name in ("mwm-general", "li", "greedy"):
            result = approximate(instance, name)
            assert (
                result.wavelengths == heuristics.ALGORITHMS[name](instance.to_graph()).wavelengths
            )
            assert result.lower_bound <= best <= result.objective
            assert (result.status == "optimal") == (result.lower_bound == result.objective)
            assert len(result.trace[-1].links) == result.tree.number_of_edges()
            statuses.add(result.status)
    assert statuses == {"optimal", "feasible"}


def test_disjoint_cuts_bound_the_optimum():
    for seed in seeds(300):
        instance = random_instance(seed, max_nodes=16)
        assert 1 <= count_disjoint_cuts(Problem.from_instance(instance)) <= optimum(instance)
    path = network([(v, v + 1, [v, f"spare {v}"]) for v in range(7)], [0, 7])
    assert count_disjoint_cuts(Problem.from_instance(Instance.from_graph(path))) == 7


def test_an_exact_steiner_step_proves_the_optimum_under_both_assumptions():
    for seed in seeds(30):
        graph = connected_wavelengths(seed, b=True)
        result = approximate(graph, "mwm-ab", steiner="exact")
        assert (result.status, result.objective) == ("optimal", optimum(Instance.from_graph(graph)))


@pytest.mark.parametrize("name", heuristics.ALGORITHMS)
def test_one_terminal_and_terminals_that_are_cut_off(name):
    graph = network([("a", "b", [1]), ("b", "c", []), ("c", "d", [1])], "abd")
    result = approximate(graph, name)
    assert (result.status, result.objective) == ("infeasible", None)
    assert result.groups == [["a", "b"], ["d"]]
    result = approximate(network([("a", "b", [1])], "a"), name)
    assert (result.status, result.objective, list(result.tree)) == ("optimal", 0, ["a"])


def test_the_tree_has_the_lengths_of_the_parallel_links_that_it_uses():
    graph = nx.MultiGraph()
    graph.add_edge("a", "b", wavelengths=[1], length=9)
    graph.add_edge("a", "b", wavelengths=[2], length=1)
    graph.add_edge("b", "c", wavelengths=[1], length=2)
    assert approximate(graph, "li", ["a", "c"]).length == 11


def test_a_wrong_answer_does_not_pass_the_checker(monkeypatch):
    def wrong(graph, **options):
        return heuristics.Answer("li", [2], nx.Graph([("a", "c", {"wavelength": 2})]), ())

    monkeypatch.setattr(heuristics, "ALGORITHMS", {"li": wrong})
    with pytest.raises(SolverError, match="checker"):
        approximate(mwm_ilp.read("demo"), "li")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("gready", {}, "unknown algorithm 'gready'; choose from mwm-ab"),
        ("greedy", {"k": 2}, "'k' is an option of mwm-general, not of greedy"),
        ("li", {"steiner": "exact"}, "option of mwm-ab, mwm-a, mwm-general, not of li"),
        ("li", {"ties": "bad"}, "choose from first"),
        ("li", {"seed": "x"}, "seed"),
        ("mwm-general", {"k": 0}, "at least 1"),
        ("mwm-general", {"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_options(name, options, message):
    with pytest.raises(InputError, match=message):
        approximate(mwm_ilp.read("demo"), name, **options)


def test_the_ring_on_the_command_line(cli, tmp_path):
    ring = tmp_path / "ring.json"
    mwm_ilp.write(mwm_ilp.generate("ring", nodes=20, seed=5), ring)
    worst = cli("approx", ring, "--algorithm", "li", "--ties", "worst", "--json").json
    assert (worst["status"], worst["objective"], worst["lower_bound"]) == ("feasible", 18, 2)
    assert "trace" not in worst
    assert cli("approx", ring, "--algorithm", "li", "--ties", "best").stdout.startswith(
        "optimal: 2"
    )


def test_trace_guarantee_and_output_file(cli, tmp_path):
    target = tmp_path / "result.json"
    arguments = ["--steiner", "robins-zelikovsky", "--component-size", 4, "--trace", "-o", target]
    outcome = cli("approx", "two-assumptions", "--algorithm", "mwm-ab", *arguments)
    document = json.loads(target.read_text())
    assert [step["action"] for step in document["trace"]] == ["auxiliary", "steiner", "tree"]
    assert all(step["text"] in outcome.stdout for step in document["trace"])
    assert "2.77 · opt, with ρ = 1.89" in outcome.stdout
    assert document["solver"]["options"]["component_size"] == 4
    assert cli("verify", "two-assumptions", target).returncode == 0


def test_exit_statuses(cli, tmp_path):
    refused = cli("approx", "nsfnet", "--algorithm", "mwm-a")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "mwm-general" in refused.stderr
    apart = tmp_path / "apart.json"
    mwm_ilp.write(Instance.from_graph(network([("a", "b", [1]), ("b", "c", [])], "ac")), apart)
    assert cli("approx", apart).returncode == 3


def test_a_time_limit_leaves_a_tree_and_says_that_no_guarantee_holds(cli):
    outcome = cli("approx", "geant2012", "--time-limit", 0)
    assert outcome.returncode == 0
    assert "none: the run was stopped early" in outcome.stdout


def test_ctrl_c_leaves_the_best_tree_so_far(cli, monkeypatch):
    def interrupted(*_):
        signal.raise_signal(signal.SIGINT)
        return iter(())

    handler = signal.getsignal(signal.SIGINT)
    if handler is signal.SIG_IGN:
        pytest.skip("Ctrl-C is ignored here")
    monkeypatch.setattr(heuristics.local, "_improve", interrupted)
    outcome = cli("approx", "geant2012", "--algorithm", "local-search", "--json")
    assert outcome.returncode == 130
    assert outcome.json["objective"] == approximate(mwm_ilp.read("geant2012"), "greedy").objective
    assert signal.getsignal(signal.SIGINT) is handler
