"""The checker accepts proofs, and nothing else."""

import ast
import copy
import json
import random
import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path

import pytest

import mwm_ilp
from mwm_ilp import InputError, certify, check_certificate
from mwm_ilp.certificate import checker, drafts, prover
from mwm_ilp.instance import Instance, Link
from mwm_ilp.search import levels
from tests.helpers import ROOT, optimum, random_instance, seeds

STORED = Path(__file__).with_name("nsfnet-format-1.json")
TRIANGLE = Instance.build(
    "abc", [Link("a", "b", (1,)), Link("b", "c", (2,)), Link("a", "c", (3,))], "all"
)


@pytest.fixture
def proof():
    """One wavelength cannot span the triangle; by hand, with a step of each kind."""
    return {
        **certify(TRIANGLE, wavelengths=[1, 2]).document,
        "bound": 2,
        "cuts": [[[0]], [[1]], [[2]]],
        "steps": [
            {"exclude": [1], "reason": [[0, 1]]},  # wavelength 2 does not reach a
            {"split": 0},
            {"leaf": [[2, 1]]},  # with 1, nothing is left for c
            {"leaf": [[1, 1]]},  # without 1 and 2, nothing reaches b
        ],
    }


def test_a_proof_by_hand(proof):
    assert check_certificate(TRIANGLE, proof) == 2
    by_partition = {**proof, "cuts": [[[0], [1]]], "steps": [{"leaf": [[0, 1]]}]}
    assert check_certificate(TRIANGLE, by_partition) == 2


def test_a_stored_certificate_still_replays():
    assert check_certificate(mwm_ilp.read("nsfnet"), STORED) == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p: p["steps"].pop(), "a branch is missing"),
        (lambda p: p["steps"].pop(2), "step 2: the leaf's reason does not hold"),
        (lambda p: p["steps"].pop(0), "does not hold"),
        (lambda p: p["steps"].clear(), "a branch is missing"),
        (lambda p: p["steps"].append({"leaf": []}), "closed already"),
        (lambda p: p["steps"][0]["exclude"].append(0), "reason to exclude 0 does not hold"),
        (lambda p: p["steps"][1].update(split=1), "not free"),
        (lambda p: p["cuts"][2][0].extend([0, 1]), "cut 2 is false"),
        (lambda p: p["cuts"][2][0].clear(), "cut 2 is false"),
        (lambda p: p["cuts"][0].append([]), "cut 0 is false"),
        (lambda p: p["cuts"][0].append([0]), "listed twice"),
        (lambda p: p["cuts"][0][0].append(-1), "no such node"),
        (lambda p: p.update(bound=3), "does not hold"),
        (lambda p: p.update(bound=None), "does not hold"),
        (lambda p: p.update(bound=2.0), "not a whole number"),
        (lambda p: p.update(format=3), "a later release"),
        (lambda p: p.update(forbid=[1]), "'forbid'"),
        (lambda p: p.update(lit=[1]), "'lit'"),
        (lambda p: p.pop("cuts"), "has no 'cuts'"),
        (lambda p: p["nodes"].append("a"), "repeats a name"),
        (lambda p: p["steps"][2].update(leaf=[[2, -1]]), "weight"),
        (lambda p: p["steps"][2].update(leaf=[[2, 0.5]]), "weight"),
        (lambda p: p["steps"][2].update(leaf=[[-1, 1]]), "no such cut"),
        (lambda p: p["steps"][2].update(split=2), "of no known kind"),
    ],
)
def test_a_flaw_is_rejected_and_named(proof, change, message):
    change(proof)
    with pytest.raises(InputError, match=message):
        check_certificate(TRIANGLE, proof)


@pytest.mark.parametrize(
    ("question", "bound", "first_steps"),
    [
        ({}, 3, []),
        ({}, 3, [{"exclude": [0, 1, 2], "reason": [[0, 1]]}]),
        ({"lit": [1]}, 2, []),
        ({"forbid": [3]}, None, []),
    ],
)
def test_a_claim_that_is_false_by_one_wavelength_is_rejected(proof, question, bound, first_steps):
    """Three parts need two joins, and each wavelength makes one; the room just suffices."""
    proof |= question | {"bound": bound, "cuts": [[[0], [1]]]}
    proof["steps"] = [*first_steps, {"leaf": [[0, 1]]}]
    with pytest.raises(InputError, match=r"step 0: .* does not hold"):
        check_certificate(TRIANGLE, proof, **question)


