"""What `explain` returns."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ..support.arguments import one_of
from ..support.files import write_whole
from ..support.names import jsonable
from ..support.text import json_text
from .document import Block
from .latex import as_latex
from .markup import as_markdown, as_text

STYLES = {"text": as_text, "markdown": as_markdown, "latex": as_latex}
_SUFFIXES = {".md": "markdown", ".markdown": "markdown", ".tex": "latex", ".json": "json"}


class Explanation:
    """A lesson on one instance. ``print`` shows it as text, and Jupyter as Markdown.

    Attributes
    ----------
    interrupted
        Ctrl-C ended the solving early.
    status
        In a lesson on one model, that of its solve, as in `Result`; else None.
    """

    def __init__(
        self,
        blocks: Sequence[Block],
        facts: Callable[[], dict[str, Any]],
        interrupted: bool,
        status: str | None = None,
    ) -> None:
        self._blocks, self._facts = blocks, facts
        self.interrupted, self.status = interrupted, status

    def render(self, style: str = "text") -> str:
        """Return the lesson as ``text``, ``markdown`` or a ``latex`` document."""
        one_of("style", style, STYLES)
        return STYLES[style](self._blocks)

    def to_dict(self) -> dict[str, Any]:
        """Return the facts, never abridged and ready for ``json.dump``."""
        return jsonable({"format": 1, **self._facts(), "interrupted": self.interrupted})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write Markdown (``.md``), LaTeX (``.tex``), the facts (``.json``) or else text."""
        style = style_of(path)
        write_whole(path, json_text(self.to_dict()) if style == "json" else self.render(style))

    def __repr__(self) -> str:
        return self.render()

    def _repr_markdown_(self) -> str:
        return self.render("markdown")


def style_of(path: str | os.PathLike[str], otherwise: str = "text") -> str:
    """Return the style that a file's name asks for, or ``json``."""
    return _SUFFIXES.get(Path(path).suffix.lower(), otherwise)
