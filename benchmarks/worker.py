"""Runs solves as they are asked for: ``python -P worker.py TASKS``, with a task on each line.

This script also runs against the earlier release, so it imports nothing from ``benchmarks`` and
uses only the public names of ``mwm_ilp``. The exception is a peer, which runs in this checkout.
"""

from __future__ import annotations

import json
import os
import random
import resource
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import networkx as nx

import mwm_ilp
from mwm_ilp import Instance

MARK = "worker: "  # starts each line that is meant for the harness
THREADS = 2
SPARE_HOPS = 2
# A quick solve is repeated until this many runs or seconds are reached, and the fastest counts.
MOST_RUNS, ENOUGH_SECONDS = 5, 0.15

Outcome = dict[str, Any]  # fields of `journal.Run`


def shuffled(instance: Instance, seed: int) -> Instance:
    """Return the same problem with its nodes and wavelengths renamed, and every list reordered."""
    rng = random.Random(seed)

    def mixed(items: Any) -> list:
        return rng.sample(list(items), len(items))

    node = {name: v for v, name in enumerate(mixed(instance.nodes))}
    wavelength = {name: w for w, name in enumerate(mixed(instance.wavelengths))}
    links = [
        link._replace(
            source=node[link.source],
            target=node[link.target],
            wavelengths=tuple(sorted(wavelength[name] for name in link.wavelengths)),
            parts=(),
        )
        for link in mixed(instance.links)
    ]
    terminals = [node[name] for name in mixed(instance.terminals)]
    return Instance.build(range(len(node)), links, terminals, name=instance.name)


def question(suite: str, instance: Instance) -> dict[str, Any]:
    """Return the options that state what a suite asks."""
    if suite == "reach":
        source = instance.terminals[0]
        graph = nx.Graph(link[:2] for link in instance.links if link.wavelengths)
        hops = nx.single_source_shortest_path_length(graph, source)
        return {"source": source, "max_hops": max(map(hops.get, instance.terminals)) + SPARE_HOPS}
    return {
        "costs": {"minimize": "cost"},
        "conversions": {"minimize": "conversions"},
        "then": {"then": "conversions"},
    }.get(suite, {})


def by_solve(instance: Instance, limit: float, **options: Any) -> Outcome:
    result = mwm_ilp.solve(instance, time_limit=limit, **options)
    if result.status == "infeasible":
        sys.exit(f"{instance.name} was called infeasible")
    outcome = {"finished": result.status == "optimal", "lower": result.lower_bound or 0}
    if result.objective is not None:
        outcome["upper"] = result.objective
    if "then" in options:
        outcome["finished"] &= bool(result.then and result.then["proven"])
        outcome["detail"] = result.then and result.then["value"]
    return outcome


def by_tradeoff(instance: Instance, limit: float, **options: Any) -> Outcome:
    front = mwm_ilp.tradeoff(instance, time_limit=limit, **options)
    points = [[point.num_wavelengths, point.conversions] for point in front.points]
    outcome = {"finished": front.complete, "detail": points}
    if points:
        fewest = points[0][0]
        outcome |= {"lower": fewest if front.complete else 0, "upper": fewest}
    return outcome


def by_peer(instance: Instance, limit: float, peer: str) -> Outcome:
    from mwm_ilp.core.tree_check import set_faults

    lower, upper, wavelengths = import_module(f"benchmarks.{peer}_peer").solve(instance, limit)
    if set_faults(instance, wavelengths) or len(wavelengths) != upper:
        sys.exit(f"the checker rejects the answer of {peer} for {instance.name}")
    return {"finished": lower == upper, "lower": lower, "upper": upper}


def solver(task: dict[str, Any], instance: Instance) -> Callable[[Instance, float], Outcome]:
    if task["peer"]:
        return partial(by_peer, peer=task["peer"])
    options = {"threads": THREADS, **task["options"], **question(task["suite"], instance)}
    return partial(by_tradeoff if task["suite"] == "tradeoff" else by_solve, **options)


def peak_megabytes() -> float:
    """Return the most that this process has held, plus the most that a child (CBC) has."""
    whose = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    peak = sum(resource.getrusage(who).ru_maxrss for who in whose)
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def tell(**message: Any) -> None:
    print(f"\n{MARK}{json.dumps(message)}", flush=True)


def main(tasks: Iterable[dict[str, Any]]) -> None:
    """Time each task from the loaded instance to the checked answer."""
    place = loaded = None
    for task in tasks:
        if not Path(mwm_ilp.__file__).is_relative_to(task["checkout"]):
            sys.exit(f"{mwm_ilp.__file__} was imported, and not the one in {task['checkout']}")
        if place != (task["source"], task["number"]):
            place = task["source"], task["number"]
            loaded = mwm_ilp.read(task["source"], index=task["number"])
        instance = shuffled(loaded, task["turn"]) if task["turn"] else loaded
        solve, times = solver(task, instance), []
        tell(started=os.getpid())
        while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
            fresh = replace(instance)  # without what an earlier run has cached in it
            start = time.perf_counter()
            outcome = solve(fresh, task["limit"])
            times.append(time.perf_counter() - start)
        tell(seconds=min(times), megabytes=peak_megabytes(), **outcome)


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as lines:
        main(map(json.loads, lines))
