"""Blocks as plain text and as Markdown."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable

from ..support.names import printable
from ..support.text import markdown, table
from .document import Block, Heading, Listing, Math, Paragraph, Steps, Tabular, left_out

_WIDTH = 92
_LONGEST_LABEL = 24

# A sign is escaped only where it would be markup, so that y[w] and |D| read well in the source.
_MARKUP = re.compile(
    r"""[\\`*$~]
    | (?<![^\W_])_ | _(?![^\W_])    # emphasis, unless inside a word
    | <(?!\s) | &(?=\#?\w+;)        # HTML
    | (?<=\])\( | :(?=//) | (?<=www)\.    # links
    | ^[\[>\#+=-] | \#$             # the start of a block, and the end of a heading
    """,
    re.VERBOSE | re.IGNORECASE,
)
# Jupyter takes \(, \[ and \\( for the start of mathematics, and not all Markdown knows \<.
_ENTITIES = {"\\": "&#92;", "(": "&#40;", "[": "&#91;", "<": "&lt;", "&": "&amp;"}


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
        case Tabular(header, rows, more):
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
            return _fenced(_lines(block))
        case Tabular(header, rows, more) if header:
            headings, *body = ([_cell(cell) for cell in row] for row in (header, *rows))
            return markdown(headings, body, left=len(header)) + _more(more, "\n\n")
        case Tabular():  # Markdown has no table without a header
            return _fenced(textwrap.dedent(_text(block)))
        case Steps(items):
            return "\n".join(
                f"{count}. " + "  \n    ".join(map(_escaped, item))
                for count, item in enumerate(items, 1)
            )


def _fenced(lines: str) -> str:
    fence = "`" * max([2, *map(len, re.findall("`+", lines))]) + "`"
    return f"{fence}text\n{lines}\n{fence}"


def _lines(listing: Listing) -> str:
    rows = [(f"{label}:", math.text) for label, math in listing.lines]
    if max(len(label) for label, _ in rows) <= _LONGEST_LABEL:
        return table(rows) + _more(listing.more)
    lines = (f"{printable(label)}\n    {printable(text)}" for label, text in rows)
    return "\n".join(lines) + _more(listing.more)


def _more(count: int, separator: str = "\n") -> str:
    return separator + left_out(count) if count else ""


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
    return _escaped(cell.text if isinstance(cell, Math) else cell).replace("|", r"\|")


def _escaped(text: str) -> str:
    text = _MARKUP.sub(lambda sign: _ENTITIES.get(sign[0], "\\" + sign[0]), printable(text).strip())
    return re.sub(r"^([0-9]+)([.)])(?= |$)", r"\1\\\2", text)  # a numbered list
