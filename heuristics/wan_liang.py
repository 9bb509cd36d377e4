"""The algorithms of Wan and Liang, Networks 45 (2005) 42-48, doi:10.1002/net.20048.

The package's docstring describes the parameters that they share.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING

from mwm_names import counted, joined

from .answer import Answer, Guarantee
from .construction import compress_greedily
from .errors import HeuristicError, ShouldStop, Stopped, never
from .named import NamedNetwork, Terminals
from .reduction import AttemptWithK, CoverSolution, attempts, solve_a
from .run import MOST_NAMED, Run
from .steiner import Steiner, steiner_method

if TYPE_CHECKING:
    import networkx as nx


def mwm_ab(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    steiner: str = "bfs",
    component_size: int | None = None,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Take the wavelengths of a Steiner tree of G_AB: at most (2ρ − 1) · opt (Lemma 2).

    Raises
    ------
    AssumptionError
        If a wavelength is disconnected (A) or covers two terminals (B).
    """
    method = steiner_method(steiner, component_size)
    run = Run("mwm-ab", graph, terminals, should_stop)
    run.require_a("mwm-ab")
    run.require_b("mwm-ab")
    factor = 2 * method.rho - 1
    statement = f"at most (2ρ − 1) · opt = {_up(factor)} · opt, with ρ = {_up(method.rho)}"
    run.guarantee = Guarantee(statement, ((0, factor),), method.rho)
    return run.answer(lambda: _connected(run, method), cleanup)


def construct(
    graph: nx.Graph, terminals: Terminals = None
) -> tuple[nx.Graph, list[Hashable], list[Hashable]]:
    """Compress wavelengths until assumption B holds: at most (1 + 2 ln Δ) · opt (Lemma 3).

    The trace of `mwm_a` shows the steps.

    Returns
    -------
    G′
        A supernode bears the id of its first terminal. Every node has the attribute ``members``.
    D′
        The terminals that are left.
    Λ_A
        The compressed wavelengths, in order.

    Raises
    ------
    AssumptionError
        If a wavelength is disconnected.
    """
    import networkx as nx

    named = NamedNetwork(graph, terminals)
    named.require_a("Construct")
    picks, groups = compress_greedily(named.network, never)
    heads = {groups.of[t]: named.nodes[t] for t in reversed(named.network.terminals)}
    head = {node: heads.get(groups.of[v], node) for v, node in enumerate(named.nodes)}
    left = list(heads.values())[::-1]
    result = nx.Graph(terminals=left)
    result.add_nodes_from((node, {"members": []}) for node in dict.fromkeys(head.values()))
    for node in graph:
        result.nodes[head[node]]["members"].append(node)
    number = {name: w for w, name in enumerate(named.wavelengths)}
    for u, v, offered in graph.edges(data="wavelengths"):
        if head[u] != head[v]:
            before = result.get_edge_data(head[u], head[v], {}).get("wavelengths", ())
            united = sorted({*before, *offered}, key=number.__getitem__)
            result.add_edge(head[u], head[v], wavelengths=united)
    return result, list(left), list(named.names(pick.hub for pick in picks))


