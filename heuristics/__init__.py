"""Approximations for the minimum-wavelength multicast tree.

Each algorithm takes a networkx graph whose edges have the attribute ``wavelengths``, and its
terminals, and returns an `Answer`: the wavelengths, a tree, a trace and a guarantee. The graph
is never changed. To add an algorithm, write such a function and list it in `ALGORITHMS`.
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
