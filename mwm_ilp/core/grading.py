"""The one grader: what is wrong with an answer's tree or set, and what it is worth.

``verify``, ``compare`` and ``draw`` all judge by it. ``question`` is the record that a result
holds, as in `question_check`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..instance import Instance
from ..support.amounts import exact
from ..support.text import flag
from . import question_check, tree_check
from .question_text import amount_text, in_unit
from .stated_answer import Solution
from .tree_check import Fault

# With these faults alone, the tree itself is sound.
BOOKKEEPING = ("wrong-count", "wrong-conversions", "unlisted-wavelength", "unused-wavelength")
# Only a tree can be held against these, and only a solver can tell that no tree meets them.
LIMITS = ("converters", "max_wavelengths", "max_hops", "max_length")


def value_of(answer: Solution, question: Mapping[str, Any]) -> float:
    """Return an answer's objective. A bare set counts as given."""
    links = answer.links if answer.links is not None else [(w, w, w) for w in answer.used]
    return question_check.objective_of(links, question, answer.lit)


def faults_of(
    instance: Instance,
    answer: Solution,
    question: Mapping[str, Any],
    network: Instance | None = None,
) -> list[Fault]:
    """List the faults of an answer's tree or set, and of the counts that it states.

    ``network`` is the part of the instance that a set may use, if that is not all of it.

    Raises
    ------
    InputError
        If the answer is a bare set, and the question is about the tree.
    """
    if answer.links is None:
        faults = _set_faults(instance, answer, question, network or instance)
    else:
        faults = _tree_faults(instance, answer, question)
    value = value_of(answer, question)
    if answer.objective is not None and exact(answer.objective) != exact(value):
        kind, verb = ("set", "has") if answer.links is None else ("tree", "uses")
        stated = amount_text(answer.objective)
        if question.get("minimize", "wavelengths") == "wavelengths":
            message = f"the count is {stated}, but the {kind} {verb} {value}"
        else:
            message = f"the objective is {stated}, but the {kind} has {in_unit(value, question)}"
        faults.append(Fault("wrong-count", message))
    return faults


def _tree_faults(instance: Instance, answer: Solution, question: Mapping[str, Any]) -> list[Fault]:
    links = answer.links or []
    faults = tree_check.faults(
        instance, links, wavelengths=answer.wavelengths, forbid=set(answer.forbid)
    )
    if all(fault.kind in (*BOOKKEEPING, "forbidden-wavelength") for fault in faults):
        faults += question_check.faults(instance, links, question)
        if answer.conversions not in (None, count := question_check.conversions_of(links)):
            message = f"the conversions are given as {answer.conversions}, but the tree has {count}"
            faults.append(Fault("wrong-conversions", message))
    return faults


def _set_faults(
    instance: Instance, answer: Solution, question: Mapping[str, Any], network: Instance
) -> list[Fault]:
    asked = [flag(key) for key in LIMITS if key in question]
    asked += ["--minimize conversions"] if question.get("minimize") == "conversions" else []
    if asked:
        raise InputError(f"wavelengths alone cannot be judged by {asked[0]}: give the tree's links")
    chosen = [*answer.used, *answer.lit]
    faults = tree_check.set_faults(instance, chosen)
    if not faults and network is not instance:
        faults = tree_check.set_faults(network, set(chosen).intersection(network.wavelengths))
    for w in (w for w in answer.used if w in answer.forbid):
        faults.append(Fault("forbidden-wavelength", f"wavelength {w!r} is forbidden"))
    return faults
