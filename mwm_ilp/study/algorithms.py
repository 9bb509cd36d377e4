"""The three things that are compared: the exact solver, our algorithms and a user's own."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

from .. import plugins, search
from ..instance import Instance
from ..support.digests import digest
from ..support.user_code import PickledFunction, SourceFunction
from .task import Outcome, Run

_imported = ExitStack()  # a sandbox keeps its plug-in for as long as it lives


@dataclass(frozen=True)
class Exact:
    """``solve`` with these keyword arguments."""

    options: Mapping[str, Any]
    trusted = True

    @property
    def fingerprint(self) -> str:
        return digest("exact", sorted(self.options.items()))

    @property
    def searches(self) -> bool:
        """Whether the solve may use the compiled search."""
        solver = self.options["solver"]
        return solver == "search" or (solver == "auto" and self.options["formulation"] is None)

    def load(self) -> Run:
        from ..solving import solve

        import_module("heuristics.fast")
        if self.searches:
            search.prepare()
        if self.options["solver"] != "search":
            for backend in ("glop", "cbc" if self.options["solver"] == "cbc" else "cpsat"):
                import_module(f"..backends.{backend}", __package__)

        def run(instance: Instance) -> Outcome:
            result = solve(instance, **self.options)
            outcome = _outcome(plugins.check_answer(instance, result.tree))
            if outcome.status == "ok":
                remark = "" if result.status == "optimal" else "not proven within the time limit"
                outcome = replace(outcome, lower_bound=result.lower_bound, message=remark)
            return replace(outcome, seconds=result.seconds)

        return run


@dataclass(frozen=True)
class BuiltIn:
    """One of ``heuristics.ALGORITHMS``, with keyword arguments."""

    name: str
    options: Mapping[str, Any]
    seed: int
    trusted = True

    @property
    def fingerprint(self) -> str:
        return digest(self.name, sorted(self.options.items()), self.seed)

    def load(self) -> Run:
        from heuristics import ALGORITHMS

        return functools.partial(_measure, ALGORITHMS[self.name], self.options, self.seed)


@dataclass(frozen=True)
class UserFunction:
    """A plug-in, with keyword arguments."""

    code: SourceFunction | PickledFunction
    options: Mapping[str, Any]
    seed: int
    trusted = False

    @property
    def fingerprint(self) -> str:
        return digest(self.code.fingerprint, self.seed, *sorted(self.options.items()))

    def load(self) -> Run:
        plugins.seed_globals(self.seed)
        function = _imported.enter_context(self.code.loaded())
        return functools.partial(_measure, function, self.options, self.seed)


def _measure(
    function: Callable[..., Any], options: Mapping[str, Any], seed: int, instance: Instance
) -> Outcome:
    from heuristics import AssumptionError, LimitError

    try:
        return _outcome(plugins.call(function, instance, options, seed=seed))
    except (AssumptionError, LimitError) as error:
        return Outcome("not-applicable", message=str(error))


def _outcome(reply: plugins.Reply) -> Outcome:
    remarks = (reply.fault, "changed its copy of the graph" if reply.changed_graph else "")
    return Outcome(
        "invalid" if reply.fault else "ok",
        value=None if reply.fault else len(reply.wavelengths),
        guarantee=reply.guarantee,
        seconds=reply.seconds,
        message="; ".join(filter(None, remarks)),
    )
