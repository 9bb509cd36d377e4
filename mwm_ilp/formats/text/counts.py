"""The counts of nodes and links with which a list of links may begin."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import InputError
from ...instance import Node
from .. import limits


def counted_nodes(nodes: int, links: int, ends: Sequence[tuple[Node, Node]]) -> dict[Node, None]:
    """Hold the links to the counts, and return the nodes: from 0 if a link has 0, else from 1."""
    limits.NODES.check(nodes)
    if links != len(ends):
        raise InputError(f"the header says {links:,} links, but {len(ends):,} follow")
    mentioned = dict.fromkeys(v for pair in ends for v in pair)
    first = 0 if 0 in mentioned else 1
    declared: dict[Node, None] = dict.fromkeys(range(first, first + nodes))
    for node in mentioned:
        if node not in declared:
            raise InputError(f"the node {node!r} is not one of {first} to {first + nodes - 1}")
    return declared
