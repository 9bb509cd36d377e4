"""The checker accepts proofs, and nothing else."""

import ast
import copy
import json
import random
import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import pytest

import mwm_ilp
from mwm_ilp import InputError, certify, check_certificate
from mwm_ilp.certificate import checker
from mwm_ilp.instance import Instance, Link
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
        (lambda p: p.update(format=2), "a later release"),
        (lambda p: p.update(forbid=[1]), "'forbid'"),
        (lambda p: p.update(lit=[1]), "'lit'"),
        (lambda p: p.pop("cuts"), "has no 'cuts'"),
        (lambda p: p["nodes"].append("a"), "repeats a name"),
        (lambda p: p["steps"][2].update(leaf=[[2, -1]]), "weight"),
        (lambda p: p["steps"][2].update(leaf=[[2, 0.5]]), "weight"),
        (lambda p: p["steps"][2].update(leaf=[[-1, 1]]), "no such cut"),
        (lambda p: p["steps"][2].update(split=2), "not a split, a leaf or an exclusion"),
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


def test_no_damage_proves_a_false_bound_or_crashes():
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
