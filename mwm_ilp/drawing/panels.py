"""The answers that a picture shows: solved, approximated, given or read from a file."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

from .. import check
from ..errors import InputError
from ..instance import Instance, as_solvable
from ..result import Result
from ..shadowing import shadowing_error
from ..text import counted

Answer: TypeAlias = Result | str | os.PathLike[str]


class Panel(NamedTuple):
    """A result, where it comes from, and what may be said of it."""

    source: str
    caption: str
    result: Result


def panels(
    instance: Instance, answer: Answer | None, beside: Answer | None, options: Mapping[str, Any]
) -> list[Panel]:
    """Return the panels from left to right. With no ``answer``, the instance is solved."""
    from ..solving import solve

    left = None if beside is None else _panel(instance, beside, options)
    if answer is not None:
        right = _panel(instance, answer, options)
    else:
        hurry = {"time_limit": 0} if left and left.result.interrupted else {}
        result = solve(
            as_solvable(left.result.instance if left else instance), **{**options, **hurry}
        )
        right = Panel("", verdict(result), result)
    if left is None:
        return [right]
    if _terminals(left.result) != _terminals(right.result):
        raise InputError("the two answers connect different terminals: give --terminals")
    if right.result.status == "optimal" and left.result.status == "feasible":
        left = left._replace(caption=_count(left.result))
    return [left, right._replace(source=right.source or "exact")]


def verdict(result: Result) -> str:
    """Say what a result achieved, and what is proven about it."""
    if result.status == "infeasible":
        return "the terminals cannot be connected"
    if result.status == "optimal":
        return f"{_count(result)}, proven optimal"
    if (result.lower_bound or 0) > 1:
        return f"{_count(result)} (the optimum is at least {result.lower_bound})"
    return _count(result)


def _panel(instance: Instance, answer: Answer, options: Mapping[str, Any]) -> Panel:
    if isinstance(answer, Result):
        return _given(instance, answer)
    if not isinstance(answer, str | os.PathLike):
        raise InputError(f"expected a Result, a result file or an algorithm's name, not {answer!r}")
    if error := shadowing_error():
        raise error
    from heuristics import ALGORITHMS

    if isinstance(answer, str) and answer in ALGORITHMS:
        from ..approximation import approximate

        shared = {name: options[name] for name in ("time_limit", "seed") if name in options}
        result = approximate(instance, answer, **shared)
        return Panel(answer, verdict(result), result)
    if not os.path.exists(answer):
        raise InputError(f"{answer} is neither a file nor one of {', '.join(ALGORITHMS)}")
    return _stored(instance, answer)


def _given(instance: Instance, result: Result) -> Panel:
    """Take a result at its word only on the network that it was computed for."""
    if not instance.terminals and result.instance is not None:
        instance = instance.with_terminals(result.instance.terminals)
    source = str(result.solver.get("name", "")) if result.trace else ""
    if result.instance == instance:
        return Panel(source, verdict(result), result)
    if faults := check.faults(as_solvable(instance), result.tree.edges(data="wavelength")):
        raise InputError(f"the result is no tree of this network: {faults[0].message}")
    result = replace(result, status="feasible", lower_bound=0, instance=instance)
    return Panel(source, verdict(result), result)


def _stored(instance: Instance, path: str | os.PathLike[str]) -> Panel:
    raise NotImplementedError


def _count(result: Result) -> str:
    return counted(result.objective, "new wavelength" if result.lit else "wavelength")


def _terminals(result: Result) -> set:
    return set(result.instance.terminals if result.instance else ())
