"""From a question to the content of its certificate file."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from .. import search
from ..core.bounds import Bounds
from ..core.problem import Problem
from ..errors import InputError, SolverError
from ..exact.question import Question
from ..instance import Wavelength
from ..support.clock import Clock
from ..support.interrupts import interruptible
from ..support.names import Finder, jsonable
from . import checker
from .drafts import IN_MEMORY, ProofDraft
from .prover import Prover
from .reasons import Translator
from .replaying import replay

MOST_BYTES = 10**9  # of steps
# Until the search is compiled, so few edges are searched by its Python code. The compile starts
# if that takes more than so many seconds.
INTERPRETED_EDGES, COMPILE_DELAY = 2000, 2.0
# A certificate is replayed as soon as it is made, if that takes less than about half a second.
REPLAYED_BYTES, REPLAYED_COUNTING = 500_000, 5_000_000


def make(
    question: Question,
    given: Iterable[Wavelength] | None,
    clock: Clock,
    on_message: Callable[[str], None],
) -> tuple[dict[str, Any], str | None, bool]:
    """Return a certificate's content, what cut it short, and whether the checker has seen it."""
    instance, prices = question.instance, question.trees.prices[question.minimize]
    whole = Problem.from_instance(instance)
    barred = set(question.numbers(question.forbid))
    taken = [w for w, price in enumerate(prices) if price == 0 and w not in barred]
    free = [w for w, price in enumerate(prices) if price > 0 and w not in barred]
    priced = replace(whole, costs=prices) if max(prices, default=0) > 1 else whole
    translator, stopped = Translator(priced, taken, free, clock), None
    if not whole.connects([*taken, *free]):
        bound, draft = None, translator.first_reason()
    else:
        bounds, best = Bounds(translator.problem, clock), _best(question, given, clock)
        if not whole.connects([*taken, *best - barred]):
            raise InputError("the given wavelengths do not connect the terminals")
        bounds.offer(translator.project(best), "the caller")
        bounds.on_message = on_message
        prover = Prover(translator, bounds, MOST_BYTES)
        with interruptible(clock):
            _run(prover, bounds)
            bound, draft = prover.bound, prover.proof()
        if clock.interrupted or bound < bounds.upper:
            limit = "time limit" if clock.expired() else "size limit"
            stopped = "interrupt" if clock.interrupted else limit
    document = {
        "format": checker.FORMAT,
        "instance": instance.name,
        "fingerprint": checker.fingerprint([list(edges) for edges in whole.edges]),
        "bound": bound,
        "terminals": jsonable(instance.terminals),
        "forbid": jsonable(question.forbid),
        "lit": jsonable(question.lit),
        "nodes": jsonable(instance.nodes),
        "wavelengths": jsonable(instance.wavelengths),
        **(
            {"costs": list(prices), "unit": str(question.unit)}
            if question.minimize == "cost"
            else {}
        ),
        "cuts": draft.cuts,
        "steps": list(draft.steps) if draft.steps.size <= IN_MEMORY else draft.steps,
    }
    return document, stopped, _is_short(draft) and _passes(document, question)


def _best(question: Question, given: Iterable[Wavelength] | None, clock: Clock) -> set[int]:
    """Return the numbers of the given solution, or else of one that is found."""
    if given is None:
        from ..exact.solving import solve

        asked: dict[str, Any] = {"forbid": question.forbid, "lit": question.lit}
        result = solve(
            question.instance, **asked, **question.conditions, time_limit=clock.remaining() / 2
        )
        clock.interrupted, given = result.interrupted, result.wavelengths
    finder = Finder("wavelength", question.instance.wavelengths)
    return set(question.numbers(map(finder.find, given)))


def _run(prover: Prover, bounds: Bounds) -> None:
    if prover.should_stop():
        return None
    if search.is_compiled():
        return prover.run(may_count=True)
    is_small = bounds.problem.num_edges <= INTERPRETED_EDGES
    with search.compiler(bounds.on_message, COMPILE_DELAY if is_small else 0.0) as compiling:
        if not is_small:
            compiling.wait(prover.should_stop)
        return prover.run(may_count=search.is_compiled())


def _is_short(draft: ProofDraft) -> bool:
    return draft.steps.size <= REPLAYED_BYTES and draft.counting_work <= REPLAYED_COUNTING


def _passes(document: dict[str, Any], question: Question) -> bool:
    try:
        replay(document, question)
    except checker.Rejected as error:
        raise SolverError(f"internal error: our own certificate fails: {error}") from error
    return True
