"""Each model's description, size and warm start agree with the PuLP problem that it builds."""

import pytest

from mwm_ilp import formulations
from mwm_ilp.core.cuts import terminal_cuts
from mwm_ilp.core.problem import Problem
from mwm_ilp.errors import InputError
from mwm_ilp.formulations import FORMULATIONS, BuildStopped, build
from tests.helpers import random_instance, seeds

every_formulation = pytest.mark.parametrize("name", FORMULATIONS)
PATH = Problem(3, (0, 2), [[(0, 1)], [(0, 1), (1, 2)]])


def problems(count):
    return (Problem.from_instance(random_instance(seed)) for seed in seeds(count))


@every_formulation
def test_estimate_is_the_size(name):
    for problem in problems(25):
        assert FORMULATIONS[name].estimate(problem) == build(name, problem).size


@every_formulation
def test_families_hold_exactly_what_is_solved(name):
    for problem in problems(5):
        model = build(name, problem, cuts=terminal_cuts(problem))
        limits = {
            "node": problem.num_nodes,
            "wavelength": problem.num_wavelengths,
            "hub": len(model.hubs),
            "cut": len(model.cuts),
        }
        for families, solved in [
            (model.variables, model.lp.variables()),
            (model.constraints, model.lp.constraints()),
        ]:
            described = [member for members in families.values() for member in members.values()]
            assert sorted(map(id, described)) == sorted(map(id, solved))
            for family, members in families.items():
                for key in members:
                    assert all(i < limits[of] for i, of in zip(key, family.indices, strict=True))


@every_formulation
def test_assignment_is_complete_and_feasible(name):
    for problem in problems(40):
        model = build(name, problem, cuts=terminal_cuts(problem))
        everything = range(problem.num_wavelengths)
        for chosen in (everything, problem.without_redundant(everything)):
            values = model.assignment(chosen)
            for variable in model.lp.variables():
                variable.varValue = values[variable.name]
            assert model.lp.valid()
            assert model.chosen(values) == sorted(chosen)


def test_flow_rows_by_hand():
    assert [str(row).replace("-0.0", "0.0") for row in build("flow", PATH).lp.constraints()] == [
        "-f_0_1 + f_1_0 = -1.0",
        "f_0_1 - f_1_0 - f_1_2 + f_2_1 = 0.0",
        "f_1_2 - f_2_1 = 1.0",
        "f_0_1 + f_1_0 - y_0 - y_1 <= 0.0",
        "f_1_2 + f_2_1 - y_1 <= 0.0",
    ]


@every_formulation
def test_building_can_be_stopped(name):
    with pytest.raises(BuildStopped):
        build(name, PATH, should_stop=lambda: True)


def test_model_too_large_names_those_that_fit(monkeypatch):
    monkeypatch.setattr(formulations, "MAX_NONZEROS", 20)
    with pytest.raises(InputError, match="--formulation flow or cut, or --solver search"):
        build("component-flow", PATH)


def test_unknown_formulation_lists_the_known():
    with pytest.raises(InputError, match="flow, component-flow, cut"):
        build("flwo", PATH)
