"""Problems and checks for the tests of the MIP solvers."""

import random
import tempfile
from contextlib import contextmanager

import psutil
import pytest

from mwm_ilp.core.problem import Problem
from mwm_ilp.core.solvers import mip_solvers

every_solver = pytest.mark.parametrize("solver", mip_solvers())


def ring(n):
    """Every node is a terminal and every link has its own wavelength: the optimum is n − 1."""
    return Problem(n, tuple(range(n)), [[(v, v + 1)] for v in range(n - 1)] + [[(0, n - 1)]])


def hard_problem():
    """Far beyond what any of the models proves in minutes."""
    rng, n = random.Random(0), 200
    edges = [{tuple(sorted(rng.sample(range(n), 2))) for _ in range(9)} for _ in range(200)]
    return Problem(n, tuple(range(n)), [sorted(pairs) for pairs in edges])


@contextmanager
def leaves_nothing(folder, monkeypatch):
    """Check that the block leaves no child process and nothing in its temporary folder."""
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    before = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= before
    assert not list(folder.iterdir())
