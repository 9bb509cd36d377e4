"""Only a tree that is exhausted refutes a level."""

import pytest

from mwm_ilp import SolverError
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.search.arrays import Forms
from mwm_ilp.search.attempts import Attempt, Worker
from mwm_ilp.search.cases import Method
from mwm_ilp.search.kernels.jit import EXHAUSTED, FOUND, FULL, PAUSED
from mwm_ilp.search.trees import CountingSearch
from tests.backends.support import ring


def after_one_slice(outcome, monkeypatch):
    """Ask whether 3 wavelengths span a ring of 6, of a tree whose answer is fixed."""
    monkeypatch.setattr(CountingSearch, "advance", lambda *_: outcome)
    bounds = Bounds(ring(6))
    forms = Forms(bounds.problem)
    whole = CountingSearch.whole(forms.graph, forms.cuts)
    attempt = Attempt(bounds, Method("counting", CountingSearch, forms.graph, whole), 3)
    attempt.step(Worker(seed=0), running=1)
    return bounds.lower, attempt.refuted, attempt.is_over


@pytest.mark.parametrize(
    ("outcome", "lower", "refuted", "is_over"),
    [(EXHAUSTED, 4, True, True), (PAUSED, 1, False, False), (FULL, 1, False, True)],
)
def test_what_each_outcome_proves(outcome, lower, refuted, is_over, monkeypatch):
    assert after_one_slice(outcome, monkeypatch) == (lower, refuted, is_over)


def test_a_find_that_does_not_connect_is_an_internal_error(monkeypatch):
    with pytest.raises(SolverError, match="does not connect"):
        after_one_slice(FOUND, monkeypatch)
