"""Measure each algorithm's gap and each warm start's effect, and rewrite docs/gaps.md.

Run ``python -m benchmarks.gaps [DATA]``, where DATA holds the folder ``mlst``; without it, that
family is left out. Only the text between the page's markers is replaced.
"""

from __future__ import annotations

import argparse
import random
import re
import resource
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import mwm_ilp
from heuristics import ALGORITHMS
from mwm_ilp import InputError, Instance, Result, generate, read, search
from mwm_ilp.study.comparison import Comparison
from mwm_ilp.study.rows import EXACT, Row, breaks_guarantee, group
from mwm_ilp.study.tables import number, span
from mwm_ilp.support.text import counted, markdown

from .pages import DATA, ROOT, machine, rewrite, update
from .sets import cases, known_bounds

SAMPLE = 4  # instances of a family on which warm starts are timed
LONGEST_PROOF = 1.5  # seconds; slower proofs are left out of that sample
START_LIMIT = 10.0  # seconds for a solve in that sample
MOST_RUNS, ENOUGH_SECONDS = 5, 0.1  # a short solve is repeated until either is reached
OPTIMAL = "an optimal set"


class Family(NamedTuple):
    """Instances by name, and the variants that are measured beside the plain algorithms."""

    title: str
    instances: dict[str, Instance]
    variants: tuple[str, ...] = ()

    def sample(self, share: float) -> Family:
        """Return a seeded share of the instances, and at least one."""
        names = list(self.instances)
        kept = random.Random(0).sample(names, min(max(1, round(share * len(names))), len(names)))
        return self._replace(instances={n: i for n, i in self.instances.items() if n in kept})


class Cost(NamedTuple):
    """Seconds to a proof, and the part of them after the start was found, where that is known."""

    total: float
    proof: float | None = None


def families(data: Path) -> dict[str, Family]:
    """Return the families by the name of their marker."""

    def files(name: str, pattern: str = "") -> dict[str, Instance]:
        firsts = (c for c in cases(name, data) if c.number == 0 and re.search(pattern, c.name))
        return {case.name: read(case.source(data), index=0) for case in firsts}

    def made(kind: str, options: Iterable[dict[str, Any]]) -> dict[str, Instance]:
        return {instance.name: instance for instance in (generate(kind, **o) for o in options)}

    covers = ({"side": side, "seed": seed} for side in (3, 4, 5, 6) for seed in (1, 2))
    loads = [
        {"nodes": 100, "channels": 100, "num_terminals": 10, "assume_a": True, "seed": seed}
        for seed in range(12)
    ]
    cleaned = ("mwm-general:cleanup",)
    return {
        "wdm": Family("WDM", files("wdm"), cleaned),
        "mlst": Family("spanning tree", files("mlst-200", r"Graph(\d\d|100)_"), cleaned),
        "ring": Family(
            "ring",
            made("ring", ({"nodes": n} for n in (8, 16, 32, 64, 128))),
            ("li:ties=worst", "li:ties=random"),
        ),
        "label-cover": Family(
            "label cover", made("label-cover", covers) | files("sparse", "labelcover"), cleaned
        ),
        "a-and-b": Family(
            "A and B",
            made("random", ({**load, "assume_b": True} for load in loads)),
            ("mwm-ab:steiner=robins-zelikovsky", "mwm-ab:steiner=exact"),
        ),
        "a-only": Family("A only", made("random", loads)),
    }


def measure_gaps(family: Family, time_limit: float, jobs: int) -> Comparison:
    """Compare the algorithms, and stop at anything that would make the table a false one."""
    variants = [*ALGORITHMS, *family.variants]
    order = [v for name in ALGORITHMS for v in variants if v.partition(":")[0] == name]
    comparison = mwm_ilp.compare(
        family.instances, order, time_limit=time_limit, timeout=120, jobs=jobs
    )
    if comparison.interrupted:
        sys.exit("interrupted; the page is unchanged")
    for row in comparison.rows:
        if row.status not in ("ok", "not-applicable") or breaks_guarantee(row):
            sys.exit(f"{row.algorithm} on {row.instance}: {row.status}: {row.message}")
    return comparison


