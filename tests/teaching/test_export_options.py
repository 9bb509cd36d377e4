"""A file with a planner's options states the question, as solvers that we did not write read it."""

import importlib.util
from collections import Counter

import pytest
from ortools.linear_solver.python import model_builder

import mwm_ilp
from mwm_ilp.instance import Instance, Link
from mwm_ilp.teaching import textbook_models
from tests.helpers import seeds
from tests.teaching.awkward import NODES, WAVELENGTHS, awkward_instance
from tests.teaching.questions import ABOUT_SETS, COSTS, STATED, detour, question
from tests.teaching.readers import by_cbc, by_highs, by_scip


@pytest.mark.parametrize(
    ("formulation", "count"), [(None, 60), ("flow", 8), ("component-flow", 8), ("cut", 12)]
)
def test_other_solvers_agree_with_enumeration(formulation, count, tmp_path):
    expected, seen = {}, Counter()
    for seed in seeds(count):
        instance, keywords, optimum = question(seed, ABOUT_SETS if formulation else STATED)
        for path in (tmp_path / f"{seed}.lp", tmp_path / f"{seed}.mps"):
            try:
                exported = mwm_ilp.export(
                    instance, path, formulation=formulation, threads=1, **keywords
                )
            except textbook_models.InfeasibleError:
                assert optimum is None and not path.exists(), seed
                continue
            assert exported.same_optimum or "rounded down" in exported.note, seed
            expected[path] = optimum if optimum is None else pytest.approx(optimum, 1e-6, 1e-6)
            seen[exported.formulation] += 1
    assert seen[formulation or "tree"] >= count
    for path, optimum in expected.items():
        assert by_cbc(path) == optimum, path.name
        assert path.suffix == ".lp" or by_scip(path) == optimum, path.name
    if importlib.util.find_spec("highspy"):
        assert dict(zip(expected, by_highs(expected), strict=True)) == expected


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
@pytest.mark.parametrize(
    ("keywords", "optimum"),
    [
        ({"minimize": "conversions"}, 0),
        ({"minimize": "conversions", "source": "s", "max_hops": 2}, 1),
        ({"costs": COSTS}, 1.5),
        ({"costs": COSTS, "converters": "none"}, 2.5),
        ({"costs": COSTS, "then": "length"}, 3.5),
        ({"lit": ["red", "blue"]}, 0),
        ({"lit": ["red", "blue"], "max_wavelengths": 1}, 1),
        ({"forbid": ["green"], "minimize": "conversions"}, 1),
        ({"forbid": ["green"], "converters": "none"}, None),
    ],
)
def test_the_objective_is_the_users_own_with_its_constant(keywords, optimum, name, tmp_path):
    exported = mwm_ilp.export(detour(), tmp_path / name, **keywords)
    assert by_cbc(tmp_path / name) == optimum
    if exported.kind == "mps":
        model = model_builder.Model()
        model.import_from_mps_string(exported.text)
        assert model.num_variables == exported.size["variables"]
        assert set(exported.wavelengths) <= {v.name for v in model.get_variables()}


def test_a_rounded_length_limit_is_called_a_relaxation(tmp_path):
    links = [Link("s", "m", (1,), 0.500000444), Link("m", "t", (1,), 0.500000444)]
    links += [Link("s", "p", (2,), 0.1), Link("p", "t", (3,), 0.1)]
    network, limit = Instance.build([], links, ["s", "t"]), {"source": "s", "max_length": 1}
    exported = mwm_ilp.export(network, tmp_path / "m.lp", **limit)
    assert (by_cbc(tmp_path / "m.lp"), mwm_ilp.solve(network, **limit).objective) == (1, 2)
    assert not exported.same_optimum and "lower bound" in exported.note


def test_a_second_stage_after_a_stopped_first_says_so():
    exported = mwm_ilp.export(mwm_ilp.read("geant2012"), then="links", time_limit=0)
    assert not exported.same_optimum and "stopped before its proof" in exported.note


def test_names_in_the_options_stay_comments(tmp_path):
    keywords = {"source": NODES[18], "max_hops": 20, "converters": NODES, "lit": WAVELENGTHS[5:]}
    keywords["avoid_link"] = [("x+", "東京")]
    optimum = mwm_ilp.solve(awkward_instance(), minimize="conversions", **keywords).objective
    for path in (tmp_path / "m.lp", tmp_path / "m.mps"):
        text = mwm_ilp.export(awkward_instance(), path, minimize="conversions", **keywords).text
        assert all(line.isascii() and line.isprintable() for line in text.split("\n"))
        assert by_cbc(path) == optimum
