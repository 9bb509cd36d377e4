"""At a time limit and on Ctrl-C every solver gives a tree and a bound, and leaves nothing behind."""

import os
import signal
import tempfile
import threading

import psutil
import pytest

from mwm_ilp import methods, solve
from mwm_ilp.instance import Instance, Link
from tests.support import connects

SOLVERS = ["auto", "search", "cbc", "cpsat"]


@pytest.fixture(scope="module")
def hard():
    """Cover the lines of the affine space over GF(3) of dimension 5 by points: an open problem
    for any solver, whose optimum of 198 is known from the largest cap set, of 45 points."""
    points = [tuple(i // 3**k % 3 for k in range(5)) for i in range(3**5)]
    number = {point: i for i, point in enumerate(points)}
    lines = {
        tuple(
            sorted(
                (
                    number[p],
                    number[q],
                    number[tuple(-(a + b) % 3 for a, b in zip(p, q, strict=True))],
                )
            )
        )
        for p in points
        for q in points
        if p < q
    }
    return Instance.build([], [Link("hub", line, line) for line in sorted(lines)], "all")


@pytest.fixture
def tidy(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = set(psutil.Process().children(recursive=True))
    yield
    assert set(psutil.Process().children(recursive=True)) <= before
    assert list(tmp_path.iterdir()) == []


def assert_honest(instance, result):
    assert result.status == "feasible"
    assert 1 <= result.lower_bound <= 198 <= result.objective == len(result.wavelengths)
    assert connects(instance, result.wavelengths)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("limit", [0, 1.5])
def test_time_limit(hard, tidy, solver, limit):
    result = solve(hard, solver=solver, time_limit=limit, warm_start=None)
    assert_honest(hard, result)
    assert not result.interrupted


@pytest.mark.parametrize("solver", SOLVERS)
def test_ctrl_c(hard, tidy, monkeypatch, solver):
    timer, run = threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)), methods.run

    def run_until_interrupted(*arguments, **options):
        timer.start()
        run(*arguments, **options)

    monkeypatch.setattr(methods, "run", run_until_interrupted)
    handler = signal.getsignal(signal.SIGINT)
    try:
        result = solve(hard, solver=solver, warm_start=None, time_limit=120)
    finally:
        timer.cancel()
    assert_honest(hard, result)
    assert result.interrupted and result.seconds < 120
    assert signal.getsignal(signal.SIGINT) is handler
