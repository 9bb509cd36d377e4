"""The script behind docs/gaps.md."""

import pytest

from benchmarks import gaps
from mwm_ilp.study.comparison import Comparison
from mwm_ilp.study.rows import rows_of
from mwm_ilp.study.task import RunOutcome


def test_only_the_text_between_markers_is_replaced():
    page = "before\n<!-- begin a -->\nold\n<!-- end a -->\nafter\n"
    assert gaps.rewrite(page, {"a": "new"}) == page.replace("old", "new")
    with pytest.raises(SystemExit, match="no markers for b"):
        gaps.rewrite(page, {"b": "new"})


def test_the_table_sets_the_gap_beside_the_guarantee():
    outcomes = {
        "exact": RunOutcome("ok", 2, 2),
        "a": RunOutcome("ok", 3, guarantee=[(0, 3.0)], seconds=0.5),
        "b": RunOutcome("not-applicable"),
    }
    table = gaps.gap_table(Comparison(rows=rows_of("i", outcomes), settings={}))
    assert table.endswith("| `a` | 1 | 0 | 1.50 | 1.50 | 3.00 | 0.500 |")
    assert "No instance meets the assumptions of `b`" in table


def test_an_optimum_outside_the_reference_bounds_stops_the_run(tmp_path):
    (tmp_path / "mlst").mkdir()
    (tmp_path / "mlst/optima.csv").write_text("file,index,lower,upper\ni.gz,0,3,4\ni.gz,1,9,9\n")
    gaps.check_references(rows_of("i", {"exact": RunOutcome("ok", 5, 4)}), tmp_path)
    with pytest.raises(SystemExit, match="reference optimum"):
        gaps.check_references(rows_of("i", {"exact": RunOutcome("ok", 5, 5)}), tmp_path)
