"""Blocks as plain text and as Markdown."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable

from ..naming import printable
from ..text import table
from .document import Block, Heading, Listing, Math, Paragraph, Steps, Table

_WIDTH = 92
_LONGEST_LABEL = 24


def as_text(blocks: Iterable[Block]) -> str:
    """Set blocks for a terminal. Prose is wrapped; rows are not, so that they can be searched."""
    return "\n\n".join(map(_text, blocks)) + "\n"


def as_markdown(blocks: Iterable[Block]) -> str:
    """Set blocks in the Markdown of GitHub and Jupyter."""
    return "\n\n".join(map(_markdown, blocks)) + "\n"


def _text(block: Block) -> str:
    match block:
        case Heading(level, text):
            text = printable(text)
            return f"{text}\n{'=-'[level - 1] * len(text)}" if level <= 2 else f"* {text}"
        case Paragraph(text):
            return _wrapped(text)
        case Math(text, _):
            return f"    {text}"
        case Listing():
            return textwrap.indent(_lines(block), "    ")
        case Table(header, rows, more):
            cells = [[c.text if isinstance(c, Math) else c for c in row] for row in rows]
            return table([header, *cells] if header else cells, "    ") + _more(more, "\n    ")
        case Steps(items):
            return "\n".join(
                _wrapped(line, " " * 6 if i else f"{count:4}. ", " " * 6)
                for count, item in enumerate(items, 1)
                for i, line in enumerate(item)
            )


def _markdown(block: Block) -> str:
    match block:
        case Heading(level, text):
            return f"{'#' * level} {_escaped(text)}"
        case Paragraph(text):
            return _escaped(text)
        case Math(_, latex):
            return f"$$\n{latex}\n$$"
        case Listing():
            lines = _lines(block)
            fence = "`" * max([2, *map(len, re.findall("`+", lines))]) + "`"
            return f"{fence}text\n{lines}\n{fence}"
        case Table(header, rows, more):
            cells = [
                [_cell(cell) for cell in row] for row in (header or [""] * len(rows[0]), *rows)
            ]
            cells.insert(1, ["---"] * len(cells[0]))
            return "\n".join(f"| {' | '.join(row)} |" for row in cells) + _more(more, "\n\n")
        case Steps(items):
            return "\n".join(
                f"{count}. " + "  \n    ".join(map(_escaped, item))
                for count, item in enumerate(items, 1)
            )


def _lines(listing: Listing) -> str:
    rows = [(f"{label}:", math.text) for label, math in listing.lines]
    if max(len(label) for label, _ in rows) <= _LONGEST_LABEL:
        return table(rows) + _more(listing.more)
    lines = (f"{printable(label)}\n    {printable(text)}" for label, text in rows)
    return "\n".join(lines) + _more(listing.more)


def _more(count: int, separator: str = "\n") -> str:
    return f"{separator}… and {count:,} more" if count else ""


def _wrapped(text: str, first: str = "", others: str = "") -> str:
    return textwrap.fill(
        printable(text),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=others,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _cell(cell: str | Math) -> str:
    """Formulas go in as text: they may hold users' names, and MathJax knows few escapes."""
    return _escaped(cell.text if isinstance(cell, Math) else cell)


def _escaped(text: str) -> str:
    # Entities, since Jupyter reads \[ and \( as the start of mathematics.
    return re.sub(r"[\\`*\[<>&|$~#]|(?<!\w)_|_(?![^\W_])", _entity, printable(text))


def _entity(match: re.Match[str]) -> str:
    return r"\$" if match[0] == "$" else f"&#{ord(match[0])};"
