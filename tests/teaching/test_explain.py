"""Lessons say true things about the model that is solved, in the user's names."""

import html
import json
import random
import re
import shutil
import signal
import subprocess

import pytest
from markdown_it import MarkdownIt

import mwm_ilp
from mwm_ilp import backends, formulations
from mwm_ilp.core.checked_results import checked_result
from mwm_ilp.formulations import FORMULATIONS
from mwm_ilp.formulations.flow import FlowModel
from mwm_ilp.instance import Instance, Link
from mwm_ilp.support.clock import Clock
from mwm_ilp.teaching import comparison_lesson, textbook_models
from mwm_ilp.teaching.document import Heading, Paragraph, Steps, Tabular
from mwm_ilp.teaching.latex import escaped
from mwm_ilp.teaching.markup import as_markdown
from tests.helpers import optimum, random_instance, seeds
from tests.teaching.awkward import awkward_instance


def holds(row, values):
    """Evaluate a row as it is printed."""
    numbers = re.sub(r"(\d+ )?([a-z]\[.*?\])", lambda m: f"{m[1] or 1}*{values.get(m[2], 0)}", row)
    signs = str.maketrans({"−": "-", "≤": "<=", "≥": ">=", "=": "=="})
    return eval(numbers.translate(signs))


def prose(lesson):
    return " ".join(lesson.render().split())


def test_the_flow_model_of_a_path_is_as_derived_by_hand():
    facts = mwm_ilp.explain(mwm_ilp.read("demo"), "all").to_dict()
    rows = {name: row for family in facts["constraints"] for name, row in family["rows"].items()}
    assert rows == {
        "conservation[a]": "f[b,a] − f[a,b] = −2",
        "conservation[b]": "f[a,b] + f[c,b] − f[b,a] − f[b,c] = 1",
        "conservation[c]": "f[b,c] − f[c,b] = 1",
        "capacity[a,b]": "f[a,b] + f[b,a] ≤ 2 y[1] + 2 y[2]",
        "capacity[b,c]": "f[b,c] + f[c,b] ≤ 2 y[2]",
    }
    assert facts["values"] == {"y[2]": 1, "f[a,b]": 2, "f[b,c]": 1}
    assert facts["lp_bound"] == pytest.approx(1)


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_printed_rows_hold_for_the_printed_optimum_and_fail_without_it(formulation):
    for seed in seeds(10):
        instance = random_instance(seed)
        facts = mwm_ilp.explain(instance, formulation=formulation, threads=1).to_dict()
        rows = [row for family in facts["constraints"] for row in family["rows"].values()]
        assert len(rows) == facts["size"]["rows"]
        assert facts["objective"] == optimum(instance) >= facts["lp_bound"] - 1e-6
        assert all(holds(row, facts["values"]) for row in rows)
        unpaid = {name: value for name, value in facts["values"].items() if name[0] != "y"}
        assert not all(holds(row, unpaid) for row in rows)


def test_a_change_to_the_model_shows_in_the_lesson(monkeypatch):
    def without_capacity(model):
        arcs = [arc for u, v in model.problem.links for arc in ((u, v), (v, u))]
        model.f = model.add_variables(model.FLOW, arcs, 1)
        model.add_constraints(model.conservation)

    monkeypatch.setattr(FlowModel, "formulate", without_capacity)
    lesson = mwm_ilp.explain(mwm_ilp.read("demo"))
    assert "capacity" not in lesson.render()
    assert lesson.to_dict()["lp_bound"] == 0


def test_long_families_are_abridged_unless_all_is_asked_for(cli):
    short, full = (cli("explain", "nsfnet", *more).stdout for more in ((), ("--full",)))
    assert re.search(r"… and \d+ more", short)
    assert "more terms" in short
    assert "…" not in full
    assert len(re.findall(r"\] ≤ 5 y\[", full)) == sum(
        bool(link.wavelengths) for link in mwm_ilp.read("nsfnet").links
    )


def test_a_cut_row_is_labelled_with_its_node_set():
    text = prose(mwm_ilp.explain(mwm_ilp.read("weak-bound"), formulation="cut"))
    assert "S = {a}: y[1] + y[2] + y[3] ≥ 1" in text
    assert "generated so far" in text


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
def test_side_by_side_shows_how_the_bounds_differ(cli, solver):
    models = cli("explain", "weak-bound", "--formulation", "all", "--solver", solver, "--json")
    found = {m["formulation"]: (m["lp_bound"], m["objective"]) for m in models.json["models"]}
    assert found == {"flow": (1, 3), "component-flow": (3, 3), "cut": (2, 3)}
    assert models.json["tree_model"]["objective"] == 3


