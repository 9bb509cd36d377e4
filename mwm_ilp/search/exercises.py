"""Every entry, called once on a triangle. That loads it, or in a compile has it built."""

from __future__ import annotations

from ..core.problem import Problem
from .arrays import graph_of, hub_graph_of, terminal_cuts
from .conversions import ConversionSearch
from .kernels import regrowing, rerouting, starts, subsets, swapping, weighting
from .paths import PathSearch, as_path
from .trees import CountingSearch, CuttingSearch, HubSearch, Subproblem

_TRIANGLE = Problem(3, (0, 2), [[(0, 1)], [(1, 2)], [(0, 2)]])


def _counting_and_local_search() -> None:
    graph, hubs = graph_of(_TRIANGLE), hub_graph_of(_TRIANGLE)
    cuts = terminal_cuts(graph, 2)
    counting = CountingSearch(graph, 1, 0)
    counting.load(Subproblem(1, CountingSearch.whole(graph, cuts)))
    counting.advance(1)
    weighting.advance(weighting.new_state(graph, 64, 0), cuts, 1, 1)
    rerouting.advance(rerouting.new_state(graph, [2], 0), 1, 1)
    swapping.advance(swapping.new_state(graph, 0), 1, 1)
    regrowing.advance(regrowing.new_state(hubs, [2], 0), 1, 1)
    subsets.advance(subsets.new_state(hubs), 1)
    starts.run(starts.new_state(graph), starts.EVERY_K)
    if path := as_path(_TRIANGLE, graph):
        walking = PathSearch(path.arcs, 1, 0)
        walking.load(Subproblem(1, path.whole))
        walking.advance(1)
    converting = ConversionSearch(_TRIANGLE, None, 1)
    converting.begin([2], [], 0, 0)
    converting.advance(0)


def _bounding() -> None:
    graph, hubs = graph_of(_TRIANGLE), hub_graph_of(_TRIANGLE)
    ascending = HubSearch(hubs, 1, 0)
    ascending.load(Subproblem(1, HubSearch.whole(hubs)))
    ascending.advance(1)
    cutting = CuttingSearch(graph, 1, 0)
    cutting.begin_root()
    cutting.tighten_root(0, 1)
    cutting.advance(1)


SHARES = (_counting_and_local_search, _bounding)  # these take about equally long to compile
