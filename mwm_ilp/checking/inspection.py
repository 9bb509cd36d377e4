"""All the faults of an answer that can be found without a solver."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..core import question_check, tree_check
from ..core.question_text import amount_text, in_unit
from ..core.tree_check import Fault, TreeLink
from ..errors import InputError
from ..exact.question import Question
from ..reports.stated_answer import Solution
from ..support.amounts import exact
from .adoption import some
from .findings import Verdict

SAME_LENGTH = 1e-6  # as a share; the solvers round each length to about one part in 10^8
# With these faults alone, the tree itself is sound.
_BOOKKEEPING = ("wrong-count", "wrong-conversions", "unlisted-wavelength", "unused-wavelength")
LIMITS = ("converters", "max_wavelengths", "max_hops", "max_length")


def inspect(question: Question, answer: Solution, verdict: Verdict) -> Verdict:
    """Add the faults, and the answer's value if it is a sound tree or set."""
    if not answer.has_tree:
        return replace(verdict, faults=[*verdict.faults, *_treeless_faults(question, answer)])
    faults = [*verdict.faults, *_answer_faults(question, answer)]
    value = value_of(question, answer)
    sound = value if all(fault.kind in _BOOKKEEPING for fault in faults) else None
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


def value_of(question: Question, answer: Solution) -> float:
    """Return an answer's objective. A bare set counts as given."""
    links = answer.links if answer.links is not None else [(w, w, w) for w in answer.used]
    return question_check.objective_of(links, question.conditions, answer.lit)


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
    faults = (
        _set_faults(question, answer) if answer.links is None else _tree_faults(question, answer)
    )
    value, what = value_of(question, answer), "set has" if answer.links is None else "tree uses"
    if answer.objective is not None and exact(answer.objective) != exact(value):
        stated, found = amount_text(answer.objective), in_unit(value, question.conditions)
        message = f"the objective is {stated}, but the {what.split()[0]} has {found}"
        if question.minimize == "wavelengths":
            message = f"the count is {stated}, but the {what} {value}"
        faults.append(Fault("wrong-count", message))
    return faults


def _tree_faults(question: Question, answer: Solution) -> list[Fault]:
    instance, links = question.instance, answer.links or []
    faults = tree_check.faults(
        instance, links, wavelengths=answer.wavelengths, forbid=set(answer.forbid)
    )
    if all(fault.kind in (*_BOOKKEEPING, "forbidden-wavelength") for fault in faults):
        faults += question_check.faults(instance, links, question.conditions)
        if answer.conversions not in (None, count := question_check.conversions_of(links)):
            message = f"the conversions are given as {answer.conversions}, but the tree has {count}"
            faults.append(Fault("wrong-conversions", message))
    return faults


def _set_faults(question: Question, answer: Solution) -> list[Fault]:
    asked = ["--" + key.replace("_", "-") for key in LIMITS if key in question.conditions]
    asked += ["--minimize conversions"] if question.minimize == "conversions" else []
    if asked:
        raise InputError(f"wavelengths alone cannot be judged by {asked[0]}: give the tree's links")
    chosen = [*answer.used, *answer.lit]
    faults = tree_check.set_faults(question.instance, chosen)
    if not faults and question.network is not question.instance:
        left = set(chosen).intersection(question.network.wavelengths)
        faults = tree_check.set_faults(question.network, left)
    for w in (w for w in answer.used if w in answer.forbid):
        faults.append(Fault("forbidden-wavelength", f"wavelength {w!r} is forbidden"))
    return faults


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
