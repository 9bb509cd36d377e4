"""The answer of a solver or an approximation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from .instance import Instance, Node, Wavelength
from .support.names import jsonable

if TYPE_CHECKING:
    import networkx as nx

    from .support.files import AnyPath

FORMAT = 1
STATUSES = ("optimal", "feasible", "infeasible")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A checked tree with a proven lower bound, or the reason why there is no tree.

    Attributes
    ----------
    status
        ``optimal`` when ``lower_bound`` equals ``objective``, else ``feasible`` or ``infeasible``.
    objective, wavelengths
        How many wavelengths the tree uses (None if infeasible), and which. Those in ``lit`` are
        listed but not counted.
    lower_bound
        It is proven that no tree needs fewer wavelengths than this. None if infeasible.
    tree
        A networkx graph with the edge attribute ``wavelength``; every leaf is a terminal.
    groups
        If infeasible, the groups of terminals that cannot reach each other.
    seconds
        Wall time from the loaded instance to the checked result.
    solver
        What solved it: ``name``, ``found_by``, ``proved_by``, ``seed``, ``threads``, ``versions``.
    warm_starts
        The value that each warm start reached.
    interrupted
        Ctrl-C ended the solve, or it was cancelled.
    guarantee, trace
        From an approximation: what the algorithm promises here, and its steps.
    forbid, lit
        The wavelengths that could not be used, and those that were already paid for.
    then
        If a shortest tree was asked for: its ``measure``, ``value`` and whether it is ``proven``.
    alternatives, alternatives_complete
        If asked for: results with other optimal sets, and whether it is proven that no more exist.
    instance
        What was solved; None in a result read from a file.
    """

    status: Literal["optimal", "feasible", "infeasible"]
    objective: int | None
    lower_bound: int | None
    wavelengths: list[Wavelength]
    tree: nx.Graph
    seconds: float
    groups: list[list[Node]] = field(default_factory=list)
    solver: dict[str, Any] = field(default_factory=dict)
    warm_starts: dict[str, int] = field(default_factory=dict)
    interrupted: bool = False
    guarantee: Any = None
    trace: Sequence[Any] = ()
    forbid: list[Wavelength] = field(default_factory=list)
    lit: list[Wavelength] = field(default_factory=list)
    then: dict[str, Any] | None = None
    alternatives: list[Result] = field(default_factory=list)
    alternatives_complete: bool | None = None
    instance: Instance | None = None

    @property
    def length(self) -> float | None:
        """The tree's total length, or None unless every link of it has one."""
        lengths = [length for _, _, length in self.tree.edges(data="length")]
        return math.fsum(lengths) if lengths and None not in lengths else None

    @property
    def notes(self) -> list[str]:
        """What had to be assumed or left out when the network was read, as sentences."""
        return [] if self.instance is None else list(self.instance.notes)

    def save(self, path: AnyPath) -> None:
        """Write a file, whole or not at all, as its ending says.

        Parameters
        ----------
        path
            ``.csv`` and ``.xlsx`` get a row for each link of the tree, ``.svg``, ``.png`` and
            ``.pdf`` its picture, and ``.txt`` what ``print`` shows. Any other name gets JSON.

        Raises
        ------
        InputError
            If the file cannot be written.
        """
        from .reports.saving import save

        save(self, path)

    def to_dict(self) -> dict[str, Any]:
        """Return the content of a result file, ready for ``json.dump``."""
        document = {
            "format": FORMAT,
            "status": self.status,
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            **self._answer(),
            "seconds": round(self.seconds, 6),
            "groups": self.groups,
            "solver": self.solver,
            "warm_starts": self.warm_starts,
            "interrupted": self.interrupted,
            "notes": self.notes,
        }
        if self.instance is not None:
            document |= {"instance": self.instance.name, "terminals": self.instance.terminals}
        for name in ("guarantee", "trace", "forbid", "lit", "then"):
            if value := getattr(self, name):
                document[name] = value
        if self.alternatives_complete is not None:
            document["alternatives"] = [other._answer() for other in self.alternatives]
            document["alternatives_complete"] = self.alternatives_complete
        return jsonable(document)

    def _answer(self) -> dict[str, Any]:
        links = self.tree.edges(data="wavelength")
        tree = [{"source": u, "target": v, "wavelength": w} for u, v, w in links]
        length = {} if self.length is None else {"length": self.length}
        return {"wavelengths": self.wavelengths, "tree": tree, **length}

    def __str__(self) -> str:
        from .reports.summary import result_text

        return result_text(self)

    def __repr__(self) -> str:
        if self.status == "infeasible":
            return f"<Result infeasible: the terminals fall into {len(self.groups)} groups>"
        return (
            f"<Result {self.status}: objective {self.objective}, lower bound {self.lower_bound}, "
            f"wavelengths {self.wavelengths}>"
        )

    def _repr_html_(self) -> str:
        """Show a table and a picture in Jupyter."""
        from .drawing.notebook import result_html

        return result_html(self)
