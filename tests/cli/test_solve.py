import json
import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import redirect_stderr

import pytest

from mwm_ilp import SolverError, __version__, search
from mwm_ilp.cli import live
from mwm_ilp.exact import methods
from tests.helpers import ROOT, mwm


@pytest.fixture
def network(tmp_path):
    """a - b - c on wavelength 2, or a - c directly on 5, 6 or 7; d is cut off."""
    links = [("a", "b", [1, 2], 1), ("b", "c", [2], 1), ("a", "c", [5, 6, 7], 9)]
    names = {"a": "[bold]Aachen[/]", "b": "Bonn\x1b[2J\n", "c": "Köln", "d": "Dover"}
    document = {
        "graph": {"name": "rhine", "terminals": ["a", "c"]},
        "nodes": [{"id": key, "name": name} for key, name in names.items()],
        "edges": [
            {"source": u, "target": v, "wavelengths": w, "length": length}
            for u, v, w, length in links
        ],
    }
    (path := tmp_path / "net.json").write_text(json.dumps(document))
    return path


def test_a_person_sees_the_answer_by_names_that_stay_text(cli, network):
    done = cli("solve", network, "--then", "length")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("optimal: 1 wavelength\n")
    for text in ("[bold]Aachen[/]", r"Bonn\x1b[2J", "Köln", "proved by", "warm starts", "time"):
        assert text in done.stdout
    assert "\x1b" not in done.stdout


def test_the_result_file_is_what_json_prints(cli, network, tmp_path):
    path = tmp_path / "result.json"
    document = cli("solve", "demo", "--json", "-o", path).json
    assert json.loads(path.read_text()) == document
    assert (document["format"], document["status"], document["wavelengths"]) == (1, "optimal", [2])
    assert document["tree"][0] == {"source": "a", "target": "b", "wavelength": 2}
    assert cli("solve", "demo", "-o", "-").json["objective"] == 1
    assert cli("solve", "demo", "-o", path).stdout.startswith("optimal")
    assert cli("solve", "demo", "--warm-start", path, "--json").json["warm_starts"] == {
        path.name: 1
    }


def test_a_planners_options(cli, network):
    def ask(*options):
        return cli("solve", network, "--json", *options).json

    assert ask("--forbid", "1-6")["wavelengths"] == [7]
    assert ask("--forbid", "2,7", "--forbid", "5")["wavelengths"] == [6]
    assert [ask("--lit", "6")[key] for key in ("objective", "wavelengths")] == [0, [6]]
    assert ask("--then", "links")["then"] == {"measure": "links", "value": 1, "proven": True}
    assert ask("--then", "length")["wavelengths"] == [2]
    assert (
        "3 other optimal sets; no more exist" in cli("solve", network, "--alternatives", 9).stdout
    )


def test_cut_off_terminals_give_status_3_and_the_groups(cli, network):
    done = cli("solve", network, "--terminals", "a,c,Dover")
    assert done.returncode == 3 and "group 2  Dover" in done.stdout
    done = cli("solve", network, "--forbid", "2-7", "--json")
    assert (done.returncode, done.json["objective"], done.json["groups"]) == (
        3,
        None,
        [["a"], ["c"]],
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--terminals", "a,Dovre"], "nearest: 'Dover'"),
        (["--solver", "glpk"], "unknown solver"),
        (["--time-limit", "nan"], "limit"),
        (["--threads", "0"], "--threads"),
        (["--forbid", "3"], "--forbid: unknown wavelength"),
        (["--lit", "20-30"], "--lit: unknown wavelength '20-30'"),
        (["--frobnicate"], "--frobnicate"),
        (["-o", "no/such/folder.json"], "there is no folder"),
        (["--certificate", "."], "it is a folder"),
    ],
)
def test_bad_usage_gives_status_2_before_any_work(cli, network, monkeypatch, options, message):
    monkeypatch.delattr(methods, "run")
    done = cli("solve", network, *options)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_the_input_is_never_overwritten(cli, network):
    before = network.read_text()
    assert cli("solve", network, "-o", network).returncode == 2
    assert network.read_text() == before