COUNT = {"count": [0, 1, 2]}


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([COUNT], None),
        ([{"split": 0}, {"count": [2]}, {"count": [0, 1]}], None),
        ([{"count": [0, 1]}], "step 0: the count does not hold"),
        ([{"count": []}], "the count does not hold"),
        ([{"split": 0}, {"count": [0, 1]}, COUNT], "step 1: the count does not hold"),
        ([{"count": [0, 1, 3]}], "no such cut"),
        ([{"count": 3}], "is not a list"),
        ([{"replace": 0, "cut": [[0], [1]]}, {"leaf": [[0, 1]]}], None),
        ([{"leaf": [[0, 1]]}], "does not hold"),
        ([{"replace": 0, "cut": [[1]]}, COUNT], "step 1: the count does not hold"),
        ([{"replace": 0, "cut": [[0], [1], [2]]}, COUNT], "step 0: the cut is false"),
        ([{"replace": 0, "cut": [[0], [0]]}, COUNT], "listed twice"),
        ([{"replace": 3, "cut": [[0]]}, COUNT], "no such cut"),
        ([{"replace": 0, "cut": [[0]]}], "a branch is missing"),
    ],
)
def test_counts_and_replacements(proof, steps, message):
    proof["steps"] = steps
    if message is None:
        assert check_certificate(TRIANGLE, proof) == 2
    else:
        with pytest.raises(InputError, match=message):
            check_certificate(TRIANGLE, proof)


TWINS = Instance.build(
    "abc", [Link("a", "b", (1, 2, 3)), Link("b", "c", (2, 4)), Link("a", "c", (4,))], "all"
)


@pytest.mark.parametrize(
    ("step", "question", "message"),
    [
        ({"drop": [0, 2], "for": 1}, {}, None),
        ({"drop": [0, 1, 2], "for": 3}, {}, None),
        ({"drop": [1], "for": 0}, {}, "joins more"),
        ({"drop": [2, 3], "for": 0}, {}, "joins more"),
        ({"drop": [1], "for": 1}, {}, "a dropped wavelength is not free"),
        ({"drop": [0], "for": 1}, {"forbid": [2]}, "the wavelength is not free"),
        ({"drop": [0], "for": 1}, {"costs": {1: 1, 2: 2, 3: 1, 4: 1}}, "the cheaper one"),
        ({"drop": [4], "for": 1}, {}, "not free"),
        ({"drop": 0, "for": 1}, {}, "is not a list"),
    ],
)
def test_a_wavelength_is_dropped_only_for_one_that_does_its_work(step, question, message):
    proof = {**certify(TWINS, **question).document, "bound": 0, "steps": [step, {"leaf": []}]}
    if message is None:
        assert check_certificate(TWINS, proof, **question) == 0
    else:
        with pytest.raises(InputError, match=message):
            check_certificate(TWINS, proof, **question)


def test_the_wavelength_that_stays_is_still_free():
    steps = [{"drop": [0, 1, 2], "for": 3}, {"leaf": [[0, 1]]}]
    with pytest.raises(InputError, match="step 1: the leaf's reason does not hold"):
        check_certificate(
            TWINS, {**certify(TWINS).document, "bound": 2, "cuts": [[[0]]], "steps": steps}
        )


def test_counting_agrees_with_enumeration():
    outcomes = set()
    for rng in map(random.Random, seeds(400)):
        width, room = rng.randint(1, 12), rng.randint(0, 6)
        most = rng.randint(1, width)
        sizes = [rng.randint(rng.random() > 0.002, most) for _ in range(rng.randint(0, 70))]
        sets = [set(rng.sample(range(width), size)) for size in sizes]
        picks = combinations(range(width), min(room, width))
        expected = any(not any(map(set(chosen).isdisjoint, sets)) for chosen in picks)
        assert checker.can_hit(sets, width, room) == expected
        outcomes.add(expected)
    assert outcomes == {True, False}


COSTS = {1: 1, 2: 1.5, 3: 2.5}


@pytest.fixture
def priced():
    """Two joins are needed, and in halves the wavelengths cost 2, 3 and 5."""
    steps = [
        {"exclude": [2], "reason": [], "rate": 0},  # it costs more than the room of 4
        {"leaf": [[0, 3]], "rate": 1},  # 4 at the rate and a gain of 1 are less than 6
    ]
    return {**certify(TRIANGLE, costs=COSTS).document, "cuts": [[[0], [1]]], "steps": steps}


def test_a_proof_of_a_cost_by_hand(priced):
    assert (priced["bound"], priced["costs"], priced["unit"]) == (5, [2, 3, 5], "1/2")
    assert check_certificate(TRIANGLE, priced, costs=COSTS) == 2.5
    for other in None, COSTS | {3: 2}, {w: 2 * cost for w, cost in COSTS.items()}:
        with pytest.raises(InputError, match="other costs"):
            check_certificate(TRIANGLE, priced, costs=other)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p: p.update(bound=6), "the reason to exclude 2 does not hold"),
        (lambda p: p.update(bound=6, steps=p["steps"][1:]), "the leaf's reason does not hold"),
        (lambda p: p["steps"][0]["exclude"].append(1), "the reason to exclude 1 does not hold"),
        (lambda p: p["steps"][1].update(rate=0), "does not hold"),
        (lambda p: p["steps"][1].update(rate=2), "does not hold"),
        (lambda p: p["steps"][1].update(rate=-9), "the rate is not a whole number"),
        (lambda p: p["steps"][1].update(rate=1.0), "the rate is not a whole number"),
        (lambda p: p.update(steps=[{"split": 0}, {"leaf": []}]), "step 1: the leaf's reason"),
        (lambda p: p.update(costs=[2, 4, 5]), "other costs"),
        (lambda p: p.update(costs=[2, 3]), "one number for each"),
        (lambda p: p.update(costs=[2, 3, -5]), "a cost is not a whole number"),
        (lambda p: p.update(unit="1"), "other costs"),
        (lambda p: p.pop("costs"), "other costs"),
    ],
)
def test_a_flaw_in_a_proof_of_a_cost(priced, change, message):
    change(priced)
    with pytest.raises(InputError, match=message):
        check_certificate(TRIANGLE, priced, costs=COSTS)


