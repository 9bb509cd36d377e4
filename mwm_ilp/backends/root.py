"""The linear relaxation, and the rounds of cutting planes that tighten it before a MIP solver."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable

from ..core.bounds import Bounds
from ..core.cuts import PartitionInequality
from ..formulations import MAX_NONZEROS, BuildStopped, CutModel, Model
from ..separation import partitions
from ..separation.minimal_cuts import CutSeparator
from ..support.clock import Clock
from .glop import Relaxation
from .job import Job, LpRow, Outcome
from .pool import CutPool

SOURCE = "cutting planes"
CUT_DRAWS = 12
LP_ERROR = 1e-7  # the share by which GLOP may overstate an optimum; it tells with large costs
PARTITION_RUNS = 20


def lp_bound(model: Model, clock: Clock | None = None) -> Outcome:
    """Solve the model's linear relaxation.

    A lazy model first gains the violated rows that we can find. Some may escape, so its bound
    can fall short of the bound with every row.
    """
    clock = clock or Clock()
    separator = CutSeparator(model.problem, random.Random(0))
    outcome = Outcome("stopped")
    try:
        relaxation = _WavelengthRelaxation(model, Job(lp=model.lp, clock=clock))
        while (latest := relaxation.solve()).values is not None:
            outcome = latest
            if not (model.lazy and model.sinks):
                break
            y = relaxation.point(outcome)
            drawn = (separator.violated_by(y) for _ in range(100) if not clock.expired())
            if not (new := list(dict.fromkeys(filter(None, drawn)))):
                break
            model.add_cuts(new)
            relaxation.add_all(map(_as_inequality, new))
        if latest.status == "infeasible":
            return latest
    except BuildStopped:
        pass
    return outcome


def whole(bound: float) -> int:
    """Round a solver's bound up to a whole number, with a margin for its tolerances."""
    return math.ceil(bound - 1e-3) if 0 < bound < math.inf else 0


def tighten(bounds: Bounds, pool: CutPool, rounds: int) -> tuple[int, list[PartitionInequality]]:
    """Alternate between the LP in y alone and a search for inequalities that it violates.

    Cuts go to the pool, and each point is rounded to a tree. Returns the bound, and the partition
    inequalities that hold it up. The bounds get the bound short of its last unit: that one is
    for the solver that the user chose.
    """
    problem = bounds.problem
    model = CutModel(problem, bounds.should_stop)
    pool.add(model.cuts)
    model.add_cuts(pool.newest())
    job = Job(lp=model.lp, clock=bounds.clock, cancelled=bounds.should_stop)
    relaxation = _WavelengthRelaxation(model, job)
    found: list[PartitionInequality] = []
    binding: list[PartitionInequality] = []
    values = [0.0]
    while (outcome := relaxation.solve()).values is not None:
        y = relaxation.point(outcome)
        values.append(outcome.bound * (1 - LP_ERROR))
        binding = [q for q in found if sum(r * y[w] for w, r in q.merges) < q.needed + 1e-6]
        support = sorted((w for w, value in enumerate(y) if value > 1e-6), key=lambda w: -y[w])
        bounds.offer([*support, *bounds.best], SOURCE)
        bounds.prove(min(whole(values[-1]), bounds.upper - 1), SOURCE)
        if len(values) > rounds or relaxation.full or _enough(values, bounds):
            break
        new = _violated(bounds, pool, y)
        if not new:
            break
        relaxation.add_all(new)
        found += [q for q in new if q.needed > 1]
    return whole(max(values)), binding


def _enough(values: list[float], bounds: Bounds) -> bool:
    """Tell whether the bound has closed the gap, or the last rounds have hardly narrowed it.

    The more wavelengths a tree needs, the more a gap costs in branching, so the longer we persist.
    """
    upper = bounds.upper
    if whole(values[-1]) >= upper:
        return True
    window = max(1, min(upper, len(bounds.best)) // 3)
    gain = values[-1] - values[max(0, len(values) - 1 - window)]
    return gain < 0.4 * (upper - 1 - values[-1]) + 0.01


def _violated(bounds: Bounds, pool: CutPool, y: list[float]) -> list[PartitionInequality]:
    """Draw cuts, and when they run low, partition inequalities, which cost far more."""
    problem = bounds.problem
    cuts = (pool.separator.violated_by(y) for _ in range(CUT_DRAWS) if not bounds.should_stop())
    new = [_as_inequality(cut) for cut in pool.add(filter(None, cuts))]
    several = len(problem.terminals) > 2 and problem.num_nodes <= partitions.MAX_NODES
    if len(new) < CUT_DRAWS // 2 and several and not bounds.should_stop():
        runs = max(2, min(PARTITION_RUNS, 500_000 // problem.num_nodes**2))
        new += dict.fromkeys(partitions.violated(problem, y, runs, pool.rng, bounds.should_stop))
        pool.add(frozenset(w for w, _ in q.merges) for q in new if q.needed == 1)
    return new


def _as_inequality(cut: frozenset[int]) -> PartitionInequality:
    return PartitionInequality(tuple((w, 1) for w in sorted(cut)), 1)


class _WavelengthRelaxation(Relaxation):
    """A model's relaxation, addressed by wavelength."""

    def __init__(self, model: Model, job: Job) -> None:
        super().__init__(job)
        self._column = {variable.name: j for j, variable in enumerate(job.variables)}
        self._names = [y.name for y in model.y]
        self._added = 0

    @property
    def full(self) -> bool:
        return self._added > MAX_NONZEROS // 4

    def point(self, outcome: Outcome) -> list[float]:
        assert outcome.values is not None
        return [outcome.values[name] for name in self._names]

    def add_all(self, inequalities: Iterable[PartitionInequality]) -> None:
        for merges, needed in inequalities:
            columns = [self._column[self._names[w]] for w, _ in merges]
            self.add(LpRow(columns, [r for _, r in merges], needed, math.inf))
            self._added += len(merges)
