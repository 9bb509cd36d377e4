"""Reading answers: our result files, tables of tree links, and bare sets of wavelengths.

Nothing here judges an answer. A name that the network lacks stays as it was typed, for the
checker to report.
"""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..core.stated_answer import Solution
from ..core.tradeoff import Tradeoff
from ..errors import InputError
from ..formats.cells import parse_name, refuse_spreadsheet_error, tidy
from ..formats.documents import brief
from ..formats.draft import at
from ..formats.source import Source
from ..formats.table.link_columns import is_header
from ..formats.table.rows import Row, header_key, read_table
from ..instance import Instance, Wavelength
from ..result import STATUSES, Result
from ..support.files import AnyPath
from ..support.names import jsonable
from .answer_documents import DocumentReader
from .cell_names import CellNames, find
from .tradeoff_sheets import heads_a_tradeoff, read_tradeoff
from .tree_table import read_link, read_tree_table, wavelength_column

_PYTHON_SET = r"\s*\{[^{}:]+\}\s*$"


def read_wavelengths(path: AnyPath, instance: Instance) -> list[Wavelength]:
    """Return the wavelengths that a solution file of any kind uses."""
    solution = read_solution(path, instance)
    if not solution.has_tree:
        raise InputError(f"{os.fspath(path)}: the result is {solution.status}, so it holds no tree")
    return (solution.points or [solution])[0].used


def read_solution(path: AnyPath, instance: Instance, encoding: str | None = None) -> Solution:
    """Read a solution file; its content tells which kind it is."""
    source, reader = Source.open(path, encoding), _TextReader(instance)
    with source.blamed():
        if source.is_json and not source.starts_with(_PYTHON_SET):
            return DocumentReader(reader.names).document(source.json)
        if source.starts_with(rf"(?:{'|'.join(STATUSES)}): .*\n  \w"):
            raise InputError(
                "this is a result as text, for people: give its JSON, CSV or xlsx file"
            )
        if source.starts_with(r"(?:in)?complete: .*\n  \w"):
            raise InputError("this is a trade-off as text, for people: give its JSON or xlsx file")
        if table := read_table(source, heads_a_tradeoff):
            return read_tradeoff(table, reader.names, instance)
        if table := read_table(source, lambda keys: is_header(keys, {})):
            return read_tree_table(table, reader.names, instance)
        # Three columns would be links under unknown names. In text, one column may hold lists.
        widths = (1, 2) if source.is_workbook else (2,)
        if table := read_table(source, lambda keys: _heads_a_set(keys, widths)):
            cells = table.column(wavelength_column(table.keys) or 0)
            return reader.listing([(n, c) for (n, _), c in zip(table.rows, cells, strict=True)])
        if source.is_workbook:
            raise InputError("no sheet has the columns source, target and wavelength")
        return reader.rows(list(_uncommented(source)))


def as_solution(given: Any, instance: Instance, encoding: str | None = None) -> Solution:
    """Accept a file, typed wavelengths, a result or its document, a graph, links or a set."""
    if isinstance(given, Solution):
        return given
    if isinstance(given, str) and not os.path.exists(given):
        return _TextReader(instance).typed(given)
    if isinstance(given, str | os.PathLike):
        return read_solution(given, instance, encoding)
    if isinstance(given, Result | Tradeoff):
        given = given.to_dict()
    reader = DocumentReader(CellNames(instance))
    return reader.document(jsonable(reader.as_document(given)))


class _TextReader:
    """Turns lines of text into a `Solution` for one instance."""

    def __init__(self, instance: Instance) -> None:
        self.names = CellNames(instance)
        self._nodes, self._wavelengths = self.names.nodes, self.names.wavelengths

    def rows(self, lines: list[tuple[int, str]]) -> Solution:
        """Read text with no header for links: three cells a link, or else wavelengths."""
        lines = [(n, text) for n, line in lines if (text := line.strip(",;|\t ")) and text != '""']
        for i, (_, line) in enumerate(lines[:50]):
            if wavelength_column([header_key(line)]) is not None and not self._wavelengths.knows(
                line
            ):
                return self.listing(lines[i + 1 :])
        if not lines:
            raise InputError("the file is empty")
        rows = [(n, _cells(line)) for n, line in lines]
        if all(len(cells) == 3 for _, cells in rows) and self._are_links(rows):
            if not any(self._nodes.knows(c) or self._wavelengths.knows(c) for c in rows[0][1]):
                raise _unknown_header(*lines[0])
            return Solution(links=[read_link(row, self.names) for row in rows])
        wavelengths = self.listing(lines).wavelengths or []
        words = [w for w in wavelengths if isinstance(w, str) and not self._wavelengths.knows(w)]
        if words and (len(words) == len(wavelengths) or words[0] in lines[0][1]) and lines[1:]:
            raise _unknown_header(*lines[0])
        return Solution(wavelengths=wavelengths)

    def typed(self, text: str) -> Solution:
        """Read wavelengths that stand where a file's name could."""
        with suppress(InputError):
            names = self.names.wavelengths_in(text)
            if text.strip() and (
                any(map(self._wavelengths.knows, names))
                or not any(isinstance(name, str) for name in names)
            ):
                return Solution(wavelengths=names)
        raise InputError(f"{text}: no such file, and not a list of this network's wavelengths")

    def _are_links(self, rows: list[Row]) -> bool:
        """Numbers in threes may be either; the network decides."""
        pairs = [frozenset(find(self._nodes, parse_name(c)) for c in row[:2]) for _, row in rows]
        real = sum(pair in self.names.offers for pair in pairs)
        if all(self._wavelengths.knows(parse_name(c)) for _, row in rows for c in row):
            return len(rows) > 1 and 2 * real > len(rows)
        return real > 0

    def listing(self, lines: list[tuple[int, str]]) -> Solution:
        """Read any number of wavelengths a line."""
        found = []
        for number, line in lines:
            with at(f"row {number}"):
                found += self.names.wavelengths_in(line.replace("\t", ";"))
        return Solution(wavelengths=found)


def _uncommented(source: Source) -> Iterator[tuple[int, str]]:
    for number, line in source.lines(comment="# "):
        refuse_spreadsheet_error(line)
        if not re.match(r"#(?!\d)", line):
            yield number, line


def _heads_a_set(keys: list[str], widths: tuple[int, ...]) -> bool:
    named = [key for key in keys if key]
    return (
        len(named) in widths
        and wavelength_column(keys) is not None
        and not ({"source", "target", "from", "to"} & set(named))
    )


def _unknown_header(number: int, line: str) -> InputError:
    return InputError(
        f"row {number}: {brief(line)} is not a link, wavelengths or a known header: name the "
        "columns source, target and wavelength, or put the word wavelengths above a list"
    )


def _cells(line: str) -> list[str]:
    separator = next((sign for sign in "\t;|," if sign in line), " ")
    return [
        tidy(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    ]
