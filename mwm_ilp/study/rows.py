"""The rows of a comparison, and their means and worst cases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from statistics import fmean, stdev

from .task import Entrant, RunOutcome, Status

EXACT = "exact"


@dataclass(frozen=True, kw_only=True)
class Row:
    """One algorithm on one instance. What is unknown is None.

    Attributes
    ----------
    status, message
        ``ok`` for a checked tree; otherwise what went wrong. An ``ok`` row can have a remark.
    value
        The number of wavelengths that the algorithm used.
    optimum, lower_bound, upper_bound
        The exact solver's bound, and the best value of any row of the instance. The optimum is
        known where they meet.
    ratio, ratio_low, ratio_high
        The value over the optimum, the upper bound and the lower bound.
    guarantee
        The ratio that the algorithm promises on this instance. Where that depends on an unproven
        optimum, it is taken at the lower bound, where it is weakest.
    seconds
        Wall time of the run, without imports and compilation.
    seed
        The seed of an algorithm's run, in a comparison that was given ``seeds``.
    """

    instance: str
    algorithm: str
    status: Status
    value: int | None = None
    optimum: int | None = None
    lower_bound: int | None = None
    upper_bound: int | None = None
    ratio: float | None = None
    ratio_low: float | None = None
    ratio_high: float | None = None
    guarantee: float | None = None
    seconds: float | None = None
    message: str = ""
    seed: int | None = None


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One algorithm over all instances. Means and worst cases cover its ``ok`` rows.

    Attributes
    ----------
    runs, ok, optimal, marked
        How many rows it has, how many hold a tree, how many of those are proven optimal, and
        the count of each other status and of ``breaks-guarantee``.
    mean_ratio_low, mean_ratio_high, worst_ratio_low, worst_ratio_high
        The true figure lies between low and high, which are equal if every optimum is proven.
    worst_instance, worst_seed
        Where ``worst_ratio_low`` was reached.
    best_seed_ratio_low, best_seed_ratio_high
        With ``seeds``: the ratio of each instance's best run, as a mean over the instances.
    seed_deviation
        With ``seeds``: the sample standard deviation of ``ratio_low`` among the runs of one
        instance, as a mean over the instances that have two valid runs or more.
    """

    algorithm: str
    runs: int
    ok: int
    optimal: int
    marked: dict[str, int]
    mean_value: float | None
    mean_ratio_low: float | None
    mean_ratio_high: float | None
    worst_ratio_low: float | None
    worst_ratio_high: float | None
    worst_instance: str | None
    mean_guarantee: float | None
    mean_seconds: float | None
    worst_seconds: float | None
    worst_seed: int | None = None
    best_seed_ratio_low: float | None = None
    best_seed_ratio_high: float | None = None
    seed_deviation: float | None = None


def group(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    """Collect rows by instance or by algorithm, in order of first appearance."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(getattr(row, column), []).append(row)
    return groups


def rows_of(
    instance: str, outcomes: Mapping[Entrant, RunOutcome] | Mapping[str, RunOutcome]
) -> list[Row]:
    """Set the outcomes on one instance against the best bounds that they give together."""
    runs = {Entrant(key) if isinstance(key, str) else key: o for key, o in outcomes.items()}
    exact = Entrant(EXACT)
    upper = min((o.value for o in runs.values() if o.value is not None), default=None)
    lower = runs[exact].lower_bound if exact in runs else None
    if lower is not None and upper is not None and lower > upper:
        message = f"internal error: it claims a lower bound of {lower}, but a tree has {upper}"
        runs[exact], lower = RunOutcome("error", message=message), None
    if lower is None and upper is not None:
        lower = min(upper, 1)
    return [_row(instance, entrant, outcome, lower, upper) for entrant, outcome in runs.items()]


def _row(
    instance: str, entrant: Entrant, outcome: RunOutcome, lower: int | None, upper: int | None
) -> Row:
    optimum = upper if lower == upper else None
    row = Row(
        instance=instance,
        algorithm=entrant.name,
        seed=entrant.seed,
        status=outcome.status,
        value=outcome.value,
        optimum=optimum,
        lower_bound=lower,
        upper_bound=upper,
        ratio=_ratio(outcome.value, optimum),
        ratio_low=_ratio(outcome.value, upper),
        ratio_high=_ratio(outcome.value, lower),
        guarantee=min((a / lower + b for a, b in outcome.guarantee), default=None)
        if lower
        else None,
        seconds=outcome.seconds,
        message=outcome.message,
    )
    if breaks_guarantee(row):
        return replace(row, message=f"breaks its guarantee; {row.message}".removesuffix("; "))
    return row


def breaks_guarantee(row: Row) -> bool:
    """Tell whether the ratio is certainly above the promised one."""
    if row.guarantee is None or row.ratio_low is None:
        return False
    return row.ratio_low > row.guarantee + 1e-9


def _ratio(value: int | None, reference: int | None) -> float | None:
    if value is None or reference is None:
        return None
    if reference == 0:  # a single terminal
        return 1.0 if value == 0 else None
    return value / reference


def summarise(algorithm: str, rows: list[Row]) -> Summary:
    """Return the means and worst cases of one algorithm's rows."""
    ok = [row for row in rows if row.status == "ok"]

    def column(name: str) -> list[float]:
        return [value for row in ok if (value := getattr(row, name)) is not None]

    def mean(name: str) -> float | None:
        return _mean(column(name))

    def by_instance(name: str) -> list[list[float]]:
        seeded = (row for row in ok if row.seed is not None and getattr(row, name) is not None)
        return [[getattr(row, name) for row in runs] for runs in group(seeded, "instance").values()]

    marks = ("breaks-guarantee" if breaks_guarantee(row) else row.status for row in rows)
    worst = max(ok, key=lambda row: row.ratio_low or 0, default=None)
    return Summary(
        algorithm=algorithm,
        runs=len(rows),
        ok=len(ok),
        optimal=sum(row.value == row.optimum for row in ok),
        marked=dict(Counter(mark for mark in marks if mark != "ok")),
        mean_value=mean("value"),
        mean_ratio_low=mean("ratio_low"),
        mean_ratio_high=mean("ratio_high"),
        worst_ratio_low=max(column("ratio_low"), default=None),
        worst_ratio_high=max(column("ratio_high"), default=None),
        worst_instance=worst.instance if worst else None,
        mean_guarantee=mean("guarantee"),
        mean_seconds=mean("seconds"),
        worst_seconds=max(column("seconds"), default=None),
        worst_seed=worst.seed if worst else None,
        best_seed_ratio_low=_mean([min(runs) for runs in by_instance("ratio_low")]),
        best_seed_ratio_high=_mean([min(runs) for runs in by_instance("ratio_high")]),
        seed_deviation=_mean([stdev(runs) for runs in by_instance("ratio_low") if len(runs) > 1]),
    )


def _mean(values: list[float]) -> float | None:
    return fmean(values) if values else None
