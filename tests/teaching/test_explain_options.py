"""Lessons on a planner's options: true rows, in the user's names and units."""

import re
from collections import Counter
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

import mwm_ilp
from mwm_ilp.formulations import FORMULATIONS
from mwm_ilp.instance import Instance, Link
from mwm_ilp.teaching import textbook_models
from tests.helpers import seeds
from tests.teaching.awkward import NODES, WAVELENGTHS, awkward_instance
from tests.teaching.questions import ABOUT_SETS, COSTS, STATED, detour, question
from tests.teaching.test_explain import holds, prose


def value_of(printed, values):
    """Evaluate a sum as it is printed."""
    numbers = re.sub(
        r"(\d+ )?([a-z]\[.*?\])", lambda m: f"{m[1] or 1}*{values.get(m[2], 0)}", printed
    )
    return eval(numbers.replace("−", "-"))


def rows_of(lesson):
    families = lesson.to_dict()["constraints"]
    return {name: row for family in families for name, row in family["rows"].items()}


@pytest.mark.parametrize(
    ("formulation", "count"), [(None, 50), ("flow", 8), ("component-flow", 8), ("cut", 8)]
)
def test_what_is_printed_agrees_with_enumeration(formulation, count):
    statuses = Counter()
    for seed in seeds(count):
        instance, keywords, optimum = question(seed, ABOUT_SETS if formulation else STATED)
        try:
            lesson = mwm_ilp.explain(instance, formulation=formulation, threads=1, **keywords)
        except textbook_models.InfeasibleError:
            assert optimum is None, seed
            continue
        statuses[lesson.status] += 1
        assert lesson.status == ("infeasible" if optimum is None else "optimal"), seed
        if optimum is not None:
            facts = lesson.to_dict()
            assert all(holds(row, facts["values"]) for row in rows_of(lesson).values()), seed
            printed = value_of(facts["minimises"]["sum"], facts["values"])
            assert printed * facts["minimises"]["unit"] == pytest.approx(optimum, 1e-6), seed
            if facts["lp_bound"] is None:
                assert "too many digits" in prose(lesson), seed
            else:
                assert facts["lp_bound"] <= optimum * (1 + 1e-6) + 1e-6, seed
    assert statuses["optimal"] > count / 2 and (formulation or statuses["infeasible"])


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_costs_are_scaled_and_a_lit_wavelength_is_free(formulation):
    lesson = mwm_ilp.explain(detour(), formulation=formulation, costs=COSTS, lit=["blue"])
    facts, text = lesson.to_dict(), prose(lesson)
    assert set(facts["minimises"]["sum"].split(" + ")) == {"y[red]", "0 y[blue]", "5 y[green]"}
    assert (facts["minimises"]["unit"], facts["lp_bound"], facts["objective"]) == (0.5, 0.5, 0.5)
    assert "c[w] counts the cost in units of 0.5" in text and "Lit: blue" in text
    assert "The optimum is a cost of 0.5" in text


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
def test_costs_side_by_side(solver):
    facts = mwm_ilp.explain(detour(), formulation="all", solver=solver, costs=COSTS).to_dict()
    found = [(m["lp_bound"], m["objective"]) for m in (*facts["models"], facts["tree_model"])]
    assert found == [(1.5, 1.5)] * 4


def test_the_rows_of_the_limits_are_as_derived_by_hand():
    limits = {"source": "s", "max_hops": 2, "max_length": 4, "max_wavelengths": 2}
    lesson = mwm_ilp.explain(detour(), avoid=["p"], converters=["m"], **limits)
    rows, text = rows_of(lesson), prose(lesson)
    assert rows["hop_limit[t]"] == "f[t,m,t] + f[t,t,m] + f[t,t,q] + f[t,q,t] + f[t,s,m] ≤ 2"
    assert rows["length_limit[t]"].startswith("225 f[t,m,t] + 225 f[t,t,m] + 200 f[t,t,q] + ")
    assert rows["length_limit[t]"].endswith("125 f[t,s,m] ≤ 400") and "whole steps of 0.01" in text
    assert rows["different_limit"].count("y[") == 3 and rows["different_limit"].endswith("≤ 2")
    assert rows["continuity[m,t,blue]"] == "x[m,t,blue] ≤ s[m,blue]"
    assert rows["continuity[t,q,green]"] == "x[t,q,green] ≤ 0"
    assert "The tree has 1 conversion, at m." in text and "The tree avoids p" in text
    symbols = re.findall(r"(?m)^ {4}(\S+)  ", lesson.render().partition("The question")[0])
    assert {"r", "h", "w(h)", "H", "L", "length(uv)"} <= set(symbols)


def test_a_second_objective_has_the_first_optimum_as_a_row():
    lesson = mwm_ilp.explain(detour(), costs=COSTS, then="length")
    assert rows_of(lesson)["cost_limit"].endswith("≤ 3")
    assert "has proven that the optimum is a cost of 1.5" in prose(lesson)
    assert "The optimum is a length of 3.5" in prose(lesson)
    assert "counts lengths in units of 0.25" in prose(lesson)


