"""Anyone's answer, before it is judged."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..core.tree_check import TreeLink
from ..instance import Node, Wavelength


@dataclass(frozen=True, kw_only=True)
class Solution:
    """What an answer states, in the instance's ids; None where it is silent."""

    links: list[TreeLink] | None = None
    wavelengths: list[Wavelength] | None = None
    status: str | None = None
    objective: int | None = None
    lower_bound: int | None = None
    terminals: list[Node] | None = None
    groups: list[list[Node]] | None = None
    forbid: list[Wavelength] = field(default_factory=list)
    lit: list[Wavelength] = field(default_factory=list)
    alternatives: list[Solution] = field(default_factory=list)

    @property
    def used(self) -> list[Wavelength]:
        """The wavelengths on the links or, with no links given, the listed ones."""
        found = self.wavelengths or [] if self.links is None else [w for *_, w in self.links]
        return [w for w in dict.fromkeys(found) if w is not None]

    @property
    def paid(self) -> set[Wavelength]:
        """The wavelengths that count: used, and not lit."""
        return set(self.used).difference(self.lit)
