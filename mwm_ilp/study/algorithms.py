"""The three things that are compared: the exact solver, our algorithms and a user's own."""

from __future__ import annotations

import functools
import inspect
import math
import random
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from numbers import Real
from typing import Any

import networkx as nx

from .. import search
from ..errors import InputError
from ..instance import Instance
from .grading import grade, unpack
from .plugins import PickledFunction, SourceFunction
from .task import Outcome, Run, digest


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
            outcome = grade(instance, result.tree)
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

        function = functools.partial(ALGORITHMS[self.name], **self.options)
        return functools.partial(_measure, function, self.seed)


@dataclass(frozen=True)
class PlugIn:
    """A user's function."""

    code: SourceFunction | PickledFunction
    seed: int
    trusted = False

    @property
    def fingerprint(self) -> str:
        return digest(self.code.fingerprint, self.seed)

    def load(self) -> Run:
        _seed_globals(self.seed)
        return functools.partial(_measure, self.code.load(), self.seed)


def _measure(function: Callable[..., Any], seed: int, instance: Instance) -> Outcome:
    """Time a function on a graph of its own, and check its answer against the original."""
    from heuristics import AssumptionError, LimitError

    graph = instance.to_graph()
    call = _bind(function, graph, list(instance.terminals), seed)
    _seed_globals(seed)
    start = time.perf_counter()
    try:
        answer = call()
        unpacked = unpack(answer)
    except (AssumptionError, LimitError) as error:
        return Outcome("not-applicable", message=str(error))
    seconds = time.perf_counter() - start
    outcome = replace(grade(instance, unpacked), seconds=seconds)
    if outcome.status == "ok":
        outcome = replace(outcome, guarantee=_guarantee(function, answer, instance))
    if _was_changed(graph, instance):
        remark = f"{outcome.message}; changed its copy of the graph"
        outcome = replace(outcome, message=remark.removeprefix("; "))
    return outcome


def _bind(
    function: Callable[..., Any], graph: nx.Graph, terminals: list[Any], seed: int
) -> Callable[[], Any]:
    """Pass the terminals unless the function takes the graph alone, and the seed if it asks."""
    try:
        signature = inspect.signature(function)
    except ValueError:
        return lambda: function(graph, terminals)
    asks = "seed" in signature.parameters and "seed" not in getattr(function, "keywords", ())
    keywords = {"seed": seed} if asks else {}
    for more, named in (((terminals,), {}), ((), {"terminals": terminals}), ((), {})):
        with suppress(TypeError):
            signature.bind(graph, *more, **named, **keywords)
            return functools.partial(function, graph, *more, **named, **keywords)
    raise InputError(f"it is called as function(graph, terminals), but takes {signature}")


def _seed_globals(seed: int) -> None:
    """Make a row independent of which rows its process ran before."""
    random.seed(seed)
    if "numpy" in sys.modules:
        sys.modules["numpy"].random.seed(seed % 2**32)


def _guarantee(
    function: Callable[..., Any], answer: Any, instance: Instance
) -> Sequence[Sequence[float]]:
    promised = getattr(function, "guarantee", None)
    if callable(promised):
        promised = promised(instance.to_graph(), list(instance.terminals))
    if promised is None:
        return getattr(getattr(answer, "guarantee", None), "terms", ())
    if not (isinstance(promised, Real) and math.isfinite(promised)):
        raise InputError(f"its guarantee must be a ratio such as 2.0, not {promised!r}")
    return [(0, float(promised))]


def _was_changed(graph: nx.Graph, instance: Instance) -> bool:
    try:
        return not nx.utils.graphs_equal(graph, instance.to_graph())
    except (TypeError, ValueError):  # it holds an array now, which has no plain equality
        return True
