"""The project's targets for speed, each beside what was measured."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mwm_ilp.support.text import counted, markdown

from .journal import Run
from .plan import DEFAULT_SOLVER_METHODS, EARLIER, SHORT_PROOF, SHUFFLES
from .results import NOT_RUN, Results, count, figure, outcome, ratios, speed_up, spread
from .sets import SETS, published_optima


class Measured(NamedTuple):
    """Our figure, whether it meets the target, and the figure of the earlier release."""

    text: str
    met: bool
    earlier: str = ""
    whole: bool = True  # every suite that the target speaks of was run


Row = tuple[str, str, Measured | None]


def targets(results: Results) -> str:
    rows = [*_targets_of_sets(results), *_general_targets(results)]
    lines = [[*row[:2], *_judged(row[2]), row[2].earlier if row[2] else ""] for row in rows]
    return markdown(["set", "target", "measured", "verdict", EARLIER], lines, left=5)


def question_targets(results: Results) -> str:
    lines = [[*row[:2], *_judged(row[2])] for row in _targets_of_questions(results) if row[2]]
    return markdown(["suite", "target", "measured", "verdict"], lines, left=4)


def _judged(measured: Measured | None) -> list[str]:
    if measured is None:
        return ["", NOT_RUN]
    if not measured.met:
        return [measured.text, "**missed**"]
    return [measured.text, "met" if measured.whole else "met where run"]


def _targets_of_sets(results: Results) -> Iterator[Row]:
    yield _proofs(results, "wdm", 5)
    yield _faster(results, "wdm", 2, slower_than=SHORT_PROOF)
    yield _proofs(results, "sparse", 60)
    yield _proofs(results, "steinlib", 10)
    for name in ("c11", "c17"):
        yield "`steinlib`", f"`{name}` ahead of SteinerPy", _ahead(results, name)
    yield _proofs(results, "assume-a", 10)
    yield "`pace`", "`pace1-085` proven in 2 s", _one_proof(results, "pace", "pace1-085", 2)
    yield "`pace`", "every tree within 2% of the published optimum", _trees(results, 0.02)
    yield "`pace`", f"no lower bound weaker than that of {EARLIER}", _bounds(results)
    yield _proofs(results, "path", 10)
    yield _faster(results, "path", 3)
    yield _proofs(results, "mlst-200", 60)
    grouped = "`mlst-200`, `mlst-500`, `transit`, `cover`"
    yield grouped, f"no group slower than with {EARLIER}", _groups(results)


def _general_targets(results: Results) -> Iterator[Row]:
    yield "all", f"of {SHUFFLES} shuffles, the slowest within 5 times the median", _even(results, 5)
    yield "all", "short proofs no slower with the warm start than with none", _warm_start(results)
    yield "all", "memory under 1,000 MB", _memory(results, 1000)
    yield "germany50", "the whole command within 2 times the imports", _command(results, 2)
    yield "", f"the one-off compile no longer than that of {EARLIER}", _compile(results)
    yield "", "presolve at 10 times the links within 15 times the time", _presolve(results, 15)


def _targets_of_questions(results: Results) -> Iterator[Row]:
    yield "`costs`", "every tree at the published optimum", _costs(results)
    yield _proofs(results, "costs", 10, least=33)
    yield _proofs(results, "conversions", 10, least=11)
    yield _proofs(results, "then", 60, least=10)
    yield _proofs(results, "reach", 10, least=11)
    yield _proofs(results, "tradeoff", 60)


def _proofs(results: Results, suite: str, within: float, least: int | None = None) -> Row:
    target = f"{least or 'all'} proven in {within} s each"
    if not (runs := results.of("mwm", suite)):
        return f"`{suite}`", target, None
    proven = [run.seconds for run in runs if run.proven(within)]
    text = count(runs, within)
    if proven:
        text += f"; the slowest proof takes {figure(max(proven))} s"
    earlier = results.of("earlier", suite)
    theirs = count(earlier, within) if earlier else ""
    if earlier and earlier[0].job.limit < within:
        theirs += f" in {earlier[0].job.limit} s"
    return f"`{suite}`", target, Measured(text, len(proven) >= (least or len(runs)), theirs)


def _faster(results: Results, suite: str, times: float, slower_than: float = 0) -> Row:
    target = f"{times} times as fast as {EARLIER}"
    if slower_than:
        target += f", where either takes over {slower_than} s"
    pairs = [p for p in results.pairs("earlier", suite) if max(r.capped for r in p) > slower_than]
    if (ratio := speed_up(pairs)) is None:
        return f"`{suite}`", target, None
    text = f"{figure(ratio, 3)} times as fast, on {counted(len(ratios(pairs)), 'instance')}"
    return f"`{suite}`", target, Measured(text, ratio >= times)


def _named(runs: Sequence[Run], name: str) -> Run | None:
    return next((run for run in runs if run.job.case.name == name), None)


def _time(run: Run | None) -> str:
    if run and not run.finished:
        return f"open at {run.job.limit} s {outcome(run)}"
    return f"{outcome(run)} s" if run else ""


def _one_proof(results: Results, suite: str, name: str, within: float) -> Measured | None:
    ours, earlier = (_named(results.of(method, suite), name) for method in ("mwm", "earlier"))
    return ours and Measured(_time(ours), ours.proven(within), _time(earlier))


def _ahead(results: Results, name: str) -> Measured | None:
    methods = ("mwm", "steinerpy", "earlier")
    ours, peer, earlier = (_named(results.of(method, "steinlib"), name) for method in methods)
    if not (ours and peer):
        return None
    text = f"{_time(ours)}; SteinerPy: {_time(peer)}"
    return Measured(text, ours.proven(peer.capped), _time(earlier))


def _trees(results: Results, allowed: float) -> Measured | None:
    optima = published_optima(results.data)

    def excess(method: str) -> float | None:
        runs = (run for run in results.of(method, "pace") if run.job.case.name in optima)
        return max((run.upper / optima[run.job.case.name] - 1 for run in runs), default=None)

    ours, earlier = excess("mwm"), excess("earlier")
    if ours is None:
        return None
    theirs = "" if earlier is None else f"{earlier:.1%}"
    return Measured(f"the worst is {ours:.1%} above", ours <= allowed, theirs)


def _bounds(results: Results) -> Measured | None:
    if not (pairs := results.pairs("earlier", "pace")):
        return None
    weaker = sum(ours.lower < earlier.lower for earlier, ours in pairs)
    stronger = sum(ours.lower > earlier.lower for earlier, ours in pairs)
    return Measured(f"{weaker} weaker and {stronger} stronger, of {len(pairs)}", not weaker)


def _groups(results: Results) -> Measured | None:
    gains = {name: gain for name, pairs in results.groups().items() if (gain := speed_up(pairs))}
    if not gains:
        return None
    worst, slower = min(gains, key=gains.__getitem__), sum(gain < 1 for gain in gains.values())
    text = (
        f"{slower} of {len(gains)} are slower; "
        f"the worst, `{worst}`, is {figure(gains[worst], 3)} times as fast"
    )
    suites = ("mlst-200", "mlst-500", "transit", "cover")
    whole = results.has("mwm", *suites) and results.has("earlier", *suites)
    return Measured(text, not slower, whole=whole)


def _even(results: Results, most: float) -> Measured | None:
    if not (shuffles := results.shuffles()):
        return None
    # The spread of an instance with a stopped shuffle is unknown, so it counts as a miss.
    misses = sum(
        spread(runs) > most or not all(run.proven() for run in runs) for runs in shuffles.values()
    )
    worst = max(shuffles, key=lambda case: spread(shuffles[case]))
    text = (
        f"true of {len(shuffles) - misses} of {len(shuffles)} instances; "
        f"the worst, `{worst.name}`, takes {figure(spread(shuffles[worst]))} times the median"
    )
    return Measured(text, not misses, whole=results.has("shuffled", *SETS))


def _warm_start(results: Results) -> Measured | None:
    pairs = results.pairs("cold", *SETS)
    if (gain := speed_up(pairs)) is None:
        return None
    text = f"{figure(1 / gain, 3)} times the time with none, on {len(pairs)} instances"
    return Measured(text, gain >= 1, whole=results.has("cold", *SETS))


def _memory(results: Results, most: float) -> Measured | None:
    ours = [run.megabytes for m in DEFAULT_SOLVER_METHODS for run in results.of(m, *SETS)]
    earlier = [run.megabytes for run in results.of("earlier", *SETS)]
    if not ours:
        return None
    theirs = f"{max(earlier):.0f} MB" if earlier else ""
    return Measured(f"{max(ours):.0f} MB", max(ours) < most, theirs, results.has("mwm", *SETS))


def _command(results: Results, most: float) -> Measured | None:
    methods = ("mwm", "imports", "earlier")
    ours, imports, earlier = (results.median_seconds(method, "command") for method in methods)
    if not (ours and imports):
        return None
    text = f"{figure(ours / imports, 3)} times: {figure(ours)} s against {figure(imports)} s"
    theirs = f"{figure(earlier / imports, 3)} times" if earlier else ""
    return Measured(text, ours <= most * imports, theirs)


def _compile(results: Results) -> Measured | None:
    ours, earlier = (results.median_seconds(method, "compile") for method in ("mwm", "earlier"))
    if not (ours and earlier):
        return None
    return Measured(f"{figure(ours)} s", ours <= earlier, f"{figure(earlier)} s")


def _presolve(results: Results, most: float) -> Measured | None:
    if not (growth := [large / small for small, large in results.presolve_seconds().values()]):
        return None
    text = f"{figure(min(growth), 3)} to {figure(max(growth), 3)} times"
    return Measured(text, max(growth) <= most)


def _costs(results: Results) -> Measured | None:
    if not (runs := results.of("mwm", "costs")):
        return None
    optima = published_optima(results.data, "cost")
    reached = sum(run.upper == optima[run.job.case.name] for run in runs)
    return Measured(f"{reached} of {len(runs)}", reached == len(runs))
