"""What is asked, and the problem that it leaves for the solvers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..core.problem import Problem
from ..errors import InputError
from ..instance import Instance, Wavelength
from ..presolve import contract
from ..support.arguments import one_of, whole_number
from .selection import select

MEASURES = ("links", "length")
MAX_ALTERNATIVES = 100_000


@dataclass(frozen=True)
class Question:
    """An instance with a planner's conditions, in the instance's own names."""

    instance: Instance
    forbid: tuple[Wavelength, ...]
    lit: tuple[Wavelength, ...]
    then: str | None
    alternatives: int

    @classmethod
    def checked(
        cls,
        instance: Instance,
        forbid: Iterable[Wavelength],
        lit: Iterable[Wavelength],
        then: str | None,
        alternatives: int,
    ) -> Question:
        """Look the wavelengths up, and refuse what cannot be answered."""
        forbid, lit = select("forbid", forbid, instance), select("lit", lit, instance)
        if both := [w for w in forbid if w in lit]:
            raise InputError(f"wavelength {both[0]!r} is both forbidden and lit")
        if then is not None:
            one_of("measure", then, MEASURES)
        if then == "length":
            _require_lengths(instance, set(forbid))
        count = whole_number("alternatives", alternatives, 0, MAX_ALTERNATIVES)
        return cls(instance, forbid, lit, then, count)

    def problem(self) -> Problem:
        """Return the problem in which forbidden wavelengths are gone and lit ones contracted."""
        problem = Problem.from_instance(self.instance)
        return restricted(problem, self.numbers(self.lit), self.numbers(self.forbid))

    def numbers(self, wavelengths: Iterable[Wavelength]) -> list[int]:
        """Return the numbers that wavelengths have in the problem."""
        wanted = set(wavelengths)
        return [i for i, w in enumerate(self.instance.wavelengths) if w in wanted]

    def names(self, numbers: Iterable[int]) -> list[Wavelength]:
        """Return the wavelengths that have these numbers in the problem."""
        return [self.instance.wavelengths[w] for w in sorted(numbers)]


def restricted(problem: Problem, taken: Iterable[int], barred: Iterable[int]) -> Problem:
    """Return what is left once some wavelengths are taken and others barred; numbers stay."""
    if gone := set(barred):
        problem = problem.without(gone)
    taken = list(taken)
    return contract(problem, taken) if taken else problem


def _require_lengths(instance: Instance, forbid: set[Wavelength]) -> None:
    for link in instance.links:
        for part in link.parts or (link,):
            if part.length is None and not forbid.issuperset(part.wavelengths):
                ends = f"{instance.label(link.source)} - {instance.label(link.target)}"
                raise InputError(
                    f"link {ends} has no length: give every open link one, or use --then links"
                )
