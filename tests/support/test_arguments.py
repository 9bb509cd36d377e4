"""Seeds, time limits and threads follow one rule in every function that takes them."""

import subprocess
import sys
from functools import partial

import pytest

import mwm_ilp
from mwm_ilp import InputError
from mwm_ilp.support.arguments import parse_duration
from tests.helpers import ROOT

RING = mwm_ilp.read("ring")
TAKERS = {
    "solve": (partial(mwm_ilp.solve, RING), "seed time_limit threads"),
    "approximate": (partial(mwm_ilp.approximate, RING, "greedy"), "seed time_limit"),
    "verify": (partial(mwm_ilp.verify, RING, [1]), "seed time_limit threads"),
    "certify": (partial(mwm_ilp.certify, RING), "time_limit"),
    "generate": (partial(mwm_ilp.generate, "random"), "seed"),
    "compare": (partial(mwm_ilp.compare, RING), "seed time_limit threads"),
    "explain": (partial(mwm_ilp.explain, RING), "seed time_limit threads"),
    "export": (partial(mwm_ilp.export, RING), "seed time_limit threads"),
}
BAD = {
    "seed": [-1, 2**31, True, 1.5, "1"],
    "time_limit": [-1, True, float("nan"), "5"],
    "threads": [0, 257, True, 1.5],
}


@pytest.mark.parametrize("name", TAKERS)
def test_every_function_refuses_the_same_values(name):
    function, arguments = TAKERS[name]
    for argument in arguments.split():
        for value in BAD[argument]:
            with pytest.raises(InputError, match=argument.replace("_", " ")):
                function(**{argument: value})


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("90", 90),
        ("1e3", 1000),
        ("inf", float("inf")),
        ("0.5s", 0.5),
        ("5m", 300),
        ("5 min", 300),
        ("1.5H", 5400),
        ("1h30m", 5400),
        ("1d 2h 3m 4s", 93_784),
    ],
)
def test_a_typed_time_becomes_seconds(text, seconds):
    assert parse_duration(text) == seconds


@pytest.mark.parametrize("text", ["", "m", "-1", "-5m", "nan", "5ms", "1h30", "30m1h", "1:30"])
def test_a_doubtful_time_is_refused_with_examples(text):
    with pytest.raises(InputError, match="such as 90s, 5m or 1h30m"):
        parse_duration(text)


def test_the_checks_load_no_solver():
    script = (
        "import sys, mwm_ilp.support.arguments; print(*(m for m in sys.modules if '_ilp.' in m))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert set(done.stdout.split()) == {
        "mwm_ilp.support",
        "mwm_ilp.support.arguments",
        "mwm_ilp.errors",
    }
