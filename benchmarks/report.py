"""From finished jobs to the tables and the cactus plot of docs/benchmarks.md."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean, mean

from .journal import Run, table
from .pages import markdown

TITLES = {
    "mwm": "mwm-ilp, 2 threads",
    "mwm-1": "mwm-ilp, 1 thread",
    "scip": "SCIP branch-and-cut",
    "cbc": "our best model, CBC",
    "cpsat": "our best model, CP-SAT",
    "cbc-plain": "plain flow, CBC",
    "cpsat-plain": "plain flow, CP-SAT",
}


class Report:
    def __init__(self, runs: Sequence[Run], data: Path) -> None:
        self.runs = runs
        rows = table(data / "mlst" / "published.csv")
        self.published = {row["group"]: float(row["best_mean"]) for row in rows}

    def of(self, method: str, *suites: str) -> list[Run]:
        return [run for run in self.runs if run.job.method == method and run.job.suite in suites]

    def pairs(self, slow: str, fast: str, *suites: str) -> list[tuple[Run, Run]]:
        by_file = {run.job.file: run for run in self.of(fast, *suites)}
        return [(run, by_file[run.job.file]) for run in self.of(slow, *suites)]

    def summary(self) -> str:
        return markdown(["set", "what", "measured"], self._summary_lines(), left=2)

    def _summary_lines(self) -> Iterator[list[str]]:
        hard = [pair for pair in self.pairs("scip", "mwm-1", "wdm") if pair[0].capped > 2]
        yield ["`wdm`", "one thread against SCIP, where SCIP needs over 2 s", _ratio(hard)]
        for method in ("mwm", "mwm-1", "scip"):
            yield ["", f"proven at 60 s: {TITLES[method]}", _count(self.of(method, "wdm"), 60)]
        for suite, limits in (("sparse", (10, 60)), ("mlst-200", (10, 600)), ("mlst-500", (10,))):
            for limit in limits:
                name = f"`{suite}`" if limit == 10 else ""
                yield [name, f"proven at {limit} s", _count(self.of("mwm", suite), limit)]
        longer = [run for run in self.of("mwm", "mlst-500") if run.job.limit > 10]
        yield ["", "`MDGraph500_500` proven at 600 s", _count(longer, 600)]
        for solver, name in (("cbc", "CBC"), ("cpsat", "CP-SAT")):
            plain = self.pairs(f"{solver}-plain", f"{solver}-flow", "backbones")
            finished = [pair for pair in plain if pair[0].proven()]
            yield [name, "our `flow` against plain `flow`, where that finishes", _ratio(finished)]
            for suffix, model in (
                ("-plain", "plain `flow`"),
                ("-flow", "our `flow`"),
                ("", "best"),
            ):
                proven = _count(self.of(solver + suffix, "backbones"), 20)
                yield ["", f"backbones proven at 20 s: {model}", proven]
        both = self.pairs("mwm-1", "mwm", "wdm", "sparse")
        long = [pair for pair in both if pair[0].proven() and pair[0].seconds > 5]
        yield ["threads", "two against one, on proofs longer than 5 s", _ratio(long)]
        for name, methods in (("mwm-ilp", "mwm"), ("CBC", "cbc"), ("CP-SAT", "cp"), ("SCIP", "sc")):
            peaks = (run.megabytes for run in self.runs if run.job.method.startswith(methods))
            first = "memory" if name == "mwm-ilp" else ""
            yield [first, f"highest peak: {name}", f"{max(peaks, default=0):.0f} MB"]

    def instances(self, suite: str, methods: Sequence[str]) -> str:
        """Return a line for each instance: the best bounds, and each method's seconds."""
        lines = []
        for runs in zip(*(self.of(method, suite) for method in methods), strict=True):
            best = _span(max(run.lower for run in runs), min(run.upper for run in runs))
            lines.append([f"`{runs[0].job.group}`", best, *map(_outcome, runs)])
        return markdown(["instance", "optimum", *(TITLES[method] for method in methods)], lines)

    def groups(self) -> str:
        """Return a line for each group of ten that took over a second, and one for the rest."""
        groups: dict[str, list[Run]] = {}
        for run in self.of("mwm", "mlst-200", "mlst-500"):
            groups.setdefault(run.job.group, []).append(run)
        lines, easy = [], []
        for name, runs in groups.items():
            lower, upper = mean(run.lower for run in runs), mean(run.upper for run in runs)
            slowest = max(run.capped for run in runs)
            if slowest < 1 and math.isclose(upper, self.published[name]):
                easy += runs
                continue
            means = [_span(lower, upper, ".1f"), f"{self.published[name]:.1f}"]
            lines.append([f"`{name}`", *means, _count(runs, 10), _count(runs), _seconds(slowest)])
        rest = [f"the other {len(easy) // 10}", "as published", "", *[_count(easy)] * 2, "under 1"]
        headings = ["group", "mean", "best published", "at 10 s", "proven", "slowest, s"]
        return markdown(headings, [*lines, rest])

    def draw_cactus(self, path: Path) -> None:
        """Plot how many instances each method proves within each time."""
        from matplotlib.figure import Figure

        figure = Figure(figsize=(10, 4), layout="constrained")
        colours = ["#0072B2", "#56B4E9", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000"]
        left, right = figure.subplots(1, 2)
        for method, colour, marker in zip(TITLES, colours, "os^Dv<>", strict=True):
            runs = self.of(method, "wdm", "backbones")
            backbones = [run for run in runs if "gabriel" not in run.job.file]
            for axes, shown in ((left, self.of(method, "wdm")), (right, backbones)):
                times = sorted(run.seconds for run in shown if run.proven())
                style = {"color": colour, "marker": marker, "markersize": 4}
                axes.plot(times, range(1, len(times) + 1), label=TITLES[method], **style)
        for axes, title in ((left, "All WDM loads"), (right, "The backbones among them")):
            axes.set(xscale="log", xlabel="seconds", ylabel="instances proven", title=title)
            axes.yaxis.get_major_locator().set_params(integer=True)
            axes.grid(alpha=0.3)
        figure.legend(*right.get_legend_handles_labels(), loc="outside right center", frameon=False)
        figure.savefig(path, dpi=110)


def _ratio(pairs: Iterable[tuple[Run, Run]]) -> str:
    ratios = [slow.capped / fast.capped for slow, fast in pairs]
    return f"{geometric_mean(ratios):.3g} times, over {len(ratios)}" if ratios else "no case"


def _count(runs: Sequence[Run], within: float = math.inf) -> str:
    return f"{sum(run.proven(within) for run in runs)} of {len(runs)}"


def _span(lower: float, upper: float, form: str = "") -> str:
    return f"{upper:{form}}" if lower == upper else f"{lower:{form}} to {upper:{form}}"


def _seconds(seconds: float) -> str:
    return f"{seconds:.{max(0, 1 - math.floor(math.log10(seconds)))}f}"


def _outcome(run: Run) -> str:
    return _seconds(run.seconds) if run.proven() else f"({_span(run.lower, run.upper)})"
