"""A solve that is stopped, killed and resumed ends where one that ran through does."""

import json
import random
import subprocess
import sys
import time
from dataclasses import replace
from itertools import count

import pytest

from mwm_ilp import InputError, read, solve, write
from mwm_ilp.exact import checkpoints
from mwm_ilp.exact.checkpoint_file import CheckpointFile, json_digest
from mwm_ilp.search.local_search import LocalSearch
from mwm_ilp.support.clock import Clock
from tests.exact.planning.all_trees import allowed_trees, asked, tiny
from tests.exact.test_stopping import hard  # noqa: F401
from tests.helpers import ROOT, optimum, random_instance, seeds
from tests.search.test_levels import restless  # noqa: F401


def in_short_runs(monkeypatch, rng, path, instance, **options):
    """Stop each run after a random number of looks at the clock. Return the results of all runs."""
    results = []
    while not results or results[-1].status == "feasible":
        looks, allowed = count(), rng.randint(0, 12 + 6 * len(results))
        monkeypatch.setattr(Clock, "remaining", lambda _, c=looks, n=allowed: 99.0 * (next(c) < n))
        settings = {"threads": rng.randint(1, 3), "seed": len(results)}
        results.append(solve(instance, checkpoint=path, **settings, **options))
    return results


@pytest.mark.usefixtures("restless")
def test_stopped_at_random_points_it_ends_at_the_enumerated_optimum(tmp_path, monkeypatch):
    monkeypatch.setattr(LocalSearch, "advance", lambda *_: None)
    resumed = 0
    for seed in seeds(40):
        instance, path = random_instance(seed, 16, 11), tmp_path / f"{seed}.json"
        options = {"warm_start": None, "presolve": seed % 2}
        results = in_short_runs(monkeypatch, random.Random(seed), path, instance, **options)
        assert results[-1].objective == optimum(instance), seed
        bounds = [(result.lower_bound, -result.objective) for result in results]
        assert all(list(side) == sorted(side) for side in zip(*bounds, strict=True)), seed
        resumed += len(results) > 2
    assert resumed >= 10


@pytest.mark.parametrize("solver", ["search", "cbc", "cpsat"])
def test_costs_and_a_reach_are_kept_too(tmp_path, monkeypatch, solver):
    for seed in seeds(12):
        instance, path = tiny(seed), tmp_path / f"{seed}.json"
        keywords = asked(instance, ["cost", "lit", ["max_hops", "avoid_link"][seed % 2]], seed)
        last = in_short_runs(
            monkeypatch, random.Random(seed), path, instance, solver=solver, **keywords
        )
        trees = allowed_trees(instance, keywords)
        assert last[-1].objective == min((tree["cost"] for tree in trees), default=None), seed


@pytest.mark.usefixtures("restless")
def test_every_state_written_on_the_way_leads_to_the_optimum(tmp_path, monkeypatch):
    """Each is what a kill at that moment would have left."""
    network, path, states = read("tatanld"), tmp_path / "proof.json", []
    write_state = CheckpointFile.write
    with monkeypatch.context() as patched:
        patched.setattr(checkpoints, "INTERVAL", 0.001)
        patched.setattr(LocalSearch, "advance", lambda *_: None)
        patched.setattr(
            CheckpointFile, "write", lambda file, content: states.append((file, content))
        )
        assert solve(network, checkpoint=path, threads=2, warm_start=None).objective == 11
    for file, content in random.Random(0).choices(states, k=8):
        write_state(file, content)
        result = solve(network, checkpoint=path, warm_start=None)
        assert (result.lower_bound, result.objective) == (11, 11)


def test_a_killed_command_goes_on_from_its_open_level(hard, tmp_path, cli):  # noqa: F811
    network, path = tmp_path / "hard.json", tmp_path / "proof.json"
    write(hard, network)
    program = (
        "import sys; from mwm_ilp.exact import checkpoints; from mwm_ilp.cli import run;"
        "checkpoints.INTERVAL = 0.05; run(sys.argv[1:])"
    )
    command = ["solve", str(network), "--checkpoint", str(path)]

    def open_level():
        content = json.loads(path.read_text())["content"] if path.exists() else None
        racers = content and content["state"]["search"].get("racers")
        return racers and racers["levels"]["attempt"] and content

    with subprocess.Popen([sys.executable, "-c", program, *command], cwd=ROOT) as solving:
        while solving.poll() is None and not open_level():
            time.sleep(0.02)
        solving.kill()
    saved = json.loads(path.read_text())["content"]
    again = cli(*command, "--time-limit=0", "--json")
    assert "after 1 earlier run" in again.stderr
    assert again.json["lower_bound"] == saved["lower_bound"] > 1
    assert json.loads(path.read_text())["content"]["state"] == saved["state"]


@pytest.fixture
def finished(tmp_path):
    solve(read("tatanld"), checkpoint=tmp_path / "proof.json")
    return tmp_path / "proof.json"


def test_a_finished_proof_is_not_made_again(finished, monkeypatch):
    monkeypatch.delattr("mwm_ilp.search.run")
    network = read("tatanld")
    result = solve(replace(network, links=network.links[::-1]), checkpoint=finished)
    assert (result.status, result.objective) == ("optimal", 11)


def signed(document, **changes):
    content = document["content"] | changes
    return json.dumps(document | {"content": content, "checksum": json_digest(content)})


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:-30], "is damaged, or is no checkpoint"),
        (lambda text: text.replace('"lower_bound":11', '"lower_bound":10'), "checksum"),
        (lambda text: text.replace('"format":1', '"format":2'), "later release"),
        (lambda text: '{"nodes": []}', "some other file"),
        (lambda text: signed(json.loads(text), lower_bound=12), "is damaged"),
        (lambda text: signed(json.loads(text), wavelengths=[]), "is damaged"),
    ],
)
def test_a_damaged_file_is_refused_and_left_alone(finished, damage, cause):
    finished.write_text(text := damage(finished.read_text()))
    with pytest.raises(InputError, match=f"proof.json .*{cause}"):
        solve(read("tatanld"), checkpoint=finished)
    assert finished.read_text() == text


def test_the_file_of_another_question_is_refused_and_left_alone(finished):
    network, text = read("tatanld"), finished.read_text()
    for instance, options, cause in [
        (read("geant2012"), {}, "another network"),
        (network, {"terminals": network.terminals[1:]}, "other terminals"),
        (network, {"lit": network.wavelengths[:1]}, "another question"),
        (network, {"costs": dict.fromkeys(network.wavelengths, 2)}, "another question"),
    ]:
        with pytest.raises(InputError, match=cause):
            solve(instance, checkpoint=finished, **options)
    assert finished.read_text() == text


@pytest.mark.parametrize(
    "option", ["--then=links", "--alternatives=2", "--minimize=conversions", "--max-wavelengths=9"]
)
def test_a_question_that_cannot_be_kept_says_so_first(cli, tmp_path, option):
    done = cli("solve", "nsfnet", option, "--checkpoint", tmp_path / "proof.json")
    assert done.returncode == 2 and "--checkpoint does not cover" in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_write_that_fails_costs_no_result(tmp_path, monkeypatch):
    def fail(*_):
        raise InputError("cannot write proof.json: No space left on device")

    monkeypatch.setattr(CheckpointFile, "write", fail)
    told = []
    result = solve(read("tatanld"), checkpoint=tmp_path / "proof.json", on_message=told.append)
    assert result.status == "optimal" and "not up to date" in told[-1]
