"""Pictures of a planner's question: its objective, its marks, and answers that record their own."""

import random
from collections import Counter
from dataclasses import replace

import pytest

import mwm_ilp
from mwm_ilp.drawing.symbols import SYMBOLS
from mwm_ilp.instance import Instance, Link
from mwm_ilp.teaching.drawn_answers import panels, read_answer
from tests.exact.planning.all_trees import OPTIONS, asked, tiny
from tests.helpers import seeds

# From a to z: three links on wavelength 1, two with a conversion at m, or one on wavelength 4.
LINKS = [*(Link(u, v, (1,)) for u, v in ("ab", "bc", "cz")), Link("a", "m", (2,))]
WAYS = Instance.build([], [*LINKS, Link("m", "z", (3,)), Link("a", "z", (4,))], ["a", "z"])
COSTS = {1: 5, 2: 0.1, 3: 0.2, 4: 9}
NEAR = {"source": "a", "max_hops": 2, "avoid_link": [("a", "z")], "solver": "cbc"}


def words(picture):
    return " ".join(text.get_text() for text in picture.figure.axes[0].texts)


def marks(picture):
    """How often each symbol is on the map; the legend has one more."""
    drawn = Counter()
    for line in picture.figure.axes[0].lines:
        drawn[line.get_marker(), line.get_markerfacecolor()] += len(line.get_xdata())
    counts = {name: drawn[symbol.marker, symbol.fill] for name, symbol in SYMBOLS.items()}
    return {name: count - 1 for name, count in counts.items() if count}


def test_conversions_and_conditions_are_marked_and_stated():
    picture = mwm_ilp.draw(WAYS, converters=["m", "c"], avoid=iter("b"), **NEAR)
    assert marks(picture) == {"source": 1, "converter": 2, "conversion": 1, "avoided": 2}
    for text in "2 wavelengths, proven optimal", "1 conversion at 1 node", "2 hops from the source":
        assert text in words(picture)
    assert marks(mwm_ilp.draw(WAYS)) == {}
    assert marks(mwm_ilp.draw(WAYS, view="network", avoid=["m"])) == {"avoided": 1}


@pytest.mark.parametrize(
    ("options", "caption"),
    [({"costs": COSTS}, "cost 0.3"), ({"minimize": "conversions"}, "0 conversions")],
)
def test_the_objective_is_in_its_unit(options, caption):
    result = mwm_ilp.solve(WAYS, **options)
    assert f"{caption}, proven optimal" in words(mwm_ilp.draw(result))
    assert f"optimal: {caption}" in result._repr_html_()


def test_limits_that_cannot_be_met_are_drawn_with_the_reason(cli, tmp_path):
    done = cli("draw", "ring", "--source=a", "--max-hops=1", "-o", tmp_path / "a.svg")
    assert done.returncode == 3 and "the least hop limit is 2" in done.stderr
    assert "no tree meets the limits" in (tmp_path / "a.svg").read_text("utf-8")


def test_groups_are_those_without_what_is_avoided():
    picture = mwm_ilp.draw(WAYS, avoid=["b", "m"], avoid_link=["a,z"])
    assert words(picture).count("group of 1 terminal") == 2


def test_an_unknown_result_claims_nothing(cli, tmp_path):
    impossible = mwm_ilp.solve(mwm_ilp.read("ring"), converters="none", solver="cbc")
    unknown = replace(impossible, status="unknown", lower_bound=0, reason=None)
    assert "no tree was found in time" in unknown._repr_html_()
    unknown.save(tmp_path / "r.json")
    done = cli("draw", "ring", "--result", tmp_path / "r.json", "-o", tmp_path / "a.svg")
    assert done.returncode == 5


def test_a_stored_result_is_judged_by_its_own_question(tmp_path):
    mwm_ilp.solve(WAYS, costs=COSTS).save(stored := tmp_path / "r.json")
    picture = mwm_ilp.draw(WAYS, beside=stored)
    assert [(r.status, r.objective) for r in picture.results] == [("optimal", 0.3)] * 2
    counted = mwm_ilp.draw(WAYS, result=stored, minimize="wavelengths")
    assert "2 wavelengths (the optimum is 1)" in words(counted)


@pytest.mark.parametrize("answer", ["greedy", "solved"])
def test_an_answer_that_breaks_a_limit_is_refused(answer):
    answer = mwm_ilp.solve(WAYS, forbid=[4]) if answer == "solved" else answer
    with pytest.raises(mwm_ilp.InputError, match=r"no answer to this question: .* 3 hops"):
        mwm_ilp.draw(WAYS, result=answer, **NEAR)


def test_the_tree_of_a_set_keeps_off_what_is_avoided():
    (shown,) = mwm_ilp.draw(WAYS, result=[1, 4], avoid_link=[("a", "z")]).results
    assert shown.wavelengths == [1]


def test_a_result_with_an_altered_question_is_not_believed():
    result = replace(mwm_ilp.solve(WAYS, forbid=[4]), question={"avoid": ["b"]})
    with pytest.raises(mwm_ilp.InputError, match="visits b"):
        mwm_ilp.draw(result)


def test_a_trade_off_is_not_taken_for_a_tree():
    with pytest.raises(mwm_ilp.InputError, match="is a trade-off"):
        mwm_ilp.draw(WAYS, result=mwm_ilp.tradeoff(WAYS))


def test_every_result_file_of_ours_is_shown_as_it_was_solved():
    seen = set()
    for seed in seeds(25):
        instance = tiny(seed)
        options = random.Random(seed).sample(OPTIONS[:-1], 3)
        result = mwm_ilp.solve(instance, **asked(instance, options, seed))
        (panel,) = panels(instance, read_answer(result.to_dict(), instance), None, {})
        shown = panel.result
        assert (shown.status, shown.objective) == (result.status, result.objective), seed
        assert (shown.question, panel.notes) == (result.question, ())
        seen.add(shown.status)
    assert seen == {"optimal", "infeasible"}
