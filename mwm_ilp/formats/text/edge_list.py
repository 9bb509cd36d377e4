"""A line for each link, as simulators keep topologies and as networkx's ``write_edgelist`` writes.

After the two ends may come a length, a dictionary of attributes, or values such as ``[1, 2] 80``.
The counts of nodes and links may come first, on a line each or on one.
"""

from __future__ import annotations

import re
from itertools import islice
from typing import Any

from ...errors import InputError
from ...instance import Link, Node
from .. import limits
from ..cells import parse_count, parse_length, parse_name
from ..documents import brief
from ..draft import Draft, at
from ..graph import attributes
from ..graph.records import Notation, Records, lowered, node_name
from ..options import Options
from ..parts import FileParts
from ..source import Source
from ..table.columns_option import parse_columns
from ..table.link_columns import is_header
from ..table.rows import header_key
from .counts import counted_nodes
from .python_data import parse_python

OPTIONS = attributes.OPTIONS

_NUMBER = re.compile(r"[0-9]++(?:[.,][0-9]++)?(?:[eE][+-]?[0-9]+)?")
_DICTIONARY = re.compile(r"""([^{}]{3,1000}?)([ \t,;|])\s*+(\{(?:\s*+(?:'|"\w++"\s*+:).*)?\})""")
_LISTED = re.compile(r"[^\s,;|]++[ \t]++[^\s,;|]++[ \t]++(?:[0-9.]++[ \t]++)*+[\[{].*")
_FIELD = re.compile(r"\w*+\((?:[^()]|\([^()]*+\))*+\)|\[[^\]]*+\]|\{[^}]*+\}|\S++")

Lines = list[tuple[int, list[str]]]


def recognises(source: Source) -> bool:
    """Lines that end in Python's data, or of two or three words and no header."""
    if source.is_workbook or source.is_xml or not (head := _head(source)):
        return False
    if _has_dictionaries(head) or all(map(_LISTED.fullmatch, head)):
        return True
    counts, links = _split_counts([(0, line.split(None, 3)) for line in head])
    widths = {len(fields) for _, fields in links}
    if counts and len(head[0].split()) == 1:
        return all(map(_NUMBER.fullmatch, counts)) and bool(links) and len(links[0][1]) in (2, 3)
    # The rows of a label matrix vary in length.
    if widths not in ({2}, {3}) or not all(_NUMBER.fullmatch(f[2]) for _, f in links if f[2:]):
        return False
    if head[0][0].isdigit() and all(all(map(str.isdigit, fields[:2])) for _, fields in links):
        return True
    if counts and not all(map(str.isdigit, counts)):
        return False
    keys = [header_key(word) for word in head[0].split()]
    table = is_header(keys, {}) or any(re.search(r"[,;\t|]", line) for line in head)
    return not table and (len(head) > 1 or widths == {3})


def misfit(source: Source) -> str | None:
    """Say why the file is no table or matrix, if that is certain."""
    if source.is_workbook or not _has_dictionaries(_head(source)):
        return None
    return "its lines end in dictionaries, as those of networkx's write_edgelist do"


def _head(source: Source) -> list[str]:
    lines = (match[0].strip() for match in re.finditer(r"[^\n]++", source.text))
    return list(islice((line for line in lines if line and line[0] != "#"), 50))


def _has_dictionaries(head: list[str]) -> bool:
    """A table's header ends in no dictionary, so the first line tells."""
    return bool(head) and head[0][0] not in "[/" and _DICTIONARY.fullmatch(head[0]) is not None


