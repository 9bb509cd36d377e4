"""The cactus plot: how many optima each method proves within a given time."""

from __future__ import annotations

from pathlib import Path

from .plan import METHODS, PEER_LIMIT
from .results import Results

SHORTEST = 0.001  # seconds at the left edge
# Okabe and Ito's colours, which stay apart for colour-blind readers, and the style of the line.
STYLES = {
    "mwm": ("#0072B2", "-"),
    "mwm-1": ("#56B4E9", "--"),
    "earlier": ("#777777", ":"),
    "clingo": ("#D55E00", "-"),
    "steinerpy": ("#000000", "-."),
    "cbc": ("#009E73", "-"),
    "cbc-plain": ("#009E73", "--"),
    "cpsat": ("#CC79A7", "-"),
    "cpsat-plain": ("#CC79A7", "--"),
}
# The title, the sets and the methods. A panel shows the instances that all its methods ran on.
PANELS = (
    ("WDM loads", ("wdm",), ("mwm", "mwm-1", "earlier", "clingo")),
    ("Steiner trees", ("steinlib", "pace"), ("mwm", "earlier", "steinerpy", "clingo")),
    ("Loads on real topologies", ("wdm",), ("mwm", "cbc", "cpsat", "cbc-plain", "cpsat-plain")),
)


def draw(results: Results, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4.4), layout="constrained")
    for axes, (title, sets, methods) in zip(figure.subplots(1, len(PANELS)), PANELS, strict=True):
        columns = {m: results.of(m, *sets) for m in methods if results.has(m, *sets)}
        if not columns:
            axes.set_visible(False)
            continue
        shared = set.intersection(*({run.job.case for run in runs} for runs in columns.values()))
        for method, runs in columns.items():
            proofs = (run for run in runs if run.job.case in shared and run.proven(PEER_LIMIT))
            times = sorted(max(run.seconds, SHORTEST) for run in proofs)
            colour, line = STYLES[method]
            axes.step(
                [SHORTEST, *times, PEER_LIMIT],
                [*range(len(times) + 1), len(times)],
                where="post",
                label=f"{METHODS[method].title}: {len(times)}",
                color=colour,
                linestyle=line,
                linewidth=2.5 if method == "mwm" else 1.5,
            )
        axes.set(title=f"{title} ({len(shared)})", xlabel="seconds", ylabel="optima proven")
        axes.set(xscale="log", xlim=(SHORTEST, PEER_LIMIT), ylim=(0, 1.04 * len(shared)))
        axes.set_xticks([SHORTEST, 0.01, 0.1, 1, PEER_LIMIT])
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.get_major_locator().set_params(integer=True)
        axes.grid(alpha=0.3)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), frameon=False)
    figure.savefig(path, dpi=110)
