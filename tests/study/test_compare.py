"""Comparing from Python and from the command line."""

import csv
import functools
import gzip
import io
import json
import signal
import threading

import networkx as nx
import pandas as pd
import psutil
import pytest

import mwm_ilp
from mwm_ilp import InputError
from mwm_ilp.instance import Instance, Link
from tests.helpers import optimum, random_instance

APART = Instance.build("abc", [Link("a", "b", (1,))], "all")


def test_rows_agree_with_enumeration_and_with_approximate(capfd):
    instances = [random_instance(seed) for seed in range(6)] + [mwm_ilp.read("two-assumptions")]
    handler, children = signal.getsignal(signal.SIGINT), psutil.Process().children()
    names = ["mwm-ab", "mwm-general", "li", "greedy"]
    comparison = mwm_ilp.compare(instances, names, jobs=2)

    rows = {(row.instance, row.algorithm): row for row in comparison.rows}
    assert list(rows) == [(i.name, name) for i in instances for name in ["exact", *names]]
    for instance in instances:
        best = optimum(instance)
        assert rows[instance.name, "exact"].value == best
        for name in names:
            row = rows[instance.name, name]
            try:
                result = mwm_ilp.approximate(instance, name)
            except InputError:
                assert row.status == "not-applicable" and "assumption" in row.message.lower()
                continue
            assert (row.value, row.optimum) == (result.objective, best)
            assert row.ratio == result.objective / best
            assert row.guarantee == pytest.approx(result.guarantee and result.guarantee.ratio(best))
    assert {rows[i.name, "mwm-ab"].status for i in instances} == {"ok", "not-applicable"}
    assert comparison.complete and capfd.readouterr() == ("", "")
    assert signal.getsignal(signal.SIGINT) is handler
    assert set(psutil.Process().children()) <= set(children)


def every_wavelength(graph, extra=()):
    return {w for _, _, offered in graph.edges(data="wavelengths") for w in offered} | set(extra)


def test_graphs_and_callables_from_python():
    graph = nx.Graph([(1, (2, 3), {"wavelengths": ["x", "y"]})])
    before = graph.copy()
    chosen = ["y"]
    algorithms = {
        "closure": lambda graph, terminals, seed: chosen if seed == 7 else None,
        "partial": functools.partial(every_wavelength, extra=["x"]),
    }
    comparison = mwm_ilp.compare(graph, algorithms, terminals="all", solver="cbc", seed=7)
    assert [(r.algorithm, r.value) for r in comparison.rows] == [
        ("exact", 1),
        ("closure", 1),
        ("partial", 2),
    ]
    assert nx.utils.graphs_equal(graph, before)


def test_reading_options_reach_a_dataframe_and_a_graph():
    frame = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "line": [1, 2]})
    options = {"terminals": "all", "solver": "cbc", "columns": {"wavelengths": "line"}}
    for networks in frame, [nx.from_pandas_edgelist(frame, edge_attr="line")]:
        assert [row.optimum for row in mwm_ilp.compare(networks, [], **options).rows] == [2]


def test_folders_multi_instance_files_and_unusable_ones(cli, tmp_path, save):
    save(tmp_path / "deep" / "good.json", random_instance(1))
    save(tmp_path / "apart.json", APART)
    save(tmp_path / ".hidden" / "good.json", random_instance(2))
    (tmp_path / "broken.json").write_text('{"nodes": [')
    (tmp_path / "README.md").write_text("not a network")
    (tmp_path / "two.txt.gz").write_bytes(gzip.compress(b"3 2\n0 0\n2\n\n0 1\n2\n"))
    output = tmp_path / "rows.csv"
    command = ["compare", tmp_path, "demo", "-a", "li", "--solver", "cbc", "-o", output]

    first = cli(*command)
    assert first.returncode == 0, first.stderr
    rows = list(csv.DictReader(io.StringIO(output.read_text())))
    assert [
        (row["instance"].removeprefix(f"{tmp_path}/"), row["status"], row["optimum"])
        for row in rows
        if row["algorithm"] == "li"
    ] == [
        ("apart.json", "infeasible", ""),
        ("broken.json", "unreadable", ""),
        ("deep/good.json", "ok", str(optimum(random_instance(1)))),
        ("two.txt.gz#0", "ok", "1"),
        ("two.txt.gz#1", "ok", "2"),
        ("demo", "ok", "1"),
    ]
    assert "mean ratio" in first.stdout

    again = cli(*command, "--json")  # its own output now lies in the folder
    assert len(again.json["rows"]) == len(rows)
    assert "reused" in again.stderr and "changed" not in again.stderr
    one = cli(*command[:1], tmp_path / "two.txt.gz", *command[3:], "--index", 1, "--json").json
    assert [row["value"] for row in one["rows"]] == [2, 2]


