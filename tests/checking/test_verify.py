"""Every fault is named, and every gap is true."""

import json
import random

import networkx as nx
import pytest

import mwm_ilp
from mwm_ilp import certify, solve, verify
from tests.helpers import connects, optimum, random_instance, seeds

RING = mwm_ilp.read("ring")  # a, c1 … c5, b on 1 … 6; b, o, a on 7 and 8
SHORT = [("a", "o", 8), ("o", "b", 7)]
LONG = [(*link[:2], *link.wavelengths) for link in RING.links[:6]]


def kinds(verdict):
    return {fault.kind for fault in verdict.faults}


def test_sets_and_gaps_agree_with_enumeration():
    outcomes = set()
    for seed in seeds(80):
        instance, rng = random_instance(seed), random.Random(seed)
        chosen = rng.sample(instance.wavelengths, rng.randint(1, len(instance.wavelengths)))
        verdict = verify(instance, chosen, threads=1)
        assert verdict.valid == bool(verdict) == connects(instance, chosen)
        if verdict:
            assert verdict.gap == len(chosen) - optimum(instance)
            assert (verdict.better is None) == (verdict.gap == 0)
            assert verdict.better is None or verify(instance, verdict.better).gap == 0
        outcomes.add(verdict.gap)
    assert {None, 0, 1} <= outcomes


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (SHORT, set()),
        (SHORT[:1], {"missing-terminal"}),
        (SHORT + LONG, {"cycle"}),
        ([("a", "b", 7)], {"unknown-link"}),
        ([*SHORT, ("b", "z", 7)], {"unknown-node"}),
        ([SHORT[0], ("o", "b", 99)], {"unknown-wavelength"}),
        ([SHORT[0], ("o", "b", 8)], {"wavelength-not-free"}),
        ([7, 1], {"disconnected"}),
        ([], {"disconnected"}),
        ({"tree": SHORT, "objective": 1}, {"wrong-count"}),
        ({"wavelengths": [7, 8], "objective": 1}, {"wrong-count"}),
        ({"wavelengths": [7, 8], "forbid": [7]}, {"forbidden-wavelength"}),
        ({"tree": LONG, "status": "optimal"}, {"false-optimality"}),
        ({"tree": LONG, "status": "feasible", "lower_bound": 2}, set()),
        ({"tree": LONG, "status": "feasible", "lower_bound": 3}, {"false-lower-bound"}),
        ({"tree": SHORT, "status": "optimal", "lower_bound": 1}, {"false-optimality"}),
        ({"tree": LONG[1:], "status": "optimal"}, {"missing-terminal", "false-optimality"}),
        ({"status": "infeasible"}, {"false-infeasibility"}),
        ({"status": "infeasible", "forbid": [1, 7], "groups": [["a", "b"]]}, {"wrong-groups"}),
        ({"tree": SHORT, "alternatives": [{"tree": LONG}]}, {"wrong-count"}),
        ({"tree": SHORT, "alternatives": [{"tree": SHORT}]}, {"repeated-alternative"}),
        ({"tree": SHORT, "terminals": ["a", "z"]}, {"unknown-node"}),
    ],
)
def test_faults_by_name(answer, expected):
    assert kinds(verify(RING, answer)) == expected


@pytest.mark.parametrize(
    "question",
    [{}, {"forbid": [7]}, {"lit": [1, 2, 3, 4, 5]}, {"forbid": [1, 7]}, {"terminals": ["o"]}],
    ids=str,
)
def test_our_own_results_and_certificates_pass(question):
    result, proof = solve(RING, alternatives=2, **question), certify(RING, **question)
    for verdict in verify(RING, result), verify(RING, result, certificate=proof):
        assert verdict.valid
        assert (verdict.optimum, verdict.infeasible) == (result.objective, result.objective is None)
        assert bool(verdict.notes) == bool(question)
    assert verdict.certified
    assert verify(RING, certificate=proof).lower_bound == result.objective


