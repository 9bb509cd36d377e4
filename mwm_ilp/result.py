"""The answer of a solver or an approximation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from .errors import InputError
from .instance import Instance, Node, Wavelength
from .support.names import jsonable

if TYPE_CHECKING:
    import networkx as nx

    from .support.files import AnyPath

FORMAT = 1
STATUSES = ("optimal", "feasible", "infeasible", "unknown")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A checked tree with a proven lower bound, or the reason why there is no tree.

    Attributes
    ----------
    status
        ``optimal`` when ``lower_bound`` equals ``objective``, else ``feasible`` or ``infeasible``.
        It is ``unknown`` if time ended with no tree that meets the limits, and no proof of that.
    objective, lower_bound
        The tree's number of wavelengths, or its cost or conversions if those were minimised, and
        a value that no tree is below. Wavelengths in ``lit`` are neither counted nor paid for.
        Both are None if infeasible.
    wavelengths
        All those that the tree uses.
    tree
        A networkx graph with the edge attribute ``wavelength``; every leaf is a terminal.
    groups, reason
        If infeasible, the groups of terminals that cannot reach each other; or else a sentence on
        the limit that cannot be met.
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
        For a second objective: its ``measure``, its ``value`` and whether that is ``proven``.
    alternatives, alternatives_complete
        If asked for: results with other optimal sets, and whether it is proven that no more exist.
    question
        The other conditions, such as ``minimize`` and ``max_hops``, as keywords of `solve`.
    remarks
        The notes that the solve itself added to those of the reader.
    instance
        What was solved; None in a result read from a file.
    """

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objective: float | None
    lower_bound: float | None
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
    # Plain defaults live on the class, so a pickle from before these attributes has them too.
    question: dict[str, Any] | None = None
    reason: str | None = None
    remarks: tuple[str, ...] = ()

    @property
    def conversions_at(self) -> dict[Node, int]:
        """The nodes at which different wavelengths meet, each with their number less one."""
        met = ({w for *_, w in self.tree.edges(node, data="wavelength")} for node in self.tree)
        return {node: len(ws) - 1 for node, ws in zip(self.tree, met, strict=True) if len(ws) > 1}

    @property
    def conversions(self) -> int | None:
        """The tree's conversions at all nodes together, or None if there is no tree."""
        return None if self.objective is None else sum(self.conversions_at.values())

    @property
    def num_wavelengths(self) -> int | None:
        """How many different wavelengths the tree uses, lit or not; None if there is no tree."""
        return None if self.objective is None else len(self.wavelengths)

    @property
    def length(self) -> float | None:
        """The tree's total length, or None unless every link of it has one."""
        lengths = [length for _, _, length in self.tree.edges(data="length")]
        return math.fsum(lengths) if lengths and None not in lengths else None

    @property
    def notes(self) -> list[str]:
        """What had to be assumed or left out in reading or in solving, as sentences."""
        return [*(() if self.instance is None else self.instance.notes), *self.remarks]

    def remaining(self) -> Instance:
        """Return the network less the tree's channels, ready for the next request.

        Raises
        ------
        InputError
            If the result has no tree, or no network.
        """
        from .formats.remaining import remaining

        if self.objective is None or self.instance is None:
            lacking = "network" if self.instance is None else f"tree: it is {self.status}"
            raise InputError(f"nothing can be taken out, since the result has no {lacking}")
        return remaining(self.instance, self.tree.edges(data="wavelength"))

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
        for name in ("guarantee", "trace", "forbid", "lit", "then", "question", "reason"):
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
        counts = {"conversions": self.conversions, **length}
        return {"wavelengths": self.wavelengths, "tree": tree, **counts}

    def __str__(self) -> str:
        from .reports.summary import result_text

        return result_text(self)

    def __repr__(self) -> str:
        if self.reason:
            return f"<Result {self.status}: {self.reason}>"
        if self.status == "unknown":
            return f"<Result unknown: no tree was found, lower bound {self.lower_bound}>"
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
