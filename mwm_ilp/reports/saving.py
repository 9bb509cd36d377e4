"""Writing a result as the ending of a file's name asks."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..support.files import AnyPath, write_whole
from ..support.names import printable
from ..support.text import json_text
from .summary import Fact, alternatives_text, headline, rest_of_question, result_text, summary

if TYPE_CHECKING:
    from ..instance import Instance
    from ..result import Result

TABLES = (".csv", ".xlsx")
PICTURES = (".svg", ".png", ".pdf")


def save(result: Result, path: AnyPath, facts: Sequence[Fact] = ()) -> list[str]:
    """Write the file, whole or not at all, and return notes on what it had to leave out.

    ``facts`` are further lines for the summary.
    """
    ending = ending_of(path)
    if result.instance is None and ending in PICTURES + TABLES:
        raise InputError("the result has no network, so it can only be saved as JSON or text")
    if result.instance and ending in PICTURES:
        from ..drawing.composing import picture_of

        picture = picture_of(result, result.instance)
        picture.save(path)
        return picture.notes
    if result.instance and ending in TABLES:
        write_whole(path, _spreadsheet(result, result.instance, ending, facts))
    elif ending == ".txt":
        write_whole(path, result_text(result, [*facts, *rest_of_question(result)]) + "\n")
    else:
        write_whole(path, json_text(result.to_dict()) + "\n")
    return []


def ending_of(path: AnyPath) -> str:
    """Return the ending of a file's name in lower case, or refuse what is no path."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return Path(path).suffix.lower()


def _spreadsheet(result: Result, instance: Instance, ending: str, facts: Sequence[Fact]) -> bytes:
    from .spreadsheets import as_csv, as_workbook
    from .tree_table import tree_rows

    rows = tree_rows(result, instance)
    if ending == ".csv":
        return as_csv(rows)
    lines = [("result", headline(result)), *summary(result), *facts]
    lines += [("note", note) for note in result.notes]
    lines += [("alternatives", line.strip()) for line in alternatives_text(result).splitlines()]
    return as_workbook({"tree": rows, "summary": [[key, printable(text)] for key, text in lines]})
