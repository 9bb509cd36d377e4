"""Model files, as solvers that share no code with the writer read them."""

import re

import pytest
from ortools.linear_solver.python import model_builder

import mwm_ilp
from mwm_ilp.formulations import FORMULATIONS
from mwm_ilp.instance import Instance, Link
from mwm_ilp.teaching.identifiers import legal_words, unique
from tests.helpers import connects, optimum, random_instance, seeds
from tests.teaching.awkward import awkward_instance
from tests.teaching.readers import by_cbc


def by_scip(exported):
    """Read an MPS file with OR-Tools, and solve it with the SCIP inside."""
    model = model_builder.Model()
    assert model.import_from_mps_string(exported.text)
    assert model.num_constraints == exported.size["rows"]
    solver = model_builder.Solver("scip")
    assert solver.solve(model) == model_builder.SolveStatus.OPTIMAL
    chosen = [v.name for v in model.get_variables() if solver.value(v) > 0.5]
    names = exported.wavelengths
    return round(solver.objective_value), [names[name] for name in chosen if name in names]


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_other_solvers_find_the_optimum(formulation, tmp_path):
    for seed in seeds(15):
        instance = random_instance(seed)
        exported = mwm_ilp.export(instance, formulation=formulation, kind="mps", threads=1)
        value, chosen = by_scip(exported)
        assert value == optimum(instance), seed
        assert exported.same_optimum
        assert formulation == "cut" or connects(instance, chosen)
        mwm_ilp.export(instance, tmp_path / "model.lp", formulation=formulation, threads=1)
        assert by_cbc(tmp_path / "model.lp") == value, seed


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_any_names_become_legal_and_stay_apart(formulation, tmp_path):
    instance = awkward_instance()
    for name in ("model.lp", "model.MPS"):
        exported = mwm_ilp.export(instance, tmp_path / name, formulation=formulation)
        assert exported.text.isascii()
        assert max(map(len, exported.text.splitlines())) < 256
        assert by_cbc(tmp_path / name) == optimum(instance) > 2
    assert by_scip(exported)[0] == optimum(instance)
    model = model_builder.Model()
    model.import_from_mps_string(exported.text)
    names = [v.name for v in model.get_variables()]
    assert len({name.lower() for name in names}) == exported.size["variables"]
    assert all(re.fullmatch(r"[a-z]_\w{1,97}", name) for name in names)
    assert r"is the node '\u6771\u4eac'" in exported.text


def test_words_keep_what_they_can():
    words = ["Köln", "São Paulo", "Łódź", "x+", "x-", "X", "x_2", "東京", "193.1"]
    expected = ["Koln", "Sao_Paulo", "Lodz", "x", "x_3", "X_4", "x_2", "node8", "193_1"]
    assert legal_words(words, "node") == expected
    assert unique(["a", "a", "a_2", "a_2"]) == ["a", "a_3", "a_2", "a_2_2"]


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("links", [[], [Link("a", "b", (1,))]])
def test_one_terminal_needs_nothing(formulation, links):
    instance = Instance.build("ab", links, ["a"])
    assert by_scip(mwm_ilp.export(instance, formulation=formulation, kind="mps")) == (0, [])


def test_command_writes_readable_rows(cli, tmp_path):
    assert "capacity_b_c: f_b_c + f_c_b - y_2 <= 0" in cli("export", "demo").stdout
    assert "ENDATA" in cli("export", "demo", "--as", "mps", "-o", "-").stdout
    document = cli("export", "demo", "-o", tmp_path / "m.mps", "--json").json
    assert document["size"] == {"variables": 6, "rows": 5, "nonzeros": 15}
    assert document["wavelengths"] == {"y_1": 1, "y_2": 2}
    assert by_cbc(tmp_path / "m.mps") == 1


def test_cut_says_what_its_rows_are_good_for(cli):
    done = cli("export", "weak-bound", "--formulation", "cut")
    assert "generated so far" in done.stdout
    assert "the true optimum, 3" in done.stderr
    stopped = cli("export", "weak-bound", "--formulation", "cut", "--time-limit", 0, "--json")
    assert stopped.json["same_optimum"] is False
    assert "only a lower bound" in stopped.stderr


def test_refusals_write_nothing(cli, tmp_path):
    apart = tmp_path / "apart.json"
    mwm_ilp.write(Instance.build("abc", [Link("a", "b", (1,))], "all"), apart)
    for arguments, status, message in [
        (("demo", "-o", tmp_path / "m.txt"), 2, ".lp or .mps"),
        (("demo", "--formulation", "x", "-o", tmp_path / "m.lp"), 2, "component-flow"),
        (("demo", "-o", tmp_path / "none" / "m.lp"), 2, "cannot write"),
        ((apart, "-o", tmp_path / "m.lp"), 3, "cut off"),
    ]:
        done = cli("export", *arguments)
        assert done.returncode == status
        assert message in done.stdout + done.stderr
    assert list(tmp_path.iterdir()) == [apart]
