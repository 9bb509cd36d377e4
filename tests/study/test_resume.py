"""Kills, Ctrl-C and the journal."""

import csv
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import mwm_ilp
from mwm_ilp.study.journal import Journal
from mwm_ilp.study.task import Entrant, RunOutcome
from tests.helpers import optimum, random_instance

# It logs each call, and waits at the third instance for as long as the file "gate" exists.
PLUGIN = """\
import os, time
def mine(graph):
    with open("calls", "a") as calls:
        print(graph.name, file=calls)
    while graph.name == "random-2" and os.path.exists("gate"):
        time.sleep(0.05)
    return {w for _, _, offered in graph.edges(data="wavelengths") for w in offered}
"""
COMMAND = ["compare", "nets", "-a", "mine.py:mine", "--solver", "cbc", "-o", "rows.csv"]


def lines(name):
    return Path(name).read_text().splitlines() if os.path.exists(name) else []


@pytest.fixture
def stuck(tmp_path, monkeypatch, save, wait_until, alive):
    """The command, at its sixth row of eight, and the processes that it has started."""
    monkeypatch.chdir(tmp_path)
    for seed in range(4):
        save(tmp_path / "nets" / f"{seed}.json", random_instance(seed))
    Path("mine.py").write_text(PLUGIN)
    Path("gate").touch()
    Path("scratch").mkdir()
    process = subprocess.Popen(
        [sys.executable, "-m", "mwm_ilp", *COMMAND],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, "TMPDIR": str(tmp_path / "scratch")},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        wait_until(lambda: len(lines("calls")) == 3 and len(lines("rows.csv")) == 1 + 5)
        children = psutil.Process(process.pid).children(recursive=True)
        assert children and os.listdir("scratch")
        yield process, children
    finally:
        process.kill()
        process.communicate()


def test_resuming_after_a_kill_loses_and_repeats_no_row(stuck, cli, wait_until, alive):
    process, children = stuck
    before = lines("rows.csv")
    process.kill()
    wait_until(lambda: not alive(children))
    assert os.listdir("scratch") == []
    with open("rows.csv.journal", "a") as journal:
        journal.write('{"instance": "nets/2.json", "algorithm": "mine.py:mine", "sta')
    os.remove("gate")

    done = cli(*COMMAND)
    assert done.returncode == 0 and "reused from rows.csv.journal: 5" in done.stderr
    assert lines("calls") == ["random-0", "random-1", "random-2", "random-2", "random-3"]
    assert lines("rows.csv")[:6] == before
    rows = list(csv.DictReader(lines("rows.csv")))
    assert [(row["instance"], row["algorithm"], int(row["optimum"])) for row in rows] == [
        (f"nets/{seed}.json", name, optimum(random_instance(seed)))
        for seed in range(4)
        for name in ("exact", "mine.py:mine")
    ]
    assert "reused from rows.csv.journal: 8" in cli(*COMMAND).stderr


def test_ctrl_c_shows_the_rows_so_far_and_leaves_nothing_behind(stuck, alive):
    process, children = stuck
    process.send_signal(signal.SIGINT)
    stdout, stderr = process.communicate(timeout=120)
    assert process.returncode == 130
    assert stderr == "interrupted; the same command resumes\n"
    assert "1.json" in stdout and "incomplete" in stdout
    assert alive(children) == [] and os.listdir("scratch") == []
    assert len(lines("rows.csv.journal")) == 1 + 5


def test_only_what_a_change_touches_is_run_again(tmp_path, monkeypatch, save):
    monkeypatch.chdir(tmp_path)
    files = [save(tmp_path / f"{seed}.json", random_instance(seed)) for seed in range(2)]
    Path("mine.py").write_text("from neighbour import mine\n")
    Path("neighbour.py").write_text(PLUGIN)

    def run(**options):
        seen = []
        options |= {"solver": "cbc", "journal": "journal", "on_progress": seen.append}
        comparison = mwm_ilp.compare(files, "mine.py:mine", **options)
        return seen[-1].reused, seen[-1].outdated, comparison.rows

    assert run()[:2] == (0, 0)
    save(files[1], random_instance(5))
    reused, outdated, rows = run()
    assert (reused, outdated, rows[2].value) == (2, 2, optimum(random_instance(5)))
    Path("neighbour.py").write_text("def mine(graph): return []\n")
    reused, outdated, rows = run()
    assert (reused, outdated, rows[1].status) == (2, 2, "invalid")
    assert run(timeout=30)[:2] == (2, 2)
    assert run(seed=1)[:2] == (0, 4)


@pytest.fixture
def stored(tmp_path):
    return shutil.copy(Path(__file__).with_name("version-1.journal"), tmp_path)


def test_a_stored_journal_of_version_1_opens(stored):
    assert Journal(stored).find("key-2") == RunOutcome("ok", 3, None, [[1, 2.5]], 0.25, "")


def test_a_journal_that_the_first_release_wrote_resumes(cli, tmp_path, monkeypatch):
    """Its keys are digests of the instances, the plug-in's source and the options."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(Path(__file__).with_name("released.journal"), "old")
    returned = '{w for *_, o in graph.edges(data="wavelengths") for w in o}'
    Path("mine.py").write_bytes(f"def f(graph):\n    return {returned}\n".encode())
    options = ["-a", "mine.py:f,li:ties=worst", "--solver=cbc", "--seed=3", "--journal=old"]
    assert "reused from old: 6" in cli("compare", "demo", "ring", *options).stderr


def test_fresh_drops_what_the_journal_held(stored):
    assert Journal(stored, fresh=True).find("key-2") is None
    assert Journal(stored).find("key-2") is None


def test_a_journal_cut_at_any_byte_keeps_its_whole_lines_and_takes_more(stored, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)
    content = Path(stored).read_bytes()
    for size in range(len(content) + 1):
        Path(stored).write_bytes(content[:size])
        Journal(stored).add("new", "i", Entrant("a"), RunOutcome("timeout"))
        journal = Journal(stored)
        assert journal.find("new").status == "timeout"
        for key in ("key-1", "key-2"):
            assert bool(journal.find(key)) == (f'"{key}"}}'.encode() in content[:size])


def test_a_failure_of_the_solver_is_not_reused(cli, tmp_path):
    journal = tmp_path / "journal"
    command = ["compare", "demo", "-a", "li", "--solver", "cbc", "--journal", journal, "--json"]
    cli(*command)
    journal.write_text(journal.read_text().replace('"ok", "value": 1', '"crashed", "value": null'))
    assert "crashed" in journal.read_text()
    assert [row["value"] for row in cli(*command).json["rows"]] == [1, 1]
