"""The unit of work in a comparison: one algorithm on one instance."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias

if TYPE_CHECKING:
    from ..instance import Instance

Status: TypeAlias = Literal[
    "ok", "not-applicable", "invalid", "error", "timeout", "crashed", "infeasible", "unreadable"
]


@dataclass(frozen=True)
class Outcome:
    """How one run ended. It has a ``value`` only if the status is ``ok``.

    Each pair (a, b) of ``guarantee`` promises a value of at most a + b · opt.
    """

    status: Status
    value: int | None = None
    lower_bound: int | None = None
    guarantee: Sequence[Sequence[float]] = ()
    seconds: float | None = None
    message: str = ""


Run: TypeAlias = Callable[["Instance"], Outcome]


class Algorithm(Protocol):
    """Anything that can be compared. It is pickled, so it carries all that it needs."""

    @property
    def fingerprint(self) -> str:
        """A digest of all that its answers depend on, the instance aside."""

    @property
    def trusted(self) -> bool:
        """Whether it is our code, which may share a process with more of our code."""

    def load(self) -> Run:
        """Do what must not be timed, such as importing and compiling."""


@dataclass(frozen=True)
class Task:
    """An algorithm, a pickled instance, and the seconds after which the run is killed."""

    algorithm: Algorithm
    instance: bytes
    timeout: float
