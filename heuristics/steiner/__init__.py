"""The Steiner step of MWM-AB: one module a method.

A method takes an implicit G_AB (see `heuristics.auxiliary.implicit`) with at least two
terminals, all connected, and returns edges that connect them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import NamedTuple

from ..errors import HeuristicError, ShouldStop
from ..network import Cover, Edge

STEINER_METHODS = ("bfs", "networkx", "robins-zelikovsky", "exact")
MAX_COMPONENT_SIZE = 8


class Steiner(NamedTuple):
    """A method, and the ratio ρ that is proven for it."""

    name: str
    rho: float
    connect: Callable[[Cover, ShouldStop], Iterable[Edge]]


def steiner_method(name: str, component_size: int | None = None) -> Steiner:
    """Look a method up. Its module loads only now, as some need NumPy or networkx."""
    if name not in STEINER_METHODS:
        raise HeuristicError(
            f"unknown Steiner step {name!r}; choose from {', '.join(STEINER_METHODS)}"
        )
    module = {"networkx": "with_networkx", "robins-zelikovsky": "robins_zelikovsky"}.get(name, name)
    connect = import_module(f"{__name__}.{module}").connect
    if name != "robins-zelikovsky":
        if component_size is not None:
            raise HeuristicError("a component size needs the Steiner step robins-zelikovsky")
        return Steiner(name, 1.0 if name == "exact" else 2.0, connect)
    k = 3 if component_size is None else component_size
    if not isinstance(k, int) or not 3 <= k <= MAX_COMPONENT_SIZE:
        raise HeuristicError(f"the component size must be 3 to {MAX_COMPONENT_SIZE}, not {k!r}")
    return Steiner(f"{name} (k = {k})", loss_contraction_ratio(k), partial(connect, k=k))


def loss_contraction_ratio(k: int) -> float:
    """Return ρ for Robins-Zelikovsky with components of at most k terminals.

    The best k-restricted tree costs at most r times the optimum, with r as Borchers and Du
    give it. Loss contraction stays within r (1 + ln(4/r − 1)/2), which falls to the paper's
    1 + (ln 3)/2 only as k grows without bound.
    """
    depth = k.bit_length() - 1
    r = 1 + 2**depth / (depth * 2**depth + k - 2**depth)
    return r * (1 + math.log(4 / r - 1) / 2)
