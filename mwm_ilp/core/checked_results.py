"""The one way from a set of wavelengths to a checked `Result`."""

from __future__ import annotations

import platform
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import networkx as nx

from .. import __version__
from ..errors import SolverError
from ..instance import Instance, Wavelength
from ..result import Result
from ..support.clock import Clock
from . import question_check, tree_check
from .tree import build_tree


def checked_result(
    instance: Instance,
    wavelengths: Iterable[Wavelength],
    clock: Clock,
    *,
    lower_bound: float = 0,
    tree: nx.Graph | None = None,
    lit: Sequence[Wavelength] = (),
    forbid: Sequence[Wavelength] = (),
    question: dict[str, Any] | None = None,
    **details: Any,
) -> Result:
    """Build a tree over the wavelengths, check it against the instance, and count what it uses.

    Parameters
    ----------
    clock
        Gives ``seconds`` and ``interrupted``.
    lower_bound
        A proven bound. The status is ``optimal`` only if the checked tree meets it.
    tree
        The method's own tree, with the edge attribute ``wavelength``, if it has one.
    lit, forbid, question, details
        Other attributes of the result, by name.

    Raises
    ------
    SolverError
        If the checker finds a fault, or the bound is above the tree's count.
    """
    if tree is None:
        tree = build_tree(instance, [*lit, *wavelengths])
    links = list(tree.edges(data="wavelength"))
    used = {w for _, _, w in links}
    listed = [w for w in instance.wavelengths if w in used]
    found = tree_check.faults(instance, links, wavelengths=listed, forbid=set(forbid))
    if question and not found:
        found = question_check.faults(instance, links, question)
    if found:
        reasons = "; ".join(fault.message for fault in found[:5])
        raise SolverError(f"internal error: the answer did not pass the checker: {reasons}")
    objective = question_check.objective_of(links, question or {}, lit)
    if links and not lit and "minimize" not in (question or ()):
        lower_bound = max(lower_bound, 1)
    if lower_bound > objective:
        raise SolverError(
            f"internal error: a lower bound of {lower_bound} is above a tree's {objective}"
        )
    return Result(
        status="optimal" if lower_bound == objective else "feasible",
        objective=objective,
        lower_bound=lower_bound,
        wavelengths=listed,
        tree=tree,
        seconds=clock.elapsed(),
        interrupted=clock.interrupted,
        lit=list(lit),
        forbid=list(forbid),
        question=question,
        instance=instance,
        **details,
    )


def infeasible_result(
    instance: Instance,
    clock: Clock,
    *,
    forbid: Sequence[Wavelength] = (),
    network: Instance | None = None,
    **details: Any,
) -> Result:
    """Report, once the checker agrees, that the terminals cannot be connected.

    ``network`` is the part of the instance that may be used, if that is not all of it.
    """
    network = network or instance
    groups = tree_check.terminal_groups(network, set(network.wavelengths).difference(forbid))
    if len(groups) <= 1:
        raise SolverError("internal error: the terminals were called unconnectable, but connect")
    return treeless_result(instance, clock, groups=groups, forbid=list(forbid), **details)


def treeless_result(
    instance: Instance, clock: Clock, *, lower_bound: float | None = None, **details: Any
) -> Result:
    """Report that there is no tree or, with a ``lower_bound``, that none was found in time."""
    return Result(
        status="infeasible" if lower_bound is None else "unknown",
        objective=None,
        lower_bound=lower_bound,
        wavelengths=[],
        tree=nx.Graph(),
        seconds=clock.elapsed(),
        interrupted=clock.interrupted and lower_bound is not None,
        instance=instance,
        **details,
    )


def versions(*packages: str) -> dict[str, str]:
    """Return the versions of this package, Python, networkx and the packages named."""
    others = {package: _version(package) for package in ("networkx", *packages)}
    return {"mwm-ilp": __version__, "python": platform.python_version(), **others}


@cache
def _version(package: str) -> str:
    # Asking a loaded module is free; reading package metadata takes longer than many proofs.
    if version := getattr(sys.modules.get(package), "__version__", None):
        return str(version)
    from importlib import metadata

    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "unknown"
