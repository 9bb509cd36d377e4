"""Judging a trade-off of wavelengths against conversions, point by point and as a whole."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..core.stated_answer import Solution
from ..core.tree_check import Fault
from ..exact.question import Question
from ..support.text import counted
from .claims import UNDECIDED
from .findings import Verdict
from .inspection import inspect

if TYPE_CHECKING:
    from ..core.tradeoff import Tradeoff

Pair = tuple[int, int]  # wavelengths that are not lit, and conversions


def inspect_points(question: Question, answer: Solution, verdict: Verdict) -> Verdict:
    """Check each point's tree and counts. Its objective is its conversions."""
    asked = replace(question, conditions=question.conditions | {"minimize": "conversions"})
    points = []
    for point in _points(answer):
        found = inspect(asked, point, Verdict(faults=[], question=asked.conditions))
        if point.num_wavelengths not in (None, count := len(point.paid)):
            message = f"the count is {point.num_wavelengths}, but the tree uses {count}"
            found.faults.append(Fault("wrong-count", message))
        points.append(replace(found, num_wavelengths=count))
    return _with_points(verdict, points)


def judge_points(question: Question, answer: Solution, verdict: Verdict, **options: Any) -> Verdict:
    """Find the trade-off anew, and hold the answer's claims against it."""
    from ..exact.tradeoff import tradeoff

    limits = {k: v for k, v in question.conditions.items() if k not in ("minimize", "costs")}
    ours = tradeoff(
        question.instance, forbid=question.forbid, lit=question.lit, **limits, **options
    )
    theirs = [pair for pair in map(_pair, verdict.points) if pair is not None]
    known = [*((p.num_wavelengths, p.conversions) for p in ours.points), *theirs]
    points = [
        _judged(point, found, known, ours, answer.complete)
        for point, found in zip(_points(answer), verdict.points, strict=True)
    ]
    verdict = replace(_with_points(verdict, points), interrupted=ours.interrupted)
    if answer.complete and len(theirs) == len(points):
        verdict.faults.extend(_missing(theirs, known))
    if answer.complete and verdict.valid and not ours.complete:
        verdict.notes.append(UNDECIDED.format("claim to be complete"))
    return verdict


def _points(answer: Solution) -> list[Solution]:
    return [replace(point, forbid=answer.forbid, lit=answer.lit) for point in answer.points or ()]


def _pair(point: Verdict) -> Pair | None:
    if point.num_wavelengths is None or point.conversions is None:
        return None
    return point.num_wavelengths, point.conversions


def _with_points(verdict: Verdict, points: list[Verdict]) -> Verdict:
    """Give the whole what is new in the verdicts on its points."""
    faults, notes = list(verdict.faults), list(verdict.notes)
    for n, point in enumerate(points, start=1):
        faults += (Fault(kind, f"point {n}: {message}") for kind, message in point.faults)
        notes += (f"point {n}: {note}" for note in point.notes)
    return replace(verdict, faults=list(dict.fromkeys(faults)), notes=notes, points=points)


def _judged(
    point: Solution, found: Verdict, known: list[Pair], ours: Tradeoff, complete: bool
) -> Verdict:
    """Measure a point against the trees that have no more wavelengths than it has."""
    if (pair := _pair(found)) is None:
        return found
    count, conversions = pair
    best = min((other for other in known if other[0] <= count), key=lambda other: other[::-1])
    bounds = [p.lower_bound for p in ours.points if p.num_wavelengths >= count]
    lower = best[1] if ours.complete else max(bounds, default=0)
    faults, notes = list(found.faults), []
    exists, stated = f"but a tree with {_counts(best)} exists", point.lower_bound
    is_claimed = complete or point.status == "optimal"
    if is_claimed and best != pair:
        faults.append(Fault("false-optimality", f"it is called undominated, {exists}"))
    elif is_claimed and stated is not None and stated < conversions:
        message = f"it is called undominated, but its lower bound {stated} is below {conversions}"
        faults.append(Fault("false-optimality", message))
    if stated is not None and stated > best[1]:
        faults.append(Fault("false-lower-bound", f"the lower bound is {stated}, {exists}"))
    same = [p for p in ours.points if (p.num_wavelengths, p.conversions) == best]
    is_open = (stated or 0) > lower or (is_claimed and not any(p.proven for p in same))
    if is_open and not faults:
        notes.append(UNDECIDED.format("claim"))
    better = same[0].result if same and best != pair else None
    return replace(
        found, faults=faults, notes=notes, lower_bound=lower, upper_bound=best[1], better=better
    )


def _missing(theirs: list[Pair], known: list[Pair]) -> Iterator[Fault]:
    for pair in dict.fromkeys(known):
        if not any(count <= pair[0] and conversions <= pair[1] for count, conversions in theirs):
            message = f"the list is called complete, but a tree with {_counts(pair)} exists"
            yield Fault("missing-point", message)


def _counts(pair: Pair) -> str:
    return f"{counted(pair[0], 'wavelength')} and {counted(pair[1], 'conversion')}"