def check_references(rows: Iterable[Row], data: Path) -> None:
    """Stop if our bounds and the reference bounds exclude each other."""
    known = [k for k in known_bounds(data) if k.number == 0 and k.unit == "wavelengths"]
    for row in rows:
        for _, _, _, low, high in (k for k in known if k.name == row.instance):
            if (row.lower_bound or 0) > high or (row.upper_bound or high) < low:
                sys.exit(f"{row.instance}: the reference optimum is {low:g}..{high:g}, but {row}")


def sizes(family: Family) -> str:
    """Say how many instances a family has, and how large they are."""

    def extent(part: str) -> str:
        counts = [len(getattr(instance, part)) for instance in family.instances.values()]
        return f"{span(min(counts), max(counts), 'd').replace('..', ' to ')} {part}"

    return (
        f"This family has {counted(len(family.instances), 'instance')}, with {extent('nodes')}, "
        f"{extent('wavelengths')} and {extent('terminals')}."
    )


def gap_table(comparison: Comparison) -> str:
    """Return a sentence on the optima and a line for each algorithm that applies."""
    exact = group(comparison.rows, "algorithm")[EXACT]
    proven = [row.optimum for row in exact if row.optimum is not None]
    summaries = [summary for summary in comparison.summary if summary.algorithm != EXACT]
    lines = [
        [
            f"`{s.algorithm}`",
            str(s.ok),
            str(s.optimal),
            span(s.mean_ratio_low, s.mean_ratio_high, ".2f"),
            span(s.worst_ratio_low, s.worst_ratio_high, ".2f"),
            number(s.mean_guarantee, ".2f") if s.mean_guarantee else "none",
            number(s.mean_seconds),
        ]
        for s in summaries
        if s.ok
    ]
    optima = span(min(proven, default=None), max(proven, default=None), "d").replace("..", " to ")
    text = f"The optimum was proven for {len(proven)} of them" + (
        f", and is {optima}." if proven else "."
    )
    if absent := [f"`{s.algorithm}`" for s in summaries if not s.ok]:
        text += f" No instance meets the assumptions of {' or '.join(absent)}."
    headings = ["algorithm", "applies to", "optimal on", "mean ratio", "worst ratio"]
    return f"{text}\n\n{markdown([*headings, 'mean guarantee', 'mean seconds'], lines)}"


def timed(function: Callable[..., Result], *arguments: Any, **options: Any) -> tuple[float, Result]:
    """Return the CPU seconds of a call, CBC's included; of a short one, the least of several."""

    def now() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    times: list[float] = []
    while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
        start = now()
        result = function(*arguments, **options)
        times.append(now() - start)
        if result.interrupted:
            sys.exit("interrupted; the page is unchanged")
    return min(times), result


def time_starts(instance: Instance, solver: str) -> dict[str, Cost]:
    """Return what each start costs; nothing if the proof with no start is too slow."""
    solve = partial(mwm_ilp.solve, instance, solver=solver, threads=1, time_limit=START_LIMIT)
    seconds, cold = timed(solve, warm_start="none", time_limit=2 * LONGEST_PROOF)
    if cold.status != "optimal":
        return {}
    costs = {"none": Cost(seconds)}
    for name in ALGORITHMS:
        with suppress(InputError):  # its assumptions fail
            finding, start = timed(mwm_ilp.approximate, instance, name)
            proof, _ = timed(solve, warm_start=start.wavelengths)
            costs[name] = Cost(finding + proof, proof)
    for name, given in (("auto", "auto"), (OPTIMAL, cold.wavelengths)):
        costs[name] = Cost(timed(solve, warm_start=given)[0])
    return costs


