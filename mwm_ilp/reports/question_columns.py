"""The columns in which a tree's table records its question and its claims, there and back."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from typing import Any

from ..core.stated_answer import Solution
from ..errors import InputError
from ..formats.cells import parse_count, unescape
from ..formats.documents import brief
from ..formats.draft import at
from ..formats.table.rows import Table, header_key
from ..instance import Instance
from ..result import STATUSES, Result
from ..support.text import listed
from .cell_names import CellNames
from .stated_question import stated_amount, stated_question, stated_yes

_NAMES_IN_A_CELL = 100  # a workbook's cell holds only 32,767 characters
_LIMITS = ("max_wavelengths", "max_hops", "max_length")


def question_columns(result: Result, names: CellNames, instance: Instance) -> dict[str, list[Any]]:
    """Return the cells from the first row down, by heading. What was not asked has no column."""
    question, then = result.question or {}, result.then or {}
    everyone = len(instance.terminals) == len(instance.nodes) and not names.nodes.knows("all")
    costs = (f"{names.wavelength_cell(w)}={cost}" for w, cost in question.get("costs", ()))

    def nodes(given: Iterable[Any]) -> list[str]:
        return _list_cells(map(names.node_cell, given))

    columns: dict[str, list[Any]] = {
        "conversions": [result.conversions],
        "terminals": ["all"] if everyone else nodes(instance.terminals),
        "forbidden": _list_cells(map(names.wavelength_cell, result.forbid)),
        "lit": _list_cells(map(names.wavelength_cell, result.lit)),
        "minimize": [question.get("minimize")],
        "objective": [result.objective] if "minimize" in question else [],
        "costs": _list_cells(costs),
        "sender": nodes([question["source"]]) if "source" in question else [],
        **{key.replace("_", " "): [question.get(key)] for key in _LIMITS},
        "converters": nodes(question["converters"]) or [_word_for_none(names)]
        if "converters" in question
        else [],
        "avoided nodes": nodes(question.get("avoid", ())),
        "avoided links": [cell for ends in question.get("avoid_link", ()) for cell in nodes(ends)],
        "then": [then.get("measure")],
        "then value": [then.get("value")],
        "then proven": ["yes" if then["proven"] else "no"] if then else [],
    }
    return {heading: cells for heading, cells in columns.items() if cells not in ([], [None])}


def _list_cells(items: Iterable[str]) -> list[str]:
    cells = list(items)
    starts = range(0, len(cells), _NAMES_IN_A_CELL)
    return [listed(cells[i : i + _NAMES_IN_A_CELL]) for i in starts]


def _word_for_none(names: CellNames) -> str:
    word = "none"
    while names.nodes.knows(word):
        word += "!"
    return word


def stated_claims(table: Table, names: CellNames, instance: Instance) -> Solution | None:
    """Read what a table of ours states beside its links; None for anyone else's table."""
    cells = _Cells(table)
    stated = {cell.lower() for cell in cells.of("result")}
    if "lowerbound" not in table.keys or not stated or not stated <= set(STATUSES):
        return None
    terminals = cells.items("terminals")
    everyone = terminals == ["all"] and not names.nodes.knows("all")
    conversions = cells.one("conversions")
    return Solution(
        status=min(stated, key=STATUSES.index),
        objective=cells.amount("objective"),
        lower_bound=max(map(cells.number, cells.of("lower bound")), default=None),
        conversions=None if conversions is None else parse_count(conversions, "'conversions'"),
        terminals=list(instance.nodes if everyone else map(names.node, terminals)) or None,
        forbid=[w for item in cells.items("forbidden") for w in names.wavelengths_in(item)],
        lit=[w for item in cells.items("lit") for w in names.wavelengths_in(item)],
        question=_question(cells, names),
        then=_then(cells),
    )


def _question(cells: _Cells, names: CellNames) -> dict[str, Any]:
    record = {"minimize": cells.one("minimize"), **{key: cells.amount(key) for key in _LIMITS}}
    question = stated_question(record, names)
    if sender := cells.one("sender"):
        question["source"] = names.node(next(iter(_items(sender)), ""))
    if converters := cells.items("converters"):
        is_none = converters == [_word_for_none(names)]
        question["converters"] = [] if is_none else list(map(names.node, converters))
    if avoided := cells.items("avoided nodes"):
        question["avoid"] = list(map(names.node, avoided))
    if pairs := cells.of("avoided links"):
        question["avoid_link"] = [list(map(names.node, _items(pair))) for pair in pairs]
    for item in cells.items("costs"):
        with at(f"'costs': {brief(item)}"):
            name, _, cost = item.rpartition("=")
            amount = stated_amount(cost, "a cost")
            question.setdefault("costs", []).extend([w, amount] for w in names.wavelengths_in(name))
    return question


def _then(cells: _Cells) -> dict[str, Any] | None:
    if (measure := cells.one("then")) is None:
        return None
    proven = stated_yes(cells.one("then proven"), "then proven")
    return {"measure": measure, "value": cells.amount("then value"), "proven": proven}


class _Cells:
    """The filled cells of a table, by heading."""

    def __init__(self, table: Table) -> None:
        plain = unescape if table.sheet is None else str  # only a CSV file guards its cells
        self._filled = {
            key: [plain(cell) for cell in table.column(i) if cell]
            for i, key in enumerate(table.keys)
        }

    def of(self, heading: str) -> list[str]:
        return self._filled.get(header_key(heading), [])

    def items(self, heading: str) -> list[str]:
        return [item for cell in self.of(heading) for item in _items(cell)]

    def one(self, heading: str) -> str | None:
        first, *others = dict.fromkeys(self.of(heading)) or [None]
        if others:
            raise InputError(f"{heading!r} is both {brief(first)} and {brief(others[0])}")
        return first

    def amount(self, heading: str) -> float | None:
        cell = self.one(heading)
        return None if cell is None else self.number(cell, repr(heading))

    @staticmethod
    def number(cell: str, what: str = "the lower bound") -> float:
        """We write no mark between thousands, so a comma is a spreadsheet's decimal mark."""
        return stated_amount(cell, what, "," if "," in cell else ".")


def _items(cell: str) -> list[str]:
    (row,) = csv.reader([" ".join(cell.splitlines())], skipinitialspace=True)
    return [item.strip() for item in row if item.strip()]
