"""What is asked once the optimum is proven: a second objective, and other optimal sets."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import islice

import networkx as nx

from ...result import Result
from ...support.clock import Clock
from ..question import Question
from ..settings import Settings
from .oracle import OutOfTime
from .over_sets import OverSets
from .over_trees import OverTrees


def follow_up(first: Result, question: Question, settings: Settings, clock: Clock) -> Result:
    """Answer ``then`` and ``alternatives``, as far as the clock allows."""

    def checked(tree: nx.Graph) -> Result:
        details = {"solver": first.solver, "warm_starts": first.warm_starts}
        return question.result(tree, clock, first.lower_bound, **details)

    kind = OverSets if _can_list_sets(question, settings) else OverTrees
    planner = kind(first, question, settings, clock)
    proven, complete, others = False, False, list[Result]()
    if first.status == "optimal":
        with suppress(OutOfTime):
            proven = question.then is not None and planner.improve()
            if question.alternatives:
                others += map(checked, islice(planner.others(), question.alternatives))
                complete = planner.are_all(len(others))
    result = checked(planner.best())
    if question.then:
        value = _measured(result, question.then)
        result = replace(result, then={"measure": question.then, "value": value, "proven": proven})
    return replace(
        result,
        alternatives=others,
        alternatives_complete=complete if question.alternatives else None,
    )


def _can_list_sets(question: Question, settings: Settings) -> bool:
    """Listing needs the plain problem, and the shortest tree over a set must be allowed."""
    return (
        question.conditions.keys() <= {"source", "avoid", "avoid_link"}
        and question.then in (None, "links", "length")
        and settings.formulation != "tree"
    )


def _measured(result: Result, measure: str) -> float | None:
    return {
        "links": result.tree.number_of_edges(),
        "length": result.length or 0.0,
        "conversions": result.conversions,
        "wavelengths": len(set(result.wavelengths).difference(result.lit)),
    }[measure]
