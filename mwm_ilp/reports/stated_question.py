"""The question that a result records. Anyone may have edited it, so only its form is trusted.

Names become the instance's ids where it has them. Whether the conditions make sense is for the
checker to say.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..errors import InputError
from ..formats.amounts import stated_costs
from ..formats.cells import as_name, parse_count, parse_number
from ..formats.documents import as_list, brief
from ..formats.draft import at
from ..formats.table.words import NO, YES, as_word
from .cell_names import CellNames, find


def stated_question(record: Any, names: CellNames) -> dict[str, Any]:
    """Read a result's ``question``. Its costs are numbers, and never the name of a file."""

    def node(value: Any) -> Any:
        return find(names.nodes, as_name(value))

    def nodes(value: Any) -> list[Any]:
        return list(map(node, as_list(value)))

    readers: dict[str, Callable[[Any], Any]] = {
        "minimize": str,
        "costs": lambda value: [list(pair) for pair in stated_costs(value)],
        "max_wavelengths": lambda value: parse_count(str(value), "it"),
        "source": node,
        "max_hops": lambda value: parse_count(str(value), "it"),
        "max_length": lambda value: stated_amount(value, "it"),
        "converters": nodes,
        "avoid": nodes,
        "avoid_link": lambda value: list(map(nodes, as_list(value))),
    }
    question = {}
    for key, value in _object(record, "question").items():
        if key not in readers:
            raise InputError(
                f"'question' has the unknown condition {brief(key)}, which a later release may "
                f"read; this one knows {', '.join(readers)}"
            )
        if value is not None:
            with at(f"'question': {key!r}"):
                question[key] = readers[key](value)
    return question


def stated_then(record: Any) -> dict[str, Any]:
    """Read what a result says of its second objective."""
    then = _object(record, "then")
    if not isinstance(then.get("measure"), str):
        raise InputError(f"'then' needs a 'measure', such as links: {brief(then)}")
    value = None if then.get("value") is None else stated_amount(then["value"], "'then': 'value'")
    return {"measure": then["measure"], "value": value, "proven": stated_flag(then, "proven")}


def stated_flag(record: dict[str, Any], key: str) -> bool:
    """Read a claim that is true or false. One that is left out is not made."""
    if (value := record.get(key)) not in (None, True, False):
        raise InputError(f"{key!r} must be true or false, not {brief(value)}")
    return bool(value)


def stated_yes(cell: str | None, heading: str) -> bool:
    """Read the same from a table's cell."""
    if (word := as_word(cell or "no")) not in YES | NO:
        raise InputError(f"{heading!r} must be yes or no, not {brief(word)}")
    return word in YES


def stated_amount(value: Any, what: str, decimal: str = ".") -> float:
    """Read a number of 0 or more, such as an objective."""
    amount = parse_number(value, what, decimal)
    if amount is None or not 0 <= amount < math.inf:
        raise InputError(f"{what} must be a number, 0 or more, not {brief(value)}")
    return int(amount) if amount == int(amount) else amount


def _object(value: Any, key: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{key!r} must be an object with named values, not {brief(value)}")
    return value
