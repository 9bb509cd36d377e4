"""Approximations for the minimum-wavelength multicast tree.

Each algorithm takes a networkx graph and its terminals, and returns an `Answer`: the wavelengths,
a tree, a trace and a guarantee. `ALGORITHMS` maps each algorithm's name to its function. To add an
algorithm, write such a function and list it there. Lemmas and theorems are those of Wan and Liang,
Networks 45 (2005) 42-48, and "opt" is the optimum.

The algorithms share these parameters.

Parameters
----------
graph
    A networkx Graph or MultiGraph whose edges have the attribute ``wavelengths``. It is never
    changed.
terminals
    The nodes to connect, or ``"all"``. By default they are the graph's attribute ``terminals``.
steiner
    How the Steiner tree is found: one of `STEINER_METHODS`. Its approximation ratio is called ρ.
component_size
    For ``robins-zelikovsky``, the most terminals in a component: from 3 (the default) to 8.
cleanup
    Drop redundant wavelengths afterwards, which the published algorithms do not.
should_stop
    A function that is called during the run. Soon after it returns true, the algorithm returns a
    valid tree.
"""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from .answer import Answer, Guarantee, Step
from .auxiliary import auxiliary_graph
from .errors import AssumptionError, DisconnectedError, HeuristicError, LimitError
from .greedy_search import greedy
from .li_et_al import TIES, li
from .local import local_search
from .steiner import STEINER_METHODS
from .wan_liang import construct, mwm_a, mwm_ab, mwm_general

ALGORITHMS: Mapping[str, Callable[..., Answer]] = MappingProxyType(
    {
        "mwm-ab": mwm_ab,
        "mwm-a": mwm_a,
        "mwm-general": mwm_general,
        "li": li,
        "greedy": greedy,
        "local-search": local_search,
    }
)

__all__ = [
    "ALGORITHMS",
    "STEINER_METHODS",
    "TIES",
    "Answer",
    "AssumptionError",
    "DisconnectedError",
    "Guarantee",
    "HeuristicError",
    "LimitError",
    "Step",
    "auxiliary_graph",
    "construct",
    "greedy",
    "li",
    "local_search",
    "mwm_a",
    "mwm_ab",
    "mwm_general",
]
