"""The prover reaches the optimum, and stays truthful when it is stopped."""

import errno
import json
import random
import signal
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import mwm_ilp
from mwm_ilp import InputError, certify, check_certificate
from mwm_ilp.certificate import checker, drafts, making, prover, reasons, replaying
from mwm_ilp.search import levels, trees
from tests.helpers import ROOT, backbones, connects, optimum, random_instance, seeds


def branching_instance(seed=0):
    return mwm_ilp.generate(
        "random", nodes=30, channels=16, per_link=4, num_terminals=12, seed=seed
    )


def prove(instance, **options):
    """Start from the worst solution, so that the prover has to find the optimum too."""
    return certify(instance, wavelengths=instance.wavelengths, **options)


@pytest.fixture
def no_counting(monkeypatch):
    monkeypatch.setattr(prover, "Levels", levels.Budgets)


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        (levels.Levels, {"count", "leaf"}),
        (levels.Budgets, {"split", "leaf", "exclude", "reason", "replace", "cut"}),
    ],
)
def test_the_bound_is_the_optimum_and_cannot_be_raised(monkeypatch, plan, expected):
    monkeypatch.setattr(prover, "Levels", plan)
    monkeypatch.setattr(drafts, "LISTED_CUTS", 8)
    kinds = set()
    for instance in [*map(random_instance, seeds(150)), *map(branching_instance, seeds(10))]:
        proof = prove(instance)
        assert proof.stopped is None
        assert check_certificate(instance, proof) == optimum(instance)
        with pytest.raises(InputError, match="does not hold"):
            check_certificate(instance, {**proof.document, "bound": proof.bound + 1})
        kinds.update(*proof.document["steps"])
    assert kinds == expected | {"drop", "for"}


def test_every_dropped_branch_of_a_real_proof_is_noticed(no_counting):
    proofs = ((i, prove(i).document) for i in map(branching_instance, range(20)))
    instance, document = next(p for p in proofs if any("split" in s for s in p[1]["steps"]))
    steps = document["steps"]
    for i in (i for i, step in enumerate(steps) if step.keys() & {"split", "leaf"}):
        with pytest.raises(InputError, match="rejected"):
            check_certificate(instance, {**document, "steps": steps[:i] + steps[i + 1 :]})


@pytest.mark.parametrize("prices", [[0, 1, 2, 3], [0.25, 0.1, 7], [10**9, 10**9 - 1, 3], [2.5]])
def test_the_least_cost(prices):
    for seed in seeds(40):
        instance, rng = random_instance(seed, max_wavelengths=9), random.Random(seed)
        costs = {w: rng.choice(prices) for w in instance.wavelengths}
        first, *others = instance.wavelengths
        asked = {"costs": costs, rng.choice(["lit", "forbid"]): [first]}
        subsets = ([w for i, w in enumerate(others) if m >> i & 1] for m in range(2 ** len(others)))
        good = [s for s in subsets if connects(instance, s + asked.get("lit", []))]
        best = min((sum(Fraction(str(costs[w])) for w in s) for s in good), default=None)
        proof = prove(instance, **asked)
        assert check_certificate(instance, proof, **asked) == proof.bound
        assert proof.bound == (best and float(best))
        if best is not None:
            raised = {**proof.document, "bound": proof.document["bound"] + 1}
            with pytest.raises(InputError, match="does not hold"):
                check_certificate(instance, raised, **asked)


def test_costs_on_networks_that_need_branching():
    kinds = set()
    for seed in seeds(8):
        instance, rng = branching_instance(seed), random.Random(seed)
        costs = {w: rng.randint(10, 30) for w in instance.wavelengths}
        proof = prove(instance, costs=costs)
        best = mwm_ilp.solve(instance, costs=costs, threads=1).objective
        assert check_certificate(instance, proof, costs=costs) == best
        kinds.update(*proof.document["steps"])
    assert kinds >= {"split", "leaf", "exclude", "reason", "rate"}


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


def test_copies_of_a_wavelength_cost_no_search(no_counting):
    instance = branching_instance()
    links = [
        link._replace(wavelengths=tuple(w + 100 * i for w in link.wavelengths for i in range(5)))
        for link in instance.links
    ]
    copies = mwm_ilp.Instance.build(instance.nodes, links, instance.terminals)
    steps = [prove(network).document["steps"] for network in (instance, copies)]
    once, copied = (sum("drop" not in step for step in own) for own in steps)
    assert copied <= 2 * once


