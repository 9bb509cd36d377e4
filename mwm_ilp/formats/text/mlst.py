"""The benchmark format of the minimum labelling spanning tree problem.

A header ``n labels``, then the upper triangle of an n × n matrix for each instance. The value
``labels`` means no link. Line ends carry no meaning, and every node is a terminal.
"""

from __future__ import annotations

import re
from functools import cache
from itertools import combinations

from ...errors import InputError
from ...instance import Link
from .. import limits
from ..cells import parse_count
from ..draft import Draft, at
from ..options import Options
from ..parts import FileParts
from ..source import Source

_CHUNK = 1 << 20


def recognises(source: Source) -> bool:
    """Whole numbers and nothing else. Edge lists are looked for first."""
    return source.starts_with(r"\s*+[0-9]++(?:\.0+)?\s++(?:[0-9\s.]{200}|[0-9\s.]++\Z)")


def count(source: Source) -> int:
    """Count the matrices without reading them."""
    n, _, values = _split(source)
    return len(values) // (n * (n - 1) // 2)


def read(source: Source, options: Options) -> Draft:
    """Read the matrix that ``options.index`` names."""
    n, labels, values = _split(source)
    size = n * (n - 1) // 2

    @cache
    def offered(value: str) -> tuple[int, ...]:
        label = parse_count(value, "a label")
        if label > labels:
            raise InputError(f"the label {label} is above {labels}, the header's mark for no link")
        return (label,) if label < labels else ()

    draft = Draft(FileParts(), nodes=dict.fromkeys(range(n)), terminals="all")
    matrix = values[options.index * size : (options.index + 1) * size]
    with at(f"matrix {options.index}"):
        for (u, v), value in zip(combinations(range(n), 2), matrix, strict=True):
            if label := offered(value):
                draft.add_link(Link(u, v, label))
    return draft


def _split(source: Source) -> tuple[int, int, list[str]]:
    values: list[str] = []
    shared: dict[str, str] = {}  # one string for each distinct value keeps a long file small
    for chunk in re.finditer(rf"(?s).{{1,{_CHUNK}}}\S*", source.text):
        words = chunk[0].split()
        values += map(shared.setdefault, words, words)
        limits.VALUES.check(len(values))
        limits.WAVELENGTHS.check(len(shared))
    if len(values) < 2:
        raise InputError("the header 'nodes labels' is missing")
    n, labels = (parse_count(value, "each half of the header") for value in values[:2])
    del values[:2]
    size = n * (n - 1) // 2
    if n < 2:
        raise InputError(f"the header gives {n} nodes, and a matrix needs at least 2")
    if not values or len(values) % size:
        raise InputError(
            f"a label matrix for {n:,} nodes has {size:,} values, but {len(values):,} follow the "
            "header: the file is cut short, or in another format (see --format)"
        )
    return n, labels, values
