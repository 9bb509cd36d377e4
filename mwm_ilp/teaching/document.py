"""An explanation as blocks, which `markup` and `latex` set. All strings are plain text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

from ..support.text import and_more

T = TypeVar("T")


class Math(NamedTuple):
    """A formula, in plain text and in LaTeX."""

    text: str
    latex: str


class Heading(NamedTuple):
    level: int
    text: str


class Paragraph(NamedTuple):
    text: str


class Listing(NamedTuple):
    """Formulas with a label each, and how many more were left out."""

    lines: list[tuple[str, Math]]
    more: int = 0


class Tabular(NamedTuple):
    """Short cells in columns, and how many more rows were left out. The header may be empty."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | Math]]
    more: int = 0


class Steps(NamedTuple):
    """A numbered list. Each item is a sentence and the remarks under it."""

    items: list[list[str]]


Block: TypeAlias = Heading | Paragraph | Math | Listing | Tabular | Steps


def abridged(items: Iterable[T], most: int | None) -> tuple[list[T], int]:
    """Return the first items and the number of the others; a few too many are not worth cutting."""
    listed = list(items)
    if most is None or len(listed) <= most * 3 // 2:
        return listed, 0
    return listed[:most], len(listed) - most


def listed(names: Iterable[object], most: int | None) -> str:
    """Return names as a list in a sentence."""
    shown, more = abridged(map(str, names), most)
    separator = "; " if any("," in name for name in shown) else ", "
    return separator.join(shown) + and_more(more)


def left_out(count: int) -> str:
    """Return the line that ends a table or list of which so many rows are not shown."""
    return f"…{and_more(count)}"


def number(value: float) -> str:
    """Return a number with at most three decimals."""
    return f"{round(value, 3) + 0:.3f}".rstrip("0").rstrip(".")
