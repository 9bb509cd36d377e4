"""Whole solves of medium Steiner-like instances, too large to enumerate, beside clingo."""

import random
from dataclasses import replace

import pytest

from mwm_ilp import Instance, Link, solve
from tests.helpers import seeds

clingo = pytest.importorskip("clingo")
clingo_peer = pytest.importorskip("benchmarks.clingo_peer")

LISTED = 12


def steiner_like(seed):
    """Lone links, short paths and, for odd seeds, wavelengths with several components."""
    rng = random.Random(seed)
    n = rng.randint(16, 30)
    pairs = [(rng.randrange(max(0, v - 5), v), v) for v in range(1, n)]
    pairs += [(v, min(n - 1, v + rng.randint(1, 8))) for v in rng.choices(range(n - 1), k=n)]
    extends, repeats = rng.choice([0, 0, 0.3, 0.6]), seed % 2 * rng.choice([0.1, 0.3, 0.6])
    links = []
    for fresh, (u, v) in enumerate(pairs):
        near = [link.wavelengths for link in links if {u, v} & set(link[:2])]
        if near and rng.random() < extends:
            links.append(Link(u, v, rng.choice(near)))
        else:
            links.append(Link(u, v, (rng.randint(0, fresh) if rng.random() < repeats else fresh,)))
    return Instance.build(range(n), links, rng.sample(range(n), rng.choice([2, 4, 7, n // 2])))


def clingo_sets(instance, forbid, lit, costs, most):
    """The optimum, and up to so many optimal sets; None and no sets if there is no tree."""
    number = {w: i for i, w in enumerate(instance.wavelengths)}
    program = [
        *clingo_peer._facts(instance),
        clingo_peer.RULES.replace("1, W : use(W)", "C, W : use(W), cost(W, C)"),
        *(f":- use({number[w]})." for w in forbid),
        *(f"use({number[w]})." for w in lit),
        *(f"cost({i}, {0 if w in lit else costs.get(w, 1)})." for w, i in number.items()),
    ]
    control = clingo.Control([*clingo_peer.OPTIONS, "--opt-mode=optN", f"--models={most}"])
    control.add("".join(program))
    control.ground()
    optimum, found = None, set()
    with control.solve(yield_=True) as models:
        for model in filter(lambda model: model.optimality_proven, models):
            used = (atom.arguments[0].number for atom in model.symbols(shown=True))
            found.add(frozenset(instance.wavelengths[w] for w in used).difference(lit))
            optimum = model.cost[0]
    return optimum, found


@pytest.mark.parametrize(("solver", "count"), [("auto", 90), ("cbc", 15), ("cpsat", 15)])
def test_the_optimum_and_the_optimal_sets_agree(solver, count):
    for seed in seeds(count):
        instance, rng = steiner_like(seed), random.Random(-seed)
        chosen = rng.sample(instance.wavelengths, 4)
        forbid, lit = chosen[: rng.choice([0, 2])], chosen[2 : rng.choice([2, 4])]
        costs = {w: rng.randint(1, 4) for w in instance.wavelengths} if seed % 3 == 0 else {}
        alternatives = LISTED if seed % 5 == 0 else 0
        optimum, sets = clingo_sets(instance, forbid, lit, costs, alternatives + 2)
        result = solve(
            replace(instance, costs=tuple(costs.items())),
            minimize="cost" if costs else None,
            forbid=forbid,
            lit=lit,
            alternatives=alternatives,
            solver=solver,
            threads=1 + seed % 7 // 6,
        )
        assert (result.lower_bound, result.objective) == (optimum, optimum), seed
        if alternatives and sets:
            ours = {frozenset(r.wavelengths) - set(lit) for r in (result, *result.alternatives)}
            assert len(ours) == min(len(sets), LISTED + 1), seed
            assert len(sets) > LISTED or (result.alternatives_complete and ours == sets), seed
            assert len(sets) <= LISTED + 1 or not result.alternatives_complete, seed
