"""Which methods for a special structure join the race against the sequence of levels."""

from __future__ import annotations

from ..core.bounds import Bounds
from . import paths
from .arrays import Forms
from .cases import hub_method, path_method
from .kernels import subsets
from .local_search import SOURCE
from .racers import Climber, Racer, SubsetTable
from .trees import STACK_BYTES, HubSearch

ROOTS = 3  # from which dual ascent gives the first bound


def rivals_of(bounds: Bounds, forms: Forms, seed: int) -> list[Racer]:
    return [*_hub_rivals(bounds, forms, seed), *_path_rivals(bounds, forms)]


def _path_rivals(bounds: Bounds, forms: Forms) -> list[Racer]:
    if not paths.suits(bounds.problem, forms.graph, bounds.upper):
        return []
    method = path_method(forms)
    return [] if method is None else [Climber(bounds, method)]


def _hub_rivals(bounds: Bounds, forms: Forms, seed: int) -> list[Racer]:
    """Where every node is a terminal there is no path to choose, and partitions bound better."""
    if not bounds.problem.is_steiner_like or forms.graph.is_terminal.all():
        return []
    hubs = forms.hubs
    bounds.prove(HubSearch(hubs, bounds.upper, seed).bound(ROOTS), SOURCE)
    rivals: list[Racer] = [Climber(bounds, hub_method(forms))]
    if bounds.problem.hubs_each == 1 and subsets.needs(hubs)[1] <= STACK_BYTES:
        rivals.append(SubsetTable(bounds, hubs))
    return rivals
