"""The generated parts of docs/benchmarks.md and of the README."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from statistics import mean, median

from mwm_ilp.support.text import markdown

from . import scaling, worker
from .pages import machine
from .plan import COLUMNS, EARLIER, METHODS, PEER_LIMIT, PROGRAM_METHODS, QUESTIONS, SHORT_PROOF
from .results import NOT_RUN, Results, count, figure, outcome, ratios, span, speed_up, spread
from .running import GRACE
from .sets import GROUP_SIZE, SETS, cases, published_means
from .targets import question_targets, targets

RIVALS = ("earlier", "clingo", "steinerpy")
ABSENT = "This has not been run."
ASKED = {
    "costs": "`--minimize cost`, on the instances of `steinlib` and `cover` that have costs",
    "conversions": "`--minimize conversions`, on the loads on real topologies",
    "then": "`--then conversions`, on the same loads",
    "reach": "the fewest wavelengths on the same loads, with the first terminal as `--source` "
    f"and `--max-hops` {worker.SPARE_HOPS} above the least that is possible",
    "tradeoff": "`mwm tradeoff`, on `geant2012` and the loads on real topologies with 10 terminals",
}


def sections(results: Results) -> dict[str, str]:
    """Return the text for each marker of the page."""
    return {
        "conditions": f"{machine()}." if results.done else ABSENT,
        "targets": targets(results),
        "summary": summary(results),
        "timing": timing(),
        "plan": plan(results),
        "loads": loads(results),
        "programs": programs(results),
        "steadiness": steadiness(results),
        "presolve": presolve(results),
        "instances": "\n\n".join(
            f"### The set `{name}`\n\n{instances(results, name, ('mwm', 'mwm-1', *RIVALS))}"
            for name in SETS
            if not name.startswith("mlst")
        ),
        "mlst": groups(results),
        "questions": questions(results),
    }


def headline(results: Results) -> str:
    """Return the README's figures: our own loads, the whole command, and each rival."""
    if not (wdm := results.of("mwm", "wdm")):
        return ABSENT
    backbones = [run for run in wdm if run.job.case.is_backbone]
    text = (
        f"{loads(results)} mwm-ilp proves the optimum of {count(wdm, PEER_LIMIT)} within "
        f"{PEER_LIMIT} s each. On the real topologies the median solve takes "
        f"{figure(median(run.capped for run in backbones))} s. These times leave out the start of "
        "Python, the reading of the file and the one-off compile."
    )
    if command := results.median_seconds("mwm", "command"):
        text += f" Once compiled, the whole command takes {figure(command)} s on germany50."
    peers = {
        "clingo": "clingo (Potassco), on one thread, with rules that we wrote",
        "steinerpy": "SteinerPy (Markhorst et al.), on Steiner trees",
    }
    lines = []
    for method, title in peers.items():
        if pairs := results.pairs(method, *SETS):
            proofs = (
                sum(run.proven(PEER_LIMIT) for run in side) for side in zip(*pairs, strict=True)
            )
            ahead = sum(ratio < 1 for ratio in ratios(pairs))
            lines.append([title, *map(str, (len(pairs), *proofs, ahead))])
    if lines:
        headings = ["peer", "instances", "it proves", "we prove", "it is faster on"]
        text += (
            f"\n\nOn generated and published instances together, with {PEER_LIMIT} s for each and "
            f"{worker.THREADS} threads for mwm-ilp:\n\n{markdown(headings, lines)}"
        )
    return text


def loads(results: Results) -> str:
    wdm = cases("wdm", results.data)
    real = [
        case.name.split("-independent")[0].split("-traffic")[0] for case in wdm if case.is_backbone
    ]
    return (
        f"Our set `wdm` has {len(wdm)} generated loads: {len(real)} on {len(set(real))} real "
        f"topologies, and {len(wdm) - len(real)} on Gabriel graphs."
    )


def summary(results: Results) -> str:
    lines = []
    for name in SETS:
        if ours := results.of("mwm", name):
            cells = [_beside(results, method, name) for method in RIVALS]
            lines.append([f"`{name}`", count(ours, PEER_LIMIT), *cells])
    if not lines:
        return ABSENT
    return (
        f"Each cell counts the optima that were proven within {PEER_LIMIT} s. The figure in "
        "brackets says how many times as fast mwm-ilp is on the instances of that cell, so below 1 "
        "it is the slower one.\n\n"
        f"{markdown(['set', *_titles(('mwm', *RIVALS))], lines)}\n\n"
        "![How many optima each method proves within a given time](images/cactus.png)"
    )


def _beside(results: Results, method: str, suite: str) -> str:
    if not (runs := results.of(method, suite)):
        return ""
    gain = speed_up(results.pairs(method, suite))
    return count(runs, PEER_LIMIT) + (f" ({figure(gain)})" if gain else "")


def timing() -> str:
    return (
        f"mwm-ilp and {EARLIER} run with their defaults and {worker.THREADS} threads. A solve that "
        f"ends within {worker.ENOUGH_SECONDS} s is run up to {worker.MOST_RUNS} times and the "
        f"fastest run counts; any other runs once. A solve that is still running {GRACE} s after "
        "its limit is killed, and has no answer. A proof that comes after the limit does not count."
    )


