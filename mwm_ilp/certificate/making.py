"""From a question to the content of its certificate file."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..core.problem import Problem
from ..errors import InputError, SolverError
from ..exact.question import Question
from ..instance import Instance, Wavelength
from ..support.arguments import seconds_or_none
from ..support.clock import Clock
from ..support.interrupts import interruptible
from ..support.names import Finder, jsonable
from . import checker, replay
from .prover import Prover


def make(
    instance: Instance,
    wavelengths: Iterable[Wavelength] | None,
    forbid: Iterable[Wavelength],
    lit: Iterable[Wavelength],
    time_limit: float | None,
    max_numbers: int,
) -> tuple[dict[str, Any], str | None]:
    """Return a certificate's content, once the checker has accepted it, and what cut it short."""
    clock = Clock(seconds_or_none(time_limit))
    question = Question.checked(instance, forbid, lit, None, 0)
    problem = Problem.from_instance(instance)
    taken = set(question.numbers(question.lit))
    free = set(range(problem.num_wavelengths)) - taken - set(question.numbers(question.forbid))
    feasible = problem.connects(taken | free)
    # With no solution, room for every free wavelength is what has to be refuted.
    size = _best_size(question, problem, wavelengths, clock) if feasible else len(free) + 1
    with interruptible(clock):
        prover = Prover(problem, taken, free, size, clock if feasible else Clock())
        stopped = prover.run(max_numbers)
        document = {
            "format": checker.FORMAT,
            "instance": instance.name,
            "fingerprint": checker.fingerprint([list(edges) for edges in problem.edges]),
            "bound": prover.bound if feasible else None,
            "terminals": jsonable(instance.terminals),
            "forbid": jsonable(question.forbid),
            "lit": jsonable(question.lit),
            "nodes": jsonable(instance.nodes),
            "wavelengths": jsonable(instance.wavelengths),
            **_proof(prover),
        }
        try:
            replay(document, instance, question.forbid, question.lit)
        except checker.Rejected as error:
            raise SolverError(f"internal error: our own certificate fails: {error}") from error
    return document, stopped if stopped == "interrupt" or prover.bound < size else None


def _best_size(
    question: Question, problem: Problem, given: Iterable[Wavelength] | None, clock: Clock
) -> int:
    """Count the wavelengths to pay for in the given solution, or else in one that is found."""
    if given is None:
        from ..exact.solving import solve

        result = solve(
            question.instance,
            forbid=question.forbid,
            lit=question.lit,
            time_limit=clock.remaining() / 2,
        )
        clock.interrupted, given = result.interrupted, result.wavelengths
    finder = Finder("wavelength", question.instance.wavelengths)
    chosen = set(map(finder.find, given)).difference(question.forbid, question.lit)
    if not problem.connects(question.numbers([*chosen, *question.lit])):
        raise InputError("the given wavelengths do not connect the terminals")
    return len(chosen)


def _proof(prover: Prover) -> dict[str, Any]:
    """Return the steps, and just the cuts that they cite, numbered afresh."""
    number: dict[int, int] = {}
    for step in prover.steps:
        for pair in step.get("leaf") or step.get("reason") or ():
            pair[0] = number.setdefault(pair[0], len(number))
    cuts = [list(map(list, prover.relaxation.node_sets[cut])) for cut in number]
    return {"cuts": cuts, "steps": prover.steps}