def test_verify_takes_the_costs_from_a_certificate_and_says_so(priced):
    verdict = mwm_ilp.verify(TRIANGLE, certificate=priced)
    assert (verdict.certified, verdict.lower_bound) == (True, 2.5)
    assert any("own costs" in note for note in verdict.notes)
    for junk in None, "1/0", "x", "1e999999999", [1], "-1":
        assert not mwm_ilp.verify(TRIANGLE, certificate={**priced, "unit": junk})


def test_another_instance_is_rejected(proof):
    easier = replace(TRIANGLE, links=(Link("a", "b", (1, 2)), *TRIANGLE.links[1:]))
    for other in easier, mwm_ilp.read("ring"), mwm_ilp.read("demo"):
        with pytest.raises(InputError, match="another network"):
            check_certificate(other, proof)
    with pytest.raises(InputError, match="'terminals'"):
        check_certificate(TRIANGLE, proof, ["a", "b"])
    proof["fingerprint"] = certify(easier, wavelengths=[2]).document["fingerprint"]
    with pytest.raises(InputError, match="does not hold"):
        check_certificate(easier, proof)


def test_the_order_of_the_network_does_not_matter(proof):
    links = [Link(v, u, offered) for u, v, offered, *_ in reversed(TRIANGLE.links)]
    assert check_certificate(Instance.build("cba", links, "all"), proof) == 2


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


@pytest.mark.parametrize("plan", [levels.Levels, levels.Budgets])
def test_no_damage_proves_a_false_bound_or_crashes(monkeypatch, plan):
    monkeypatch.setattr(prover, "Levels", plan)
    monkeypatch.setattr(drafts, "LISTED_CUTS", 2)
    junk = [None, True, -1, 0, 1, 2, 3, 7, 10**30, 1.5, "x", [], [[]], [[0, 1]], {}, {"leaf": []}]
    outcomes = set()
    for seed in seeds(40):
        rng, instance = random.Random(seed), random_instance(seed)
        document = certify(instance, wavelengths=instance.wavelengths).document
        best = optimum(instance)
        for _ in range(40):
            damaged = copy.deepcopy({**document, "bound": best + rng.randint(0, 1)})
            for _ in range(rng.randint(1, 3)):
                owner, key = rng.choice(list(places(damaged)))
                owner[key] = copy.deepcopy(rng.choice(junk))
            try:
                assert check_certificate(instance, damaged) <= best
                outcomes.add("accepted")
            except InputError:
                outcomes.add("rejected")
    assert outcomes == {"accepted", "rejected"}


def test_the_checker_is_integers_and_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text(encoding="utf-8"))))
    imported = [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
    imported += ["." * n.level + (n.module or "") for n in nodes if isinstance(n, ast.ImportFrom)]
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not any(isinstance(n, ast.Div) for n in nodes)
    assert not any(isinstance(n, ast.Constant) and isinstance(n.value, float) for n in nodes)


@pytest.mark.parametrize(("name", "status"), [("nsfnet", 0), ("ring", 1)])
def test_the_checker_runs_alone(name, status):
    network = ROOT / "instances" / f"{name}.json"
    command = [sys.executable, "-I", "-S", checker.__file__, network, STORED]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == status
    assert (done.stdout or done.stderr).startswith("rejected" if status else "lower bound 4")


def test_verify_with_a_certificate_loads_no_solver():
    result = ROOT / "tests" / "checking" / "nsfnet-result-format-1.json"
    script = (
        "import json, sys; from mwm_ilp.cli import run; "
        "print(json.dumps([run(sys.argv[1:]), list(sys.modules)]))"
    )
    command = [sys.executable, "-c", script, "verify", "nsfnet", result, "--certificate", STORED]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    status, modules = json.loads(done.stdout.splitlines()[-1])
    ours = ["presolve", "exact.solving", "search", "backends", "certificate.prover"]
    assert status == 0 and all(find_spec(f"mwm_ilp.{name}") for name in ours)
    assert {"ortools", "pulp", "numba", *(f"mwm_ilp.{name}" for name in ours)}.isdisjoint(modules)
