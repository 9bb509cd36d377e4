"""At a limit and on Ctrl-C every solver gives a tree and a bound, and leaves nothing behind."""

import os
import signal
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product

import psutil
import pytest

from mwm_ilp import InputError, approximate, read, solve
from mwm_ilp.exact import methods
from mwm_ilp.instance import Instance, Link
from tests.helpers import connects

SOLVERS = ["auto", "search", "cbc", "cpsat"]


@pytest.fixture(scope="module")
def hard():
    """Hit every line of GF(3)^4 with points: no solver proves it soon, yet the optimum is known.

    What is left is a cap set. The largest has 20 points, so the optimum is 81 - 20 = 61.
    """
    number = {point: i for i, point in enumerate(product(range(3), repeat=4))}
    lines = set()
    for p, q in combinations(number, 2):
        third = tuple(-(a + b) % 3 for a, b in zip(p, q, strict=True))
        lines.add(tuple(sorted(number[point] for point in (p, q, third))))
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
    assert 1 <= result.lower_bound <= 61 <= result.objective == len(result.wavelengths)
    assert connects(instance, result.wavelengths)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("limit", [0, 0.5])
def test_time_limit(hard, tidy, solver, limit):
    result = solve(hard, solver=solver, time_limit=limit, warm_start=None)
    assert_honest(hard, result)
    assert not result.interrupted


@pytest.mark.parametrize("solver", SOLVERS)
def test_ctrl_c(hard, tidy, monkeypatch, solver):
    timer, run = threading.Timer(0.4, os.kill, (os.getpid(), signal.SIGINT)), methods.run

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


@pytest.mark.parametrize("solver", SOLVERS)
def test_another_thread_cancels_a_solve(hard, tidy, monkeypatch, solver):
    cancel, run = threading.Event(), methods.run

    def run_until_cancelled(*arguments, **options):
        threading.Timer(0.2, cancel.set).start()
        run(*arguments, **options)

    monkeypatch.setattr(methods, "run", run_until_cancelled)
    options = {"solver": solver, "warm_start": None, "time_limit": 120}
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(solve, hard, cancel=cancel, **options).result()
    assert_honest(hard, result)
    assert result.interrupted and result.seconds < 120


def test_a_cancelled_approximation_gives_a_tree_and_raises_nothing(hard):
    (cancel := threading.Event()).set()
    result = approximate(hard, "local-search", cancel=cancel, raise_on_interrupt=True)
    assert result.interrupted and result.solver["stopped"] and connects(hard, result.wavelengths)
    with pytest.raises(InputError, match=r"threading\.Event"):
        approximate(hard, "greedy", cancel=True)


@pytest.mark.parametrize("job", [approximate, lambda n, f, **k: solve(n, warm_start=f, **k)])
def test_ctrl_c_raises_only_if_that_is_asked_for(job):
    def interrupted(graph):
        signal.raise_signal(signal.SIGINT)
        return [7, 8]

    assert job(read("ring"), interrupted).interrupted
    with pytest.raises(KeyboardInterrupt):
        job(read("ring"), interrupted, raise_on_interrupt=True)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