def mwm_a(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    steiner: str = "bfs",
    component_size: int | None = None,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Run Construct and then MWM-AB: at most (2ρ + 2 ln Δ) · opt wavelengths (Lemma 4).

    Raises
    ------
    AssumptionError
        If a wavelength is disconnected.
    """
    method = steiner_method(steiner, component_size)
    run = Run("mwm-a", graph, terminals, should_stop)
    run.require_a("mwm-a")
    factor = _lemma_4(method.rho, run.network.delta)
    statement = (
        f"at most (2ρ + 2 ln Δ) · opt = {_up(factor)} · opt, "
        f"with ρ = {_up(method.rho)} and Δ = {run.network.delta}"
    )
    run.guarantee = Guarantee(statement, ((0, factor),), method.rho)
    return run.answer(lambda: _connected(run, method), cleanup)


def mwm_general(
    graph: nx.Graph,
    terminals: Terminals = None,
    *,
    k: int | None = None,
    steiner: str = "bfs",
    component_size: int | None = None,
    cleanup: bool = False,
    should_stop: ShouldStop = never,
) -> Answer:
    """Compress the wavelengths with more than K components, split the rest and run MWM-A.

    That takes at most |Λ_K| + K · (2ρ + 2 ln Δ) · opt wavelengths (Theorem 2). The K that
    minimises this depends on the optimum.

    Parameters
    ----------
    k
        The threshold K. By default each K that behaves differently is tried, and the best tree is
        kept.
    """
    if k is not None and (isinstance(k, bool) or not isinstance(k, Integral) or k < 1):
        raise HeuristicError(f"K must be a whole number of at least 1, not {k!r}")
    method = steiner_method(steiner, component_size)
    run = Run("mwm-general", graph, terminals, should_stop)
    return run.answer(lambda: _general(run, k, method), cleanup)


def _connected(run: Run, method: Steiner) -> list[int]:
    solution = solve_a(run.network, method, run.should_stop)
    _note_solution(run, solution, [(h,) for h in range(len(run.network.hubs))], method)
    return solution.hubs


def _general(run: Run, k: int | None, method: Steiner) -> list[int]:
    best, terms = None, []
    try:
        for attempt in attempts(run.network, k, method, run.should_stop):
            terms.append(_theorem_2(attempt, method.rho))
            value, tried = len(attempt.wavelengths), attempt.stage.k
            if k is None:
                text = f"K = {tried} gives {counted(value, 'wavelength')}."
                run.note("try-k", text, k=tried, value=value)
            if best is None or value <= len(best.wavelengths):
                best = attempt
    except Stopped:
        if best is None:
            raise
    assert best is not None
    run.guarantee = Guarantee(_statement(best, method.rho), tuple(terms), method.rho)
    _note_stage(run, best)
    _note_solution(run, best.solution, best.stage.origin, method)
    return best.hubs


def _lemma_4(rho: float, delta: int) -> float:
    return 2 * rho + 2 * math.log(delta)


def _theorem_2(attempt: AttemptWithK, rho: float) -> tuple[int, float]:
    k, compressed, cover, _ = attempt.stage
    return len(compressed), k * _lemma_4(rho, cover.delta) if len(cover.terminals) > 1 else 0.0


def _statement(attempt: AttemptWithK, rho: float) -> str:
    additive, factor = _theorem_2(attempt, rho)
    k, delta = attempt.stage.k, attempt.stage.cover.delta
    if not factor:
        return f"at most |Λ_K| = {additive}, as compression with K = {k} leaves one terminal"
    return (
        f"at most |Λ_K| + K · (2ρ + 2 ln Δ) · opt = {additive} + {_up(factor)} · opt, "
        f"with K = {k}, ρ = {_up(rho)} and Δ = {delta}"
    )


def _up(number: float) -> str:
    """Show two decimals at most, rounded up so that a bound stays true."""
    return f"{math.ceil(round(number * 100, 6)) / 100:.2f}".rstrip("0").rstrip(".")


def _note_stage(run: Run, attempt: AttemptWithK) -> None:
    k, compressed, cover, _ = attempt.stage
    for hubs, components, left in compressed:
        text = (
            f"Wavelength {run.wavelength(hubs[0])} has {components} components, more than "
            f"K = {k}: compress each. {counted(left, 'terminal')} left."
        )
        run.note("compress", text, hubs, components=components, terminals_left=left)
    if len(cover.terminals) > 1:
        text = (
            f"No wavelength has more than K = {counted(k, 'component')}. Each component becomes "
            f"a wavelength of its own: {len(cover.hubs)} in all, with Δ = {cover.delta}."
        )
        run.note("split", text, k=k, components=len(cover.hubs), delta=cover.delta)


def _note_solution(
    run: Run, solution: CoverSolution, origin: Sequence[Sequence[int]], method: Steiner
) -> None:
    for hub, covered, left in solution.picks:
        text = (
            f"Wavelength {run.wavelength(origin[hub][0])} covers {covered} terminals, the most: "
            f"compress it into one. {counted(left, 'terminal')} left."
        )
        run.note("construct", text, origin[hub], covered=covered, terminals_left=left)
    if not solution.tree:
        return
    sizes = {"terminal_nodes": len(solution.terminals), "wavelength_nodes": len(solution.kept)}
    text = "G_AB has {terminal_nodes} terminal nodes and {wavelength_nodes} wavelength nodes."
    run.note("auxiliary", text.format(**sizes), (), **sizes)
    keys: list[tuple] = [("terminal", run.nodes[t]) for t in solution.terminals]
    keys += [run.hub_key(origin[h][0]) for h in solution.kept]
    hubs = [h for piece in solution.steiner_hubs for h in origin[piece]]
    names = run.names(run.network.wavelength_of[h] for h in hubs)
    text = (
        f"The Steiner step, {method.name}, joins them with {len(solution.tree)} edges, "
        f"through the wavelengths {joined(names, MOST_NAMED)}."
    )
    edges = [(keys[a], keys[b]) for a, b in solution.tree]
    run.note("steiner", text, hubs, edges=edges, rho=method.rho)
