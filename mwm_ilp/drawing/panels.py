"""The answers that a picture shows: solved, approximated, given or read from a file."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import networkx as nx

from .. import check
from ..answers import checked_result, infeasible_result
from ..approximation import approximate
from ..board import Clock
from ..errors import InputError
from ..instance import Instance, Wavelength, as_solvable
from ..result import Result
from ..result_file import Solution, as_solution
from ..shadowing import shadowing_error
from ..solving import solve
from ..text import counted

Answer: TypeAlias = Result | str | os.PathLike[str] | nx.Graph | Iterable[Wavelength]


class Panel(NamedTuple):
    """A result, where it comes from, and what may be said of it."""

    source: str
    caption: str
    result: Result


def with_terminals_of(instance: Instance, *answers: Answer | None) -> Instance:
    """Take the terminals of the first answer that records its own."""
    for answer in answers:
        if isinstance(answer, Result) and answer.instance is not None:
            terminals = list(answer.instance.terminals)
        elif _is_file(answer):
            terminals = as_solution(answer, instance).terminals or []
        else:
            continue
        if terminals and set(terminals) <= set(instance.nodes):
            return instance.with_terminals(terminals)
    return instance


def panels(
    instance: Instance, answer: Answer | None, beside: Answer | None, options: Mapping[str, Any]
) -> list[Panel]:
    """Return the panels from left to right. With no ``answer``, the instance is solved."""
    instance = as_solvable(instance)
    left = None if beside is None else _panel(instance, beside, options)
    if answer is not None:
        right = _panel(instance, answer, options)
    else:
        hurry = {"time_limit": 0} if left and left.result.interrupted else {}
        result = solve(instance, **{**options, **hurry})
        right = Panel("exact" if left else "", verdict(result), result)
    if left is None:
        return [right]
    if right.result.status == "optimal":
        left = left._replace(caption=left.caption.removesuffix(_bound(left.result)))
    return [panel._replace(source=panel.source or "given") for panel in (left, right)]


def verdict(result: Result) -> str:
    """Say what a result achieved, and what is proven about it."""
    if result.status == "infeasible":
        return "the terminals cannot be connected"
    if result.status == "optimal":
        return f"{_count(result)}, proven optimal"
    return _count(result) + _bound(result)


def _panel(instance: Instance, answer: Answer, options: Mapping[str, Any]) -> Panel:
    if isinstance(answer, Result) and answer.instance == instance:
        return Panel(answer.solver.get("name", "") if answer.trace else "", verdict(answer), answer)
    if isinstance(answer, str) and answer in _algorithms():
        shared = {name: options[name] for name in ("time_limit", "seed") if name in options}
        result = approximate(instance, answer, **shared)
        return Panel(answer, verdict(result), result)
    path = os.fspath(answer) if isinstance(answer, str | os.PathLike) else ""
    if isinstance(answer, str | os.PathLike) and not os.path.exists(path):
        raise InputError(f"{path} is neither a file nor one of {', '.join(_algorithms())}")
    solution = as_solution(answer, instance)
    result = _checked(instance, solution, path or "the answer")
    caption = verdict(result)
    if len(solution.used) > len(result.wavelengths):
        caption = (
            f"{counted(len(solution.used), 'wavelength')}, {len(result.wavelengths)} in this tree"
        )
    elif path and solution.status == "optimal" and result.status != "optimal":
        caption = f"{_count(result)}, stored as optimal"
    return Panel(os.path.basename(path), caption, result)


def _checked(instance: Instance, solution: Solution, name: str) -> Result:
    """Turn an answer from elsewhere into a result, believing none of its claims."""
    lit, forbid = solution.lit, solution.forbid
    if solution.status == "infeasible":
        if not check.set_faults(instance, set(instance.wavelengths).difference(forbid)):
            raise InputError(f"{name} is infeasible, but this network's terminals can be connected")
        return infeasible_result(instance, Clock(), forbid=forbid)
    tree = None
    if solution.links is None:
        faults = check.set_faults(instance, [*solution.used, *lit])
    else:
        faults = check.faults(instance, solution.links)
        tree = nx.Graph()
        tree.add_nodes_from(instance.terminals)
        tree.add_edges_from((u, v, {"wavelength": w}) for u, v, w in solution.links)
    if faults:
        raise InputError(f"{name} is no tree of this network: {faults[0].message}")
    return checked_result(instance, solution.used, Clock(), tree=tree, lit=lit)


def _algorithms() -> list[str]:
    if error := shadowing_error():
        raise error
    from heuristics import ALGORITHMS

    return list(ALGORITHMS)


def _is_file(answer: object) -> bool:
    named = isinstance(answer, str | os.PathLike) and os.path.exists(answer)
    return named and answer not in _algorithms()


def _bound(result: Result) -> str:
    return (
        f" (the optimum is at least {result.lower_bound})" if (result.lower_bound or 0) > 1 else ""
    )


def _count(result: Result) -> str:
    return counted(result.objective, "new wavelength" if result.lit else "wavelength")