def read(source: Source, options: Options) -> Draft:
    """Read the links, and hold them to their counts."""
    head = _head(source)
    if _has_dictionaries(head):
        return _read_dictionaries(source, options)
    listed = bool(head) and _LISTED.fullmatch(head[0]) is not None
    if listed or options.columns:
        return _read_values(source, options)
    counts, lines = _split_counts([(n, line.split(None, 3)) for n, line in source.lines()])
    draft = Draft(FileParts(), bare=True)
    add = draft.add_arc if options.directed else draft.add_link
    for number, fields in lines:
        with at(f"line {number}"):
            if len(fields) not in (2, 3):
                raise InputError(f"expected 'u v length', not {brief(' '.join(fields))}")
            length = parse_length(fields[2]) if fields[2:] else None
            add(Link(parse_name(fields[0]), parse_name(fields[1]), (), length))
    if any(fields[2:] for _, fields in lines):
        draft.parts.use("column", "3", "length")
        if not counts:
            draft.notes.append(
                "the third column was read as a length; if it holds wavelengths, "
                "give --columns wavelengths=3"
            )
    ends = [(parse_name(fields[0]), parse_name(fields[1])) for _, fields in lines] if counts else []
    _apply(draft, counts, ends)
    return draft


def _split_counts(lines: Lines) -> tuple[list[str], Lines]:
    widths = [len(fields) for _, fields in lines[:2]]
    if widths == [1, 1]:
        return lines[0][1] + lines[1][1], lines[2:]
    if widths == [2, 3]:
        return lines[0][1], lines[1:]
    return [], lines


def _apply(draft: Draft, counts: list[str], ends: list[tuple[Node, Node]]) -> None:
    if counts:
        nodes, links = (parse_count(text, "a count") for text in counts)
        draft.nodes = counted_nodes(nodes, links, ends)


def _read_dictionaries(source: Source, options: Options) -> Draft:
    ends = []
    links: list[dict[str, Any]] = []
    for number, line in source.lines():
        with at(f"line {number}"):
            limits.LINKS.check(len(links) + 1)
            if not (match := _DICTIONARY.fullmatch(line)):
                raise InputError(f"expected \"u v {{'wavelengths': [1, 2]}}\", not {brief(line)}")
            ends.append(_two_nodes(match[1], match[2]))
            links.append(lowered(parse_python(match[3])))
    return attributes.build(Records(Notation.JSON, {}, [], links, ends), options)


def _two_nodes(text: str, delimiter: str) -> tuple[Node, Node]:
    """Split the text before a dictionary. A node may be a tuple, as in a grid graph."""
    space = r"\s" if delimiter == " " else delimiter
    words = re.findall(rf"\s*+(\([^()]*+\)(?=[{space}]|\Z)|[^{space}]++)", text.rstrip())
    if len(words) != 2:
        raise InputError(
            f"{brief(text)} is not two nodes: if names have spaces, write the file with "
            "delimiter=';'"
        )
    return _node(words[0]), _node(words[1])


def _node(word: str) -> Node:
    is_tuple = word[0] == "(" and "," in word
    return node_name(parse_python(word)) if is_tuple else parse_name(word)


def _read_values(source: Source, options: Options) -> Draft:
    """Read values that have no names as the attributes ``3``, ``4`` and so on."""
    counts, lines = _split_counts([(n, _fields(line)) for n, line in source.lines()])
    limits.LINKS.check(len(lines))
    named = parse_columns(options.columns)
    first, second = named.pop("source", "1"), named.pop("target", "2")
    ends = []
    links: list[dict[str, Any]] = []
    for number, fields in lines:
        with at(f"line {number}"):
            link = {str(column): text for column, text in enumerate(fields, 1)}
            if first == second or not {first, second} <= set(link):
                raise InputError(f"expected a link's ends in the columns {first} and {second}")
            ends.append((_node(link.pop(first)), _node(link.pop(second))))
            links.append(link)
    if links and not {"wavelengths", "occupied", "mask"} & set(named):
        lists = [key for key, text in links[0].items() if text[0] in "[{"]
        if len(lists) > 1:
            raise InputError(
                f"the columns {' and '.join(lists)} hold lists: choose with "
                f"--columns wavelengths={lists[0]}"
            )
        named |= {"wavelengths": lists[0]} if lists else {}
    draft = attributes.build(Records(Notation.TEXT, {}, [], links, ends), options, named)
    _apply(draft, counts, ends)
    return draft


def _fields(line: str) -> list[str]:
    limits.CELL.check(len(line))
    return _FIELD.findall(line)
