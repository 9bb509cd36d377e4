"""Terminals as people give them: in a file's own entry, in an option, or in a list file."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..instance import Instance, Node
from ..support.names import Finder
from .cells import as_tuples, parse_name
from .documents import brief
from .source import Source


@dataclass(frozen=True)
class TerminalLine:
    """A line of a list file: one name if the network has it, and else a row of CSV."""

    text: str
    place: str


def parse_terminals(option: str, encoding: str | None = None) -> list[str | TerminalLine] | str:
    """Read the value of ``--terminals``: ``a,b,c`` quoted as in CSV, ``all``, or ``@file``."""
    if option.strip().lower() == "all":
        return "all"
    names: list[str | TerminalLine]
    if option.startswith("@"):
        source = Source.open(option[1:], encoding)
        with source.blamed():
            names = [
                TerminalLine(line, f"{source.path}: line {n}") for n, line in source.lines("\n")
            ]
    else:
        names = list(_fields(option))
    if not names:
        raise InputError(f"--terminals {option!r} names no node: give a,b,c or all or @file")
    return names


def with_terminals(instance: Instance, terminals: Any, aliases: Mapping[Node, Node]) -> Instance:
    """Like ``Instance.with_terminals``, and ready for what a file or a keyboard may hold."""
    if isinstance(terminals, InputError):
        raise terminals
    if terminals is None or (isinstance(terminals, str) and terminals == "all"):
        return instance.with_terminals(terminals)
    if isinstance(terminals, str | bytes | dict) or not isinstance(terminals, Iterable):
        raise InputError(f'terminals must be a list of nodes or "all", not {brief(terminals)}')
    finder = Finder("terminal", [*instance.nodes, *aliases], instance.names)
    found = [v for wanted in terminals for v in _find_all(finder, wanted)]
    return instance.with_terminals([aliases.get(v, v) for v in found])


def find_nodes(instance: Instance, given: Any) -> list[Node]:
    """Look up a list of nodes. Text that names no node is itself a list, quoted as in CSV."""
    finder, found = Finder("node", instance.nodes, instance.names), []
    for wanted in [given] if isinstance(given, str) else given:
        is_list = isinstance(wanted, str) and not finder.knows(wanted) and wanted[:1] not in "[("
        for name in _fields(wanted) if is_list else [wanted]:
            found += _find_all(finder, name)
    return found


def _find(finder: Finder, wanted: Any) -> Node:
    if isinstance(wanted, bool):
        raise InputError(f"{wanted!r} cannot name a node")
    try:
        return finder.find(as_tuples(wanted))
    except InputError:
        if isinstance(wanted, str):
            with suppress(InputError):
                return finder.find(parse_name(wanted))  # 4.0 for 4, or [0, 1] for a tuple
        raise


def _find_all(finder: Finder, wanted: Any) -> list[Node]:
    """Return the node of a name, or the nodes of a `TerminalLine`."""
    if not isinstance(wanted, TerminalLine):
        return [_find(finder, wanted)]
    try:
        return [_find(finder, wanted.text)]
    except InputError as error:
        fault = error
    for separator in ",;\t":
        with suppress(InputError):
            return [_find(finder, name) for name in _fields(wanted.text, separator)]
    if wanted.text.startswith("#"):
        return []
    raise InputError(f"{wanted.place}: {fault}")


def _fields(text: str, separator: str = ",") -> list[str]:
    try:
        rows = list(csv.reader(text.splitlines(), delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"cannot read the terminals {brief(text)}: {error}") from None
    return [name.strip() for row in rows for name in row if name.strip()]
