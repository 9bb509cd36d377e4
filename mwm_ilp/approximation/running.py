"""Running an algorithm of ``heuristics``, or a plug-in, on an instance, with a checked result."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import networkx as nx

from ..core.checked_results import checked_result, infeasible_result, versions
from ..core.disjoint_cuts import count_disjoint_cuts
from ..core.problem import Problem
from ..core.question_text import COSTS_LEFT_OUT, has_costs
from ..core.tree import build_tree
from ..core.tree_check import TreeLink
from ..errors import InputError
from ..formats.inputs import as_solvable
from ..instance import Instance, Terminals
from ..result import Result
from ..support.arguments import checked_seed, event_or_none, seconds_or_none
from ..support.clock import Clock
from ..support.interrupts import interruptible
from .catalogue import built_ins, unknown_algorithm

if TYPE_CHECKING:
    from threading import Event

    from heuristics import Answer

    from .plugins import PlugIn


def approximate(
    network: Instance | nx.Graph,
    algorithm: str | Callable[..., Any],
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
    cancel: Event | None = None,
    raise_on_interrupt: bool = False,
) -> Result:
    """Connect the terminals with few wavelengths, by an approximation algorithm.

    Parameters
    ----------
    algorithm
        ``mwm-ab``, ``mwm-a``, ``mwm-general``, ``li``, ``greedy`` or ``local-search``. Or a
        plug-in as in ``compare``: ``"file.py:function"``, with any ``:option=value`` after it, or
        a callable ``function(graph, terminals)`` that returns wavelengths or a tree.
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
        ``solver["stopped"]`` is true. A plug-in ends early only if it heeds ``should_stop``.
    cancel, raise_on_interrupt
        As in ``solve``.

    Returns
    -------
    Result
        With ``guarantee`` and ``trace`` as in `heuristics.Answer`. The lower bound is a cheap
        one, and the status is ``optimal`` only where the tree meets it.

    Raises
    ------
    InputError
        If the algorithm's assumptions fail, its Steiner step is past a limit, an option is
        not one of its own, or a plug-in fails or returns no solution.
    """
    seed = checked_seed(seed)
    given = {
        "steiner": steiner,
        "component_size": component_size,
        "k": k,
        "ties": ties,
        "effort": effort,
    }
    instance = as_solvable(network, terminals)
    plugin = _plugin_named(algorithm)
    clock = Clock(seconds_or_none(time_limit), event_or_none(cancel))
    with interruptible(clock, raising=raise_on_interrupt):
        if plugin is None:
            name = str(algorithm)
            result = run_algorithm(instance, name, clock, seed=seed, cleanup=cleanup, **given)
        else:
            _refuse_options(plugin.name, given)
            result = _run_plugin(instance, plugin, clock, seed, cleanup)
    return replace(result, remarks=(COSTS_LEFT_OUT,)) if has_costs(instance) else result


def run_algorithm(
    instance: Instance, name: str, clock: Clock, *, seed: int, cleanup: bool = False, **given: Any
) -> Result:
    """Run one of ``heuristics.ALGORITHMS`` within the clock. An option of None is its default."""
    from heuristics import DisconnectedError, HeuristicError

    own = inspect.signature(built_ins()[name]).parameters
    _refuse_options(name, {option: given[option] for option in given if option not in own})
    options: dict[str, Any] = {"seed": seed} if "seed" in own else {}
    options |= {o: own[o].default if v is None else v for o, v in given.items() if o in own}
    solver = _record(name, options, cleanup, seed)
    try:
        graph = instance.to_graph()
        answer = built_ins()[name](graph, cleanup=cleanup, should_stop=clock.expired, **options)
    except DisconnectedError:
        return infeasible_result(instance, clock, solver=solver)
    except HeuristicError as error:
        raise InputError(str(error)) from error
    if cleanup or name in ("greedy", "local-search"):
        answer = _shortened(instance, answer)
    bound, proof = _lower_bound(instance, answer)
    found_by = f"{name}, stopped early" if answer.stopped else name
    return checked_result(
        instance,
        answer.wavelengths,
        clock,
        lower_bound=bound,
        tree=_with_lengths(instance, answer.tree),
        solver=solver | {"found_by": found_by, "proved_by": proof, "stopped": answer.stopped},
        guarantee=answer.guarantee,
        trace=answer.trace,
    )


def _run_plugin(
    instance: Instance, plugin: PlugIn, clock: Clock, seed: int, cleanup: bool
) -> Result:
    """Take a plug-in's answer, and none of its claims: the bound is our own."""
    solver = _record(plugin.name, plugin.options, cleanup, seed)
    problem = Problem.from_instance(instance)
    if not problem.connects(range(problem.num_wavelengths)):
        return infeasible_result(instance, clock, solver=solver)
    stopped = False

    def should_stop() -> bool:
        nonlocal stopped
        stopped = clock.expired()
        return stopped

    reply = plugin.run(instance, seed=seed, should_stop=should_stop)
    chosen = set(reply.wavelengths)
    if cleanup:
        numbers = [i for i, w in enumerate(instance.wavelengths) if w in chosen]
        chosen = {instance.wavelengths[i] for i in problem.without_redundant(numbers)}
    if reply.links is None or cleanup:
        tree = build_tree(instance, chosen)
    else:
        tree = _with_lengths(instance, _pruned(instance, reply.links))
    found_by = f"{plugin.name}, stopped early" if stopped else plugin.name
    if len({w for _, _, w in tree.edges(data="wavelength")}) < len(reply.wavelengths):
        found_by += f", whose {len(reply.wavelengths)} wavelengths are more than this tree needs"
    solver |= {"found_by": found_by, "proved_by": "disjoint cuts", "stopped": stopped}
    solver["returned"] = len(reply.wavelengths)
    bound = count_disjoint_cuts(problem)
    return checked_result(instance, (), clock, lower_bound=bound, tree=tree, solver=solver)


def _plugin_named(algorithm: object) -> PlugIn | None:
    """Return the plug-in that is meant, or None for an algorithm of ours."""
    if isinstance(algorithm, str) and algorithm in built_ins():
        return None
    from . import plugins

    if plugin := plugins.find(algorithm):
        return plugin
    raise unknown_algorithm(algorithm)


def _refuse_options(name: str, foreign: Mapping[str, Any]) -> None:
    for option in (option for option in foreign if foreign[option] is not None):
        takers = [n for n, f in built_ins().items() if option in inspect.signature(f).parameters]
        raise InputError(f"{option!r} is an option of {', '.join(takers)}, not of {name}")


def _record(name: str, options: Mapping[str, Any], cleanup: bool, seed: int) -> dict[str, Any]:
    return {
        "name": name,
        "options": {**options, "cleanup": bool(cleanup)},
        "seed": seed,
        "threads": 1,
        "versions": versions(),
    }


def _pruned(instance: Instance, links: Iterable[TreeLink]) -> nx.Graph:
    """Return the tree of the links, less the branches that lead to no terminal."""
    tree, terminals = nx.Graph(), set(instance.terminals)
    tree.add_edges_from((u, v, {"wavelength": w}) for u, v, w in links)
    tree.add_nodes_from(instance.terminals)
    while leaves := [v for v, degree in tree.degree if degree < 2 and v not in terminals]:
        tree.remove_nodes_from(leaves)
    return tree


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
