"""Fixtures for every test."""

import gc
import io
import json
import signal
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest

from mwm_ilp.cli import run


class Outcome(NamedTuple):
    """How a command ended, under the names that ``subprocess.run`` uses."""

    returncode: int
    stdout: str
    stderr: str

    @property
    def json(self):
        return json.loads(self.stdout)


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """The tests and all that they import stay alive, so the cycle collector need not scan them."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


@pytest.fixture(scope="session", autouse=True)
def _heed_ctrl_c():
    """A shell starts a background job with SIGINT ignored, and some tests send that signal."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def uncompiled(monkeypatch):
    """The kernels run as Python, as they do before the compile."""
    from mwm_ilp.search import cache
    from mwm_ilp.search.kernels import branch_and_cut, hub_search, regrowing

    monkeypatch.setattr(cache, "is_filled", lambda: False)
    for module in (branch_and_cut, hub_search, regrowing):
        monkeypatch.setattr(module.advance, "_loaded", {})
    monkeypatch.setattr(branch_and_cut.tighten_root, "_loaded", {})


@pytest.fixture
def cli():
    """Run ``mwm`` in this process: ``cli("solve", path, "--json").json``."""

    def mwm(*arguments):
        out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
        with redirect_stdout(out), redirect_stderr(err):
            status = run([str(argument) for argument in arguments])
        texts = (stream.buffer.getvalue().decode(errors="replace") for stream in (out, err))
        return Outcome(status, *texts)

    return mwm
