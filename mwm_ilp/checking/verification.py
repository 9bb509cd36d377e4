"""Judging anyone's answer: is it a valid tree, are its claims true, and how good is it?"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .. import certificate as certificates
from ..certificate.checker import Rejected
from ..core import tree_check
from ..core.tree_check import Fault
from ..errors import InputError, SolverError
from ..formats.inputs import as_instance, as_solvable
from ..instance import Instance, Terminals
from ..reports.answer_files import as_solution
from ..reports.stated_answer import Solution
from ..support.arguments import checked_seed, checked_threads, seconds_or_none
from ..support.text import counted, listed
from .findings import Verdict

if TYPE_CHECKING:
    import networkx as nx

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
    on_bounds: Callable[[int, int], None] | None = None,
    on_message: Callable[[str], None] | None = None,
) -> Verdict:
    """List an answer's faults, and measure it against the optimum.

    Parameters
    ----------
    network
        An `Instance` or a networkx graph.
    solution
        A `Result` or its file, a table of links, a graph with the edge attribute ``wavelength``,
        triples (node, node, wavelength), or wavelengths. It may be left out beside a certificate.
    terminals
        By default those that a result records, and else the network's.
    certificate
        A certificate or its file. If it settles the matter, no solver is loaded.
    strict
        Ignore the terminals and the forbidden and lit wavelengths that a result records.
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
    proof = None if certificate is None else certificates.document_of(certificate)
    answer = (
        _question_of(proof, instance)
        if solution is None
        else as_solution(solution, instance, encoding)
    )
    if strict or terminals is not None:
        answer = replace(answer, terminals=None)
    if strict:
        answer = replace(answer, forbid=[], lit=[])
    instance, answer, verdict = _settle_question(instance, answer)
    if solution is not None:
        verdict = _inspect(instance, answer, verdict)
    if certificate is not None:
        verdict = _replay(instance, answer, proof, verdict)
    if _needs_solving(answer, verdict):
        if verdict.faults and (time_limit is None or time_limit > PATIENCE):
            time_limit = PATIENCE
        options = {"on_bounds": on_bounds, "on_message": on_message, "threads": threads}
        verdict = _solve(instance, answer, verdict, time_limit=time_limit, seed=seed, **options)
    return _judge_claims(answer, verdict, certificate is not None)


def _question_of(proof: Any, instance: Instance) -> Solution:
    """Take the question from a certificate. What is wrong with it is the checker's to say."""
    try:
        question = {key: proof[key] for key in ("terminals", "forbid", "lit")}
        return replace(as_solution({**question, "wavelengths": []}, instance), wavelengths=None)
    except (InputError, KeyError, TypeError):
        return Solution()


def _settle_question(instance: Instance, answer: Solution) -> tuple[Instance, Solution, Verdict]:
    """Adopt the answer's terminals and conditions, and say so."""
    faults, notes = [], []
    nodes, offered = set(instance.nodes), set(instance.wavelengths)
    stated = answer.terminals or []
    if unknown := [node for node in stated if node not in nodes]:
        faults.append(Fault("unknown-node", f"the network lacks the terminals {_some(unknown)}"))
    known = [node for node in stated if node in nodes]
    if known and set(known) != set(instance.terminals) and not (faults and instance.terminals):
        whose = "not the network's" if instance.terminals else "as the network has none"
        instance = instance.with_terminals(known)
        notes.append(f"judged for the answer's own terminals, {whose}: {_some(known, instance)}")
    forbid = [w for w in dict.fromkeys(answer.forbid) if w in offered]
    lit = [w for w in dict.fromkeys(answer.lit) if w in offered and w not in forbid]
    for word, some in ("forbidden", forbid), ("lit, and so not counted", lit):
        if some:
            notes.append(f"judged with the answer's wavelengths {word}: {_some(some)}")
    instance = as_solvable(instance)
    infeasible = len(tree_check.terminal_groups(instance, offered.difference(forbid))) > 1
    verdict = Verdict(faults=faults, notes=notes, infeasible=infeasible)
    return instance, replace(answer, forbid=forbid, lit=lit), verdict


def _inspect(instance: Instance, answer: Solution, verdict: Verdict) -> Verdict:
    """Check all that needs no solver."""
    if answer.status == "infeasible":
        return replace(verdict, faults=[*verdict.faults, *_infeasible_faults(instance, answer)])
    faults = [*verdict.faults, *_answer_faults(instance, answer)]
    count = len(answer.paid)
    bookkeeping = ("wrong-count", "unlisted-wavelength", "unused-wavelength")
    sound = count if all(fault.kind in bookkeeping for fault in faults) else None
    seen = [answer.paid]
    for number, other in enumerate(answer.alternatives, start=1):
        other = replace(other, objective=count, forbid=answer.forbid, lit=answer.lit)
        found = _answer_faults(instance, other)
        if other.paid in seen:
            found.append(Fault("repeated-alternative", "its wavelengths are those of another tree"))
        seen.append(other.paid)
        faults += [Fault(kind, f"alternative {number}: {message}") for kind, message in found]
    return replace(verdict, faults=faults, objective=sound, upper_bound=sound)


