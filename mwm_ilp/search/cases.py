"""An open subproblem as plain numbers, which can be stored or sent, and the way back.

A *case* has only what decides which solutions lie in it. What merely made its search quicker, such
as rows and weights, is taken afresh from the whole problem.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .arrays import Forms, listed_cuts
from .kernels import hub_search, path_search, sides
from .kernels.corridor import UNIT
from .kernels.jit import Array
from .kernels.relaxation import COLUMNS, ROWS, NodeLp
from .local_search import SOURCE
from .paths import PathSearch, as_path
from .trees import CountingSearch, CuttingSearch, HubSearch, Subproblem, TreeSearch

Case: TypeAlias = dict[str, list[int]]

LAYOUT = 1  # of cases and of the racers' records; one that differs is set aside
COUNTING, FIRST_ROWS, ALL_ROWS, HUBS, PATH = "counting", "first rows", "all rows", "hubs", "path"

_OF_EDGES = ("tail", "head", "wavelength", "share")


class Method(NamedTuple):
    """A kind of tree search, the problem in the form that it reads, and its first content."""

    name: str
    kind: type[TreeSearch]
    graph: Any
    whole: Any
    source: str = SOURCE  # to whom a result credits its bound


def counting_method(forms: Forms) -> Method:
    whole = CountingSearch.whole(forms.graph, forms.cuts)
    return Method(COUNTING, CountingSearch, forms.graph, whole)


def hub_method(forms: Forms) -> Method:
    return Method(HUBS, HubSearch, forms.hubs, HubSearch.whole(forms.hubs))


def path_method(forms: Forms) -> Method | None:
    """Return None unless the problem is one of a path."""
    path = as_path(forms.problem, forms.graph)
    return None if path is None else Method(PATH, PathSearch, *path)


def case_of(method: Method, subproblem: Subproblem) -> Case:
    content, arrays = subproblem.content, {}
    if method.kind is CountingSearch:
        arrays["allowed"] = _members(content[0])
    elif method.kind is CuttingSearch:
        lp, columns = content[0], content[0].tally[COLUMNS]
        arrays["allowed"] = lp.wavelength[:columns][lp.live[:columns] > 0]
    elif method.kind is HubSearch:
        arrays["status"] = content
    elif method.kind is PathSearch:
        arrays = {"tally": content.tally, "region": content.region}
        arrays |= {"source": _members(content.exits[0]), "target": _members(content.exits[1])}
        arrays |= {name: content.corridor[name] for name in _OF_EDGES}
    return {"picks": list(subproblem.picks)} | {k: array.tolist() for k, array in arrays.items()}


def subproblem_of(method: Method, k: int, case: Case, num_wavelengths: int) -> Subproblem:
    """Undo `case_of`. Kernels check no index, so a number out of range is a `ValueError` here."""
    picks = _checked(case["picks"], num_wavelengths)
    if len(set(case["picks"])) < len(picks):
        raise ValueError("a pick is repeated")
    content: Any
    if method.kind is CountingSearch:
        allowed = _checked(case["allowed"], num_wavelengths)
        content = listed_cuts(method.graph, [allowed])[0], method.whole[1]
    elif method.kind is CuttingSearch:
        allowed = _checked(case["allowed"], num_wavelengths)
        content = _relaxation(method.whole[0], picks, allowed), method.whole[1]
    elif method.kind is HubSearch:
        status = _checked(case["status"], hub_search.REQUIRED + 1, len(method.whole))
        content = np.where(method.graph.is_terminal, method.whole, status).astype(np.uint8)
    else:
        content = _path_level(method.whole, case, num_wavelengths)
    return Subproblem(k, content, picks.tolist())


def _relaxation(root: NodeLp, picks: Array, allowed: Array) -> NodeLp:
    """Return the root's relaxation with the picks made, and only the allowed columns live."""
    rows, columns = root.tally[ROWS], root.tally[COLUMNS]
    row = np.repeat(np.arange(rows), np.diff(root.start[: rows + 1]))
    picked = np.isin(root.wavelength[:columns], picks)
    live = np.isin(root.wavelength[:columns], allowed) & ~picked
    supplied = np.bincount(row, root.coefficient * picked[root.column], rows)
    demand = root.demand[:rows] - supplied.astype(np.int32)
    unmet = demand > 0
    kept = unmet[row] & live[root.column]
    row, column = row[kept], root.column[kept]
    coefficient = np.minimum(root.coefficient[kept], demand[row])
    tally = root.tally.copy()
    tally[ROWS] = unmet.sum()
    return root._replace(
        tally=tally,
        live=live,
        value=root.value[:columns] * live,
        score=np.bincount(column, root.weight[row] * coefficient, columns),
        start=np.append(0, np.cumsum(np.bincount(row, minlength=rows)[unmet])),
        demand=demand[unmet],
        weight=root.weight[:rows][unmet],
        idle=root.idle[:rows][unmet],
        number=root.number[:rows][unmet],
        column=column,
        coefficient=coefficient,
    )


def _path_level(whole: path_search.Level, case: Case, num_wavelengths: int) -> path_search.Level:
    tally, nodes = np.array(case["tally"], np.int64).reshape(whole.tally.shape), len(whole.region)
    _checked([tally[path_search.SIDE]], 2)
    (edges,) = _checked([tally[path_search.EDGES]], len(whole.corridor) + 1)
    corridor = np.zeros(edges, whole.corridor.dtype)
    for name, limit in zip(_OF_EDGES, (nodes, nodes, num_wavelengths, UNIT + 1), strict=True):
        corridor[name] = _checked(case[name], limit, edges)
    exits = np.zeros((2, 64 * whole.exits.shape[1]), bool)
    for side, name in enumerate(("source", "target")):
        exits[side, _checked(case[name], num_wavelengths)] = True
    region = _checked(case["region"], sides.BEHIND + 1, nodes).astype(np.uint8)
    bitsets = np.packbits(exits, axis=1, bitorder="little").view("<i8")
    return path_search.Level(tally, region, bitsets, corridor)


def _members(bitset: Array) -> Array:
    return np.flatnonzero(np.unpackbits(bitset.view(np.uint8), bitorder="little"))


def _checked(numbers: list[int], limit: int, count: int | None = None) -> Array:
    array = np.array(numbers, np.int64).reshape(len(numbers) if count is None else count)
    if ((array < 0) | (array >= limit)).any():
        raise ValueError("a number is out of range")
    return array