@pytest.mark.parametrize(
    ("action", "status", "message"),
    [
        (SolverError("CBC was killed"), 4, "error: CBC was killed"),
        (ZeroDivisionError("oops"), 4, "error: internal error: ZeroDivisionError"),
        (signal.SIGINT, 130, "interrupted"),
        (signal.SIGTERM, 130, "interrupted"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_the_best_tree_is_written_whatever_ends_the_solve(
    cli, tmp_path, monkeypatch, action, status, message
):
    def run(*_, **__):
        if isinstance(action, BaseException):
            raise action
        signal.raise_signal(action)

    monkeypatch.setattr(methods, "run", run)
    done = cli("solve", "tatanld", "--warm-start", "none", "-o", tmp_path / "best.json")
    assert done.returncode == status and message in done.stderr
    saved = json.loads((tmp_path / "best.json").read_text())
    assert saved["status"] == "feasible" and saved["tree"]
    assert saved["interrupted"] == (status == 130)


def test_a_time_limit_is_no_failure(cli):
    done = cli("solve", "tatanld", "--time-limit", 0)
    assert done.returncode == 0 and "time limit" in done.stderr
    assert done.stdout.startswith("feasible")


def test_messages_reach_standard_error_without_a_terminal(cli, monkeypatch):
    monkeypatch.setattr(methods, "run", lambda bounds, *_, **__: bounds.on_message("compiling"))
    done = cli("solve", "demo", "--json")
    assert (done.stderr, done.json["objective"]) == ("compiling\n", 1)


def test_a_terminal_shows_live_bounds(monkeypatch):
    monkeypatch.setattr(live, "QUIET", 0)
    monkeypatch.setenv("TERM", "xterm")
    reader, writer = pty.openpty()
    os.set_blocking(reader, False)
    seen, deadline = b"", time.monotonic() + 60
    with open(reader, "rb", 0) as screen, open(writer, "w") as terminal:
        with redirect_stderr(terminal), live.LiveBounds() as line:
            line.on_bounds(3, 7)
            while b"best 7, lower bound 3" not in seen and time.monotonic() < deadline:
                time.sleep(0.01)
                seen += screen.read() or b""
        assert b"best 7, lower bound 3" in seen


def test_the_certificate_replays(cli, tmp_path):
    result, proof = tmp_path / "result.json", tmp_path / "proof.json"
    assert cli("solve", "nsfnet", "-o", result, "--certificate", proof).returncode == 0
    assert cli("verify", "nsfnet", result, "--certificate", proof).returncode == 0


def test_a_part_of_the_time_limit_is_kept_for_the_certificate(cli, tmp_path, monkeypatch):
    left, run = [], methods.run

    def timed(bounds, *arguments, **options):
        left.append(bounds.clock.remaining())
        run(bounds, *arguments, **options)

    monkeypatch.setattr(methods, "run", timed)
    for more in [], ["--certificate", tmp_path / "proof.json"]:
        assert cli("solve", "nsfnet", "--time-limit", 4000, *more).returncode == 0
    assert 2000 < left[1] <= 3000 < left[0]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_still_shows_the_tree(cli):
    done = cli("solve", "demo", "-o", "/dev/full")
    assert done.returncode == 2 and "No space left" in done.stderr
    assert done.stdout.startswith("optimal")


def test_a_closed_pipe_gives_one_line_and_keeps_the_file(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "mwm_ilp", "solve", "demo", "-o", tmp_path / "kept.json"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writer)
    assert done.returncode == 2
    assert done.stderr == "error: cannot write to standard output: the pipe was closed\n"
    assert json.loads((tmp_path / "kept.json").read_text())["objective"] == 1


def test_a_users_heuristics_file(tmp_path):
    (tmp_path / "heuristics.py").write_text("mine = 1")
    assert mwm("solve", "demo", "--warm-start", "greedy", cwd=tmp_path).returncode == 0
    script = "import mwm_ilp as m; m.solve(m.read('demo'), warm_start='greedy')"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert "heuristics.py shadows the package 'heuristics'" in done.stderr


def test_help_loads_nothing_heavy():
    script = "import sys, mwm_ilp.cli as c; c.run(['--help']); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    words = done.stdout.split()
    assert words.index("solve", words.index("Commands:")) == words.index("Commands:") + 1
    assert not {"networkx", "numpy", "numba", "pulp", "ortools", "matplotlib", "dask"} & set(words)


def test_a_solve_without_a_terminal_does_not_load_rich():
    script = "import sys, mwm_ilp.cli as c; c.run(['solve', 'demo']); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.startswith("optimal") and "rich" not in done.stdout.split()


def test_a_compiled_solve_loads_nothing_that_it_does_not_use():
    search.prepare()
    script = "import sys, mwm_ilp.cli as c; c.run(['solve', 'geant2012']); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    words = set(done.stdout.split())
    assert {"optimal:", "mwm_ilp.search.levels"} <= words
    unused = {"numba", "scipy", "pandas", "pulp", "ortools", "matplotlib", "openpyxl", "dask"}
    unused |= {"psutil", "filelock", "cloudpickle", "rich.console", "heuristics"}
    unused |= {f"mwm_ilp.{part}" for part in ("backends", "certificate", "drawing", "study")}
    assert not unused & words


TIDY_PLUG_IN = """
import os

class Tidy:
    def __del__(self, write=os.write):
        write(2, b"finalised")

tidy = Tidy()

def pick(graph, terminals):
    return list(range(1, 9))
"""


def test_the_objects_of_a_plug_in_are_finalised_at_exit(tmp_path):
    (tmp_path / "mine.py").write_text(TIDY_PLUG_IN)
    done = mwm("solve", "ring", "--warm-start", "mine.py:pick", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "finalised")


def test_version(cli):
    assert cli("--version") == (0, f"mwm-ilp {__version__}\n", "")


def test_info(cli, network):
    facts = cli("info", network, "--json").json
    assert [facts[key] for key in ("nodes", "links", "wavelengths", "terminals")] == [4, 3, 5, 2]
    text = cli("info", network, "--names").stdout
    assert "assumption A  holds" in text and "fails at wavelength 2 and 3 more" in text
    assert "Dover" in text and "Dover" not in cli("info", network).stdout
