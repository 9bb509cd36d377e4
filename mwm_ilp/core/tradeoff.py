"""The answer to the question of wavelengths against conversions."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..instance import Instance, Wavelength
from ..result import FORMAT, Result
from ..support.names import jsonable

if TYPE_CHECKING:
    import networkx as nx

    from ..support.files import AnyPath


@dataclass(frozen=True, eq=False, kw_only=True)
class TradeoffPoint:
    """A checked tree that no other known tree beats in one count without losing in the other.

    Attributes
    ----------
    num_wavelengths, conversions
        The tree's two counts. Lit wavelengths are not counted.
    lower_bound
        No tree with at most so many wavelengths has fewer conversions than this.
    proven
        The bound is met, and every tree with fewer wavelengths has more conversions.
    result
        The tree as an answer to `solve` with ``minimize="conversions"`` and ``max_wavelengths``.
    """

    num_wavelengths: int
    conversions: int
    lower_bound: int
    proven: bool
    result: Result = field(repr=False)

    @property
    def tree(self) -> nx.Graph:
        """A networkx graph with the edge attribute ``wavelength``."""
        return self.result.tree

    def to_dict(self) -> dict[str, Any]:
        """Return the point as it stands in `Tradeoff.to_dict`."""
        answer = self.result.to_dict()
        return {
            "num_wavelengths": self.num_wavelengths,
            "conversions": self.conversions,
            "proven": self.proven,
            "lower_bound": self.lower_bound,
            **{key: answer[key] for key in ("wavelengths", "tree", "length") if key in answer},
        }


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tradeoff:
    """The undominated pairs of wavelengths and conversions, each with a tree.

    Attributes
    ----------
    points
        Fewest wavelengths first, and so most conversions first.
    complete
        It is proven that these are all the undominated pairs. If not, some may yet be beaten.
    refusal
        If there is no point, the result that says why: ``infeasible``, or ``unknown`` if time
        ended first. Otherwise None.
    seconds, interrupted, instance, solver, forbid, lit, question, notes
        As in a `Result`.
    """

    points: list[TradeoffPoint]
    complete: bool
    refusal: Result | None
    seconds: float
    interrupted: bool
    instance: Instance
    solver: dict[str, Any]
    forbid: list[Wavelength]
    lit: list[Wavelength]
    question: dict[str, Any] | None
    notes: list[str]

    def save(self, path: AnyPath) -> None:
        """Write a file, whole or not at all, as its ending says.

        Parameters
        ----------
        path
            ``.csv`` and ``.xlsx`` get the table, ``.svg``, ``.png`` and ``.pdf`` a chart, ``.html``
            a page to explore, and ``.txt`` what ``print`` shows. Any other name gets JSON.

        Raises
        ------
        InputError
            If the file cannot be written.
        """
        from ..reports.tradeoff import save

        save(self, path)

    def to_dict(self) -> dict[str, Any]:
        """Return all of it, ready for ``json.dump``."""
        document = {
            "format": FORMAT,
            "complete": self.complete,
            "points": [point.to_dict() for point in self.points],
            "seconds": round(self.seconds, 6),
            "solver": self.solver,
            "interrupted": self.interrupted,
            "notes": self.notes,
            "instance": self.instance.name,
            "terminals": self.instance.terminals,
        }
        for name in ("forbid", "lit", "question"):
            if value := getattr(self, name):
                document[name] = value
        if (refusal := self.refusal) is not None:
            document |= {"status": refusal.status, "groups": refusal.groups}
            document |= {"reason": refusal.reason} if refusal.reason else {}
        return jsonable(document)

    def __str__(self) -> str:
        from ..reports.tradeoff import tradeoff_text

        return tradeoff_text(self)

    def _repr_html_(self) -> str:
        """Show the table and the chart in Jupyter."""
        from ..reports.tradeoff import tradeoff_html

        return tradeoff_html(self)

    def __repr__(self) -> str:
        if self.refusal is not None:
            return f"<Tradeoff with no point: {self.refusal!r}>"
        pairs = [(point.num_wavelengths, point.conversions) for point in self.points]
        state = "complete" if self.complete else "incomplete"
        return f"<Tradeoff {state}: (wavelengths, conversions) {pairs}>"