def test_side_by_side_marks_a_model_that_is_too_large(monkeypatch):
    for module in (formulations, comparison_lesson):
        monkeypatch.setattr(module, "MAX_NONZEROS", 100)
    text = mwm_ilp.explain(mwm_ilp.read("weak-bound"), formulation="all").render()
    assert re.search(r"component-flow .* too large", text)
    assert re.search(r"flow +18 +10 +42 +1 +3 ", text)


def test_a_model_that_is_too_large_for_cpsat_alone_does_not_end_the_comparison(monkeypatch):
    monkeypatch.setattr(backends.driver, "MAX_CPSAT_NONZEROS", 100)
    text = mwm_ilp.explain(mwm_ilp.read("weak-bound"), formulation="all", solver="cpsat").render()
    assert re.search(r"tree .* too large", text)
    assert re.search(r"flow +18 +10 +42 +1 +3 ", text)


def test_a_stopped_lesson_claims_no_optimum():
    instance = mwm_ilp.read("geant2012")
    text = prose(mwm_ilp.explain(instance, time_limit=0))
    assert "The solve was stopped" in text
    assert "An optimal solution" not in text
    assert "stopped before" in prose(mwm_ilp.explain(instance, formulation="all", time_limit=0))


def test_the_lp_bound_improves_a_stopped_solve(monkeypatch):
    def stopped(instance, **_):
        return checked_result(instance, [1, 2, 3], Clock())

    monkeypatch.setattr(textbook_models, "solve", stopped)
    for formulation, expected in [("flow", ("feasible", 1)), ("component-flow", ("optimal", 3))]:
        facts = mwm_ilp.explain(mwm_ilp.read("weak-bound"), formulation=formulation).to_dict()
        assert (facts["status"], facts["lower_bound"]) == expected


def test_ctrl_c_still_gives_a_lesson(cli, monkeypatch):
    monkeypatch.setattr(backends, "run", lambda *_, **__: signal.raise_signal(signal.SIGINT))
    done = cli("explain", "weak-bound", "--formulation", "all", "--json")
    assert done.returncode == 130
    assert [model["status"] for model in done.json["models"]] == ["feasible"] * 3


def test_stepping_through_the_ring(cli):
    text = cli("explain", "ring", "--algorithm", "li", "--ties", "worst").stdout
    count = len(mwm_ilp.read("ring").nodes) - 2
    assert text.count("Wavelengths so far") == count
    assert f"li uses {count} wavelengths, and the optimum is 2" in text
    lesson = mwm_ilp.explain(mwm_ilp.approximate(mwm_ilp.read("ring"), "mwm-ab"))
    assert "which is optimal" in prose(lesson)
    assert "Here that allows 6" in prose(lesson)
    assert lesson.to_dict()["approximation"]["trace"][-1]["action"] == "tree"


@pytest.mark.parametrize("formulation", [*FORMULATIONS, "all"])
@pytest.mark.parametrize("links", [[], [Link("a", "b", (1,))]])
def test_one_terminal_is_explained_too(formulation, links):
    lesson = mwm_ilp.explain(Instance.build("ab", links, ["a"]), formulation=formulation)
    assert all("1 terminal" in lesson.render(style) for style in ("text", "markdown", "latex"))


@pytest.fixture(scope="module")
def awkward_lessons():
    topics = [{"formulation": name} for name in (*FORMULATIONS, "all")]
    topics.append({"algorithm": "mwm-general"})
    return [mwm_ilp.explain(awkward_instance(), **topic) for topic in topics]


def test_names_stay_text_in_a_terminal_and_in_markdown(awkward_lessons):
    for lesson in awkward_lessons:
        assert "\x1b" not in lesson.render()
        page = MarkdownIt("commonmark").enable("table").render(lesson.render("markdown"))
        assert not re.search("<(b|i|em|strong|a)[ >]", page)
        assert r"$bad\n<i>name</i>$" in html.unescape(page)