def plan(results: Results) -> str:
    """Return the limit and the sample of every column."""
    suites = defaultdict(list)
    for column in sorted(COLUMNS, key=lambda column: list(METHODS).index(column.method)):
        if column.suite in SETS or (column.suite in QUESTIONS and results.has("mwm", column.suite)):
            suites[column.method, column.sample.words, column.limit].append(column.suite)
    methods = defaultdict(list)
    for (method, words, limit), names in suites.items():
        listed = "every set" if len(names) == len(SETS) else ", ".join(f"`{n}`" for n in names)
        methods[listed, words, str(limit)].append(METHODS[method].title)
    lines = [["; ".join(titles), *cells] for cells, titles in methods.items()]
    return markdown(["method", "sets", "instances", "limit, s"], lines, left=3)


def instances(results: Results, suite: str, methods: Sequence[str], sampled: bool = False) -> str:
    """Return a line for each instance, or for those of the last method's sample."""
    columns = {m: {run.job.case: run for run in results.of(m, suite)} for m in methods}
    shown = columns[methods[-1] if sampled else methods[0]]
    columns = {method: runs for method, runs in columns.items() if runs}
    lines = []
    for case in shown:
        runs = [column.get(case) for column in columns.values()]
        best = span(max(run.lower for run in runs if run), min(run.upper for run in runs if run))
        lines.append([f"`{case.name}`", best, *map(outcome, runs)])
    return markdown(["instance", "optimum", *_titles(columns)], lines) if lines else ABSENT


def programs(results: Results) -> str:
    """Return CBC and CP-SAT on the real topologies, and on the Steiner-like samples."""
    lines = []
    for method in PROGRAM_METHODS:
        if runs := results.of(method, "wdm"):
            plain = f"{METHODS[method].options['solver']}-plain"
            gain = speed_up(results.pairs(plain, "wdm", against=method))
            lines.append([METHODS[method].title, count(runs), figure(gain)])
    if not lines:
        return ABSENT
    headings = ["on the real topologies", f"proven in {PEER_LIMIT} s", "times as fast as plain"]
    parts = [markdown(headings, lines)]
    for name in ("steinlib", "assume-a"):
        if results.has("cpsat", name):
            table = instances(results, name, ("mwm", "cbc", "cpsat"), sampled=True)
            parts.append(f"Seconds to a proof on a sample of `{name}`:\n\n{table}")
    return "\n\n".join(parts)


def steadiness(results: Results) -> str:
    """Return, for each set, what shuffles and the warm start do to the time."""
    lines = []
    for name in SETS:
        spreads = [spread(runs) for runs in results.shuffles(name).values()]
        gain = speed_up(cold := results.pairs("cold", name))
        if spreads or gain:
            shuffles = [figure(median(spreads)), figure(max(spreads))] if spreads else ["", ""]
            start = figure(1 / gain, 3) if gain else ""
            lines.append([f"`{name}`", str(len(spreads)), *shuffles, str(len(cold)), start])
    headings = ["set", "instances shuffled", "typical spread", "worst spread"]
    headings += [f"proofs under {SHORT_PROOF} s", "time with the warm start"]
    return markdown(headings, lines) if lines else ABSENT


def presolve(results: Results) -> str:
    seconds = results.presolve_seconds()
    return scaling.table("network", seconds, scaling.SIZES) if seconds else ABSENT


def groups(results: Results) -> str:
    """Return a line for each group of the spanning-tree benchmark."""
    by_group, published, earlier = (
        defaultdict(list),
        published_means(results.data),
        results.groups(),
    )
    for run in results.of("mwm", "mlst-200", "mlst-500"):
        by_group[run.job.case.group].append(run)
    lines = []
    for name in sorted(by_group, key=lambda name: [*map(int, name.split("Graph")[1].split("_"))]):
        runs, pairs = by_group[name], earlier.get(name, [])
        value = span(mean(run.lower for run in runs), mean(run.upper for run in runs))
        best = f"{published[name]:g}" if name in published and len(runs) == GROUP_SIZE else ""
        gain = figure(speed_up(pairs)) if pairs else ""
        if gain == NOT_RUN:  # neither release made a proof
            gain = f"{EARLIER}: {outcome(pairs[0][0])}"
        slowest = figure(max(run.capped for run in runs))
        lines.append([f"`{name}`", value, best, count(runs), slowest, gain])
    headings = ["group", "mean optimum", "published mean", "proven", "slowest, s"]
    return markdown([*headings, f"times as fast as {EARLIER}"], lines) if lines else ABSENT


def questions(results: Results) -> str:
    """Return a whole section on the planner's questions, or nothing until one has been run."""
    if not (suites := [suite for suite in QUESTIONS if results.has("mwm", suite)]):
        return ""
    parts = [
        "## Costs, conversions and reach",
        "These suites ask the questions of [planning](planning.md). No outside peer runs here: the "
        "column CP-SAT is our own integer program for the same question. Under `then` and "
        "`tradeoff`, the optimum shown is the fewest wavelengths, and a time is that to the proof "
        "of the whole answer.",
        question_targets(results),
    ]
    for suite in suites:
        table = instances(results, suite, ("mwm", "cpsat"))
        parts += [f"### The suite `{suite}`", f"The question is {ASKED[suite]}.", table]
    return "\n\n".join(parts)


def _titles(methods: Sequence[str] | dict) -> list[str]:
    return [METHODS[method].title for method in methods]
