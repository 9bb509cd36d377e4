"""The integer programs for the problem: one module each, written once, in PuLP.

A new formulation is a subclass of `Model` and an entry in `FORMULATIONS`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..core.problem import Problem
from ..errors import InputError
from ..support.arguments import one_of
from .component_flow import ComponentFlowModel
from .cut import CutModel
from .flow import FlowModel
from .model import MAX_NONZEROS, BuildStopped, Family, Key, Model, Size, until_stopped
from .tree import TreeModel

__all__ = [
    "FORMULATIONS",
    "MAX_NONZEROS",
    "BuildStopped",
    "CutModel",
    "Family",
    "FlowModel",
    "Key",
    "Model",
    "Size",
    "TreeModel",
    "build",
    "require_fit",
    "until_stopped",
]

FORMULATIONS: dict[str, type[Model]] = {
    model.name: model for model in (FlowModel, ComponentFlowModel, CutModel, TreeModel)
}


def build(
    name: str,
    problem: Problem,
    *,
    cuts: Iterable[frozenset[int]] = (),
    should_stop: Callable[[], bool] = lambda: False,
) -> Model:
    """Build a formulation of a feasible problem: the textbook model, plus a row for each cut.

    Raises
    ------
    InputError
        If the name is unknown or the model would be too large.
    BuildStopped
        If ``should_stop`` turns true on the way.
    """
    require_fit(name, problem)
    model = FORMULATIONS[name](problem, should_stop)
    model.add_cuts(cuts)
    return model


def require_fit(name: str, problem: Problem, *, or_search: bool = True) -> None:
    """Refuse an unknown formulation, or one too large for the problem, without building it."""
    one_of("formulation", name, FORMULATIONS)
    nonzeros = FORMULATIONS[name].estimate(problem).nonzeros
    if nonzeros > MAX_NONZEROS:
        fitting = " or ".join(
            other
            for other, model in FORMULATIONS.items()
            if model.estimate(problem).nonzeros <= MAX_NONZEROS
        )
        raise InputError(
            f"the {name} model of this network would have {nonzeros:,} nonzeros, and the limit "
            f"is {MAX_NONZEROS:,}: use --formulation {fitting}"
            + (", or --solver search" if or_search else "")
        )