def test_markdown_source_is_readable():
    source = mwm_ilp.explain(mwm_ilp.read("demo")).render("markdown")
    assert "each y[w] free" in source and "1/(|D| − 1)" in source and "f[a,b] = 1" in source
    assert "&#" not in source and not re.search(r"(?m)^[| ]+$", source)


def test_any_text_comes_back_from_markdown_as_it_was():
    pieces = [*"\\`*_[]()<>&|$~#!-+=:. a1", "](x)", "<b>", "&amp;", "[a]: b", "~~", "1. ", "---"]
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    for seed in seeds(1500):
        rng = random.Random(seed)
        text = "".join(rng.choices(pieces, k=rng.randint(1, 7))).strip() or "a"
        blocks = [Heading(1, text), Paragraph(text), Tabular([text], [[text]]), Steps([[text]])]
        inlines = [t.children for t in parser.parse(as_markdown(blocks)) if t.type == "inline"]
        assert [[(t.type, t.content) for t in i] for i in inlines] == [[("text", text)]] * 5


@pytest.mark.parametrize("style", ["text", "markdown", "latex"])
def test_long_names_stand_only_in_the_legend(style):
    instance = mwm_ilp.read("nsfnet")
    lesson = mwm_ilp.explain(instance, formulation="component-flow")
    text = lesson.render(style)
    for node, name in instance.names.items():
        assert text.count(name) == 1 and re.search(rf"v{node}\W+{name}", text)
    assert "Houston" in lesson.to_dict()["variables"][1]["members"][0]


def test_the_legend_of_a_large_network_has_just_the_ids_that_are_shown():
    nodes = [f"exchange number {i} of the ring" for i in range(90)]
    links = [Link(nodes[i - 1], nodes[i], (f"a long channel name {i // 2}",)) for i in range(90)]
    text = mwm_ilp.explain(Instance.build(nodes, links, [nodes[40], nodes[44]])).render()
    entry = r"(?m)^ +([vw]\d+) +(?:exchange|a long).*"
    legend, rest = re.findall(entry, text), re.sub(entry, "", text)
    assert set(legend) == set(re.findall(r"\b[vw]\d+", rest)) and len(legend) < 60
    assert re.search("v41 +exchange number 40 ", text)


def test_names_that_look_alike_are_told_apart(awkward_lessons):
    for family in awkward_lessons[0].to_dict()["variables"]:
        assert len(set(family["members"])) == len(family["members"])


def test_latex_escapes():
    assert escaped("a_b & 5% \\x 東") == r"a\_b \& 5\% \textbackslash{}x \outside{6771}{東}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_whatever_the_names(awkward_lessons, tmp_path):
    for lesson in awkward_lessons:
        lesson.save(tmp_path / "lesson.tex")
        command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "lesson.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"", check=False)
        assert done.returncode == 0, done.stdout[-2000:]


def test_the_style_follows_the_option_or_the_file(cli, tmp_path):
    assert cli("explain", "demo", "--as", "markdown").stdout.startswith("# The flow model of demo")
    for name, start in [("a.tex", "\\documentclass"), ("a.md", "# "), ("a.txt", "The flow")]:
        assert cli("explain", "demo", "-o", tmp_path / name).stdout == ""
        assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)
    shown = cli("explain", "demo", "--json", "-o", tmp_path / "a.json").json
    assert shown == json.loads((tmp_path / "a.json").read_text())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--as", "html"), "text, markdown, latex"),
        (("--as", "text", "--json"), "not both"),
        (("--formulation", "x"), "cut, tree, all"),
        (("--formulation", "cut", "--algorithm", "li"), "one thing at a time"),
        (("--ties", "last"), "needs an algorithm"),
        (("--solver", "search"), "cbc, cpsat"),
        (("--algorithm", "mwm-ab"), "assumption B"),
    ],
)
def test_bad_options_are_named(cli, arguments, message):
    done = cli("explain", "demo", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_terminals_that_cannot_be_connected(cli, tmp_path):
    instance = Instance.build("abc", [Link("a", "b", (1,))], "all")
    with pytest.raises(mwm_ilp.InputError, match="2 groups"):
        mwm_ilp.explain(instance)
    mwm_ilp.write(instance, tmp_path / "apart.json")
    done = cli("explain", tmp_path / "apart.json", "--json")
    assert (done.returncode, done.json["groups"]) == (3, [["a", "b"], ["c"]])
