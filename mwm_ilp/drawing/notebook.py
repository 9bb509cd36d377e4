"""A result as Jupyter shows it, and the parts that other answers share."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..core.question_text import labeller
from ..support.text import joined
from .captions import caption_of, details_of
from .composing import picture_of
from .picture import Picture
from .templates import filled

if TYPE_CHECKING:
    from ..instance import Wavelength
    from ..result import Result

_MOST_ROWS = 40
_MOST_IN_A_ROW = 8
_MOST_NODES = 2000


def result_html(result: Result) -> str:
    """Return a table of the tree's links by wavelength, and its picture; it needs no other file."""
    headline = f"{result.status}: {caption_of(result, with_proof=False)}"
    header = ("group", "terminals") if result.groups else ("wavelength", "links")
    rows = list(_rows(result))
    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS:] = [("…", f"{len(rows) - _MOST_ROWS} more rows")]
    details, picture = [], None
    if (instance := result.instance) is not None:
        details = details_of(result, instance)
        if len(instance.nodes) <= _MOST_NODES:
            picture = picture_of(result, instance)
    table, description = [header, *rows] if rows else [], f"The network, with {caption_of(result)}"
    return cell_html(headline, result.seconds, details, table, picture, description)


def cell_html(
    headline: str,
    seconds: float,
    lines: Sequence[str],
    rows: Sequence[Iterable[object]],
    picture: Picture | None,
    description: str,
) -> str:
    """Return a cell's output. The first row is the table's heading."""
    png, size = picture._repr_png_() if picture else (b"", {})
    image = {"png": base64.b64encode(png).decode(), "description": description, **size}
    return filled(
        "drawing/notebook.html", headline=headline, seconds=seconds, lines=lines, rows=rows, **image
    )


def _rows(result: Result) -> Iterator[tuple[object, str]]:
    label = labeller(result.instance)
    for number, group in enumerate(result.groups, 1):
        yield number, joined(map(label, group), _MOST_IN_A_ROW, "; ")
    links: dict[Wavelength, list[str]] = {w: [] for w in result.wavelengths}
    for u, v, w in result.tree.edges(data="wavelength"):
        links.setdefault(w, []).append(f"{label(u)} – {label(v)}")
    centres = dict(result.instance.frequencies) if result.instance else {}
    for w, names in links.items():
        yield (
            f"{w} ({centres[w]:.10g} THz)" if w in centres else w,
            joined(names, _MOST_IN_A_ROW, "; "),
        )
