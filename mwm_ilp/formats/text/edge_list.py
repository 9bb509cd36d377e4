"""Lines of ``u v`` or ``u v length``, as optical-rl-gym and other simulators keep topologies.

The counts of nodes and links may come first, on a line each or on one.
"""

from __future__ import annotations

import re
from itertools import islice

from ...errors import InputError
from ...instance import Link
from .. import limits
from ..cells import parse_count, parse_length, parse_name
from ..documents import brief
from ..draft import Draft, at
from ..options import Options
from ..parts import Parts
from ..source import Source

_NUMBER = re.compile(r"[0-9]++(?:[.,][0-9]++)?(?:[eE][+-]?[0-9]+)?")

Lines = list[tuple[int, list[str]]]


def recognises(source: Source) -> bool:
    """Lines of two numbers, or of three. The rows of a label matrix vary in length."""
    if not source.starts_with(r"(?:\s++|#.*+)*+[0-9]"):
        return False
    lines = [(number, line.split(None, 3)) for number, line in islice(source.lines(), 50)]
    counts, links = _split_counts(lines)
    widths = {len(fields) for _, fields in links}
    if counts and len(lines[0][1]) == 1:
        return all(map(_NUMBER.fullmatch, counts)) and bool(links) and len(links[0][1]) in (2, 3)
    numeric = all(
        all(map(str.isdigit, fields[:2])) and _NUMBER.fullmatch(fields[-1]) for _, fields in links
    )
    return numeric and widths in ({2}, {3})


def read(source: Source, options: Options) -> Draft:
    """Read a bare topology, and hold it to its counts."""
    counts, lines = _split_counts([(n, line.split(None, 3)) for n, line in source.lines()])
    draft = Draft(Parts(), bare=True)
    for number, fields in lines:
        with at(f"line {number}"):
            if len(fields) not in (2, 3):
                raise InputError(f"expected 'u v length', not {brief(' '.join(fields))}")
            length = parse_length(fields[2]) if fields[2:] else None
            draft.add_link(Link(parse_name(fields[0]), parse_name(fields[1]), (), length))
    if counts:
        _apply_counts(draft, *(parse_count(text, "a count") for text in counts))
    elif lines and len(lines[0][1]) == 3:
        draft.notes.append(
            "the third column was read as a length; if it holds wavelengths, "
            "use a table with the header source,target,wavelengths"
        )
    return draft


def _split_counts(lines: Lines) -> tuple[list[str], Lines]:
    widths = [len(fields) for _, fields in lines[:2]]
    if widths == [1, 1]:
        return lines[0][1] + lines[1][1], lines[2:]
    if widths == [2, 3]:
        return lines[0][1], lines[1:]
    return [], lines


def _apply_counts(draft: Draft, nodes: int, links: int) -> None:
    limits.NODES.check(nodes)
    if links != len(draft.links):
        raise InputError(f"the header says {links:,} links, but {len(draft.links):,} follow")
    mentioned = dict.fromkeys(v for link in draft.links for v in link[:2])
    first = 0 if 0 in mentioned else 1
    draft.nodes = dict.fromkeys(range(first, first + nodes))
    for node in mentioned:
        if node not in draft.nodes:
            raise InputError(f"the node {node!r} is not one of {first} to {first + nodes - 1}")
