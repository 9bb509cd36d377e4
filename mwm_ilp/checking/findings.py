"""The outcome of verifying an answer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..core.tree_check import Fault
from ..result import Result
from ..support.amounts import exact, plain
from ..support.names import jsonable

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What `verify` found. It is true if the answer is accepted.

    Attributes
    ----------
    faults
        Everything that is wrong, each with a ``kind`` and a ``message``.
    objective
        How many wavelengths the answer uses, less lit ones, or its cost or conversions if those
        are minimised. None unless it is a valid tree or set.
    conversions
        Those of the answer, if it is a valid tree.
    question
        The conditions by which it was judged, as in a `Result`.
    lower_bound, upper_bound
        What is known of the optimum; None if no tree exists or nothing was computed.
    infeasible, reason
        No tree exists: the terminals cannot be connected, or else a limit cannot be met, and why.
    certified
        A certificate was replayed, and it proves ``lower_bound`` or ``infeasible``.
    better
        A result that beats the answer, if one was found.
    points, num_wavelengths
        For a trade-off, the verdict on each point. Its objective is its conversions, and the
        optimum is that of the trees with no more than its ``num_wavelengths``.
    notes
        Conditions taken from the answer, and claims that could not be decided.
    """

    faults: list[Fault]
    objective: float | None = None
    lower_bound: float | None = None
    upper_bound: float | None = None
    infeasible: bool = False
    certified: bool = False
    better: Result | None = None
    notes: list[str] = field(default_factory=list)
    interrupted: bool = False
    conversions: int | None = None
    question: dict[str, Any] | None = None
    reason: str | None = None
    points: Sequence[Verdict] = ()
    num_wavelengths: int | None = None

    @property
    def valid(self) -> bool:
        """Whether the answer has no fault. A valid answer need not be optimal."""
        return not self.faults

    @property
    def optimum(self) -> float | None:
        """The optimum, if the bounds meet."""
        return self.lower_bound if self.lower_bound == self.upper_bound else None

    @property
    def gap(self) -> float | None:
        """How far the answer's objective is above the optimum, if that is known."""
        if self.objective is None or self.optimum is None:
            return None
        return _less(self.objective, self.optimum)

    @property
    def gap_range(self) -> tuple[float, float] | None:
        """The least and the most that `gap` can be."""
        if self.objective is None or self.lower_bound is None or self.upper_bound is None:
            return None
        return _less(self.objective, self.upper_bound), _less(self.objective, self.lower_bound)

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        """Return what ``mwm verify --json`` prints."""
        names = "objective optimum lower_bound upper_bound gap gap_range infeasible certified"
        rare = {name: getattr(self, name) for name in ("question", "reason", "num_wavelengths")}
        rare["points"] = [point.to_dict() for point in self.points] or None
        return {
            "format": FORMAT,
            "valid": self.valid,
            "faults": [fault._asdict() for fault in self.faults],
            **{name: jsonable(getattr(self, name)) for name in names.split()},
            "better": None if self.better is None else self.better.to_dict(),
            "notes": self.notes,
            "interrupted": self.interrupted,
            "conversions": self.conversions,
            **{name: jsonable(value) for name, value in rare.items() if value is not None},
        }


def _less(first: float, second: float) -> float:
    """Subtract costs as they are written, so that 0.3 less 0.1 is 0.2."""
    return plain(exact(first) - exact(second))
