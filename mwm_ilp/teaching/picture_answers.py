"""The answers that a picture shows. An answer from elsewhere is judged by `verify`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import networkx as nx

from ..approximation import plugins
from ..approximation.catalogue import built_ins
from ..approximation.running import approximate
from ..checking.findings import Verdict
from ..checking.verification import PATIENCE, verify
from ..core import tree_check
from ..core.checked_results import checked_result, infeasible_result
from ..drawing.captions import Panel, count_text, optimum_text, panel_of
from ..errors import InputError
from ..exact.question import Question
from ..exact.solving import solve
from ..formats.inputs import as_solvable
from ..instance import Instance, Link, Wavelength
from ..reports.answer_files import as_solution
from ..reports.stated_answer import Solution
from ..result import Result
from ..support.clock import Clock

Answer: TypeAlias = (
    Result | str | os.PathLike[str] | nx.Graph | Iterable[Wavelength] | Callable[..., Any]
)

_OF_QUESTION = (
    *("forbid", "lit", "minimize", "costs", "max_wavelengths", "source", "max_hops"),
    *("max_length", "converters", "avoid", "avoid_link"),
)
_OF_VERIFY = ("threads", "seed", "on_bounds", "on_message")


class Given(NamedTuple):
    """An answer that has been read: a result, what a file or list states, or an algorithm."""

    name: str
    content: Result | Solution | str | Callable[..., Any]


def read_answer(answer: Answer, instance: Instance) -> Given:
    """Tell what kind of answer it is, and read it if it is a file or a list."""
    if isinstance(answer, Result):
        return Given(answer.solver.get("name", "") if answer.trace else "", answer)
    if isinstance(answer, str) and answer in built_ins():
        return Given(answer, answer)
    if isinstance(answer, str | os.PathLike) and os.path.exists(answer):
        return Given(os.path.basename(answer), as_solution(answer, instance))
    if (isinstance(answer, str) or callable(answer)) and plugins.find(answer):
        return Given(plugins.name_of(answer), answer)
    try:
        return Given("", as_solution(answer, instance))
    except InputError as error:
        if not isinstance(answer, str | os.PathLike):
            raise
        raise InputError(
            f"{os.fspath(answer)} is neither a file nor a list of this network's wavelengths, "
            f"nor one of {', '.join(built_ins())}"
        ) from error


def with_terminals_of(instance: Instance, *answers: Given | None) -> Instance:
    """Take the terminals of the first answer that records its own."""
    adopted, nodes = instance, set(instance.nodes)
    for name, content in reversed([given for given in answers if given]):
        recorder = content.instance if isinstance(content, Result) else content
        terminals = getattr(recorder, "terminals", None) or ()
        if unknown := [node for node in terminals if node not in nodes]:
            raise _refusal(name, f"the network lacks its terminal {unknown[0]!r}")
        adopted = instance.with_terminals(terminals) if terminals else adopted
    return adopted


def asked_by(instance: Instance, options: Mapping[str, Any]) -> Question:
    """Return the question that the options of ``solve`` ask of every panel."""
    return Question.checked(instance, **{k: v for k, v in options.items() if k in _OF_QUESTION})


def panels(
    instance: Instance, answer: Given | None, beside: Given | None, options: Mapping[str, Any]
) -> list[Panel]:
    """Return the panels from left to right. With no ``answer``, the instance is solved."""
    instance = as_solvable(instance)
    asked = asked_by(instance, options)
    left = None if beside is None else _panel(asked, beside, options)
    if left and left.result.interrupted:
        options = {**options, "time_limit": 0}
    if answer is not None:
        right = _panel(asked, answer, options)
    else:  # of the question that the answer beside it has answered
        conditions = left.result if left else asked
        options = {**options, "forbid": conditions.forbid, "lit": conditions.lit}
        right = panel_of("exact" if left else "", solve(instance, **options))
    if left is None:
        return [right]
    if right.result.status == "optimal":
        left = left._replace(optimum="")
    return [panel._replace(source=panel.source or "given") for panel in (left, right)]


def _panel(asked: Question, given: Given, options: Mapping[str, Any]) -> Panel:
    name, content = given
    if isinstance(content, str) or callable(content):
        shared = {key: options[key] for key in ("time_limit", "seed") if key in options}
        content = approximate(_without_forbidden(asked), content, **shared)
        if content.interrupted:
            options = {**options, "time_limit": 0}
    if isinstance(content, Result) and _answers(content, asked):
        return panel_of(name, content)
    stated = content if isinstance(content, Solution) else as_solution(content, asked.instance)
    if not _covers(stated, asked):  # its claims are about another question
        stated = Solution(
            links=stated.links,
            wavelengths=stated.wavelengths,
            status=stated.status if stated.status == "infeasible" else None,
            forbid=[*stated.forbid, *asked.forbid],
            lit=[*stated.lit, *asked.lit],
        )
    limit = PATIENCE if options.get("time_limit") is None else options["time_limit"]
    shared = {key: options[key] for key in _OF_VERIFY if key in options}
    instance = asked.instance
    judged = verify(instance, _document(stated), instance.terminals, time_limit=limit, **shared)
    clock = Clock()
    clock.interrupted = judged.interrupted or (isinstance(content, Result) and content.interrupted)
    return _judged_panel(name, instance, stated, judged, clock)


def _judged_panel(
    name: str, instance: Instance, stated: Solution, judged: Verdict, clock: Clock
) -> Panel:
    """Show an answer with what `verify` says of it. False claims leave a sound tree drawable."""
    forbid = [w for w in instance.wavelengths if w in stated.forbid]
    lit = [w for w in instance.wavelengths if w in stated.lit and w not in forbid]
    if judged.valid and judged.infeasible:
        return panel_of(name, infeasible_result(instance, clock, forbid=forbid))
    if judged.objective is None:
        raise _refusal(name, judged.faults[0].message)
    tree = None
    if stated.links is not None:
        tree = nx.Graph()
        tree.add_nodes_from(instance.terminals)
        tree.add_edges_from((u, v, {"wavelength": w}) for u, v, w in stated.links)
    bound = judged.lower_bound or 0
    result = checked_result(
        instance, stated.used, clock, lower_bound=bound, tree=tree, forbid=forbid, lit=lit
    )
    if judged.valid and judged.gap == 0:
        return panel_of(name, result)
    caption = count_text(judged.objective, result)
    caption += f", {result.objective} in this tree" if result.objective != judged.objective else ""
    caption += "" if judged.valid else ", with false claims"
    notes = tuple(f"{name or 'the answer'} is rejected: {fault.message}" for fault in judged.faults)
    optimum = optimum_text(judged.lower_bound, judged.upper_bound)
    return Panel(name, caption, optimum, replace(result, status="feasible"), notes)


def _answers(result: Result, asked: Question) -> bool:
    """Tell whether a result is, unaltered, one of ours to this question: its proof then stands."""
    if result.instance != asked.instance or not _covers(result, asked):
        return False
    if result.status == "infeasible":
        allowed = set(asked.instance.wavelengths).difference(result.forbid)
        return bool(tree_check.set_faults(asked.instance, allowed))
    links = result.tree.edges(data="wavelength")
    if tree_check.faults(
        asked.instance, links, objective=result.objective, lit=result.lit, forbid=result.forbid
    ):
        return False
    return result.status != "optimal" or result.lower_bound == result.objective


def _covers(answer: Result | Solution, asked: Question) -> bool:
    return set(asked.forbid) <= set(answer.forbid) and set(asked.lit) <= set(answer.lit)


def _without_forbidden(asked: Question) -> Instance:
    gone, instance = set(asked.forbid), asked.instance
    links = (
        Link(link.source, link.target, tuple(w for w in link.wavelengths if w not in gone))
        for link in instance.links
    )
    return replace(instance, links=tuple(links)) if gone else instance


def _document(solution: Solution) -> dict[str, Any]:
    """Return what a result file with these statements would hold."""
    alternatives = list(map(_document, solution.alternatives))
    return {**vars(solution), "tree": solution.links, "alternatives": alternatives}


def _refusal(name: str, cause: str) -> InputError:
    return InputError(f"{name or 'the answer'} is no tree of this network: {cause}")
