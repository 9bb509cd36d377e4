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
from ..checking.adoption import adopt
from ..checking.findings import Verdict
from ..checking.inspection import groups_of
from ..checking.verification import PATIENCE, verify
from ..core.grading import faults_of, value_of
from ..core.stated_answer import Solution
from ..core.tree import build_tree
from ..drawing.captions import Panel, count_text, optimum_text, panel_of
from ..drawing.conditions import Conditions
from ..errors import InputError
from ..exact.question import Question
from ..exact.solving import solve
from ..formats.inputs import as_solvable
from ..instance import Instance, Link, Wavelength
from ..reports.answer_files import as_solution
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
    given = {key: value for key, value in options.items() if key in _OF_QUESTION}
    if instance.bare:  # it has no wavelength to name
        given |= {"forbid": (), "lit": ()}
    return Question.checked(instance, **given)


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
    else:
        if left:  # solve the question that it has answered
            own = left.result
            options = {**options, "forbid": own.forbid, "lit": own.lit, **(own.question or {})}
        right = panel_of("exact" if left else "", solve(instance, **options))
    if left is None:
        return [right]
    is_same_question = Conditions.of(left.result) == Conditions.of(right.result)
    if is_same_question and right.result.status == "optimal":
        left = left._replace(optimum="")
    return [panel._replace(source=panel.source or "given") for panel in (left, right)]


def _panel(asked: Question, given: Given, options: Mapping[str, Any]) -> Panel:
    """Show an answer under its own question, in which what is ``asked`` takes precedence."""
    (name, content), instance = given, asked.instance
    if isinstance(content, str) or callable(content):
        shared = {key: options[key] for key in ("time_limit", "seed") if key in options}
        content = approximate(_usable_part(asked), content, **shared)
        if content.interrupted:
            options = {**options, "time_limit": 0}
    imposed = asked.conditions | ({"minimize": asked.minimize} if options.get("minimize") else {})
    if (
        isinstance(content, Result)
        and _covers(content, asked, imposed)
        and _is_ours(content, asked)
    ):
        return panel_of(name, content)
    stated = content if isinstance(content, Solution) else as_solution(content, instance)
    if stated.points:
        raise InputError(f"{name or 'the answer'} is a trade-off: mwm tradeoff -o FILE draws one")
    if not _covers(stated, asked, imposed):  # its claims are about another question
        stated = replace(
            stated.without_claims(),
            forbid=[*stated.forbid, *asked.forbid],
            lit=[*stated.lit, *asked.lit],
            question=stated.question,
        )
    limit = PATIENCE if options.get("time_limit") is None else options["time_limit"]
    shared = {key: options[key] for key in _OF_VERIFY if key in options} | imposed
    judged = verify(instance, stated, instance.terminals, time_limit=limit, **shared)
    question = adopt(instance, stated, imposed, strict=False, keep_terminals=True).question
    if question is None or (judged.objective is None and not judged.valid):
        raise _refusal(name, judged.faults[0].message, bool(judged.question))
    clock = Clock()
    clock.interrupted = judged.interrupted or (isinstance(content, Result) and content.interrupted)
    if judged.objective is None:
        return panel_of(name, _without_tree(question, judged, clock))
    return _judged_panel(name, question, stated, judged, clock)


def _without_tree(question: Question, judged: Verdict, clock: Clock) -> Result:
    """An answer's word that there is no tree counts only as far as `verify` confirms it."""
    if not judged.infeasible:
        return question.result(None, clock, judged.lower_bound or 0)
    if judged.reason:
        return question.result(None, clock, None, reason=judged.reason)
    return question.disconnected(clock)


def _judged_panel(
    name: str, question: Question, stated: Solution, judged: Verdict, clock: Clock
) -> Panel:
    """Show a sound tree or set with what `verify` says of it, even if its claims are false."""
    if stated.links is None:
        tree = build_tree(question.network, [*question.lit, *stated.used])
    else:
        tree = nx.Graph()
        tree.add_nodes_from(question.instance.terminals)
        tree.add_edges_from((u, v, {"wavelength": w}) for u, v, w in stated.links)
    result = question.result(tree, clock, judged.lower_bound or 0)
    if judged.valid and judged.gap == 0:
        return panel_of(name, result)
    caption = count_text(judged.objective, result)
    caption += f", {result.objective} in this tree" if result.objective != judged.objective else ""
    caption += "" if judged.valid else ", with false claims"
    notes = tuple(f"{name or 'the answer'} is rejected: {fault.message}" for fault in judged.faults)
    optimum = optimum_text(judged.lower_bound, judged.upper_bound)
    result = replace(result, status="feasible")
    return Panel(name, caption, optimum, result, notes, judged.upper_bound)


def _is_ours(result: Result, asked: Question) -> bool:
    """Tell whether a result is, unaltered, one of ours for this network: its proof then stands."""
    instance, question = asked.instance, result.question or {}
    if result.instance != instance:
        return False
    if result.groups:
        own = Question(instance, tuple(result.forbid), conditions=question)
        return len(groups_of(own)) > 1
    if result.objective is None:
        return result.status == "unknown" or result.reason is not None
    links = list(result.tree.edges(data="wavelength"))
    tree = Solution(links=links, forbid=result.forbid, lit=result.lit)
    return (
        not faults_of(instance, tree, question)
        and result.objective == value_of(tree, question)
        and result.status == ("optimal" if result.lower_bound == result.objective else "feasible")
    )


def _covers(answer: Result | Solution, asked: Question, imposed: Mapping[str, Any]) -> bool:
    """Tell whether an answer's own question holds all that is asked."""
    own = {"minimize": "wavelengths", **(answer.question or {})}
    return (
        set(asked.forbid) <= set(answer.forbid)
        and set(asked.lit) <= set(answer.lit)
        and all(own.get(key) == value for key, value in imposed.items())
    )


def _usable_part(asked: Question) -> Instance:
    """Return the network without what is forbidden or avoided."""
    gone, network = set(asked.forbid), asked.network
    links = (
        Link(link.source, link.target, tuple(w for w in link.wavelengths if w not in gone))
        for link in network.links
    )
    return replace(network, links=tuple(links)) if gone else network


def _refusal(name: str, cause: str, has_conditions: bool = False) -> InputError:
    what = "answer to this question" if has_conditions else "tree of this network"
    return InputError(f"{name or 'the answer'} is no {what}: {cause}")
