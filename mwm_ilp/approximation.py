"""Running an algorithm of the package ``heuristics`` on an instance, with a checked result."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import networkx as nx

from . import answers
from .arguments import checked_seed, one_of, seconds_or_none
from .board import Clock
from .disjoint_cuts import count_disjoint_cuts
from .errors import InputError
from .instance import Instance, Terminals, as_solvable
from .interrupts import interruptible
from .problem import Problem
from .result import Result
from .shadowing import shadowing_error
from .tree import build_tree

if TYPE_CHECKING:
    from heuristics import Answer


def approximate(
    network: Instance | nx.Graph,
    algorithm: str,
    terminals: Terminals | None = None,
    *,
    seed: int = 0,
    steiner: str | None = None,
    component_size: int | None = None,
    k: int | None = None,
    ties: str | None = None,
    effort: float | None = None,
    cleanup: bool = False,
    time_limit: float | None = None,
) -> Result:
    """Connect the terminals with few wavelengths, by an approximation algorithm.

    Parameters
    ----------
    algorithm
        ``mwm-ab``, ``mwm-a``, ``mwm-general``, ``li``, ``greedy`` or ``local-search``.
    steiner, component_size
        The Steiner step of the three ``mwm-`` algorithms: ``bfs`` (the default), ``networkx``,
        ``exact``, or ``robins-zelikovsky`` with components of that many terminals (3).
    k
        MWM-General's K; by default the best.
    ties
        How ``li`` breaks ties: ``first`` (the default), ``last``, ``random``, ``best``, ``worst``.
    effort
        The work of ``local-search``, as a multiple of its default.
    cleanup
        Drop redundant wavelengths afterwards, which the published algorithms do not.
    time_limit
        After these seconds, as at Ctrl-C, the run ends with a valid tree and no guarantee, and
        ``solver["stopped"]`` is true.

    Returns
    -------
    Result
        With ``guarantee`` and ``trace`` as in `heuristics.Answer`. The lower bound is a cheap
        one, and the status is ``optimal`` only where the tree meets it.

    Raises
    ------
    InputError
        If the algorithm's assumptions fail, its Steiner step is past a limit, or an option is
        not one of its own.
    """
    if error := shadowing_error():
        raise error
    from heuristics import DisconnectedError, HeuristicError

    seed, time_limit = checked_seed(seed), seconds_or_none(time_limit)
    given = {
        "steiner": steiner,
        "component_size": component_size,
        "k": k,
        "ties": ties,
        "effort": effort,
    }
    function, options = _prepare(algorithm, seed, given)
    instance = as_solvable(network, terminals)
    clock = Clock(time_limit)
    solver = {
        "name": algorithm,
        "options": {**options, "cleanup": bool(cleanup)},
        "seed": seed,
        "threads": 1,
        "versions": answers.versions(),
    }
    with interruptible(clock):
        try:
            graph = instance.to_graph()
            answer = function(graph, cleanup=cleanup, should_stop=clock.expired, **options)
        except DisconnectedError:
            return answers.infeasible_result(instance, clock, solver=solver)
        except HeuristicError as error:
            raise InputError(str(error)) from error
        if cleanup or algorithm in ("greedy", "local-search"):
            answer = _shortened(instance, answer)
        bound, proof = _lower_bound(instance, answer)
        found_by = f"{algorithm}, stopped early" if answer.stopped else algorithm
        return answers.checked_result(
            instance,
            answer.wavelengths,
            clock,
            lower_bound=bound,
            tree=_with_lengths(instance, answer.tree),
            solver=solver | {"found_by": found_by, "proved_by": proof, "stopped": answer.stopped},
            guarantee=answer.guarantee,
            trace=answer.trace,
        )


def _prepare(
    algorithm: str, seed: int, given: dict[str, Any]
) -> tuple[Callable[..., Answer], dict[str, Any]]:
    """Return the algorithm and all its own options, defaults included."""
    from heuristics import ALGORITHMS

    one_of("algorithm", algorithm, ALGORITHMS)
    own = inspect.signature(ALGORITHMS[algorithm]).parameters
    options = {"seed": seed} if "seed" in own else {}
    for option, value in given.items():
        if option in own:
            options[option] = own[option].default if value is None else value
        elif value is not None:
            takers = [n for n, f in ALGORITHMS.items() if option in inspect.signature(f).parameters]
            raise InputError(f"{option!r} is an option of {', '.join(takers)}, not of {algorithm}")
    return ALGORITHMS[algorithm], options


def _shortened(instance: Instance, answer: Answer) -> Answer:
    """Route a short tree over the same wavelengths, provided that it needs them all."""
    tree = build_tree(instance, answer.wavelengths)
    links = tuple(tree.edges(data="wavelength"))
    if len({w for _, _, w in links}) < answer.value:
        return answer
    *steps, last = answer.trace
    return replace(answer, tree=tree, trace=(*steps, replace(last, links=links)))


def _with_lengths(instance: Instance, tree: nx.Graph) -> nx.Graph:
    for link in instance.links:
        if link.length is not None and (data := tree.get_edge_data(link.source, link.target)):
            length = link.length_on(data["wavelength"])
            data.update({} if length is None else {"length": length})
    return tree


def _lower_bound(instance: Instance, answer: Answer) -> tuple[int, str]:
    """Return a proven lower bound, and its proof in a few words."""
    if answer.guarantee is not None and answer.guarantee.terms == ((0, 1),):
        return answer.value, "an exact Steiner tree of G_AB (Lemma 1)"
    return count_disjoint_cuts(Problem.from_instance(instance)), "disjoint cuts"
