"""What an algorithm returns: a tree, the steps that led to it, and its guarantee."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Step:
    """One step of a trace, in the caller's names.

    Attributes
    ----------
    action
        ``try-k``, ``compress``, ``split``, ``construct``, ``auxiliary``, ``steiner``, ``pick``,
        ``drop``, ``improve``, ``stop``, ``cleanup`` or ``tree``.
    text
        A sentence that says what happened.
    wavelengths
        Those taken in this step; for ``drop`` and ``cleanup`` those given up; for ``improve``
        and ``tree`` the whole set.
    links
        The links that the step opens, as (node, node, wavelength).
    details
        The step's figures by name, such as ``k`` or ``terminals_left``.
    """

    action: str
    text: str
    wavelengths: tuple[Hashable, ...] = ()
    links: tuple[tuple[Hashable, Hashable, Hashable], ...] = ()
    details: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Guarantee:
    """A proven limit on the number of wavelengths, as a function of the optimum.

    Attributes
    ----------
    statement
        The limit in words, with the figures of this run.
    terms
        Pairs (a, b), each promising at most a + b · opt wavelengths. There are several only for
        MWM-General with the best K, which meets the limit of every K.
    rho
        The ratio ρ of the Steiner step that ran.
    """

    statement: str
    terms: tuple[tuple[int, float], ...]
    rho: float

    def bound(self, optimum: int) -> float:
        """Return the most wavelengths that the algorithm can use, given the optimum."""
        return min(additive + factor * optimum for additive, factor in self.terms)

    def ratio(self, optimum: int) -> float:
        """Return `bound` as a multiple of the optimum; 1 where no wavelength is needed."""
        return self.bound(optimum) / optimum if optimum else 1.0


@dataclass(frozen=True, eq=False)
class Answer:
    """The outcome of one algorithm.

    Attributes
    ----------
    wavelengths
        Exactly those that ``tree`` uses, sorted.
    tree
        A networkx graph with the edge attribute ``wavelength``; every leaf is a terminal.
    guarantee
        None if the algorithm has none, or was stopped.
    stopped
        ``should_stop`` ended the run. The tree is valid, but a full run may give another.
    """

    algorithm: str
    wavelengths: list[Hashable]
    tree: nx.Graph = field(repr=False)
    trace: tuple[Step, ...] = field(repr=False)
    guarantee: Guarantee | None = None
    stopped: bool = False

    @property
    def value(self) -> int:
        """The number of wavelengths."""
        return len(self.wavelengths)