def test_options_of_an_algorithm_and_a_range_at_the_time_limit(cli):
    names = "li:ties=worst,mwm-general:steiner=exact:cleanup"
    done = cli("compare", "ring", "tatanld", "-a", names, "--solver=cbc", "--time-limit=0", "--csv")
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [row["value"] for row in rows[1:3]] == [str(len(mwm_ilp.read("ring").nodes) - 2), "2"]
    assert rows[4]["optimum"] == rows[4]["ratio"] == ""
    assert 1 <= float(rows[4]["ratio_low"]) < float(rows[4]["ratio_high"])


def test_the_exit_status_tells_when_nothing_could_be_measured(cli, tmp_path, save):
    assert cli("compare", save(tmp_path / "apart.json", APART)).returncode == 3
    done = cli("compare", save(tmp_path / "none.json", Instance.build("ab", APART.links)), "--json")
    assert done.returncode == 2 and "--terminals all" in done.stderr
    assert {row["status"] for row in done.json["rows"]} == {"unreadable"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.json"], "missing.json"),
        (["empty"], "holds no network files"),
        (["-a", "gredy"], "choose from mwm-ab"),
        (["-a", "li:tie=worst"], "it has ties"),
        (["-a", "li:ties=best-of-all"], "best-of-all"),
        (["-a", "li:cleanup=nope"], "true or false"),
        (["-a", "mine.py"], "file.py:function"),
        (["-a", "mine.py:tow"], "it defines two"),
        (["-a", "gone.py:f"], "gone.py: No such file"),
        (["-a", "typo.py:f"], "typo.py, line 2"),
        (["--solver", "gurobi"], "unknown solver"),
        (["--timeout", "0"], "above 0"),
        (["--time-limit", "soon"], "1h30m"),
        (["--seeds", "5-1"], "10-19"),
        (["-a", "mine.py:two:k=1", "-o", "mine.py"], "input file"),
        (["--scheduler", "nonsense"], "tcp://host:8786"),
        (["--scheduler", "nonsense", "--jobs", "2"], "not both"),
        (["--json", "--csv"], "not both"),
        (["-o", "nowhere/rows.csv"], "no folder"),
        (["-o", "page.html"], "--report"),
        (["-o", "rows.xlsx"], ".csv, .json or .txt"),
        (["--node-table", "mine.py", "-o", "mine.py"], "input file"),
        (["-o", "same", "--report", "same"], "different files"),
        (["-a", "mine.py:two", "-o", "mine.py"], "input file"),
        (["--journal", "mine.py", "--fresh"], "not a journal"),
    ],
)
def test_bad_usage_is_refused_and_nothing_is_written(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    files = {"mine.py": "def two(graph): return [2]\n", "typo.py": "\ndef f(:\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    done = cli("compare", "demo", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert {p.name: p.read_text() for p in tmp_path.iterdir() if p.is_file()} == files


def test_a_callable_that_cannot_travel_is_refused():
    lock = threading.Lock()
    with pytest.raises(InputError, match=r"file\.py:function"):
        mwm_ilp.compare("demo", lambda graph: lock)


def test_json_output_is_strict_with_no_time_limit(tmp_path, save):
    comparison = mwm_ilp.compare(save(tmp_path / "apart.json", APART), [], time_limit=None)
    document = json.loads(json.dumps(comparison.to_dict(), allow_nan=False))
    assert document["settings"]["timeout"] is None and document["format"] == 1


def test_a_terminal_gets_a_progress_bar_on_standard_error(cli, tmp_path, save, monkeypatch):
    command = ["compare", save(tmp_path / "apart.json", APART), "-a", "li", "--json"]
    assert cli(*command).stderr == ""
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.setenv(name, "1")
    monkeypatch.setenv("TERM", "xterm")
    done = cli(*command)
    assert "2/2" in done.stderr and len(done.json["rows"]) == 2


def test_files_of_one_name_keep_the_folders_that_tell_them_apart(cli, tmp_path, save):
    for folder in "ab":
        save(tmp_path / "nets" / folder / "x.json", APART)
    lines = cli("compare", tmp_path, tmp_path / "nets" / "a" / "x.json").stdout.splitlines()
    assert [line.split()[:3] for line in lines[1:4]] == [
        ["a/x.json", "-", "infeasible"],
        ["b/x.json", "-", "infeasible"],
        [],
    ]
