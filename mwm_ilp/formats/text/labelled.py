"""Labelled edge lists, as solvers for the minimum labelling spanning tree keep them.

A header ``nodes links labels``, then a line ``u v label ...`` for each link. Nodes and labels count
from 0 or from 1, and every node is a terminal.
"""

from __future__ import annotations

import re
from functools import cache

from ...errors import InputError
from ...instance import Link
from .. import limits
from ..cells import parse_count
from ..documents import brief
from ..draft import Draft, at
from ..options import Options
from ..parts import FileParts
from ..source import Source
from .counts import counted_nodes

_WHOLE = r"[0-9]{1,18}+(?:\.0*+)?+"
_ROW = re.compile(rf"{_WHOLE}(?:\s++{_WHOLE})++")


def recognises(source: Source) -> bool:
    """Three whole numbers that count what follows them."""
    return _header_is_certain(source) is not None


def misfit(source: Source) -> str | None:
    """Say why the file is no table or matrix, if that is certain."""
    if not _header_is_certain(source):
        return None
    return "its first line counts the nodes, links and labels of a labelled edge list"


def _header_is_certain(source: Source) -> bool | None:
    """Tell whether the header can be nothing else, or return None if there is no header.

    Its rival is a link ``u v length``. It takes two signs of three to prefer the header, so that a
    file with one fault is still known for what it is.
    """
    if not source.starts_with(rf"(?:\s++|#.*+)*+{_WHOLE}(?:[ \t]++{_WHOLE}){{2}}[ \t]*+[#\n]"):
        return None
    lines = (line.partition("#")[0].rstrip() for _, line in source.lines())
    nodes, links, labels = _numbers(next(lines))
    count = widest = 0
    nodes_fit = labels_fit = True
    for line in lines:
        if len(line) > limits.CELL.most or not _ROW.fullmatch(line):
            return None
        u, v, *offered = _numbers(line)
        count, widest = count + 1, max(widest, len(offered))
        nodes_fit &= u <= nodes and v <= nodes
        labels_fit &= max(offered, default=0) <= labels
        if not nodes_fit and widest < 2:
            return None
    no_link = widest > 1 or links > nodes + 1
    if not widest or (count == links) + labels_fit + no_link < 2:
        return None
    if not no_link and labels > 2 * nodes:
        return None  # so many labels on so few links are more likely lengths
    return no_link or links > nodes if nodes_fit or count == links else None


def _numbers(line: str) -> list[int]:
    return [int(word.partition(".")[0]) for word in line.split()]


def read(source: Source, options: Options) -> Draft:
    """Read each label as a wavelength, and hold the file to its counts."""
    lines = ((number, line.partition("#")[0]) for number, line in source.lines())
    first, header = next(lines, (1, ""))
    with at(f"line {first}"):
        if len(counts := header.split(None, 3)) != 3:
            raise InputError(f"expected 'nodes links labels', not {brief(header)}")
        nodes, links, labels = (parse_count(text, "a count") for text in counts)

    @cache
    def label(text: str) -> int:
        if (value := parse_count(text, "a label")) > labels:
            raise InputError(f"the label {value} is above {labels}, the header's count of labels")
        return value

    draft = Draft(FileParts(), terminals="all")
    draft.parts.use("line", str(first), "the counts of nodes, links and labels")
    for number, line in lines:
        with at(f"line {number}"):
            limits.CELL.check(len(line))
            if len(fields := line.split()) < 2:
                raise InputError(f"expected 'u v label', not {brief(line)}")
            u, v = (parse_count(text, "a node") for text in fields[:2])
            draft.add_link(Link(u, v, tuple(dict.fromkeys(map(label, fields[2:])))))
    draft.nodes = counted_nodes(nodes, links, [link[:2] for link in draft.links])
    if links <= nodes and all(len(link.wavelengths) == 1 for link in draft.links):
        draft.notes.append(
            f"line {first} was read as 'nodes links labels'; if it is a link with a length, "
            "give --format edge-list"
        )
    return draft
