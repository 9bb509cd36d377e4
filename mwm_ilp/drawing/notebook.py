"""A result as Jupyter shows it, and the parts that other answers share."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import TYPE_CHECKING

from ..support.names import printable
from ..support.text import joined
from .captions import caption_of, details_of
from .composing import picture_of
from .picture import Picture, render

if TYPE_CHECKING:
    from ..instance import Node, Wavelength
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
    details, picture = [], ""
    if (instance := result.instance) is not None:
        details = details_of(result, instance)
        if len(instance.nodes) <= _MOST_NODES:
            picture = image(picture_of(result, instance), f"The network, with {caption_of(result)}")
    return cell_html(headline, result.seconds, details, [header, *rows] if rows else [], picture)


def cell_html(
    headline: str, seconds: float, lines: Sequence[str], rows: Sequence[Iterable[object]], end: str
) -> str:
    """Return a cell's output. The first row is the table's heading, and ``end`` is markup."""
    paragraphs = "".join(f"<p>{escape(printable(line))}</p>" for line in lines)
    table = "".join(_row("td" if i else "th", row) for i, row in enumerate(rows))
    # The classes keep MathJax from reading a name such as $x$ as mathematics.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><strong>{escape(printable(headline))}</strong> ({seconds:.3f} s)</p>{paragraphs}"
        f"{f'<table>{table}</table>' if rows else ''}{end}</div>"
    )


def _rows(result: Result) -> Iterator[tuple[object, str]]:
    def label(node: Node) -> str:
        return str(node) if result.instance is None else result.instance.label(node)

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


def _row(tag: str, cells: Iterable[object]) -> str:
    opened = f'<{tag} style="text-align: left">'
    return "<tr>" + "".join(f"{opened}{escape(printable(c))}</{tag}>" for c in cells) + "</tr>"


def image(picture: Picture, description: str) -> str:
    """Return a picture as an element that holds its own data."""
    figure = picture.figure
    content = base64.b64encode(render(figure, "png", dpi=130)).decode()
    return (
        f'<img alt="{escape(description)}" style="max-width: 100%" '
        f'width="{figure.get_figwidth() * 80:.0f}" src="data:image/png;base64,{content}">'
    )
