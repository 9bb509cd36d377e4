"""Naming a user's algorithm, running it in this process, and checking its answer."""

import random
import sys

import networkx as nx
import numpy as np
import pytest

from mwm_ilp import InputError
from mwm_ilp.approximation import plugins
from mwm_ilp.instance import Instance, Link
from mwm_ilp.support.option_text import read_options, split_list

TRIANGLE = Instance.build(
    "abc", [Link("a", "b", (1, 2)), Link("b", "c", (2,)), Link("a", "c", ((7, 8),))], "all"
)
TREE = nx.Graph([("a", "b", {"wavelength": 1}), ("b", "c", {"wavelength": 2})])


@pytest.mark.parametrize(
    ("answer", "value"),
    [
        ({2}, 1),
        ([2, 2, 1], 2),
        ((w for w in [1, (7, 8)]), 2),
        ([("a", "b", 2), ["c", "b", 2]], 1),
        (TREE, 2),
        (TREE.edges(data=True), 2),
    ],
)
def test_every_form_of_answer_is_counted_as_given(answer, value):
    reply = plugins.check_answer(TRIANGLE, answer)
    assert (reply.fault, len(reply.wavelengths)) == ("", value)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "returned None"),
        (2, "returned 2"),
        ("2", "returned '2'"),
        ([], "3 groups"),
        ([1], "2 groups"),
        ([2, 9], "wavelength 9"),
        ([{2}], "returned {2}"),
        ([("a", "b", 1)], "terminal c is missing"),
        ([("a", "b", 1), ("b", "c", 1)], "not free"),
        ([("a", "b", [1]), ("b", "c", 2)], "not one wavelength"),
        ([("a", "b"), ("b", "c")], "no wavelength"),
        ([("a", "b", 2), ("b", "c", 2), ("a", "c", (7, 8))], "cycle"),
    ],
)
def test_an_invalid_answer_is_told_why(answer, cause):
    assert cause in plugins.check_answer(TRIANGLE, answer).fault


MINE = """\
from beside import BEST

def pick(graph, terminals, extra=(), seed=0):
    return [BEST, *extra] if seed < 5 else [1, (7, 8)]

pick.guarantee = lambda graph, terminals, extra=(): 1 + len(extra)

def fails(graph):
    return {}["key"]

def cheats(graph):
    return [1]
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lab").mkdir()
    for name, text in {"mine.py": MINE, "lab/mine.py": MINE, "beside.py": "BEST = 2"}.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize("name", ["mine.py", "mine", "lab.mine"])
def test_a_file_or_module_gets_its_options_and_leaves_no_trace(folder, name):
    before = (set(sys.modules), list(sys.path), list(sys.meta_path))
    plug_in = plugins.find(f"{name}:pick:extra=[1]")
    reply = plug_in.run(TRIANGLE)
    assert (reply.wavelengths, reply.guarantee) == ((1, 2), [(0, 2.0)])
    assert plug_in.run(TRIANGLE, seed=5).wavelengths == (1, (7, 8))
    assert (sys.path, sys.meta_path) == before[1:]
    assert (set(sys.modules) - before[0]).isdisjoint({"_mwm_plugin", "beside", "lab", "lab.mine"})


def test_an_installed_module_and_a_callable_are_plug_ins():
    reply = plugins.find("heuristics:greedy").run(TRIANGLE)
    assert (reply.wavelengths, len(reply.links)) == ((2,), 2)
    (wavelength,) = plugins.find(lambda graph: np.array([2])).run(TRIANGLE).wavelengths
    assert type(wavelength) is int


def test_an_edited_file_is_read_afresh(folder):
    assert plugins.find("mine.py:pick").run(TRIANGLE).wavelengths == (2,)
    (folder / "mine.py").write_text("def pick(graph): return [1, 2]")
    assert plugins.find("mine.py:pick").run(TRIANGLE).wavelengths == (1, 2)


@pytest.mark.parametrize("choice", ["li", "li:pick", "gone:f", "tree.json", "C:/a.json", [1]])
def test_what_names_no_plug_in_is_left_to_the_caller(folder, choice):
    (folder / "li.py").write_text("def pick(graph): ...")
    assert plugins.find(choice) is None


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ("mine.py", "name the function too"),
        ("mine:pik", "it defines pick, fails"),
        ("mine.py:pick:exra=1", "no option 'exra'.*extra="),
        ("mine.py:pick:seed=1:seed=2", "given twice"),
        ("mine.py:pick:=2", "name=value"),
        ("mine.py:fails", "mine.py:fails: KeyError at mine.py:9"),
        ("mine.py:cheats", "gave no solution.*2 groups"),
        (lambda graph: sys.exit(3), r"called exit\(3\)"),
    ],
)
def test_a_plug_in_that_cannot_be_used_is_told_why(folder, choice, cause):
    with pytest.raises(InputError, match=cause):
        plugins.find(choice).run(TRIANGLE)


def test_global_generators_are_seeded_for_the_call_and_then_put_back():
    drawn = []
    plug_in = plugins.find(lambda graph: drawn.append((random.random(), np.random.rand())) or [2])
    state = random.getstate()
    for seed in (1, 1, 2):
        plug_in.run(TRIANGLE, seed=seed)
    assert drawn[0] == drawn[1] != drawn[2] and random.getstate() == state


def test_a_function_that_asks_for_should_stop_gets_it():
    plug_in = plugins.find(lambda graph, should_stop: [1, 2] if should_stop() else [2])
    assert plug_in.run(TRIANGLE).wavelengths == (2,)
    assert plug_in.run(TRIANGLE, should_stop=lambda: True).wavelengths == (1, 2)


def test_values_keep_their_type_case_colons_and_commas():
    typed = r"a=2:b=0.5:go-on:c=FALSE:d=Text:e='7:X':f={1:2}:g=C:\data:h=none"
    values = [2, 0.5, True, False, "Text", "7:X", {1: 2}, r"C:\data", None]
    assert read_options(typed) == dict(zip(["a", "b", "go_on", *"cdefgh"], values, strict=True))
    assert split_list("li, m.py:f:k=[1,(2,3)]:s='a,b',x") == [
        "li",
        "m.py:f:k=[1,(2,3)]:s='a,b'",
        "x",
    ]
