"""Anyone's answer, before it is judged."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..core.tree_check import TreeLink
from ..instance import Node, Wavelength


@dataclass(frozen=True, kw_only=True)
class Solution:
    """What an answer states, in the instance's ids; None where it is silent.

    ``question`` and ``then`` are as in a result. A trade-off has ``points``, each with a tree and
    its ``num_wavelengths``, and may be called ``complete``.
    """

    links: list[TreeLink] | None = None
    wavelengths: list[Wavelength] | None = None
    status: str | None = None
    objective: float | None = None
    lower_bound: float | None = None
    conversions: int | None = None
    terminals: list[Node] | None = None
    groups: list[list[Node]] | None = None
    forbid: list[Wavelength] = field(default_factory=list)
    lit: list[Wavelength] = field(default_factory=list)
    alternatives: list[Solution] = field(default_factory=list)
    question: dict[str, Any] = field(default_factory=dict)
    then: dict[str, Any] | None = None
    points: list[Solution] | None = None
    num_wavelengths: int | None = None
    complete: bool = False

    @property
    def has_tree(self) -> bool:
        """Whether it offers a tree or a set, and does not say that it has none."""
        return self.status not in ("infeasible", "unknown")

    @property
    def used(self) -> list[Wavelength]:
        """The wavelengths on the links or, with no links given, the listed ones."""
        found = self.wavelengths or [] if self.links is None else [w for *_, w in self.links]
        return [w for w in dict.fromkeys(found) if w is not None]

    @property
    def paid(self) -> set[Wavelength]:
        """The wavelengths that count: used, and not lit."""
        return set(self.used).difference(self.lit)
