"""Rows, ranges and summaries, worked out by hand."""

import csv
import io

import pytest

from mwm_ilp.study.comparison import Comparison
from mwm_ilp.study.rows import rows_of
from mwm_ilp.study.task import RunOutcome


def exact(value, lower):
    return RunOutcome("ok", value, lower, seconds=1.0)


def ok(value, *terms, seconds=1.0):
    return RunOutcome("ok", value, guarantee=terms, seconds=seconds)


def test_a_guarantee_with_an_additive_term_becomes_a_ratio_at_the_optimum():
    _, row = rows_of("i", {"exact": exact(4, 4), "a": ok(6, (2, 3.0), (0, 5.0))})
    assert (row.optimum, row.ratio, row.guarantee, row.message) == (4, 1.5, 3.5, "")


def test_an_unproven_optimum_is_a_range_that_any_valid_tree_narrows():
    rows = rows_of("i", {"exact": exact(8, 4), "a": ok(5), "b": ok(10)})
    assert [(r.optimum, r.ratio, r.lower_bound, r.upper_bound) for r in rows] == [
        (None, None, 4, 5)
    ] * 3
    assert (rows[2].ratio_low, rows[2].ratio_high) == (2.0, 2.5)
    text = str(Comparison(rows=rows, settings={}))
    assert "4..5" in text and "2.000..2.500" in text and "not proven on 1 of 1" in text


def test_a_bound_above_a_checked_tree_is_an_error_and_never_an_optimum():
    solver, row = rows_of("i", {"exact": exact(5, 5), "a": ok(4)})
    assert solver.status == "error" and "lower bound of 5" in solver.message
    assert (row.optimum, row.lower_bound, row.upper_bound) == (None, 1, 4)


@pytest.mark.parametrize(
    ("solver", "value", "broken"),
    [(exact(2, 2), 4, False), (exact(2, 2), 5, True), (exact(3, 2), 5, False)],
)
def test_a_guarantee_is_called_broken_only_when_that_is_certain(solver, value, broken):
    _, row = rows_of("i", {"exact": solver, "a": ok(value, (0, 2.0))})
    assert (row.message == "breaks its guarantee") == broken
    (summary,) = Comparison(rows=[row], settings={}).summary
    assert summary.marked == ({"breaks-guarantee": 1} if broken else {})


def test_one_terminal_divides_nothing_by_zero():
    rows = rows_of("i", {"exact": exact(0, 0), "a": ok(0, (0, 2.0)), "b": ok(3)})
    assert [row.ratio for row in rows] == [1.0, 1.0, None]


def test_means_and_worst_cases_leave_marked_rows_out():
    rows = [
        *rows_of("p", {"exact": exact(2, 2), "a": ok(2, seconds=1.0)}),
        *rows_of("q", {"exact": exact(3, 2), "a": ok(6, seconds=5.0)}),
        *rows_of("r", {"exact": exact(2, 2), "a": RunOutcome("invalid", seconds=99.0)}),
    ]
    _, a = Comparison(rows=rows, settings={}).summary
    assert (a.runs, a.ok, a.optimal, a.marked) == (3, 2, 1, {"invalid": 1})
    assert (a.mean_ratio_low, a.mean_ratio_high) == (1.5, 2.0)
    assert (a.worst_ratio_low, a.worst_ratio_high, a.worst_instance) == (2.0, 3.0, "q")
    assert (a.mean_seconds, a.worst_seconds) == (3.0, 5.0)


def test_names_stay_text_in_csv_and_on_a_terminal():
    rows = rows_of(
        "=1+1", {"exact": exact(1, 1), "@a,\x1b[2J": RunOutcome("error", message="-2+3")}
    )
    comparison = Comparison(rows=rows, settings={})
    _, cells = csv.DictReader(io.StringIO(comparison.to_csv()))
    assert cells["instance"].endswith("=1+1") and cells["value"] == ""
    assert not any(cell.startswith(("=", "@", "-", "+")) for cell in cells.values())
    assert "\x1b" not in str(comparison)
