"""`draw`: solve a network or judge the answers that are given, and have them drawn."""

from __future__ import annotations

import inspect
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..drawing.captions import Panel
from ..drawing.composing import compose
from ..drawing.conditions import Conditions
from ..drawing.picture import PAGE, Picture, kind_of
from ..errors import InputError
from ..exact.solving import solve
from ..formats.inputs import as_instance, as_solvable
from ..instance import Instance, Terminals
from ..result import Result
from ..support.arguments import one_of
from ..support.files import require_writable
from ..support.shadowing import our_heuristics
from .drawn_answers import Answer, asked_by, panels, read_answer, with_terminals_of

if TYPE_CHECKING:
    import networkx as nx

VIEWS = ("tree", "network", "auxiliary")
LABELS = ("auto", "all", "terminals", "none")
MOST_AUXILIARY_NODES = 1000


def draw(
    subject: Result | Instance | nx.Graph,
    path: str | os.PathLike[str] | None = None,
    terminals: Terminals | None = None,
    *,
    result: Answer | None = None,
    beside: Answer | None = None,
    view: str = "tree",
    labels: str = "auto",
    title: str | None = None,
    **options: Any,
) -> Picture:
    """Draw a result, or solve a network and draw that.

    A network without terminals or wavelengths is drawn as it is. Matplotlib's settings, backend
    and open figures stay as they were.

    Parameters
    ----------
    subject
        A `Result`, or a network.
    path
        A file to write, ending in ``.svg``, ``.png`` or ``.pdf``, or in ``.html`` for a page to
        explore.
    terminals
        By default those that a given result records, or else the network's own.
    result
        What to draw on the network instead of solving it: a `Result`, a solution file, a
        tree, a list of wavelengths, or an algorithm as `approximate` takes it. An answer from
        elsewhere is judged by `verify` under the question that it records, for ``time_limit``
        or else 10 s.
    beside
        A second answer, given in the same ways, for a panel on the left.
    view
        ``tree``; ``network``, which solves nothing; or ``auxiliary``, the graph G_AB.
    labels
        Which nodes are named: ``auto`` (as many as fit), ``all``, ``terminals`` or ``none``.
    title
        A heading in place of the network's name.
    options
        Any option of `solve`, such as ``time_limit``. The objective and the conditions hold for
        every panel.

    Raises
    ------
    InputError
        If an option is unknown, or an answer is no valid tree or breaks a condition.
    """
    one_of("view", view, VIEWS)
    one_of("labels", labels, LABELS)
    inspect.signature(solve).bind(subject, **options)  # a misspelt option, even with no solve
    for_page = path is not None and kind_of(path, has_page=view != "auxiliary") == PAGE
    if path is not None:
        require_writable(path)
    if isinstance(subject, Result):
        if subject.instance is None or result is not None:
            raise InputError("pass the network too: draw(network, result=...)")
        subject, result = subject.instance, subject
    elif view == "network" and (result is not None or beside is not None):
        raise InputError("the view 'network' shows no answer: leave out the view, or the answer")
    instance = as_instance(subject, terminals)
    right, left = (None if a is None else read_answer(a, instance) for a in (result, beside))
    if terminals is None:
        instance = with_terminals_of(instance, right, left)

    options = {k: list(v) if isinstance(v, Iterator) else v for k, v in options.items()}
    asked = asked_by(instance, options)
    instance, conditions = asked.instance, Conditions(asked.forbid, asked.lit, asked.conditions)
    auxiliary = _auxiliary_graph(as_solvable(instance)) if view == "auxiliary" else None
    answers: list[Panel] = []
    solvable = bool(instance.terminals) and not instance.bare
    if view != "network" and (solvable or result is not None or beside is not None):
        answers = panels(instance, right, left, options)
    picture = compose(instance, answers, auxiliary, title, labels, conditions, for_page)
    if path is not None:
        picture.save(path)
    return picture


def _auxiliary_graph(instance: Instance) -> nx.Graph:
    """Return G_AB, unless it is too large to be read on a page."""
    heuristics = our_heuristics()
    try:
        graph = heuristics.auxiliary_graph(instance.to_graph())
    except heuristics.HeuristicError as error:
        raise InputError(str(error)) from error
    if len(graph) > MOST_AUXILIARY_NODES:
        raise InputError(
            f"G_AB has {len(graph):,} nodes, and at most {MOST_AUXILIARY_NODES:,} can be drawn"
        )
    return graph
