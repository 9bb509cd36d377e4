"""A whole instance as one CSV link table."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress

from ...errors import InputError
from ...instance import Instance, Node
from ..cells import MISSING, escape, exactly, folded, literal, parse_name, tidy, unescape
from ..link_writing import links_with_ids
from ..list_writing import list_writer
from .costs import WAVELENGTH_COLUMNS
from .counts import date_serial, stands_alone, stray_number
from .list_words import is_special
from .node_rows import NAME_COLUMN, NODE_COLUMNS
from .words import TOTAL

_ID_COLUMN = "link_id"
# Names that the reader takes for a missing value, a header, a comment, a unit or a total.
_SPECIAL = re.compile(rf"\\N|source|[#(\[].*|[-:]*|{TOTAL.pattern}", re.IGNORECASE)


def to_text(instance: Instance) -> str:
    """Write a row for each link and, where those do not tell all, each node and wavelength.

    A bare topology gets an empty column of wavelengths to fill in.
    """
    unclear = _unclear(instance.nodes)
    cell_of = {v: exactly(v) if unclear(v) else _node_cell(v) for v in instance.nodes}
    write_list = list_writer(instance.wavelengths, _unclear_wavelength(instance))
    named = list(links_with_ids(instance))
    rows: list[dict[str, object]] = [
        {
            "source": cell_of[link.source],
            "target": cell_of[link.target],
            "wavelengths": "" if instance.bare else write_list(link.wavelengths),
            "length": link.length,
            _ID_COLUMN: _id_cell(id),
        }
        for link, id in named
    ]
    mentioned = tuple(dict.fromkeys(v for link, _ in named for v in link[:2]))
    if instance.names or instance.positions or instance.terminals or mentioned != instance.nodes:
        rank = {v: i for i, v in enumerate(instance.terminals, 1)}
        for v in instance.nodes:
            x, y = instance.positions.get(v, (None, None))
            values = (cell_of[v], _text_cell(instance.names.get(v)), x, y, rank.get(v))
            rows.append(dict(zip(NODE_COLUMNS, values, strict=True)))
    rows += _wavelength_rows(instance)
    if rows and instance.name:
        rows[0][NAME_COLUMN] = _text_cell(instance.name)
    return _table(rows)


def _wavelength_rows(instance: Instance) -> Iterator[dict[str, object]]:
    costs, centres, width = dict(instance.costs), dict(instance.frequencies), instance.slot_width
    for w in dict.fromkeys([*costs, *centres, *(instance.wavelengths[:1] if width else ())]):
        cell = str(w) if type(w) in (int, float) and parse_name(str(w)) == w else exactly(w)
        values = (cell, costs.get(w), centres.get(w), width)
        yield dict(zip(WAVELENGTH_COLUMNS, values, strict=True))


def _table(rows: list[dict[str, object]]) -> str:
    filled = {key for row in rows for key, value in row.items() if value is not None}
    optional = ("length", _ID_COLUMN, *NODE_COLUMNS, *WAVELENGTH_COLUMNS, NAME_COLUMN)
    header = ["source", "target", "wavelengths", *filter(filled.__contains__, optional)]
    text = io.StringIO()
    writer = csv.DictWriter(text, header, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows({key: _safe(value) for key, value in row.items()} for row in rows)
    return text.getvalue()


def _safe(value: object) -> str:
    return escape(value) if isinstance(value, str) else "" if value is None else str(value)


def _node_cell(node: Node) -> str:
    if isinstance(node, str) and node.isprintable() and not _SPECIAL.fullmatch(node):
        with suppress(InputError):
            if parse_name(escape(node)) == node:
                return node
    return exactly(node)


def _id_cell(id: Hashable) -> str | None:
    if id is None:
        return None
    return exactly(id) if str(id).lower() in MISSING else _node_cell(id)


def _text_cell(text: str | None) -> str | None:
    if text is None:
        return None
    plain = text and text.isprintable() and tidy(text) == text and literal(unescape(text)) is None
    return text if plain else exactly(text)


def _unclear(names: Iterable[Hashable]) -> Callable[[Hashable], bool]:
    """Names that differ only in case need quotes, or they would be read as one."""
    uses = Counter(folded(name) for name in names if isinstance(name, str))
    return lambda name: isinstance(name, str) and uses[folded(name)] > 1


def _unclear_wavelength(instance: Instance) -> Callable[[Hashable], bool]:
    twin = _unclear(instance.wavelengths)
    lists = {str(i): link.wavelengths for i, link in enumerate(instance.links)}
    odd_numbers = date_serial(instance.wavelengths) or stray_number(lists, set())
    lone_zero = stands_alone(0, lists.values()) and any(len(ws) > 1 for ws in lists.values())

    def unclear(w: Hashable) -> bool:
        if isinstance(w, str):
            return twin(w) or is_special(w)
        return bool(odd_numbers) or (lone_zero and w == 0)

    return unclear
