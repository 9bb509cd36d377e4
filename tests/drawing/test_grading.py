"""A picture says of an answer what verify says."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest

import mwm_ilp
from mwm_ilp.instance import Instance, Link
from mwm_ilp.teaching.drawn_answers import panels, read_answer
from tests.helpers import random_instance, seeds

# Wavelength 1 alone joins a and c; without it, 2 and 3 do.
DETOUR = Instance.build(
    "abc", [Link("a", "c", (1,)), Link("a", "b", (2,)), Link("b", "c", (3,))], ["a", "c"]
)


def words(picture):
    return "\n".join(text.get_text() for axes in picture.figure.axes for text in axes.texts)


def test_typed_wavelengths_are_drawn(cli, tmp_path):
    done = cli("draw", "ring", "--result", "7,8", "-o", tmp_path / "z.png", "--json")
    (shown,) = done.json["results"]
    assert (shown["wavelengths"], shown["status"]) == ([7, 8], "optimal")
    assert (tmp_path / "z.png").read_bytes().startswith(b"\x89PNG")


def damaged(rng, instance):
    """The file of a solve, perhaps with a false statement."""
    result = mwm_ilp.approximate(instance, rng.choice(["li", "greedy"]))
    used, count = result.wavelengths, result.objective
    changes = [
        {},
        {"status": "optimal", "lower_bound": count},
        {"objective": count + 1},
        {"lower_bound": count + 1},
        {"forbid": used[:1]},
        {"lit": used[:1]},
        {"wavelengths": list(instance.wavelengths)},
        {"tree": None, "wavelengths": list(instance.wavelengths), "objective": None},
        {"status": "infeasible"},
    ]
    return result.to_dict() | rng.choice(changes)


def test_only_what_verify_accepts_and_proves_is_called_optimal():
    seen = Counter()
    for seed in seeds(60):
        instance = random_instance(seed)
        answer = damaged(random.Random(seed), instance)
        judged = mwm_ilp.verify(instance, answer)
        try:
            (panel,) = panels(instance, read_answer(answer, instance), None, {"time_limit": 600})
        except mwm_ilp.InputError:
            assert judged.objective is None and not judged.valid
            seen["refused"] += 1
            continue
        best = judged.valid and judged.gap == 0
        assert ("optimal" in panel.caption) == (panel.result.status == "optimal") == best
        assert len(panel.notes) == len(judged.faults)
        seen["optimal" if best else "valid" if judged.valid else "false claims"] += 1
    assert len(seen) == 4


@pytest.mark.parametrize("answer", [[1], "solved"])
def test_a_forbidden_wavelength_is_refused(answer):
    answer = mwm_ilp.solve(DETOUR) if answer == "solved" else answer
    with pytest.raises(mwm_ilp.InputError, match="wavelength 1 is forbidden"):
        mwm_ilp.draw(DETOUR, result=answer, forbid=[1])


def test_conditions_hold_for_an_algorithm_and_for_the_solve_beside_it(cli, tmp_path):
    mwm_ilp.write(DETOUR, tmp_path / "detour.json")
    options = ["--beside", "greedy", "--forbid", "1", "--lit", "2", "-o", tmp_path / "a.svg"]
    shown = cli("draw", tmp_path / "detour.json", *options, "--json").json["results"]
    assert [(r["wavelengths"], r["objective"], r["forbid"]) for r in shown] == [
        ([2, 3], 1, [1])
    ] * 2


def test_the_conditions_of_a_stored_result_are_kept_and_shown(tmp_path):
    (stored := tmp_path / "r.json").write_text(
        json.dumps(mwm_ilp.solve(DETOUR, forbid=[1]).to_dict())
    )
    picture = mwm_ilp.draw(DETOUR, beside=stored)
    assert [(r.status, r.objective, r.forbid) for r in picture.results] == [("optimal", 2, [1])] * 2
    assert words(picture).count("forbidden: 1") == 2


def test_terminals_that_the_network_lacks_are_refused_as_by_verify():
    answer = mwm_ilp.solve(DETOUR).to_dict() | {"terminals": ["a", "c", "z"]}
    with pytest.raises(mwm_ilp.InputError, match="terminal 'z'"):
        mwm_ilp.draw(DETOUR, result=answer)
    assert mwm_ilp.draw(DETOUR, result=answer, terminals=["a", "c"]).results[0].objective == 1


def test_an_altered_result_is_not_believed():
    poor = mwm_ilp.approximate(mwm_ilp.read("ring"), "li", ties="worst")
    picture = mwm_ilp.draw(replace(poor, status="optimal"))
    assert "optimal" not in words(picture) and "6 is called optimal" in picture.notes[0]


def test_a_plug_in_is_drawn_under_its_name():
    def detour(graph):
        return [2, 3]

    assert "detour: 2 wavelengths" in words(mwm_ilp.draw(DETOUR, beside=detour))


def test_the_legend_gives_frequencies():
    instance = replace(DETOUR, frequencies=((1, 191.35), (2, 191.4), (3, 191.45625)))
    result = mwm_ilp.solve(instance, forbid=[1])
    assert {"191.4 THz: 1 link", "191.45625 THz: 1 link"} <= set(
        words(mwm_ilp.draw(result)).split("\n")
    )
    assert "2 (191.4 THz)" in result._repr_html_()


def test_a_stated_infeasibility_keeps_what_is_lit_and_the_notes():
    priced = replace(DETOUR, costs=((1, 5), (2, 1), (3, 1)))
    solved = mwm_ilp.solve(priced, forbid=[1, 2], lit=[3])
    (panel,) = panels(priced, read_answer(solved.to_dict(), priced), None, {})
    assert (panel.result.groups, panel.result.lit) == (solved.groups, [3])
    assert panel.result.remarks == solved.remarks != ()