def test_a_small_proof_does_not_wait_for_the_compile(uncompiled, monkeypatch):
    monkeypatch.setattr(making, "COMPILE_DELAY", 3600)
    for instance in map(random_instance, seeds(8)):
        costs = {w: 1 + w % 3 for w in instance.wavelengths}
        assert prove(instance).bound == optimum(instance)
        assert prove(instance, costs=costs).stopped is None


def test_counting_that_has_lost_a_cut_gives_way(monkeypatch):
    monkeypatch.setattr(trees, "MOST_CUTS", 16)
    monkeypatch.setattr(prover, "POOLS", 1)
    proof = prove(instance := branching_instance())
    assert check_certificate(instance, proof) == optimum(instance)
    assert not any("count" in step for step in proof.document["steps"])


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


def test_the_size_limit_is_stated_and_keeps_the_best_bound(no_counting, monkeypatch):
    instance = mwm_ilp.read(ROOT / "benchmarks/data/wdm/gabriel100-independent-w96-f5-t30.json.gz")
    monkeypatch.setattr(making, "MOST_BYTES", 20_000)
    proof = prove(instance)
    assert proof.stopped == "size limit" and "size limit" in proof.summary()
    assert 5 <= check_certificate(instance, proof) < 8


def test_a_full_disk_is_named_and_leaves_a_true_proof(no_counting, monkeypatch):
    append, said, instance = drafts.StoredSteps.append, [], branching_instance()

    def full_at_first(steps, step):
        if not said:
            raise OSError(errno.ENOSPC, "No space left on device")
        append(steps, step)

    monkeypatch.setattr(drafts.StoredSteps, "append", full_at_first)
    proof = prove(instance, on_message=said.append)
    assert proof.stopped == "size limit" and "No space left on device" in said[-1]
    assert check_certificate(instance, proof) == proof.bound < optimum(instance)


def test_a_journal_that_overflows_is_not_used(no_counting, monkeypatch):
    monkeypatch.setattr(reasons, "MOST_ROOM", 50)
    proof = prove(branching_instance())
    assert (proof.stopped, proof.bound) == ("size limit", 1)


@pytest.mark.parametrize("level", [3, 6, 10])
def test_ctrl_c_leaves_the_best_bound_that_was_completed(monkeypatch, level):
    complete = prover.Prover._complete

    def interrupted(self, *arguments):
        complete(self, *arguments)
        if self.bound >= level:
            reached.append(self.bound)
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(prover.Prover, "_complete", interrupted)
    instance, handler, reached = mwm_ilp.read("tatanld"), signal.getsignal(signal.SIGINT), []
    proof = prove(instance)
    assert proof.stopped == "interrupt"
    assert [check_certificate(instance, proof)] == reached
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize("name", ["proof.json", "proof.json.gz"])
def test_a_long_proof_is_streamed(no_counting, monkeypatch, tmp_path, name):
    instance, path = branching_instance(), tmp_path / name
    whole = prove(instance).document
    for module, limit in (
        (making, "IN_MEMORY"),
        (making, "REPLAYED_BYTES"),
        (replaying, "READ_WHOLE"),
    ):
        monkeypatch.setattr(module, limit, 0)
    monkeypatch.setattr(drafts, "IN_MEMORY", 100)
    monkeypatch.setattr(drafts, "_CHUNK", 7)
    (proof := prove(instance)).write(path)
    assert not proof.replayed and "has not been replayed" in proof.summary()
    assert not isinstance(replaying.read(path)["steps"], list)
    assert json.loads(b"".join(checker.lines_of(path))) == whole
    assert check_certificate(instance, path) == check_certificate(instance, proof) == whole["bound"]
    data = path.read_bytes()
    for end in len(data) // 4, len(data) - 30, len(data) - 3:
        path.write_bytes(data[:end])
        with pytest.raises(
            InputError, match=r"ends too early|cut short|is not JSON|packing is damaged"
        ):
            check_certificate(instance, path)


def test_the_backbones():
    for file, best in backbones():
        proof = certify(network := mwm_ilp.read(file))
        assert (check_certificate(network, proof), proof.stopped) == (best, None), file.name
