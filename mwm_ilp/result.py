"""The answer of a solver or an approximation."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from .instance import Instance, Node, Wavelength

if TYPE_CHECKING:
    import networkx as nx

FORMAT = 1


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A checked tree with a proven lower bound, or the reason why there is no tree.

    Attributes
    ----------
    status
        ``optimal`` when ``lower_bound`` equals ``objective``, else ``feasible`` or ``infeasible``.
    objective, wavelengths
        How many wavelengths the tree uses (None if infeasible), and which.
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
        Ctrl-C ended the solve.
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
    instance: Instance | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Return the content of a result file."""
        return {
            "format": FORMAT,
            "status": self.status,
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            "wavelengths": list(self.wavelengths),
            "tree": [
                {"source": u, "target": v, "wavelength": w}
                for u, v, w in self.tree.edges(data="wavelength")
            ],
            "seconds": round(self.seconds, 6),
            "groups": self.groups,
            "solver": self.solver,
            "warm_starts": self.warm_starts,
            "interrupted": self.interrupted,
        }
