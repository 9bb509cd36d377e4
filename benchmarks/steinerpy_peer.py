"""A peer: SteinerPy, by Markhorst, Berkhout, Zocca, Pruyn and van der Mei (Python and HiGHS).

It applies where each link has a wavelength of its own, which is the Steiner tree problem with
unit weights.
"""

from __future__ import annotations

import math
import time

import networkx as nx
from steinerpy import SteinerProblem

from mwm_ilp import Instance
from mwm_ilp.instance import Wavelength

THREADS = 2
TOLERANCE = 1e-6


def solve(instance: Instance, time_limit: float) -> tuple[int, int, list[Wavelength]]:
    """Return a lower bound, an upper bound and the wavelengths that reach it.

    SteinerPy's own limit covers only HiGHS, so the call can take longer than ``time_limit``.

    Raises
    ------
    ValueError
        If a link has not exactly one wavelength, or shares it.
    """
    deadline = time.perf_counter() + time_limit
    links = instance.links
    if len(instance.wavelengths) != len(links) or any(len(k.wavelengths) != 1 for k in links):
        raise ValueError(f"not every link of {instance.name} has a wavelength of its own")
    wavelength = {frozenset(link[:2]): link.wavelengths[0] for link in links}
    graph = nx.Graph((link.source, link.target, {"weight": 1}) for link in links)
    problem = SteinerProblem(graph, [list(instance.terminals)])  # this runs its reductions
    left = max(0.0, deadline - time.perf_counter())
    solution = problem.get_solution(time_limit=left, dual_ascent=True, threads=THREADS)
    chosen = list({wavelength[frozenset(edge)] for edge in solution.edges})
    bound = solution.objective * (1 - solution.gap) if math.isfinite(solution.gap) else 0
    return math.ceil(bound - TOLERANCE), len(chosen), chosen