def _answer_faults(instance: Instance, answer: Solution) -> list[Fault]:
    if answer.links is not None:
        return tree_check.faults(
            instance,
            answer.links,
            wavelengths=answer.wavelengths,
            objective=answer.objective,
            lit=set(answer.lit),
            forbid=set(answer.forbid),
        )
    faults = tree_check.set_faults(instance, [*answer.used, *answer.lit])
    for w in (w for w in answer.used if w in answer.forbid):
        faults.append(Fault("forbidden-wavelength", f"wavelength {w!r} is forbidden"))
    if answer.objective not in (None, count := len(answer.paid)):
        faults.append(
            Fault("wrong-count", f"the count is {answer.objective}, but the set has {count}")
        )
    return faults


def _infeasible_faults(instance: Instance, answer: Solution) -> Iterator[Fault]:
    groups = tree_check.terminal_groups(
        instance, set(instance.wavelengths).difference(answer.forbid)
    )
    if len(groups) <= 1:
        yield Fault("false-infeasibility", "the status is infeasible, but the terminals connect")
    elif answer.groups and set(map(frozenset, answer.groups)) != set(map(frozenset, groups)):
        true = " | ".join(_some(group, instance) for group in groups[:10])
        yield Fault("wrong-groups", f"the groups that are cut off from each other are {true}")
    if answer.objective is not None or answer.used:
        yield Fault("wrong-count", "the status is infeasible, but a count or a tree is given")


def _replay(instance: Instance, answer: Solution, proof: Any, verdict: Verdict) -> Verdict:
    try:
        bound = certificates.replay(proof, instance, answer.forbid, answer.lit)
    except Rejected as error:
        fault = Fault("bad-certificate", f"the certificate is rejected: {error}")
        return replace(verdict, faults=[*verdict.faults, fault])
    if verdict.infeasible:
        return replace(verdict, certified=bound is None)
    return replace(verdict, lower_bound=bound, certified=True)


def _needs_solving(answer: Solution, verdict: Verdict) -> bool:
    """Tell whether there is a gap to measure or a claim to test that is not settled yet."""
    if verdict.infeasible or verdict.optimum is not None:
        return False
    if any(fault.kind == "bad-certificate" for fault in verdict.faults):
        return False
    claimed = _claimed_bound(answer) > (verdict.lower_bound or 0)
    return claimed or verdict.objective is not None or answer.status == "infeasible"


def _solve(instance: Instance, answer: Solution, verdict: Verdict, **options: Any) -> Verdict:
    from ..exact.solving import solve

    result = solve(instance, forbid=answer.forbid, lit=answer.lit, **options)
    lower = max(result.lower_bound or 0, verdict.lower_bound or 0)
    upper = min(size for size in (result.objective, verdict.objective) if size is not None)
    if lower > upper:
        raise SolverError(f"internal error: a lower bound of {lower} is above a tree of {upper}")
    return replace(
        verdict,
        lower_bound=lower,
        upper_bound=upper,
        certified=verdict.certified and lower == verdict.lower_bound,
        better=None if upper == verdict.objective else result,
        interrupted=result.interrupted,
    )


def _claimed_bound(answer: Solution) -> int:
    count = len(answer.paid)
    return max(answer.lower_bound or 0, count if answer.status == "optimal" else 0)


def _judge_claims(answer: Solution, verdict: Verdict, with_certificate: bool) -> Verdict:
    """Hold the answer's status and lower bound against what is now known."""
    faults, notes = [], []
    count, stated = len(answer.paid), answer.lower_bound
    upper, optimal = verdict.upper_bound, answer.status == "optimal"
    if upper is not None:
        refuted = f"but a tree with {counted(upper, 'wavelength')} exists"
        if optimal and count > upper:
            faults.append(Fault("false-optimality", f"{count} is called optimal, {refuted}"))
        if stated is not None and stated > upper:
            faults.append(Fault("false-lower-bound", f"the lower bound is {stated}, {refuted}"))
    said = count if answer.objective is None else answer.objective
    if optimal and stated is not None and stated < said and not faults:
        message = f"the status is optimal, but the lower bound {stated} is below the count {said}"
        faults.append(Fault("false-optimality", message))
    if not faults and not verdict.faults and verdict.lower_bound is not None:
        if with_certificate and optimal and not (verdict.certified and verdict.gap == 0):
            message = f"the certificate's bound is below {count}, so it does not prove optimality"
            faults.append(Fault("weak-certificate", message))
        elif (claimed := _claimed_bound(answer)) > verdict.lower_bound:
            what = "claim of optimality" if optimal else f"lower bound of {claimed}"
            notes.append(f"the answer's {what} was neither confirmed nor refuted in the time given")
    return replace(verdict, faults=verdict.faults + faults, notes=verdict.notes + notes)


def _some(names: list[Any], instance: Instance | None = None) -> str:
    return listed(map(instance.label if instance else str, names), most=12)
