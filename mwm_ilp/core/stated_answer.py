"""Anyone's answer, before it is judged."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..instance import Node, Wavelength
from .tree_check import TreeLink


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

    def without_claims(self) -> Solution:
        """Keep the trees, or else the statement that there is none."""
        return Solution(
            links=self.links,
            wavelengths=self.wavelengths,
            status=None if self.has_tree else self.status,
            conversions=self.conversions,
            points=self.points and [point.without_claims() for point in self.points],
        )


def links_or_set(given: Any, is_wavelength: Callable[[Any], bool]) -> Solution | None:
    """Read a graph, links or wavelengths, with the names as given; return None for anything else.

    A wavelength's name can look like a link, so ``is_wavelength`` decides about tuples and lists.
    The caller still has to look the names up, and to refuse a link of the wrong shape.
    """
    if hasattr(given, "is_directed"):
        return Solution(links=list(given.edges(data="wavelength")))
    if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
        return None
    items = list(map(_without_attributes, given))
    compound = (item for item in items if isinstance(item, tuple) or not is_hashable(item))
    if all(isinstance(item, tuple | list) and is_wavelength(item) for item in compound):
        return Solution(wavelengths=items)
    return Solution(links=items)


def is_hashable(value: object) -> bool:
    """Tell whether a value can be the name of a node or a wavelength."""
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _without_attributes(item: Any) -> Any:
    """Turn a link of ``graph.edges(data=True)`` into (node, node, wavelength)."""
    if isinstance(item, tuple | list) and len(item) == 3 and isinstance(item[2], Mapping):
        return item[0], item[1], item[2].get("wavelength")
    return item
