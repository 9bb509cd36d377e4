"""An answer's claims about all other trees, held against what a solve or a certificate shows.

A claim is false only if a checked tree refutes it. One that stays open gets a note.
"""

from __future__ import annotations

from dataclasses import replace

from ..core.grading import LIMITS, value_of
from ..core.question_text import amount_text, in_unit
from ..core.stated_answer import Solution
from ..core.tree_check import Fault
from ..exact.question import Question
from ..result import Result
from ..support.amounts import exact
from .findings import Verdict
from .inspection import SAME_LENGTH, second_value

UNDECIDED = "the answer's {} was neither confirmed nor refuted in the time given"


def claimed_bound(question: Question, answer: Solution) -> float:
    """Return the value below which, by the answer's word, there is no tree."""
    optimum = value_of(answer, question.conditions) if answer.status == "optimal" else 0
    return max(answer.lower_bound or 0, optimum)


def claims_second_optimum(answer: Solution, verdict: Verdict) -> bool:
    """Tell whether a sound tree is called the best by a second objective."""
    return answer.then is not None and answer.then["proven"] and verdict.conversions is not None


def judge_claims(
    question: Question, answer: Solution, verdict: Verdict, with_certificate: bool
) -> Verdict:
    """Hold the answer's status and lower bound against what is now known."""
    faults, notes = _refuted(question, answer, verdict.upper_bound), []
    if not faults and not verdict.faults and verdict.lower_bound is not None:
        optimal, claimed = answer.status == "optimal", claimed_bound(question, answer)
        if with_certificate and optimal and not (verdict.certified and verdict.gap == 0):
            message = f"the certificate's bound is below {claimed}, so it does not prove optimality"
            faults.append(Fault("weak-certificate", message))
        elif answer.status == "infeasible":
            notes.append(UNDECIDED.format("claim that no tree exists"))
        elif exact(claimed) > exact(verdict.lower_bound):
            what = "claim of optimality" if optimal else f"lower bound of {amount_text(claimed)}"
            notes.append(UNDECIDED.format(what))
    return replace(verdict, faults=verdict.faults + faults, notes=verdict.notes + notes)


def _refuted(question: Question, answer: Solution, best: float | None) -> list[Fault]:
    faults, optimal = [], answer.status == "optimal"
    value, stated = value_of(answer, question.conditions), answer.lower_bound
    if best is not None:
        exists = f"but a tree with {in_unit(best, question.conditions)} exists"
        if answer.status == "infeasible" and question.conditions.keys() & LIMITS:
            faults.append(Fault("false-infeasibility", f"the status is infeasible, {exists}"))
        if optimal and value > best:
            message = f"{amount_text(value)} is called optimal, {exists}"
            faults.append(Fault("false-optimality", message))
        if stated is not None and exact(stated) > exact(best):
            message = f"the lower bound is {amount_text(stated)}, {exists}"
            faults.append(Fault("false-lower-bound", message))
    said = value if answer.objective is None else answer.objective
    if optimal and stated is not None and exact(stated) < exact(said) and not faults:
        word = "cost" if question.minimize == "cost" else "count"
        below = f"the lower bound {amount_text(stated)} is below the {word} {amount_text(said)}"
        faults.append(Fault("false-optimality", f"the status is optimal, but {below}"))
    return faults


def judge_second_optimum(
    question: Question, answer: Solution, verdict: Verdict, ours: Result | None
) -> Verdict:
    """Test the claim that no tree is as good by the first objective and better by the second."""
    claim = f"claim to be least by {question.then}"
    if ours is None:
        return replace(
            verdict, notes=[*verdict.notes, f"no certificate covers the answer's {claim}"]
        )
    if verdict.better is not None:
        message = f"the {claim} among optimal trees is made for a tree that is not optimal"
        return replace(verdict, faults=[*verdict.faults, Fault("false-then", message)])
    if ours.then is not None and ours.objective == verdict.objective:
        value, least = second_value(question, answer.links or []), ours.then["value"]
        if least < value * (1 - SAME_LENGTH):
            message = (
                f"{question.then} {amount_text(value)} is called the least, but a tree that is as "
                f"good has {amount_text(least)}"
            )
            faults = [*verdict.faults, Fault("false-then", message)]
            return replace(verdict, faults=faults, better=ours)
        if ours.then["proven"]:
            return verdict
    return replace(verdict, notes=[*verdict.notes, UNDECIDED.format(claim)])
