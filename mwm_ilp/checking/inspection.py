"""All the faults of an answer that can be found without a solver."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..core import question_check, tree_check
from ..core.grading import BOOKKEEPING, LIMITS, faults_of, value_of
from ..core.question_text import amount_text
from ..core.stated_answer import Solution
from ..core.tree_check import Fault, TreeLink
from ..exact.question import Question
from .adoption import some
from .findings import Verdict

SAME_LENGTH = 1e-6  # as a share; the solvers round each length to about one part in 10^8


def inspect(question: Question, answer: Solution, verdict: Verdict) -> Verdict:
    """Add the faults, and the answer's value if it is a sound tree or set."""
    if not answer.has_tree:
        return replace(verdict, faults=[*verdict.faults, *_treeless_faults(question, answer)])
    faults = [*verdict.faults, *_answer_faults(question, answer)]
    value = value_of(answer, question.conditions)
    sound = value if all(fault.kind in BOOKKEEPING for fault in faults) else None
    conversions = None
    if sound is not None and answer.links is not None:
        conversions = question_check.conversions_of(answer.links)
        faults += _then_faults(question, answer)
    seen = [answer.paid]
    for number, other in enumerate(answer.alternatives, start=1):
        other = replace(other, objective=value, forbid=answer.forbid, lit=answer.lit)
        found = _answer_faults(question, other)
        if other.paid in seen:
            found.append(Fault("repeated-alternative", "its wavelengths are those of another tree"))
        seen.append(other.paid)
        faults += [Fault(kind, f"alternative {number}: {message}") for kind, message in found]
    return replace(
        verdict, faults=faults, objective=sound, upper_bound=sound, conversions=conversions
    )


def second_value(question: Question, links: Sequence[TreeLink]) -> float:
    """Measure a sound tree by the question's second objective."""
    if question.then == "links":
        return len(links)
    if question.then == "length":
        real = {frozenset(link[:2]): link for link in question.instance.links}
        return math.fsum(real[frozenset((u, v))].length_on(w) or 0 for u, v, w in links)
    return question_check.objective_of(links, {"minimize": question.then}, question.lit)


def groups_of(question: Question) -> list[list[object]]:
    """Return the groups of terminals that the allowed links and wavelengths connect."""
    allowed = set(question.network.wavelengths).difference(question.forbid)
    return list(map(list, tree_check.terminal_groups(question.network, allowed)))


def _answer_faults(question: Question, answer: Solution) -> list[Fault]:
    return faults_of(question.instance, answer, question.conditions, question.network)


def _then_faults(question: Question, answer: Solution) -> Iterator[Fault]:
    if answer.then is None or (stated := answer.then["value"]) is None:
        return
    value = second_value(question, answer.links or [])
    if not math.isclose(stated, value, rel_tol=SAME_LENGTH):
        message = f"'then' gives {question.then} {amount_text(stated)}, but the tree has"
        yield Fault("wrong-then", f"{message} {amount_text(value)}")


def _treeless_faults(question: Question, answer: Solution) -> Iterator[Fault]:
    """Whether limits can be met takes a solver to tell."""
    groups = groups_of(question)
    has_limits = any(key in question.conditions for key in LIMITS)
    if answer.status == "infeasible" and len(groups) <= 1 and not has_limits:
        yield Fault("false-infeasibility", "the status is infeasible, but the terminals connect")
    elif answer.groups and set(map(frozenset, answer.groups)) != set(map(frozenset, groups)):
        true = " | ".join(some(group, question.instance) for group in groups[:10])
        message = f"the groups that are cut off from each other are {true}"
        yield Fault("wrong-groups", message if groups[1:] else "no terminal is cut off")
    if answer.objective is not None or answer.used or answer.conversions is not None:
        message = f"the status is {answer.status}, but a count or a tree is given"
        yield Fault("wrong-count", message)
