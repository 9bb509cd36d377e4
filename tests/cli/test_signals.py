"""A signal or a closed terminal loses no tree."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from mwm_ilp.exact import methods
from mwm_ilp.reports import saving

WAITER = """
import time

def wait(graph, terminals, should_stop):
    print("waiting", flush=True)
    while not should_stop():
        time.sleep(0.01)
    print("to nobody", flush=True)
    return {w for _, _, free in graph.edges(data="wavelengths") for w in free}
"""
# Makes standard input the controlling terminal, so that closing it sends SIGHUP.
ON_A_TERMINAL = (
    "import fcntl, signal, termios, mwm_ilp.cli as cli; fcntl.ioctl(0, termios.TIOCSCTTY); "
    "signal.signal(signal.SIGHUP, signal.SIG_DFL); cli.main()"
)


@pytest.fixture
def hang_up_is(request):
    before = signal.signal(signal.SIGHUP, request.param)
    yield request.param
    assert signal.signal(signal.SIGHUP, before) == request.param


@pytest.mark.parametrize("options", [["solve", "--warm-start"], ["approx", "--algorithm"]])
def test_closing_the_terminal_saves_the_best_tree(tmp_path, options):
    (tmp_path / "slow.py").write_text(WAITER)
    screen, terminal = pty.openpty()
    line = [*options, f"{tmp_path}/slow.py:wait", "tatanld", "-o", tmp_path / "best.json"]
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    command = [sys.executable, "-c", ON_A_TERMINAL, *line]
    with subprocess.Popen(command, **streams, start_new_session=True) as process:
        os.close(terminal)
        seen = b""
        while b"waiting" not in seen:
            seen += os.read(screen, 1000)
        os.close(screen)
    saved = json.loads((tmp_path / "best.json").read_text())
    assert (process.returncode, saved["status"], saved["interrupted"]) == (130, "feasible", True)


@pytest.mark.parametrize("hang_up_is", [signal.SIG_IGN, signal.SIG_DFL], indirect=True)
def test_a_hang_up_stops_the_solve_except_under_nohup(cli, monkeypatch, hang_up_is):
    monkeypatch.setattr(methods, "run", lambda *_, **__: signal.raise_signal(signal.SIGHUP))
    assert cli("solve", "ring", "--json").json["interrupted"] == (hang_up_is == signal.SIG_DFL)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_while_the_result_is_written_does_not_lose_it(cli, tmp_path, monkeypatch, number):
    save = saving.save
    monkeypatch.setattr(saving, "save", lambda *given: signal.raise_signal(number) or save(*given))
    cli("solve", "demo", "-o", tmp_path / "best.csv")
    assert "a,b,2,optimal" in (tmp_path / "best.csv").read_text()