def test_costs_that_do_not_count_are_noted():
    network = replace(detour(), costs=tuple(COSTS.items()))
    assert "costs are left out" in prose(mwm_ilp.explain(network))
    assert "costs are left out" in mwm_ilp.export(network).note
    assert mwm_ilp.export(network, minimize="cost").note == ""


def test_rounded_lengths_are_told():
    network = Instance.build([], [Link("s", "t", (1,), 2**0.5)], "all")
    assert "rounded down" in prose(mwm_ilp.explain(network, source="s", max_length=2))
    assert "rounded" not in prose(mwm_ilp.explain(detour(), source="s", max_length=4))


def test_a_stopped_solve_with_no_tree_claims_nothing():
    lesson = mwm_ilp.explain(mwm_ilp.read("geant2012"), max_wavelengths=7, time_limit=0)
    assert lesson.status == "unknown" and "No solution was found" in prose(lesson)


def test_names_in_the_options_stay_text():
    keywords = {"source": NODES[17], "converters": NODES, "lit": WAVELENGTHS[5:]}
    lesson = mwm_ilp.explain(awkward_instance(), full=True, **keywords)
    assert "\x1b" not in lesson.render()
    page = MarkdownIt("commonmark").enable("table").render(lesson.render("markdown"))
    assert not re.search("<(b|i|em|strong|a)[ >]", page)
    assert lesson.render("latex").count("\\end{document}") == 1


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mwm_ilp.write(detour(), "detour.json")
    (tmp_path / "costs.csv").write_text("wavelength,cost\nred,0.5\nblue,1\ngreen,2.5\n")
    return tmp_path


@pytest.mark.parametrize("command", ["explain", "export"])
def test_both_commands_take_every_option(command, cli, files):
    options = "--costs costs.csv --then conversions --source s --max-hops 2 --max-length 4 "
    options += "--max-wavelengths 2 --converters m --avoid p --avoid-link p,q --forbid green "
    done = cli(command, "detour.json", *options.split(), "--lit", "blue")
    text = " ".join(done.stdout.replace("\\", "").split())
    assert done.returncode == 0 and "The tree model of" in text
    told = ["cost_limit", "hop_limit", "length_limit", "different_limit", "meet only at s, m"]
    told += ["avoids p", "between p and q", "Forbidden: green", "Lit: blue"]
    assert [words for words in told if words not in text] == []


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("explain --formulation flow --minimize conversions", 2, "only the tree model can state"),
        ("export --formulation flow --source s --max-hops 2", 2, "--max-hops, and the flow model"),
        ("export --formulation cut --then links", 2, "can state --then"),
        ("explain --formulation all --converters none", 2, "nothing to compare"),
        ("explain --algorithm li --costs costs.csv", 2, "know nothing of --costs"),
        ("export --costs costs.csv -o costs.csv --as lp", 2, "costs.csv"),
        ("explain --source s --max-hops 1", 3, "the least hop limit is 2"),
        ("explain --forbid green --converters none", 3, "There is no solution"),
        ("export --source s --max-hops 1 -o m.lp", 3, "the least hop limit is 2"),
        ("export --max-wavelengths 0 --then links -o m.lp", 3, "the limit is 0"),
        ("export --avoid m,p -o m.lp", 3, "cut off"),
    ],
)
def test_what_cannot_be_stated_or_met(line, status, message, cli, files):
    command, *options = line.split()
    done = cli(command, "detour.json", *options)
    assert done.returncode == status
    assert message in " ".join((done.stdout + done.stderr).split())
    assert sorted(path.name for path in files.iterdir()) == ["costs.csv", "detour.json"]


def test_a_function_too_refuses_flow_only_if_it_is_named():
    assert mwm_ilp.export(detour(), max_wavelengths=1).formulation == "tree"
    with pytest.raises(mwm_ilp.InputError, match="only the tree model"):
        mwm_ilp.export(detour(), formulation="flow", max_wavelengths=1)


@pytest.mark.parametrize("job", [mwm_ilp.explain, mwm_ilp.export])
def test_terminals_that_cannot_be_connected_get_the_same_record_as_from_solve(job):
    apart = Instance.build([], [Link("a", "b", (1,)), Link("c", "d", (2, 3))], "all")
    apart = replace(apart, costs=((1, 5), (2, 1), (3, 1)))
    with pytest.raises(textbook_models.InfeasibleError) as refusal:
        job(apart, lit=[1], forbid=[3])
    told, solved = refusal.value.answer, mwm_ilp.solve(apart, lit=[1], forbid=[3])
    assert (told.lit, told.forbid, told.groups) == ([1], [3], solved.groups)
    assert told.notes == solved.notes != []
