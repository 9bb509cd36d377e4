"""One proof on a cluster: first on a line that loses and repeats tasks, then on real Dask."""

# ruff: noqa: F811

import pickle
import random
import socket
import threading

import pytest

from mwm_ilp import InputError, read, search, solve
from mwm_ilp.core.bounds import Bounds
from mwm_ilp.search import attempts, rivals
from mwm_ilp.search.cluster import lending, link, tasks
from mwm_ilp.search.local_search import LocalSearch
from mwm_ilp.support import schedulers
from tests.clusters import LOOPBACK, cluster, workers  # noqa: F401
from tests.exact.test_stopping import hard  # noqa: F401
from tests.helpers import optimum, random_instance, seeds
from tests.search import test_hub_graph, test_paths
from tests.search.networks import medium, small
from tests.search.test_levels import restless  # noqa: F401


class UnreliableLink:
    """Runs tasks in this process. Answers come in any order, twice or never, and slots vary."""

    methods = set()  # noqa: RUF012

    def __init__(self, seed, problem, tell):
        self.rng, self.problem, self.slots, self.out = random.Random(seed), problem, 3, []

    def submit(self, key, assignment):
        self.out += [(key, assignment)] * self.rng.choice([1, 1, 1, 2])

    def answer(self, patience):
        if not self.out or self.rng.random() < 0.3:
            self.slots = self.rng.choice([0, *range(1, 6), *range(1, 6)])
            return None
        key, assignment = self.out.pop(self.rng.randrange(len(self.out)))
        self.methods |= {assignment.method} if assignment.cases else set()
        report = tasks.run(tasks.RELEASE, pickle.dumps(self.problem), assignment)
        return key, None if self.rng.random() < 0.2 else report

    def close(self):
        pass


def known_optima():
    yield from ((problem, len(optima[0])) for problem, optima in map(small, seeds(40)))
    yield from map(medium, seeds(12))
    yield from map(test_paths.small, seeds(40))
    for problem, solutions in map(test_hub_graph.hubbed, seeds(60)):
        yield problem, problem.cost(solutions[0])


@pytest.mark.usefixtures("restless")
def test_lost_and_repeated_tasks_never_close_a_level_wrongly(monkeypatch):
    monkeypatch.setattr(lending, "DaskLink", UnreliableLink)
    monkeypatch.setattr(lending, "LEAST_WORK", 2_000)
    monkeypatch.setattr(LocalSearch, "advance", lambda *_: None)
    for seed, (problem, best) in enumerate(known_optima()):
        monkeypatch.setattr(rivals, "STACK_BYTES", seed % 2 * 10**8)  # for the table of subsets
        bounds = Bounds(problem)
        bounds.scheduler = seed
        search.run(bounds, threads=1 + seed % 5 // 4)
        assert bounds.lower == bounds.upper == best, seed
    assert UnreliableLink.methods >= {"counting", "all rows", "hubs", "path"}


def test_a_task_that_is_shorter_than_a_subtree_still_gets_somewhere(monkeypatch):
    monkeypatch.setattr(attempts, "SHORTEST_SLICE", 1)
    monkeypatch.setattr(attempts, "LONGEST_SLICE", 1)
    problem, least = medium(6)
    best, blob = Bounds(problem).best, pickle.dumps(problem)
    cases = [{"picks": [], "allowed": list(range(problem.num_wavelengths))}]
    for _ in range(500):
        assignment = tasks.Assignment("short", best, least, "first rows", least - 1, cases, 20_000)
        if not (cases := tasks.run(tasks.RELEASE, blob, assignment).left):
            return
    pytest.fail("the same cases keep coming back")


def test_a_worker_is_killed_and_then_the_scheduler_is_lost(hard, cluster, workers, monkeypatch):
    """The bound goes on rising after each, on an instance that is too hard to finish."""
    monkeypatch.setattr(link, "DELAY", 0)
    monkeypatch.setattr(link, "WATCH_SECONDS", 0.05)
    monkeypatch.setattr(lending, "LEAST_WORK", 5_000_000)
    reports, told, done, settle = [], [], threading.Event(), attempts.Attempt.settle
    step, steps_after = attempts.Attempt.step, []

    def settled(attempt, loan, left, work=0):
        settle(attempt, loan, left, work)
        reports.extend([work] if work else [])
        if work and len(reports) == 5:
            workers[0].kill()
        if work and len(reports) == 15:
            cluster.close()

    def stepped(attempt, *arguments, **options):
        steps_after.extend([1] if len(reports) >= 15 else [])
        if len(steps_after) > 3 and any("without the cluster" in line for line in told):
            done.set()
        return step(attempt, *arguments, **options)

    monkeypatch.setattr(attempts.Attempt, "settle", settled)
    monkeypatch.setattr(attempts.Attempt, "step", stepped)
    address = cluster.scheduler_address
    result = solve(hard, scheduler=address, on_message=told.append, cancel=done, time_limit=120)
    assert done.is_set() and told[0] == "Sharing the proof with the cluster."
    assert 27 < result.lower_bound <= 61 <= result.objective


@pytest.mark.usefixtures("restless")
def test_a_checkpoint_keeps_the_cases_that_are_out_on_loan(tmp_path, monkeypatch):
    """The client stops at a random task, and whatever the cluster then holds is lost."""
    monkeypatch.setattr(lending, "LEAST_WORK", 2_000)
    monkeypatch.setattr(LocalSearch, "advance", lambda *_: None)
    monkeypatch.setattr(schedulers, "require_scheduler", lambda _: None)
    rng, stop, stops = random.Random(0), threading.Event(), 0

    class Fatal(UnreliableLink):
        def submit(self, key, assignment):
            super().submit(key, assignment)
            if assignment.cases and rng.random() < 0.5:
                stop.set()

    monkeypatch.setattr(lending, "DaskLink", Fatal)
    for seed in seeds(60):
        instance, path = random_instance(seed, 16, 11), tmp_path / f"{seed}.json"
        options = {"checkpoint": path, "cancel": stop, "warm_start": None, "presolve": False}
        while (result := solve(instance, scheduler=rng.random(), **options)).status != "optimal":
            stop.clear()
            stops += 1
        assert result.objective == optimum(instance), seed
    assert stops > 5


def test_an_easy_instance_does_not_wait_for_the_cluster(monkeypatch):
    monkeypatch.setattr(link, "DELAY", 600)
    assert solve(read("tatanld"), scheduler=f"tcp://{LOOPBACK}:1").objective == 11


def test_a_scheduler_that_cannot_be_reached_is_said(hard, monkeypatch):
    monkeypatch.setattr(link, "DELAY", 0)
    monkeypatch.setattr(schedulers, "CONNECT_SECONDS", 0.2)
    told, done = [], threading.Event()
    with socket.socket() as ours:
        ours.bind((LOOPBACK, 0))
        address = f"tcp://{LOOPBACK}:{ours.getsockname()[1]}"
        solve(
            hard, scheduler=address, on_message=lambda m: (told.append(m), done.set()), cancel=done
        )
    assert "without the cluster: cannot reach a Dask scheduler" in told[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scheduler": "nowhere"}, "looks like tcp://host:8786"),
        ({"then": "links"}, "--scheduler does not cover a solve with --then"),
    ],
)
def test_what_cannot_be_shared_is_refused_first(options, message):
    with pytest.raises(InputError, match=message):
        solve(read("nsfnet"), **{"scheduler": "tcp://unused:1", **options})
