"""``mwm tradeoff``: its table, its files, and how it ends."""

import csv
import json
import signal
from dataclasses import replace

import openpyxl
import pytest

import mwm_ilp
from mwm_ilp.cli.live import LiveBounds
from mwm_ilp.exact import tradeoff as trading
from mwm_ilp.instance import Instance, Link

FORMULA = "=1+<b>"

# From a to z: two wavelengths that alternate over four links, or three that change twice.
TWO_WAYS = Instance.build(
    [],
    [
        *(Link(u, v, (w,), 1.5) for u, v, w in zip("abcd", "bcdz", (1, 2, 1, 2), strict=True)),
        *(Link(u, v, (w,), 4) for u, v, w in zip("aef", "efz", (FORMULA, "x", "y"), strict=True)),
    ],
    ["a", "z"],
    name="two ways",
)


@pytest.fixture
def network(tmp_path):
    mwm_ilp.write(TWO_WAYS, tmp_path / "network.json")
    return tmp_path / "network.json"


@pytest.fixture
def cut_short(monkeypatch):
    """Let the work find the tree with three wavelengths, prove one conversion, and then act."""

    def arrange(action):
        def settle(frontier, settings):
            question = trading.Question.checked(TWO_WAYS)
            frontier.offer(question.tree_of(mwm_ilp.solve(TWO_WAYS, forbid=[1]).tree))
            frontier.prove(float("inf"), 1)
            action()

        monkeypatch.setattr(trading, "settle", settle)

    return arrange


def rows(text):
    return [line.split(maxsplit=5) for line in text.split("\n\n")[1].splitlines()]


def test_the_table_has_each_undominated_pair(cli, network):
    done = cli("tradeoff", network)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("complete: 2 undominated points\n")
    assert rows(done.stdout) == [
        ["wavelengths", "conversions", "proven", "links", "length", "set"],
        ["2", "3", "yes", "4", "6", "1, 2"],
        ["3", "2", "yes", "3", "12", f"{FORMULA}, x, y"],
    ]
    assert rows(str(mwm_ilp.tradeoff(TWO_WAYS))) == rows(done.stdout)


def test_json_and_conditions(cli, network):
    found = cli("tradeoff", network, "--source=a", "--max-hops=3", "--json").json
    ((point,), complete) = found["points"], found["complete"]
    assert (complete, point["proven"], len(point["tree"])) == (True, True, 3)
    assert (point["num_wavelengths"], point["conversions"]) == (3, 2)
    assert cli("tradeoff", network, "--minimize", "cost").returncode == 2


@pytest.mark.parametrize(
    ("ending", "start"),
    [
        ("json", b"{"),
        ("other", b"{"),
        ("txt", b"complete: 2"),
        ("csv", b"wavelengths,conversions,proven,lower bound,"),
        ("svg", b"<?xml"),
        ("PNG", b"\x89PNG"),
        ("pdf", b"%PDF"),
        ("html", b"<!DOCTYPE html>"),
    ],
)
def test_the_ending_chooses_the_file(cli, network, tmp_path, ending, start):
    done = cli("tradeoff", network, "-o", tmp_path / f"a.{ending}")
    assert done.returncode == 0 and done.stdout.startswith("complete")
    assert (tmp_path / f"a.{ending}").read_bytes().startswith(start)


def test_names_stay_text_in_spreadsheets_and_in_jupyter(tmp_path):
    found = mwm_ilp.tradeoff(replace(TWO_WAYS, name="<i>"))
    found.save(tmp_path / "a.csv")
    *_, last = csv.reader((tmp_path / "a.csv").read_text().splitlines())
    assert FORMULA in last[-1] and not last[-1].startswith("=")
    found.save(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["tradeoff", "summary", "2 wavelengths", "3 wavelengths"]
    assert (book["tradeoff"]["G3"].data_type, book["2 wavelengths"].max_row) == ("s", 5)
    cell = found._repr_html_()
    assert (cell.count("<tr>"), cell.count("<img"), cell.count("<b>")) == (3, 1, 0)


def test_a_point_becomes_an_ordinary_result(cli, network, tmp_path):
    point = cli("tradeoff", network, "--json").json["points"][1]
    limit = ["--minimize", "conversions", "--max-wavelengths", point["num_wavelengths"]]
    assert cli("solve", network, *limit, "--json").json["objective"] == point["conversions"]
    (tmp_path / "tree.json").write_text(json.dumps(point["tree"]))
    assert cli("verify", network, tmp_path / "tree.json").returncode == 0


@pytest.mark.parametrize("ending", ["json", "csv", "svg", "html"])
def test_impossible_limits_say_why(cli, network, tmp_path, ending):
    done = cli("tradeoff", network, "--source=a", "--max-hops=2", "-o", tmp_path / f"a.{ending}")
    assert done.returncode == 3 and "the least hop limit is 3" in done.stdout
    assert "hop limit is 3" in (tmp_path / f"a.{ending}").read_text("utf-8")


def test_with_no_tree_in_time_the_status_is_unknown(cli, network, monkeypatch):
    monkeypatch.setattr(trading, "settle", lambda *_: None)
    done = cli("tradeoff", network, "--json")
    assert (done.returncode, done.json["points"], done.json["complete"]) == (5, [], False)


def test_a_time_limit_gives_the_points_so_far_with_bounds(cli, network, cut_short, monkeypatch):
    states = []
    monkeypatch.setattr(LiveBounds, "show", lambda _, state: states.append(state))
    cut_short(lambda: None)
    done = cli("tradeoff", network, "--time-limit", "600")
    assert done.returncode == 0 and "time limit reached" in done.stderr
    assert done.stdout.startswith("incomplete: 1 point so far, 0 proven")
    assert rows(done.stdout)[1][:4] == ["3", "2", "no", "1"]
    assert states[-1] == "1 point from 3 wavelengths on, 0 proven"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_the_points(cli, network, cut_short, tmp_path, number):
    cut_short(lambda: signal.raise_signal(number))
    assert cli("tradeoff", network, "-o", tmp_path / "a.json").returncode == 130
    saved = json.loads((tmp_path / "a.json").read_text())
    assert (saved["interrupted"], saved["points"][0]["lower_bound"]) == (True, 1)


def test_a_failure_keeps_the_trees_but_no_bound(cli, network, cut_short):
    cut_short(lambda: 1 / 0)
    done = cli("tradeoff", network, "--json")
    assert done.returncode == 4 and "before the failure" in done.stderr
    assert [(p["conversions"], p["lower_bound"]) for p in done.json["points"]] == [(2, 0)]
