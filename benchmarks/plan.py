"""Which method meets which instances, for how long, and in what order.

A *suite* is a set of instances with one question. A *column* is one method on one suite.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from . import scaling
from .sets import SETS, Case, cases, published_optima

EARLIER = "8f729b3"  # the commit of the earlier release
PEER_LIMIT = 5  # seconds; methods are also counted side by side at this limit
SHUFFLES = 5
SHUFFLED_WITHIN = 2  # seconds; a slower proof is not shuffled
SHORT_PROOF = 0.5  # seconds
ROUNDS = 2  # of a whole command, and of the compile


class Method(NamedTuple):
    """Options for ``mwm_ilp.solve``, or a peer, which is the module ``NAME_peer``."""

    title: str
    options: Mapping[str, Any] = {}
    peer: str | None = None


METHODS = {
    "mwm": Method("mwm-ilp"),
    "earlier": Method(EARLIER),
    "mwm-1": Method("mwm-ilp, one thread", {"threads": 1}),
    "shuffled": Method("mwm-ilp, shuffled"),
    "cold": Method("mwm-ilp, no warm start", {"warm_start": "none"}),
    "clingo": Method("clingo", peer="clingo"),
    "steinerpy": Method("SteinerPy", peer="steinerpy"),
    "cbc": Method("CBC", {"solver": "cbc"}),
    "cpsat": Method("CP-SAT", {"solver": "cpsat"}),
    "cbc-flow": Method("CBC, flow", {"solver": "cbc", "formulation": "flow"}),
    "cpsat-flow": Method("CP-SAT, flow", {"solver": "cpsat", "formulation": "flow"}),
    "cbc-plain": Method("CBC, plain", {"solver": "cbc", "formulation": "flow", "plain": True}),
    "cpsat-plain": Method(
        "CP-SAT, plain", {"solver": "cpsat", "formulation": "flow", "plain": True}
    ),
    "imports": Method('`python -c "import networkx, numpy"`'),
}
DEFAULT_SOLVER_METHODS = ("mwm", "mwm-1", "shuffled", "cold")
PROGRAM_METHODS = ("cbc", "cbc-flow", "cbc-plain", "cpsat", "cpsat-flow", "cpsat-plain")

TIMINGS = ("command", "compile", "presolve")  # suites that time something other than a solve
QUESTIONS = ("costs", "conversions", "then", "reach", "tradeoff")  # run only when asked for
LIMITS = {
    **dict.fromkeys(SETS, 10),
    **{"wdm": 20, "sparse": 60, "cover": 5, "mlst-200": 60, "mlst-500": 5},
    **{"costs": 10, "conversions": 10, "then": 60, "reach": 10, "tradeoff": 60},
}


class Sample(NamedTuple):
    """A rule that picks instances by their place, their name, or the seconds of our own proof."""

    words: str
    keeps: Callable[[int, Case], bool] = lambda place, case: True
    proven_within: float | None = None


def _is_first(_: int, case: Case) -> bool:
    return case.number == 0


def _is_first_and_square(place: int, case: Case) -> bool:
    return _is_first(place, case) and bool(re.search(r"Graph(\d+)_\1$", case.group))


ALL = Sample("all")
BACKBONES = Sample("the loads on real topologies", lambda _, case: case.is_backbone)
EVERY_SECOND = Sample("every second instance", lambda place, _: place % 2 == 0)
EVERY_SIXTH = Sample("every sixth instance", lambda place, _: place % 6 == 0)
SQUARE = Sample("the first of each group with as many labels as nodes", _is_first_and_square)
QUICK, SHORT = (
    Sample(f"those proven in {seconds} s; of a group, only the first", _is_first, seconds)
    for seconds in (SHUFFLED_WITHIN, SHORT_PROOF)
)


class Job(NamedTuple):
    """One measurement. ``turn`` is the seed of a shuffle, or the round of a command."""

    suite: str
    method: str
    case: Case
    limit: float
    turn: int = 0


class Column(NamedTuple):
    suite: str
    method: str
    limit: float = PEER_LIMIT
    sample: Sample = ALL

    def jobs(self, data: Path, our_seconds: Mapping[Case, float]) -> list[Job]:
        """Return the jobs, given the time of each proof that the default has made on this suite."""
        chosen = [c for i, c in enumerate(cases_of(self.suite, data)) if self.sample.keeps(i, c)]
        if within := self.sample.proven_within:
            chosen = [case for case in chosen if case in our_seconds and our_seconds[case] < within]
        turns = range(ROUNDS if self.suite in ("command", "compile") else 1)
        if self.method == "shuffled":
            turns = range(1, SHUFFLES + 1)
        return [Job(self.suite, self.method, c, self.limit, turn) for c in chosen for turn in turns]


def cases_of(suite: str, data: Path) -> list[Case]:
    backbones = [case for case in cases("wdm", data) if case.is_backbone]
    match suite:
        case "command":
            return [case for case in backbones if case.name.startswith("germany50")]
        case "compile":
            return [Case("")]
        case "presolve":
            return [Case(shape, links) for shape in scaling.SHAPES for links in scaling.SIZES]
        case "costs":
            optima = published_optima(data, "cost")
            return [c for c in cases("steinlib", data) + cases("cover", data) if c.name in optima]
        case "conversions" | "then" | "reach":
            return backbones
        case "tradeoff":
            return [Case("geant2012"), *(case for case in backbones if case.name.endswith("-t10"))]
    return cases(suite, data)


def _columns() -> Iterator[Column]:
    """Yield the columns in the order in which they meet an instance."""
    yield from (Column(name, "mwm", LIMITS[name]) for name in SETS + QUESTIONS)
    for name in SETS:
        yield Column(name, "earlier", 10 if name in ("sparse", "mlst-200") else LIMITS[name])
    yield from (Column("command", method, 60) for method in ("mwm", "imports", "earlier"))
    yield Column("presolve", "mwm", 600)
    yield from (Column(name, "cold", sample=SHORT) for name in SETS)
    # This limit lets a stopped shuffle show as a miss of its target.
    yield from (Column(name, "shuffled", 5 * SHUFFLED_WITHIN, QUICK) for name in SETS)
    yield Column("wdm", "mwm-1")
    yield from (Column("compile", method, 600) for method in ("mwm", "earlier"))
    samples = {"path": EVERY_SECOND, "cover": EVERY_SECOND, "mlst-200": SQUARE, "mlst-500": SQUARE}
    yield from (Column(name, "clingo", sample=samples.get(name, ALL)) for name in SETS)
    yield from (Column(name, "steinerpy") for name in ("steinlib", "pace"))
    for method in ("cbc", "cpsat"):
        yield Column("wdm", method, sample=BACKBONES)
        yield from (Column(name, method, sample=EVERY_SIXTH) for name in ("steinlib", "assume-a"))
    for method in ("cbc-plain", "cpsat-plain", "cbc-flow", "cpsat-flow"):
        yield Column("wdm", method, sample=BACKBONES)
    yield from (Column(name, "cpsat", sample=EVERY_SIXTH) for name in QUESTIONS)


COLUMNS = list(_columns())
