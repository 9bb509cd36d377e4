"""The unit of work in a comparison: one algorithm on one instance."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol, TypeAlias

if TYPE_CHECKING:
    from ..instance import Instance

Status: TypeAlias = Literal[
    "ok", "not-applicable", "invalid", "error", "timeout", "crashed", "infeasible", "unreadable"
]


@dataclass(frozen=True)
class RunOutcome:
    """How one run ended. It has a ``value`` only if the status is ``ok``.

    Each pair (a, b) of ``guarantee`` promises a value of at most a + b · opt.
    """

    status: Status
    value: int | None = None
    lower_bound: int | None = None
    guarantee: Sequence[Sequence[float]] = ()
    seconds: float | None = None
    message: str = ""


class Entrant(NamedTuple):
    """An algorithm's name, and its seed if the comparison has several."""

    name: str
    seed: int | None = None


Run: TypeAlias = Callable[["Instance"], RunOutcome]

# Within this context a run's timeout is suspended. It gives a function that tells the user why.
Untimed: TypeAlias = Callable[[], AbstractContextManager[Callable[[str], None]]]


class Algorithm(Protocol):
    """Anything that can be compared. It is pickled, so it carries all that it needs."""

    @property
    def fingerprint(self) -> str:
        """A digest of all that its answers depend on, the instance aside."""

    @property
    def foreign_code(self) -> str:
        """Empty for our code, or else a digest. Only runs that agree in it share a process."""

    def load(self, untimed: Untimed) -> Run:
        """Do what must not be timed, such as importing; the run may do more under ``untimed``."""


@dataclass(frozen=True)
class Task:
    """An algorithm, a pickled instance, and the seconds after which the run is killed."""

    algorithm: Algorithm
    instance: bytes
    timeout: float
