"""A peer: the problem as a logic program, solved by clingo on one thread.

clingo is Potassco's answer set solver, to which reachability is native. Only the rules below are
ours, and they share no code with mwm-ilp, so the tests also use this as an oracle.

    python -m benchmarks.clingo_peer FILE [SECONDS]
"""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator

import clingo

from mwm_ilp import Instance, read
from mwm_ilp.instance import Wavelength

RULES = """
{ use(W) } :- offers(_, W).
open(L) :- offers(L, W), use(W).
reached(V) :- reached(U), link(L, U, V), open(L).
reached(U) :- reached(V), link(L, U, V), open(L).
:- terminal(T), not reached(T).
#minimize { 1, W : use(W) }.
#show use/1.
"""
# Raise the lower bound by unsatisfiable cores, each shrunk until it is minimal.
OPTIONS = ("--opt-strategy=usc,k,4", "--opt-usc-shrink=min", "--warn=none")


def solve(instance: Instance, time_limit: float) -> tuple[int, int, list[Wavelength]]:
    """Return a lower bound, an upper bound and the wavelengths that reach it.

    The optimum is proven where the bounds meet. If time ends before clingo has a solution, the
    answer is every wavelength. Grounding, which is linear in the instance, counts towards the
    limit but is not cut short.

    Raises
    ------
    ValueError
        If clingo shows that nothing connects the terminals.
    """
    deadline = time.perf_counter() + time_limit
    if len(instance.terminals) < 2:
        return 0, 0, []
    control = clingo.Control(OPTIONS)
    control.add("".join(_facts(instance)) + RULES)
    control.ground()
    bounds, solutions = [1], [list(instance.wavelengths)]

    def keep(model: clingo.Model) -> None:
        numbers = sorted(atom.arguments[0].number for atom in model.symbols(shown=True))
        solutions.append([instance.wavelengths[w] for w in numbers])

    with control.solve(on_model=keep, on_unsat=bounds.extend, async_=True) as search:
        while not search.wait(0) and (left := deadline - time.perf_counter()) > 0:
            search.wait(min(left, 1.0))  # in steps, so that Ctrl-C is heard
        search.cancel()
        outcome = search.get()
    if outcome.unsatisfiable:
        raise ValueError(f"nothing connects the terminals of {instance.name}")
    best = min(solutions, key=len)
    return len(best) if outcome.exhausted else max(bounds), len(best), best


def _facts(instance: Instance) -> Iterator[str]:
    """State the instance in numbers, so that no name needs quoting."""
    node = {name: v for v, name in enumerate(instance.nodes)}
    wavelength = {name: w for w, name in enumerate(instance.wavelengths)}
    yield f"reached({node[instance.terminals[0]]})."
    yield from (f"terminal({node[name]})." for name in instance.terminals)
    for i, link in enumerate(instance.links):
        yield f"link({i},{node[link.source]},{node[link.target]})."
        yield from (f"offers({i},{wavelength[name]})." for name in link.wavelengths)


if __name__ == "__main__":
    print(*solve(read(sys.argv[1]), float(sys.argv[2]) if sys.argv[2:] else 60))