def test_the_caller_can_insist_on_the_question():
    result = solve(RING, ["a", "o"])
    assert kinds(verify(RING, result, ["a", "b"])) == {"missing-terminal"}
    assert kinds(verify(RING, result, strict=True)) == {"missing-terminal"}
    detour = solve(RING, forbid=[7])
    assert kinds(verify(RING, detour, strict=True)) == {"false-optimality", "false-lower-bound"}


def test_graphs_with_tuple_names():
    graph = nx.grid_2d_graph(2, 3)
    for i, (u, v) in enumerate(graph.edges):
        graph[u][v]["wavelengths"] = [("band", i % 3)]
    result = solve(graph, "all")
    for answer in result, result.tree, result.wavelengths:
        assert verify(graph, answer, "all").gap == 0


def test_a_time_limit_gives_a_range_and_leaves_the_claim_open():
    instance = mwm_ilp.read("tatanld")
    answer = {"wavelengths": instance.wavelengths, "status": "feasible", "lower_bound": 11}
    verdict = verify(instance, answer, time_limit=0)
    least, most = verdict.gap_range
    assert verdict.valid
    assert verdict.gap is None
    assert 0 < least <= 48 - 11 < most
    assert "neither confirmed nor refuted" in verdict.notes[0]


def test_a_certificate_must_carry_the_claim():
    result, document = solve(RING), certify(RING).document
    assert kinds(verify(RING, result, certificate={**document, "bound": 1})) == {"weak-certificate"}
    assert kinds(verify(RING, result, certificate={**document, "bound": 3})) == {"bad-certificate"}
    assert kinds(verify(RING, certificate=[])) == {"bad-certificate"}
    detour = solve(RING, forbid=[7])
    assert kinds(verify(RING, detour, certificate=document)) == {"bad-certificate"}
    verdict = verify(RING, LONG, certificate=document)
    assert (verdict.valid, verdict.certified, verdict.gap) == (True, True, 4)


def test_the_command_shows_the_gap_and_a_better_tree(cli):
    done = cli("verify", "ring", "1-6")
    assert done.returncode == 0
    assert "valid: 6 wavelengths, not optimal" in done.stdout
    assert "4 (200.0%)" in done.stdout
    assert "a better tree, with 2 wavelengths: 7, 8" in done.stdout
    report = cli("verify", "ring", "1-6", "--json").json
    assert (report["gap"], report["better"]["wavelengths"]) == (4, [7, 8])


def test_the_command_rejects_with_status_1_and_prints_no_controls(cli, tmp_path):
    path = tmp_path / "answer.json"
    path.write_text(json.dumps([["a", "\x1b[2J[bold]", 8]]))
    done = cli("verify", "ring", path)
    assert done.returncode == 1
    assert "missing-terminal" in done.stdout
    assert "[bold]" in done.stdout
    assert "\x1b" not in done.stdout
    assert cli("verify", "ring", path, "--json").json["valid"] is False


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["answer.json"], "no such file"),
        (["results/7.json"], "no such file"),
        ([], "nothing to verify"),
        (["7,8", "--certificate", "proof.json"], "proof.json: cannot read"),
    ],
)
def test_bad_usage_is_no_rejection(cli, arguments, message):
    done = cli("verify", "ring", *arguments)
    assert done.returncode == 2
    assert message in done.stderr


def test_solve_then_verify_then_warm_start(cli, tmp_path):
    result, proof = tmp_path / "result.json", tmp_path / "proof.json"
    question = ["--terminals", "DE,PT,FI,GR", "--forbid", "1-3"]
    assert (
        cli("solve", "geant2012", *question, "-o", result, "--certificate", proof).returncode == 0
    )
    report = cli("verify", "geant2012", result, "--certificate", proof, "--json").json
    assert (report["valid"], report["certified"], report["gap"]) == (True, True, 0)
    assert cli("verify", "nsfnet", "--certificate", proof).returncode == 1
    again = cli("solve", "geant2012", *question, "--warm-start", result, "--json").json
    assert again["warm_starts"] == {"result.json": report["optimum"]}
