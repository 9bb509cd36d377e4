"""The prover reaches the optimum, and stays truthful when it is stopped."""

import random
import signal
from dataclasses import replace

import networkx as nx
import pytest

import mwm_ilp
from mwm_ilp import InputError, certificate, certify, check_certificate
from mwm_ilp.certificate.prover import Prover
from mwm_ilp.certificate.relaxation import CutRelaxation
from tests.helpers import SCALE, backbones, connects, optimum, random_instance, seeds


def branching_instance(seed=0):
    return mwm_ilp.generate(
        "random", nodes=30, channels=16, per_link=4, num_terminals=12, seed=seed
    )


def prove(instance, **options):
    """Start from the worst solution, so that the prover has to find the optimum too."""
    return certify(instance, wavelengths=instance.wavelengths, **options)


def test_the_bound_is_the_optimum_and_cannot_be_raised():
    kinds = set()
    for instance in [*map(random_instance, seeds(150)), *map(branching_instance, seeds(10))]:
        proof = prove(instance)
        assert proof.stopped is None
        assert check_certificate(instance, proof) == optimum(instance)
        with pytest.raises(InputError, match="does not hold"):
            check_certificate(instance, {**proof.document, "bound": proof.bound + 1})
        kinds.update(*proof.document["steps"])
    assert kinds == {"split", "leaf", "exclude", "reason"}


def test_every_dropped_branch_of_a_real_proof_is_noticed():
    instance = branching_instance()
    document = prove(instance).document
    steps = document["steps"]
    assert any("split" in step for step in steps)
    for i in (i for i, step in enumerate(steps) if "exclude" not in step):
        with pytest.raises(InputError, match="rejected"):
            check_certificate(instance, {**document, "steps": steps[:i] + steps[i + 1 :]})


def test_forbidden_and_lit_wavelengths():
    bounds = set()
    for seed in seeds(100):
        instance, rng = random_instance(seed, max_wavelengths=8), random.Random(seed)
        some = rng.sample(instance.wavelengths, min(3, len(instance.wavelengths)))
        forbid, lit = some[: seed % 3], some[seed % 3 :][: seed % 2 + 1]
        paid = [w for w in instance.wavelengths if w not in forbid + lit]
        subsets = ([w for i, w in enumerate(paid) if m >> i & 1] for m in range(2 ** len(paid)))
        best = min((len(s) for s in subsets if connects(instance, s + lit)), default=None)
        proof = prove(instance, forbid=forbid, lit=lit)
        assert check_certificate(instance, proof, forbid=forbid, lit=lit) == best
        bounds.add(best)
    assert {None, 0, 1, 2} <= bounds


def test_the_proof_needs_no_working_lp(monkeypatch):
    monkeypatch.setattr(CutRelaxation, "solve", lambda *_: None)
    for instance in map(random_instance, seeds(15)):
        assert prove(instance).bound == optimum(instance)


def test_one_terminal_and_no_wavelengths():
    demo = mwm_ilp.read("demo")
    assert certify(demo, ["a"]).bound == 0
    assert certify(replace(demo, links=())).bound is None


@pytest.mark.parametrize("name", ["proof.json", "proof.json.gz"])
def test_odd_names_survive_the_file(tmp_path, name):
    graph = nx.Graph()
    for w, edge in zip([(1, 2), "1", 1], nx.utils.pairwise([(0, 0), 1, "1", "é"]), strict=True):
        graph.add_edge(*edge, wavelengths=[w])
    certify(graph, [(0, 0), "é"]).write(tmp_path / name)
    assert check_certificate(graph, tmp_path / name, [(0, 0), "é"]) == 3


def test_wavelengths_that_are_no_solution_are_refused():
    with pytest.raises(InputError, match="do not connect"):
        certify(mwm_ilp.read("ring"), wavelengths=[1, 2])


def test_the_time_limit_leaves_a_weaker_proof():
    proof = prove(mwm_ilp.read("tatanld"), time_limit=0)
    assert (proof.stopped, proof.bound) == ("time limit", 1)
    assert "time limit" in proof.summary()


def test_the_size_limit_is_stated_and_keeps_the_root_bound(monkeypatch):
    monkeypatch.setattr(certificate, "MAX_NUMBERS", 10)
    instance = branching_instance()
    proof = prove(instance)
    assert proof.stopped == "size limit"
    assert 1 < check_certificate(instance, proof) <= optimum(instance)
    assert "size limit of 10 numbers" in proof.summary()


def test_ctrl_c_leaves_a_weaker_proof(monkeypatch):
    write = Prover._write

    def interrupted(self, **step):
        write(self, **step)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Prover, "_write", interrupted)
    instance, handler = branching_instance(), signal.getsignal(signal.SIGINT)
    proof = prove(instance)
    assert proof.stopped == "interrupt"
    assert 1 < check_certificate(instance, proof) <= optimum(instance)
    assert signal.getsignal(signal.SIGINT) is handler


def test_the_backbones():
    """One of them takes longer than the other eleven, and waits for MWM_TEST_SCALE."""
    for file, best in backbones():
        if file.name.startswith("tatanld-independent") and SCALE == 1:
            continue
        proof = certify(mwm_ilp.read(file))
        assert (proof.bound, proof.stopped) == (best, None), file.name
