"""The three things that are compared: the exact solver, our algorithms and a user's own."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, cast

from .. import search
from ..approximation import plugins
from ..approximation.catalogue import built_ins
from ..core.bounds import ContradictionError
from ..core.solvers import load_mip_solvers, may_search
from ..errors import SolverError
from ..instance import Instance
from ..support.digests import digest
from ..support.user_code import PickledFunction, SourceFunction
from .task import Run, RunOutcome, Untimed

TIMED_WITH_CBC = "timed with CBC: the search is not compiled"
_MOST_TRIALS = 10  # after the time of this many full trials, compiling is the quicker way

_imported = ExitStack()  # the plug-in of this sandbox


@dataclass(frozen=True)
class Exact:
    """``solve`` with these keyword arguments.

    While the search is not compiled, ``auto`` gives CBC ``trial_seconds`` on each instance, so that
    easy ones do not wait. No compile runs beside a timed solve, or counts against its limit.
    """

    options: Mapping[str, Any]
    trial_seconds: float
    foreign_code = ""

    @property
    def fingerprint(self) -> str:
        return digest("exact", sorted(self.options.items()))

    def load(self, untimed: Untimed) -> Run:
        import_module("heuristics.fast")
        solver = self.options["solver"]
        load_mip_solvers(solver)
        if may_search(solver, self.options["formulation"]):
            return _SearchSolves(self, untimed)
        return functools.partial(_solve, self.options)


class _SearchSolves:
    """The solves of one process that may use the compiled search."""

    def __init__(self, exact: Exact, untimed: Untimed) -> None:
        self._exact, self._untimed = exact, untimed
        self._ready = False
        self._trials_left = _MOST_TRIALS * exact.trial_seconds  # in seconds

    def __call__(self, instance: Instance) -> RunOutcome:
        if not self._ready:
            if outcome := self._trial(instance):
                return outcome
            with self._untimed() as tell:
                search.prepare(tell)
            self._ready = True
        return _solve(self._exact.options, instance)

    def _trial(self, instance: Instance) -> RunOutcome | None:
        """Return CBC's outcome, if it settles the instance in the place of an uncompiled search."""
        options = self._exact.options
        if options["solver"] != "auto" or self._trials_left <= 0 or search.is_compiled():
            return None
        limit = math.inf if options["time_limit"] is None else options["time_limit"]
        seconds = min(self._exact.trial_seconds, limit)
        try:
            outcome = _solve(
                {**options, "solver": "cbc", "threads": 1, "time_limit": seconds}, instance
            )
        except ContradictionError:
            raise
        except SolverError:  # PuLP has no CBC for some platforms
            return None
        self._trials_left -= outcome.seconds or 0
        if outcome.status == "ok" and outcome.value == outcome.lower_bound:
            return replace(outcome, message=TIMED_WITH_CBC)
        return outcome if limit == 0 else None  # with no time, the search would not run either


def _solve(options: Mapping[str, Any], instance: Instance) -> RunOutcome:
    from ..exact.solving import solve

    result = solve(instance, **options)
    outcome = _outcome(plugins.check_answer(instance, result.tree))
    if outcome.status == "ok":
        remark = "" if result.status == "optimal" else "not proven within the time limit"
        outcome = replace(
            outcome, lower_bound=cast("int | None", result.lower_bound), message=remark
        )
    return replace(outcome, seconds=result.seconds)


@dataclass(frozen=True)
class BuiltIn:
    """One of ``heuristics.ALGORITHMS``, with keyword arguments."""

    name: str
    options: Mapping[str, Any]
    seed: int
    foreign_code = ""

    @property
    def fingerprint(self) -> str:
        return digest(self.name, sorted(self.options.items()), self.seed)

    def load(self, untimed: Untimed) -> Run:
        return functools.partial(_measure, built_ins()[self.name], self.options, self.seed)


@dataclass(frozen=True)
class UserFunction:
    """A plug-in, with keyword arguments."""

    code: SourceFunction | PickledFunction
    options: Mapping[str, Any]
    seed: int

    @property
    def foreign_code(self) -> str:
        return digest(self.code.fingerprint, *sorted(self.options.items()))

    @property
    def fingerprint(self) -> str:
        return digest(self.code.fingerprint, self.seed, *sorted(self.options.items()))

    def load(self, untimed: Untimed) -> Run:
        _imported.close()  # each seed imports it afresh, since its file may draw random numbers
        plugins.seed_globals(self.seed)
        function = _imported.enter_context(self.code.loaded())
        return functools.partial(_measure, function, self.options, self.seed)


def _measure(
    function: Callable[..., Any], options: Mapping[str, Any], seed: int, instance: Instance
) -> RunOutcome:
    from heuristics import AssumptionError, LimitError

    try:
        return _outcome(plugins.call(function, instance, options, seed=seed))
    except (AssumptionError, LimitError) as error:
        return RunOutcome("not-applicable", message=str(error))


def _outcome(reply: plugins.Reply) -> RunOutcome:
    remarks = (reply.fault, "changed its copy of the graph" if reply.changed_graph else "")
    return RunOutcome(
        "invalid" if reply.fault else "ok",
        value=None if reply.fault else len(reply.wavelengths),
        guarantee=reply.guarantee,
        seconds=reply.seconds,
        message="; ".join(filter(None, remarks)),
    )
