"""Several seeds a run, and options for a plug-in."""

import csv
import io
import random
from pathlib import Path

import pytest

import mwm_ilp
from mwm_ilp.study.comparison import Comparison
from mwm_ilp.study.rows import rows_of
from mwm_ilp.study.seeds import checked_seeds
from mwm_ilp.study.task import Entrant, RunOutcome

# On the ring, wavelengths that connect the terminals and then as many more as asked for.
PLUGIN = """\
import os, random, heuristics
AT_IMPORT = random.random()

def padded(graph, terminals, seed, alpha=0, more=()):
    print(AT_IMPORT, os.getpid())
    needed = list(heuristics.greedy(graph).wavelengths)
    spare = {w for *_, offered in graph.edges(data="wavelengths") for w in offered} - set(needed)
    return needed + list(spare)[: seed + alpha + len(more)]
"""


@pytest.fixture(autouse=True)
def _plug_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(PLUGIN)


def test_options_reach_a_plug_in_and_tell_its_runs_apart(cli):
    listed = "mine.py:padded:alpha=2,mine:padded:more=[7,8,9],mine.py:padded:alfa=2"
    rows = cli("compare", "ring", "-a", listed, "--solver=cbc", "--json").json["rows"]
    assert [row["value"] for row in rows] == [2, 4, 5, None]
    assert rows[1]["algorithm"] == "mine.py:padded:alpha=2"
    assert "no option 'alfa'" in rows[3]["message"]


def test_each_seed_has_its_row_and_more_seeds_resume(cli):
    command = ["compare", "ring", "-a", "mine.py:padded", "--solver=cbc", "-o", "rows.csv"]
    assert "seed" not in cli(*command).stdout.splitlines()[0]
    done = cli(*command, "--seeds", "3", "--report", "report.html")
    assert "reused from rows.csv.journal: 2" in done.stderr and "changed" not in done.stderr
    assert "ring, seed 2" in done.stdout and "best seed" in Path("report.html").read_text("utf-8")

    again = cli(*command, "--seeds", "4,1-2")
    assert "reused from rows.csv.journal: 3" in again.stderr and "changed" not in again.stderr
    rows = list(csv.DictReader(io.StringIO(Path("rows.csv").read_text())))
    found = [(row["seed"], row["value"]) for row in rows]
    assert found == [("", "2"), ("4", "6"), ("1", "3"), ("2", "4")]


def test_seeds_share_a_process_but_not_what_the_import_drew():
    _, *rows = mwm_ilp.compare("ring", "mine.py:padded", solver="cbc", seeds=[3, 1]).rows
    drawn, processes = zip(*(row.message.split()[1:] for row in rows), strict=True)
    assert [float(x) for x in drawn] == [random.Random(seed).random() for seed in (3, 1)]
    assert len(set(processes)) == 1


def test_our_algorithms_get_each_seed():
    ring = mwm_ilp.read("ring")
    _, *rows = mwm_ilp.compare(ring, "li:ties=random", solver="cbc", seeds=6).rows
    expected = [mwm_ilp.approximate(ring, "li", ties="random", seed=s).objective for s in range(6)]
    assert [row.value for row in rows] == expected and len(set(expected)) > 1


def test_the_summary_gives_the_best_seed_and_the_spread():
    def rows(instance, optimum, values):
        runs = {Entrant("a", seed): RunOutcome("ok", value) for seed, value in enumerate(values)}
        return rows_of(instance, {Entrant("exact"): RunOutcome("ok", optimum, optimum), **runs})

    both = rows("p", 2, [2, 4, 6]) + rows("q", 4, [8, 8, 8])
    exact, a = Comparison(rows=both, settings={}).summary
    assert (a.runs, a.optimal, a.mean_ratio_low, a.best_seed_ratio_low) == (6, 1, 2.0, 1.5)
    assert (a.seed_deviation, a.worst_instance, a.worst_seed) == (0.5, "p", 2)
    assert exact.best_seed_ratio_low is exact.seed_deviation is None


@pytest.mark.parametrize(
    ("seeds", "expected"),
    [(2, [7, 8]), ("2", [7, 8]), ("2-2", [2]), ("5, 1..3,2", [5, 1, 2, 3]), (range(2), [0, 1])],
)
def test_seeds_are_a_count_or_a_list(seeds, expected):
    assert checked_seeds(seeds, 7) == expected


@pytest.mark.parametrize("seeds", [0, True, 1.5, [], [-1], "", "x", "3-1", "1,", "0-99999999999"])
def test_bad_seeds_are_refused(seeds):
    with pytest.raises(mwm_ilp.InputError, match="seed"):
        mwm_ilp.compare("ring", "li", seeds=seeds)
