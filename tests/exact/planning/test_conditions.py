"""What a planner is told: bad conditions, impossible limits, and time that runs out."""

import math
import re
from itertools import count

import pytest

from mwm_ilp import InputError, Instance, Link, read, solve
from mwm_ilp.core import question_check
from mwm_ilp.exact.planning import tree_program
from mwm_ilp.support.clock import Clock
from tests.exact.planning.all_trees import allowed_trees, asked, tiny
from tests.exact.planning.test_every_option import mixed
from tests.helpers import seeds

# From a to d: three short links on 1, or two long ones on 2 and 3.
SQUARE = Instance.build(
    "abcde",
    [
        *(Link(u, v, (1,), 1.0) for u, v in ("ab", "bc", "cd")),
        Link("a", "e", (2,), 5.0),
        Link("e", "d", (3,), 5.0),
    ],
    ["a", "d"],
)


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"minimize": "hops"}, "unknown objective 'hops'"),
        ({"minimize": "cost"}, "has no costs"),
        ({"costs": {1: 1, 2: 1}}, "no cost is given for wavelength 3"),
        ({"costs": {1: 1, 2: -1, 3: 1}}, "cost of wavelength 2 must be a number, 0 or more"),
        ({"costs": {1: 1, 2: math.nan, 3: 1}}, "cost of wavelength 2 must be a number"),
        ({"costs": {1: 1, 2: True, 3: 1}}, "cost of wavelength 2 must be a number"),
        ({"costs": [(1, 1), ("1", 2), (2, 1), (3, 1)]}, "two different costs"),
        ({"costs": [1, 2, 3]}, "a number for each wavelength"),
        ({"costs": {1: 1e-9, 2: 1e9, 3: 1}}, "round the costs"),
        ({"max_hops": 2}, "give --source too"),
        ({"source": "z"}, "source: unknown node 'z'"),
        ({"source": "a", "max_hops": 1.5}, "whole number"),
        ({"source": "a", "max_length": -1}, "0 or more"),
        ({"max_wavelengths": -1}, "whole number"),
        ({"converters": ["b", "z"]}, "converters: unknown node 'z'"),
        ({"avoid": ["d"]}, "d is a terminal"),
        ({"avoid": ["b"], "source": "b"}, "b is a terminal"),
        ({"avoid_link": [("a", "c")]}, "no link a - c"),
        ({"avoid_link": ["a,b,c"]}, "give its two ends"),
    ],
)
def test_a_bad_condition_is_named(conditions, message):
    with pytest.raises(InputError, match=re.escape(message)):
        solve(SQUARE, **conditions)


@pytest.mark.parametrize(
    ("conditions", "ending"),
    [
        ({"max_hops": 1}, "from a to d has 2 hops, so the least hop limit is 2"),
        ({"max_length": 2.9}, "from a to d is 3 long, so the least length limit is 3"),
        ({"max_hops": 2, "max_wavelengths": 1}, "at least 2 wavelengths, and the limit is 1"),
        ({"max_hops": 2, "converters": "none"}, "possible with converters added at e"),
        ({"max_hops": 2, "max_length": 9}, "possible with 3 hops"),
    ],
)
def test_an_impossible_limit_says_what_could_be_met(conditions, ending):
    result = solve(SQUARE, source="a", **conditions)
    assert (result.status, result.conversions) == ("infeasible", None)
    assert result.reason.endswith(ending)


def test_decimal_costs_are_exact():
    result = solve(SQUARE, costs={1: 0.1 + 0.2 + 1e-8, 2: 0.1, 3: 0.2})
    assert (result.objective, result.lower_bound, result.wavelengths) == (0.3, 0.3, [2, 3])
    assert solve(SQUARE, costs={1: 1, 2: 1 / 3, 3: 1 / 3}).objective == 2 / 3


def test_costs_that_do_not_count_are_noted():
    result = solve(SQUARE, costs={1: 9, 2: 1, 3: 1}, minimize="wavelengths")
    assert result.objective == 1 and "only with --minimize cost" in result.notes[0]


@pytest.mark.parametrize("conditions", [{"max_hops": 2}, {"max_hops": 2, "converters": ["e"]}])
def test_a_warm_start_that_breaks_a_limit_is_not_the_answer(conditions):
    result = solve(SQUARE, source="a", warm_start=[1], **conditions)
    assert result.wavelengths == [2, 3] and "does not cover" in result.notes[0]


def test_a_result_records_a_question_that_can_be_asked_again():
    first = solve(
        read("geant2012"), source="NL", max_hops=7, avoid_link=["DE,NL"], minimize="conversions"
    )
    assert first.question.keys() == {"source", "max_hops", "avoid_link", "minimize"}
    assert solve(read("geant2012"), **first.question).objective == first.objective


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
def test_a_path_that_only_rounding_lets_pass_is_ruled_out(solver):
    links = [
        link._replace(length=1 + 1e-7) if 1 in link.wavelengths else link for link in SQUARE.links
    ]
    links[3:] = [link._replace(length=1.0) for link in links[3:]]
    network = Instance.build([], links, ["a", "d"])
    result = solve(network, source="a", max_length=3, solver=solver, formulation="tree")
    assert (result.status, result.wavelengths) == ("optimal", [2, 3])


def test_a_model_that_is_too_large_leaves_the_gap_open(monkeypatch):
    monkeypatch.setattr(tree_program, "MAX_NONZEROS", 0)
    told = []
    result = solve(
        SQUARE, source="a", max_hops=2, max_length=9, solver="cbc", on_message=told.append
    )
    assert (result.status, result.objective) == ("unknown", None) and "too large" in told[0]


def test_claims_stay_true_wherever_the_clock_runs_out(monkeypatch):
    statuses = set()
    for seed in seeds(150):
        instance, calls = tiny(seed), count()
        keywords = asked(instance, mixed(seed), seed)
        trees = list(allowed_trees(instance, keywords))
        allowed = [0, 1, 3, 8, 20][seed % 5]
        monkeypatch.setattr(Clock, "remaining", lambda _, c=calls, n=allowed: 99.0 * (next(c) < n))
        result = solve(instance, threads=1, **keywords)
        statuses.add(result.status)
        measure = keywords.get("minimize", "cost" if "costs" in keywords else "wavelengths")
        optimum = min((tree[measure] for tree in trees), default=math.inf)
        assert result.status != "infeasible" or not trees, seed
        assert (result.lower_bound or 0) <= optimum, seed
        if result.then and result.then["proven"]:
            least = min(tree[keywords["then"]] for tree in trees if tree[measure] == optimum)
            assert result.then["value"] == pytest.approx(least, 1e-6), seed
    assert statuses == {"optimal", "feasible", "infeasible", "unknown"}


@pytest.mark.parametrize(
    ("question", "kinds"),
    [
        ({"max_wavelengths": 2, "source": "a", "max_hops": 2, "max_length": 10}, []),
        ({"max_wavelengths": 1}, ["too-many-wavelengths"]),
        ({"avoid": ["b", "e"], "avoid_link": [["d", "e"]]}, ["avoided-node", "avoided-link"]),
        ({"converters": ["a", "d"]}, ["no-converter"]),
        ({"converters": [], "source": "e"}, []),
        ({"source": "d", "max_hops": 1, "max_length": 9.999}, ["too-many-hops", "too-long"]),
    ],
)
def test_the_checker_judges_each_condition(question, kinds):
    links = [("a", "e", 2), ("d", "e", 3)]
    assert [fault.kind for fault in question_check.faults(SQUARE, links, question)] == kinds
