"""Questions that no tree can answer even with every wavelength, and what could be met instead."""

from __future__ import annotations

from ..result import Result
from ..support.clock import Clock
from ..support.text import counted
from .question import Question
from .settings import Settings

DIGITS = 12  # of a length that is shown; typed back as a limit, it is met


def plainly_infeasible(question: Question, settings: Settings, clock: Clock) -> Result | None:
    """Return the result, if the terminals cannot be connected or one is out of reach."""
    trees = question.trees
    everything = range(trees.network.num_wavelengths)
    if not trees.network.connects(everything):
        return question.disconnected(clock, solver=settings.record(None, "connectivity"))
    if reason := out_of_reach(question):
        record = settings.record(None, "shortest paths")
        return question.result(None, clock, None, reason=reason, solver=record)
    return None


def out_of_reach(question: Question) -> str:
    """Say which limits even the shortest paths break, if any. The terminals must connect."""
    limited = (False, question.trees.max_hops), (True, question.trees.max_length)
    reasons = [_too_far(question, by_length) for by_length, most in limited if most is not None]
    return "; ".join(filter(None, reasons))


def _too_far(question: Question, by_length: bool) -> str | None:
    reach, network = question.trees.reach(by_length), question.network
    paths = reach.paths(range(len(reach.spans)))
    if paths.are_short():
        return None
    farthest = max(reach.terminals, key=paths.distance.__getitem__)
    least = paths.distance[farthest]
    path = f"the shortest path from {network.label(network.terminals[0])}"
    path += f" to {network.label(network.nodes[farthest])}"
    if by_length:
        shown = f"{least:.{DIGITS}g}"
        return f"{path} is {shown} long, so the least length limit is {shown}"
    return f"{path} has {counted(int(least), 'hop')}, so the least hop limit is {int(least)}"
