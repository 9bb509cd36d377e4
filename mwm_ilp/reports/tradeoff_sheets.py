"""Reading a trade-off back from its workbook: the table's claims, and a tree on each sheet."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..core.stated_answer import Solution
from ..errors import InputError
from ..formats.cells import parse_count
from ..formats.draft import at
from ..formats.table.link_columns import is_header
from ..formats.table.rows import Table, sheet_table
from ..instance import Instance
from .cell_names import CellNames
from .stated_question import stated_yes
from .tree_table import read_tree_table

_COLUMNS = {"conversions", "proven", "lowerbound", "set"}


def heads_a_tradeoff(keys: list[str]) -> bool:
    """Tell whether these are the headings of a trade-off's table."""
    return _COLUMNS.issubset(keys) and not {"wavelengths", "newwavelengths"}.isdisjoint(keys)


def read_tradeoff(table: Table, names: CellNames, instance: Instance) -> Solution:
    """Pair the rows of the table with the sheets of trees, in their order."""
    trees = []
    for sheet in table.sheets:
        if links := sheet_table(sheet, lambda keys: is_header(keys, {})):
            with at(f"sheet {sheet.title!r}"):
                trees.append(read_tree_table(links, names, instance))
    if not trees:
        raise InputError("this table of a trade-off holds no trees: give its JSON or xlsx file")
    if len(trees) != len(table.rows):
        raise InputError(
            "a trade-off needs a sheet with a tree for each row of its table: to check one tree, "
            "save its sheet alone"
        )
    whole, *others = map(_question_alone, trees)
    if any(other != whole for other in others):
        raise InputError("the sheets of this trade-off record different terminals or conditions")
    points, question = [], dict(whole.question)
    for (number, cells), tree in zip(table.rows, trees, strict=True):
        row = dict(zip(table.keys, cells, strict=True))
        with at(f"row {number}"):
            points.append(_point(row, tree))
            if most := row.get("maxwavelengths"):
                question["max_wavelengths"] = parse_count(most, "'max wavelengths'")
    return replace(whole, question=question, points=points, complete=_is_called_complete(table))


def _question_alone(tree: Solution) -> Solution:
    """A sheet asks for the fewest conversions with its own number of wavelengths."""
    own = ("minimize", "max_wavelengths")
    question: dict[str, Any] = {k: v for k, v in tree.question.items() if k not in own}
    return Solution(terminals=tree.terminals, forbid=tree.forbid, lit=tree.lit, question=question)


def _point(row: dict[str, str], tree: Solution) -> Solution:
    count = row.get("newwavelengths") or row.get("wavelengths", "")
    return Solution(
        links=tree.links,
        status="optimal" if stated_yes(row["proven"], "proven") else "feasible",
        objective=tree.objective,
        lower_bound=parse_count(row["lowerbound"], "'lower bound'"),
        conversions=parse_count(row["conversions"], "'conversions'"),
        num_wavelengths=parse_count(count, "'wavelengths'"),
    )


def _is_called_complete(table: Table) -> bool:
    """A workbook without the row ``complete`` says it in the first word of its result."""
    rows = (cells for s in table.sheets if s.title == "summary" for _, cells in s.rows())
    stated = {cells[0]: cells[1] for cells in rows if len(cells) > 1}
    if "complete" in stated:
        return stated_yes(stated["complete"], "complete")
    return stated.get("result", "").startswith("complete:")
