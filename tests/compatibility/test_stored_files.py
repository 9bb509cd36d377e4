"""The files and pickles that the release 8f729b3 stored open whole, and can be worked with."""

import dataclasses
import json
import pickle
import subprocess
import sys
from functools import cached_property
from pathlib import Path

import networkx as nx
import pytest

import mwm_ilp
from tests.compatibility.surface import network
from tests.helpers import ROOT

pytestmark = pytest.mark.usefixtures("released")

OBJECTIVES = {"optimal": 2, "planned": 2, "infeasible": None, "approximate": 2}


def unpickled(name):
    return pickle.loads(Path("objects.pickle").read_bytes())[name]


def attributes(thing):
    """Read every field and property, and so also those that were added after the release."""
    names = [field.name for field in dataclasses.fields(thing)]
    names += [n for n, v in vars(type(thing)).items() if isinstance(v, property | cached_property)]
    return {name: getattr(thing, name) for name in names}


def holds(now, before):
    """Tell whether a JSON value is an earlier one, with at most some keys added."""
    if isinstance(before, dict):
        return all(key in now and holds(now[key], part) for key, part in before.items())
    if isinstance(before, list):
        return len(now) == len(before) and all(map(holds, now, before))
    return now == before


@pytest.mark.parametrize("ending", ["json", "json.gz", "csv", "graphml"])
def test_a_network_reads_back_the_same(ending):
    stored, bare = mwm_ilp.read(f"network.{ending}"), mwm_ilp.read(f"bare.{ending}")
    assert stored == network()
    assert bare.bare and nx.utils.edges_equal(bare.to_graph().edges, nx.cycle_graph(4).edges)


@pytest.mark.parametrize("name", OBJECTIVES)
def test_a_result_file_is_verified_for_its_own_question(name):
    verdict = mwm_ilp.verify(network(), f"{name}.result.json")
    assert (verdict.faults, verdict.objective) == ([], OBJECTIVES[name])
    assert verdict.infeasible == (name == "infeasible")


def test_a_result_file_starts_a_solve_and_is_drawn():
    result = mwm_ilp.solve(network(), warm_start="optimal.result.json")
    assert list(result.warm_starts.values()) == [2]
    [shown] = mwm_ilp.draw(network(), result="optimal.result.json").results
    assert shown.wavelengths == unpickled("optimal").wavelengths


@pytest.mark.parametrize(
    ("file", "question", "bound"),
    [
        ("optimal.proof.json", {}, 2),
        ("planned.proof.json.gz", {"forbid": [5], "lit": [3]}, 2),
        ("infeasible.proof.json", {"forbid": [1, "red"]}, None),
    ],
)
def test_a_certificate_replays(file, question, bound):
    assert mwm_ilp.check_certificate(network(), file, **question) == bound


def test_the_checker_that_users_copy_is_where_it_was():
    checker = ROOT / "mwm_ilp" / "certificate" / "checker.py"
    command = [sys.executable, "-I", "-S", checker, "network.json", "optimal.proof.json"]
    assert subprocess.check_output(command, text=True).startswith("lower bound 2 ")


def test_a_journal_spares_every_run(cli):
    options = ["-a", "mwm-general,li:ties=worst", "--journal", "compare.journal", "--json"]
    done = cli("compare", "network.json", "ring", *options)
    assert "reused from compare.journal: 6" in done.stderr
    assert [row["value"] for row in done.json["rows"]] == [2, 2, 2, 2, 2, 6]


def test_a_pickled_instance_is_as_good_as_a_new_one():
    """A new field needs a plain default, which lives on the class, or else ``__setstate__``."""
    instance, new = unpickled("instance"), dataclasses.replace(network(), notes=("a note",))
    assert attributes(instance) == attributes(new)
    assert instance == new == pickle.loads(pickle.dumps(instance))
    assert repr(instance) == repr(new)
    assert nx.utils.graphs_equal(instance.to_graph(), new.to_graph())
    assert mwm_ilp.describe(instance) == mwm_ilp.describe(new)
    assert mwm_ilp.solve(instance).objective == mwm_ilp.certify(instance).bound == 2
    assert mwm_ilp.solve(instance, ["a", 4]).objective == 1
    assert mwm_ilp.verify(instance, [1, 2, 3]).gap == 1
    mwm_ilp.write(instance, "again.json")
    assert mwm_ilp.read("again.json") == new


@pytest.mark.parametrize("name", OBJECTIVES)
def test_a_pickled_result_is_as_good_as_a_new_one(name):
    result = unpickled(name)
    for each in (result, *result.alternatives):
        assert attributes(each).keys() == attributes(dataclasses.replace(each)).keys()
    assert holds(result.to_dict(), json.loads(Path(f"{name}.result.json").read_text()))
    assert all(result.status in text for text in (str(result), repr(result), result._repr_html_()))
    result.save("again.json")
    for answer in (result, "again.json"):
        verdict = mwm_ilp.verify(result.instance, answer)
        assert (verdict.faults, verdict.objective) == ([], OBJECTIVES[name])
    if result.status != "infeasible":
        assert mwm_ilp.solve(result.instance, warm_start=result).objective == 2


def test_a_pickled_verdict_is_as_good_as_a_new_one():
    verdict = pickle.loads(Path("verdict.pickle").read_bytes())
    new = mwm_ilp.verify(network(), [1])
    assert attributes(verdict) == attributes(dataclasses.replace(new, faults=verdict.faults))
    assert [fault.kind for fault in verdict.faults] == ["disconnected"]


def test_a_pickled_approximation_keeps_its_guarantee_and_its_trace():
    result, answer = unpickled("approximate"), unpickled("answer")
    assert attributes(answer)["value"] == 2 <= result.guarantee.bound(2)
    assert attributes(result.guarantee) == attributes(answer.guarantee)
    assert list(map(attributes, result.trace)) == list(map(attributes, answer.trace))
    assert result.trace[-1].action == "tree"
    assert result.trace[-1].text in " ".join(str(mwm_ilp.explain(result)).split())
