"""Which question an answer is judged by: the one that it records, or the caller's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..core.question_text import conditions
from ..core.stated_answer import Solution
from ..core.tree_check import Fault
from ..errors import InputError
from ..exact.question import Question
from ..formats.inputs import as_solvable
from ..formats.selection import select
from ..instance import Instance
from ..support.amounts import exact
from ..support.text import listed


class Adopted(NamedTuple):
    """A question, or None if the recorded one makes no sense, and the answer as it is judged."""

    question: Question | None
    answer: Solution
    faults: list[Fault]
    notes: list[str]


def adopt(
    instance: Instance,
    answer: Solution,
    given: Mapping[str, Any],
    *,
    strict: bool,
    keep_terminals: bool,
) -> Adopted:
    """Settle the question, and say what is taken from the answer.

    ``given`` are keywords of ``solve``. Each replaces the recorded condition of its name.
    """
    faults: list[Fault] = []
    notes: list[str] = []
    records_question = not strict and bool(answer.terminals or answer.question)
    if strict or keep_terminals:
        answer = replace(answer, terminals=None)
    if strict:
        answer = replace(answer, forbid=[], lit=[], question={})
    instance = as_solvable(_with_terminals(instance, answer, faults, notes))
    offered = set(instance.wavelengths)
    forbid = [w for w in dict.fromkeys(answer.forbid) if w in offered]
    lit = [w for w in dict.fromkeys(answer.lit) if w in offered and w not in forbid]
    then = None if answer.then is None else answer.then["measure"]
    try:
        question = recorded = Question.checked(instance, forbid, lit, then, **answer.question)
    except InputError as error:
        faults.append(Fault("bad-question", f"the recorded question cannot be asked: {error}"))
        return Adopted(None, answer, faults, notes)
    if given:
        question = _replaced(recorded, instance, given)
    notes += [*_taken(question, given), *question.remarks]
    if records_question and _essence(question) != _essence(recorded):
        answer = answer.without_claims()
        notes.append("the answer's counts and bounds are for another question, and are not judged")
    answer = replace(answer, forbid=list(question.forbid), lit=list(question.lit))
    return Adopted(question, answer, faults, notes)


def some(names: Iterable[Any], instance: Instance | None = None) -> str:
    """List the first few names, those of nodes by their labels."""
    return listed(map(instance.label if instance else str, names), most=12)


def _with_terminals(
    instance: Instance, answer: Solution, faults: list[Fault], notes: list[str]
) -> Instance:
    nodes, stated = set(instance.nodes), answer.terminals or []
    if unknown := [node for node in stated if node not in nodes]:
        faults.append(Fault("unknown-node", f"the network lacks the terminals {some(unknown)}"))
    known = [node for node in stated if node in nodes]
    differing = set(known).symmetric_difference(instance.terminals)
    is_same = differing <= {answer.question.get("source")}
    if not known or (instance.terminals and (faults or is_same)):
        return instance
    whose = "not the network's" if instance.terminals else "as the network has none"
    notes.append(f"judged for the answer's own terminals, {whose}: {some(known, instance)}")
    return instance.with_terminals(known)


def _replaced(recorded: Question, instance: Instance, given: Mapping[str, Any]) -> Question:
    asked = recorded.conditions | dict(given)
    forbid = select("forbid", asked.pop("forbid", ()), instance)
    lit = select("lit", asked.pop("lit", ()), instance)
    if "forbid" not in given:
        forbid = tuple(w for w in recorded.forbid if w not in lit)
    if "lit" not in given:
        lit = tuple(w for w in recorded.lit if w not in forbid)
    if "costs" in given and "minimize" not in given:
        asked["minimize"] = "cost"
    elif "costs" not in given and asked.get("minimize") != "cost":
        asked.pop("costs", None)
    return Question.checked(instance, forbid, lit, recorded.then, **asked)


def _taken(question: Question, given: Mapping[str, Any]) -> Iterable[str]:
    """Yield a note for each condition that comes from the answer alone."""
    if question.forbid and "forbid" not in given:
        yield f"judged with the answer's wavelengths forbidden: {some(question.forbid)}"
    if question.lit and "lit" not in given:
        yield f"judged with the answer's wavelengths lit, and so not counted: {some(question.lit)}"
    own = {key: value for key, value in question.conditions.items() if key not in given}
    if "costs" in own:
        networks = {w: exact(cost) for w, cost in question.instance.costs}
        if any(networks.get(w) != exact(cost) for w, cost in own["costs"]):
            whose = "not the network's" if networks else "as the network has none"
            yield f"judged by the answer's own costs, {whose}"
    if stated := "; ".join(map(": ".join, conditions(own, question.instance))):
        yield f"judged under the answer's conditions ({stated})"


def _essence(question: Question) -> dict[str, Any]:
    """Return what is asked, without the order in which it was given."""
    given = question.conditions
    sets = {key: set(given[key]) for key in ("converters", "avoid") if key in given}
    links = set(map(frozenset, given.get("avoid_link", ())))
    return (
        given | sets | {"avoid_link": links, "forbid": {*question.forbid}, "lit": {*question.lit}}
    )