def start_column(family: Family, comparison: Comparison, solver: str) -> dict[str, str]:
    """Time the starts on the slowest quick proofs; for CBC, which needs longer, on the fastest."""
    times = {
        row.instance: row.seconds or 0
        for row in group(comparison.rows, "algorithm")[EXACT]
        if row.value == row.lower_bound and (row.seconds or 0) < LONGEST_PROOF
    }
    names = sorted(times, key=times.__getitem__, reverse=solver == "auto")[:SAMPLE]
    sample = [costs for name in names if (costs := time_starts(family.instances[name], solver))]
    if not sample:
        return {"instances": "0"}
    cold = geometric_mean(costs["none"].total for costs in sample)
    column = {"instances": str(len(sample)), "seconds": number(cold)}
    for start in set.intersection(*map(set, sample)):
        totals, proofs = zip(*(costs[start] for costs in sample), strict=True)
        column[start] = f"{geometric_mean(totals) / cold:.2f}"
        if all(proofs):
            column[start] += f" ({geometric_mean(proofs) / cold:.2f})"
    return column


def start_table(chosen: dict[str, Family], comparisons: dict[str, Comparison]) -> str:
    """Return a line for each warm start and a column for each family and solver."""
    search.prepare()
    for solver in ("auto", "cbc"):  # so that no timed solve pays for an import
        mwm_ilp.solve(read("geant2012"), solver=solver)
    mwm_ilp.solve(read("nsfnet"), solver="cbc", formulation="flow", plain=True)
    pairs = [(key, "auto") for key in ("wdm", "mlst", "label-cover", "a-and-b")] + [("wdm", "cbc")]
    pairs = [(key, solver) for key, solver in pairs if key in comparisons]
    columns = {
        chosen[key].title + (", CBC" if solver == "cbc" else ""): start_column(
            chosen[key], comparisons[key], solver
        )
        for key, solver in pairs
    }
    labels = {name: f"`{name}`" for name in ("none", *ALGORITHMS)}
    labels |= {"auto": "`auto`, the default", OPTIMAL: OPTIMAL}
    labels |= {"instances": "*instances*", "seconds": "*seconds with `none`*"}
    lines = [[text, *(c.get(key, "-") for c in columns.values())] for key, text in labels.items()]
    method = (
        f"Each column takes up to {SAMPLE} instances whose optimum was proven within "
        f"{LONGEST_PROOF:g} s above: the slowest of those for the default solver, and the fastest "
        f"for CBC. An instance is left out if it needs over {2 * LONGEST_PROOF:g} s with no start, "
        f"and a solve is stopped at {START_LIMIT:g} s. A short solve is run up to {MOST_RUNS} "
        "times, and the fastest run counts."
    )
    return f"{markdown(['warm start', *columns], lines)}\n\n{method}"


def conditions(options: argparse.Namespace) -> str:
    """Say what the figures were measured with."""
    return (
        f"{machine()}. Each exact solve had {options.time_limit:g} s, the gaps were measured with "
        f"`--jobs {options.jobs}`, and {options.share:.0%} of each family was used."
    )


def main() -> None:
    """Measure, print the tables and rewrite the page."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=DATA, help="the data folder")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "gaps.md")
    parser.add_argument("--time-limit", type=float, default=10, help="for each exact solve")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time, for the gaps")
    parser.add_argument("--share", type=float, default=1, help="of each family, drawn at random")
    options = parser.parse_args()

    chosen = {key: family.sample(options.share) for key, family in families(options.data).items()}
    page = options.page.read_text("utf-8")
    rewrite(page, dict.fromkeys(["conditions", *chosen, "warm-starts"], ""))  # fail before the work
    sections, comparisons = {"conditions": conditions(options)}, {}
    for key, family in chosen.items():
        if not family.instances:
            sections[key] = "This family was not measured, since its files were absent."
            continue
        comparisons[key] = measure_gaps(family, options.time_limit, options.jobs)
        check_references(comparisons[key].rows, options.data)
        sections[key] = f"{sizes(family)} {gap_table(comparisons[key])}"
        print(f"{family.title}. {sections[key]}\n", flush=True)
    sections["warm-starts"] = start_table(chosen, comparisons)
    print(sections["warm-starts"])
    update(options.page, sections)


if __name__ == "__main__":
    main()
