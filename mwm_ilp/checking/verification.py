"""Judging anyone's answer: is it a valid tree, are its claims true, and how good is it?"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..certificate import document_of, replaying
from ..certificate.checker import Rejected
from ..core.stated_answer import Solution
from ..core.tree_check import Fault
from ..errors import InputError, SolverError
from ..exact.question import Question
from ..formats.inputs import as_instance
from ..instance import Instance, Node, Terminals, Wavelength
from ..reports.answer_files import as_solution
from ..support.arguments import checked_seed, checked_threads, seconds_or_none
from .adoption import adopt
from .claims import claimed_bound, claims_second_optimum, judge_claims, judge_second_optimum
from .findings import Verdict
from .inspection import groups_of, inspect
from .points import inspect_points, judge_points

if TYPE_CHECKING:
    import networkx as nx

    from ..result import Result
    from ..support.files import AnyPath

PATIENCE = 10.0  # seconds spent on the claims of an answer that is rejected in any case


def verify(
    network: Instance | nx.Graph,
    solution: Any = None,
    terminals: Terminals | None = None,
    *,
    certificate: Any = None,
    strict: bool = False,
    encoding: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    forbid: Iterable[Wavelength] | None = None,
    lit: Iterable[Wavelength] | None = None,
    minimize: str | None = None,
    costs: Mapping[Wavelength, float] | Iterable[Any] | AnyPath | None = None,
    max_wavelengths: int | None = None,
    source: Node | None = None,
    max_hops: int | None = None,
    max_length: float | None = None,
    converters: Iterable[Node] | str | None = None,
    avoid: Iterable[Node] | str | None = None,
    avoid_link: Iterable[Iterable[Node] | str] | None = None,
    on_bounds: Callable[[Any, Any], None] | None = None,
    on_message: Callable[[str], None] | None = None,
) -> Verdict:
    """List an answer's faults, and measure it against the optimum.

    Parameters
    ----------
    network
        An `Instance` or a networkx graph.
    solution
        A `Result`, a `Tradeoff` or the file of either, a table of links, a graph with the edge
        attribute ``wavelength``, triples (node, node, wavelength), or wavelengths. It may be left
        out beside a certificate.
    terminals
        By default those that a result records, and else the network's.
    certificate
        A certificate or its file. If it settles the matter, no solver is loaded.
    strict
        Ignore the terminals and all other conditions that a result records.
    forbid, lit, minimize, costs, max_wavelengths
        As for `solve`. Each replaces the condition of that name that a result records.
    source, max_hops, max_length, converters, avoid, avoid_link
        Likewise.
    encoding
        Of the solution's file, where it cannot be detected.
    time_limit, threads, seed, on_bounds, on_message
        For the exact solve; see ``solve``.

    Raises
    ------
    InputError
        If a file cannot be read. A wrong answer raises nothing.
    """
    if solution is None and certificate is None:
        raise InputError("there is nothing to verify: give a solution, a certificate or both")
    time_limit = seconds_or_none(time_limit)
    seed, threads = checked_seed(seed), checked_threads(threads)
    instance = as_instance(network, terminals)
    proof = None if certificate is None else document_of(certificate)
    answer = (
        _question_of(proof, instance)
        if solution is None
        else as_solution(solution, instance, encoding)
    )
    conditions = {
        "forbid": forbid,
        "lit": lit,
        "minimize": minimize,
        "costs": costs,
        "max_wavelengths": max_wavelengths,
        "source": source,
        "max_hops": max_hops,
        "max_length": max_length,
        "converters": converters,
        "avoid": avoid,
        "avoid_link": avoid_link,
    }
    given = {name: value for name, value in conditions.items() if value is not None}
    question, answer, faults, notes = adopt(
        instance, answer, given, strict=strict, keep_terminals=terminals is not None
    )
    verdict = Verdict(faults=faults, notes=notes)
    if question is None:
        return verdict
    apart = len(groups_of(question)) > 1
    verdict = replace(verdict, question=question.conditions or None, infeasible=apart)
    if solution is not None:
        verdict = (inspect_points if answer.points else inspect)(question, answer, verdict)
    if certificate is not None:
        verdict = _replay(question, answer, proof, verdict)
    if verdict.faults and (time_limit is None or time_limit > PATIENCE):
        time_limit = PATIENCE
    options: dict[str, Any] = {"time_limit": time_limit, "threads": threads, "seed": seed}
    if answer.points:
        return judge_points(question, answer, verdict, on_message=on_message, **options)
    options |= {"on_bounds": on_bounds, "on_message": on_message}
    return _judge(question, answer, verdict, certificate is not None, options)


def _question_of(proof: Any, instance: Instance) -> Solution:
    """Take the question from a certificate. What is wrong with it is the checker's to say."""
    try:
        question = replaying.stated_question(proof)
        return replace(as_solution({**question, "wavelengths": []}, instance), wavelengths=None)
    except (ArithmeticError, AttributeError, InputError, KeyError, TypeError, ValueError):
        return Solution()


def _replay(question: Question, answer: Solution, proof: Any, verdict: Verdict) -> Verdict:
    """A certificate counts only for the very question that it was made for."""
    others = ["a trade-off"] if answer.points else replaying.uncovered(question.conditions)
    try:
        if others:
            raise Rejected(f"it bounds the wavelengths or the cost, and does not cover {others[0]}")
        bound = replaying.replay(proof, question)
    except Rejected as error:
        fault = Fault("bad-certificate", f"the certificate is rejected: {error}")
        return replace(verdict, faults=[*verdict.faults, fault])
    if verdict.infeasible:
        return replace(verdict, certified=bound is None)
    return replace(verdict, lower_bound=bound, certified=True)


def _judge(
    question: Question,
    answer: Solution,
    verdict: Verdict,
    with_certificate: bool,
    options: dict[str, Any],
) -> Verdict:
    """Solve the same question if a gap or a claim is still open, and judge the claims."""
    second, ours = claims_second_optimum(answer, verdict), None
    if _needs_solving(question, answer, verdict) or (second and not with_certificate):
        from ..exact.solving import solve

        asked: dict[str, Any] = {"forbid": question.forbid, "lit": question.lit}
        asked |= {"then": question.then if second else None, **question.conditions}
        ours = solve(question.instance, **asked, **options)
        verdict = _with_solve(verdict, ours)
    verdict = judge_claims(question, answer, verdict, with_certificate)
    return judge_second_optimum(question, answer, verdict, ours) if second else verdict


def _needs_solving(question: Question, answer: Solution, verdict: Verdict) -> bool:
    if verdict.infeasible or verdict.optimum is not None:
        return False
    if any(fault.kind == "bad-certificate" for fault in verdict.faults):
        return False
    claimed = claimed_bound(question, answer) > (verdict.lower_bound or 0)
    return claimed or verdict.objective is not None or answer.status == "infeasible"


def _with_solve(verdict: Verdict, result: Result) -> Verdict:
    if result.status == "infeasible":
        if verdict.objective is not None:
            raise SolverError("internal error: a question that has a tree was called infeasible")
        return replace(verdict, infeasible=True, reason=result.reason)
    lower = max(result.lower_bound or 0, verdict.lower_bound or 0)
    upper = min((v for v in (result.objective, verdict.objective) if v is not None), default=None)
    if upper is not None and lower > upper:
        raise SolverError(f"internal error: a lower bound of {lower} is above a tree of {upper}")
    return replace(
        verdict,
        lower_bound=lower,
        upper_bound=upper,
        certified=verdict.certified and lower == verdict.lower_bound,
        better=None if upper == verdict.objective else result,
        interrupted=result.interrupted,
    )
