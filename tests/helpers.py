"""Seeded random instances, the enumeration that solvers are tested against, and the data folder."""

import csv
import os
import random
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

from mwm_ilp.instance import Instance, Link

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("MWM_DATA", ROOT.parent / "shared" / "data"))
SCALE = int(os.environ.get("MWM_TEST_SCALE", "1"))
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="no benchmark data; set MWM_DATA")


def backbones():
    """The file and the optimum of each of the 12 committed loads on real topologies."""
    folder = ROOT / "benchmarks" / "data"
    rows = csv.DictReader((folder / "optima.csv").read_text("utf-8").splitlines())
    real = [row for row in rows if row["file"].startswith("wdm/") and "gabriel" not in row["file"]]
    assert len(real) == 12
    return [(folder / row["file"], int(row["upper"])) for row in real]


def seeds(count):
    """The seeds of a property test; MWM_TEST_SCALE=50 runs fifty times as many."""
    return range(count * SCALE)


def random_instance(seed, max_nodes=12, max_wavelengths=10):
    """A small feasible instance, from a tree to a dense graph, with two to all nodes terminal."""
    rng = random.Random(seed)
    n = rng.randint(max(2, max_nodes // 3), max_nodes)
    count = rng.randint(max(1, max_wavelengths // 2), max_wavelengths)
    most = min(count, rng.choice([1, 1, 2, 2, 3]))
    pairs = [(rng.randrange(max(0, v - 3), v), v) for v in range(1, n)]
    pairs += [rng.sample(range(n), 2) for _ in range(rng.randint(0, n * rng.choice([1, 1, 2])))]
    links = [Link(u, v, tuple(rng.sample(range(count), rng.randint(1, most)))) for u, v in pairs]
    terminals = rng.sample(range(n), rng.choice([2, n, rng.randint(2, n)]))
    return Instance.build(range(n), links, terminals, name=f"random-{seed}")


def connects(instance, wavelengths):
    """A plain graph search that shares nothing with the product."""
    chosen, neighbours = set(wavelengths), {v: [] for v in instance.nodes}
    for link in instance.links:
        if not chosen.isdisjoint(link.wavelengths):
            neighbours[link.source].append(link.target)
            neighbours[link.target].append(link.source)
    stack = [instance.terminals[0]]
    seen = set(stack)
    while stack:
        fresh = set(neighbours[stack.pop()]) - seen
        seen |= fresh
        stack += fresh
    return seen.issuperset(instance.terminals)


def optimal_sets(instance):
    """Every smallest connecting set of wavelengths, by enumeration; empty if infeasible."""
    for size in range(len(instance.wavelengths) + 1):
        subsets = combinations(instance.wavelengths, size)
        if found := [frozenset(s) for s in subsets if connects(instance, s)]:
            return found
    return []


def optimum(instance):
    """The optimum by enumeration, or None if infeasible."""
    found = optimal_sets(instance)
    return len(found[0]) if found else None


def mwm(*arguments, **options):
    """Run the command in a process of its own."""
    command = [sys.executable, "-m", "mwm_ilp", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)
