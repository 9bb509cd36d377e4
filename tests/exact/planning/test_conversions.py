"""The ways to the fewest conversions: each alone against every tree, and against the tree model."""

import random
from contextlib import nullcontext
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import pytest

from mwm_ilp import Instance, Link, read, search, solve, tradeoff
from mwm_ilp.exact.planning import growing, tree_program
from mwm_ilp.exact.planning.best_tree import LATE_TRIES, offer_trees
from mwm_ilp.exact.planning.covered_hubs import without_covered_hubs
from mwm_ilp.exact.planning.searching import SOURCE, Searching
from mwm_ilp.exact.planning.tree_bounds import TreeBounds
from mwm_ilp.exact.planning.tree_solve import why_impossible
from mwm_ilp.exact.question import Question
from mwm_ilp.exact.settings import Settings
from mwm_ilp.search.kernels import stretch_search
from mwm_ilp.support.clock import Clock
from tests.helpers import backbones, seeds
from tests.search.crossing import case, crossing, every_tree


@pytest.fixture(autouse=True)
def _compiled():
    search.prepare()


def medium(seed):
    nodes = random.Random(seed).randint(12, 20)
    return crossing(seed, nodes, chords=nodes // 2, walks=2 * nodes, wavelengths=nodes)


def test_covered_hubs_can_go():
    shrunk = 0
    for seed in seeds(40):
        (network, trees), rng = case(seed), random.Random(seed)
        free = set(rng.sample(range(network.num_wavelengths), rng.randint(1, 3)))
        converters = rng.choice([None, rng.sample(range(8), 5)])
        smaller = without_covered_hubs(network, free)
        shrunk += sum(map(len, smaller.edges)) < sum(map(len, network.edges))
        before, after = (
            {
                (len(t.wavelengths - free), t.conversions)
                for t in ts
                if t.converts_only_at(converters)
            }
            for ts in (trees, every_tree(smaller))
        )
        assert all(any(a <= k and b <= c for a, b in after) for k, c in before), seed
    assert shrunk > 5


def test_the_optimal_sets_alone_settle_the_second_objective():
    settings = Settings(
        solver="search",
        formulation=None,
        threads=1,
        seed=0,
        presolve=True,
        plain=False,
        on_bounds=print,
        on_message=print,
    )
    other_set = 0
    for seed in seeds(60):
        instance, lit = crossing(seed, nodes=10, chords=5, walks=0), set(range(seed % 2))
        question = Question.checked(instance, lit=instance.wavelengths[: seed % 2])
        trees = every_tree(question.trees.network)
        fewest, least = min((len(t.wavelengths - lit), t.conversions) for t in trees)
        optimal = [t for t in trees if len(t.wavelengths - lit) == fewest]
        best = [t.wavelengths for t in optimal if t.conversions == least]
        worst = max((t.wavelengths for t in optimal), key=lambda chosen: chosen not in best)
        first = question.trees.reach(by_length=False).paths(sorted(worst)).tree()
        problem = replace(question.trees, objective="conversions", limits={"wavelengths": fewest})
        bounds = TreeBounds(problem, Clock())
        bounds.offer(first, "the test")
        bounds.least["wavelengths"] = fewest
        Searching(bounds, settings).try_optimal_sets()
        assert bounds.lower == bounds.upper == least, seed
        other_set += {w for _, w in bounds.best.values()} != {w for _, w in first.values()}
    assert other_set


@pytest.mark.parametrize("seed", seeds(6))
def test_the_search_agrees_with_the_tree_model(seed):
    instance, rng = medium(seed + seed // 6), random.Random(seed)
    keywords = [
        {"minimize": "conversions"},
        {"then": "conversions"},
        {"minimize": "conversions", "then": "wavelengths"},
        {"minimize": "conversions", "max_wavelengths": solve(instance).objective + 1},
        {"converters": rng.sample(instance.nodes, 2 * len(instance.nodes) // 3)},
        {"minimize": "conversions", "converters": rng.sample(instance.nodes, 10), "source": 0},
    ][seed % 6]
    ours = solve(instance, solver="search", **keywords)
    theirs = solve(instance, solver="cpsat", formulation="tree", plain=True, threads=1, **keywords)
    assert (ours.status, ours.objective, ours.then) == (
        theirs.status,
        theirs.objective,
        theirs.then,
    )


@pytest.mark.parametrize("solver", ["auto", "cbc", "cpsat"])
def test_hubs_that_cross_twice_cost_a_conversion_more(solver, monkeypatch):
    """Both must pass along 2 - 3. No solver but ``search`` waits for a compile."""
    monkeypatch.setattr(search, "is_compiled", lambda: False)
    monkeypatch.setattr(search, "compiler", lambda *_: nullcontext())
    paths = {"red": [0, 2, 3, 4], "blue": [1, 2, 3, 5]}
    links = [Link(u, v, (w,)) for w, path in paths.items() for u, v in pairwise(path)]
    instance = Instance.build(range(6), links, [0, 1, 4, 5])
    result, front = (
        solve(instance, minimize="conversions", solver=solver),
        tradeoff(instance, solver=solver),
    )
    assert (result.status, result.objective) == ("optimal", 2) and result.solver[
        "proved_by"
    ] != SOURCE
    assert front.complete and [point.conversions for point in front.points] == [2]


def test_the_compile_is_awaited_if_the_tree_model_is_too_large(monkeypatch):
    waits = []
    compiler = nullcontext(SimpleNamespace(wait=waits.append))
    monkeypatch.setattr(search, "is_compiled", lambda: bool(waits))
    monkeypatch.setattr(search, "compiler", lambda *_: compiler)
    monkeypatch.setattr(tree_program, "MAX_NONZEROS", 0)
    paths = {"red": [0, 2, 3, 4], "blue": [1, 2, 3, 5]}
    links = [Link(u, v, (w,)) for w, path in paths.items() for u, v in pairwise(path)]
    instance = Instance.build(range(6), links, [0, 1, 4, 5])
    assert solve(instance, minimize="conversions").status == "optimal" and waits.pop()
    assert tradeoff(instance).complete and waits


@pytest.mark.parametrize("solver", ["auto", "cbc", "cpsat"])
def test_one_thread_and_one_seed_give_the_same_tree(solver):
    def trees(instance):
        settings = {"solver": solver, "threads": 1, "seed": 5}
        results = [
            solve(instance, minimize="conversions", **settings),
            solve(instance, then="conversions", **settings),
            *(point.result for point in tradeoff(instance, **settings).points),
        ]
        return [result.to_dict()["tree"] for result in results]

    for instance in map(medium, seeds(20 if solver == "auto" else 3)):
        assert trees(instance) == trees(instance)


def test_a_bound_above_the_limit_on_wavelengths_proves_that_there_is_no_tree():
    question = Question.checked(medium(0), max_wavelengths=2, converters=range(5))
    bounds = TreeBounds(question.trees, Clock())
    bounds.prove(2, "a test")
    assert not bounds.closed
    bounds.prove(3, "a test")
    assert bounds.closed and bounds.best is None


def test_few_trees_are_grown_after_the_time_limit(monkeypatch):
    grown, grow = [], growing._TreeGrower.grow
    monkeypatch.setattr(growing._TreeGrower, "grow", lambda self: grown.append(1) or grow(self))
    question = Question.checked(medium(0), converters="none")
    bounds = TreeBounds(question.trees, Clock(0))
    offer_trees(bounds, range(question.trees.network.num_wavelengths), seed=0)
    reason = why_impossible(question, 0, 0, bounds.clock)
    assert bounds.best is None and 0 < len(grown) <= LATE_TRIES
    assert reason.startswith("no tree has one wavelength throughout; one is possible with conv")


def test_the_tree_model_takes_over_from_a_search_without_room(monkeypatch):
    instance = medium(3)
    expected = solve(instance, minimize="conversions", converters=range(10), threads=1)
    new_state = stretch_search.new_state
    monkeypatch.setattr(stretch_search, "new_state", lambda *given: one_level(new_state(*given)))
    result = solve(instance, minimize="conversions", converters=range(10), threads=1)
    assert (result.status, result.objective) == ("optimal", expected.objective)
    assert "ortools" in result.solver["versions"]


def one_level(state):
    return state._replace(stack=type(state.stack)(*(array[:1] for array in state.stack)))


def test_a_backbone_is_settled_without_a_program():
    path = next(path for path, _ in backbones() if "nobel-eu-traffic" in path.name)
    front = tradeoff(read(path), threads=1)
    assert [(p.num_wavelengths, p.conversions) for p in front.points] == [(5, 13), (6, 11), (7, 9)]
    assert front.complete and "ortools" not in front.solver["versions"]
